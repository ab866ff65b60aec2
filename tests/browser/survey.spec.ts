import { chooseMethod, downloaded, expect, openExample, pick, refit, test } from './support.ts';

const figure = (page, title) => page.locator('annuli-figure', { has: page.getByRole('heading', { name: title }) });

test('the season, the two fish and the yield inputs each refit', async ({ page, site }) => {
  await openExample(page, site, 'survey');
  await expect(page.locator('.finding')).toContainText('Model V');

  const { spec } = await refit(page, () => page.getByLabel('Peak month').selectOption('March'));
  expect(spec.spawning).toEqual({ weeks: 22, peak: '03-02', yearClass: 'calendar' });
  await expect(figure(page, 'Spawning season')).toContainText('a peak on 2 March');

  await refit(page, () => page.getByLabel('Fish 1 age').fill('3'));
  await expect(figure(page, 'When two fish were spawned')).toContainText('fish 1 is the older is over 99 %');

  const pasted = await refit(page, () => page.getByLabel('Natural mortality').fill('1,5\n1,5\n'));
  expect(pasted.spec.yield.mortality).toEqual([1.5, 1.5]);
  await expect(page.locator('.remark', { hasText: 'F0.1 is' })).toContainText('there is no Fmax');
});

test('the traces wait behind the verdict, and the draws download', async ({ page, site }) => {
  await openExample(page, site, 'survey');
  await expect(page.getByText('The sampler converged')).toBeVisible();
  await expect(figure(page, 'Traces')).toHaveCount(0);
  await page.getByLabel('Show the trace plots').check();
  await expect(figure(page, 'Traces').locator('.plot > svg')).toBeVisible();

  const lines = (await downloaded(page, 'Download the draws')).bytes.toString().trim().split(/\r?\n/);
  expect(lines[0]).toContain('model,chain,draw,Linf,K,t0,sigma');
  expect(lines).toHaveLength(1 + 5 * 4000);
});

test('ages and lengths alone give a Bayesian fit, which takes a prior once it is whole', async ({ page, site }) => {
  // Young fish on a straight line, which say nothing of Linf.
  const rows = Array.from({ length: 40 }, (_, i) => `${1 + (i % 4)},${(60 + 50 * (i % 4)) * (1 + 0.1 * Math.sin(i))}`);
  await page.goto(site.url);
  await chooseMethod(page, 'survey');
  const vague = await refit(page, () => pick(page, { name: 'young.csv', text: ['age,length', ...rows].join('\n') }));
  expect(vague.warnings.map(({ code }) => code)).toContain('on-bound');
  await expect(page.getByText('this is a Bayesian von Bertalanffy fit')).toBeVisible();

  await page.getByLabel('Prior of Linf').selectOption('Normal');
  await page.getByLabel('Mean, Linf').fill('600');
  await expect(page.getByText('Not used yet: this needs the SD.')).toBeVisible();
  const { estimates } = await refit(page, () => page.getByLabel('SD, Linf').fill('20'));
  expect(Math.abs(estimates[0].estimate - 600)).toBeLessThan(30);
});

test('a column of weights stands for a and b, wherever it is chosen', async ({ page, site }) => {
  const rows = Array.from({ length: 60 }, (_, i) => {
    const length = 500 * (1 - Math.exp(-0.4 * (1.5 + (i % 6)))) * (1 + 0.05 * Math.sin(i));
    return `${1 + (i % 6)},${length},${1e-5 * length ** 3 * (1 + 0.02 * Math.cos(7 * i))}`;
  });
  await page.goto(site.url);
  await chooseMethod(page, 'survey');
  await refit(page, () => pick(page, { name: 'weighed.csv', text: ['age,length,grams', ...rows].join('\n') }));
  await page.getByLabel('Natural mortality').fill('0.2 0.2 0.2 0.2 0.2 0.2');
  await page.getByLabel('Selectivity').fill('0 1 1 1 1 1');
  await expect(page.getByText('this needs a and b or a column of weights.')).toBeVisible();

  await page.getByText('More columns').click();
  await refit(page, () => page.getByLabel('Body weight', { exact: true }).selectOption('grams'));
  const { spec } = await refit(page, () => page.getByRole('button', { name: 'Compute the yield' }).click());
  expect(spec.yield.b).toBeCloseTo(3, 1);
  await expect(page.getByLabel('Weight, b')).toHaveAttribute('placeholder', /^[23]\.?\d* \(fitted\)$/);
  await expect(page.getByText('The yield takes these as exact.')).toBeVisible();

  await page.getByLabel('Weight, a').fill('0.00002');
  await refit(page, () => page.getByLabel('Weight, b').fill('2.9'));
  await expect(page.getByText('uses the a and b that you typed')).toBeVisible();
  await refit(page, () => page.getByLabel('Or fit them to').selectOption(''));
  const again = await refit(page, () => page.getByLabel('Or fit them to').selectOption('grams'));
  expect(again.spec.yield.b).toBe(spec.yield.b);
});

test('each season is fitted alone at one click, and simulated residuals stand beside the real', async ({
  page,
  site,
}) => {
  await openExample(page, site, 'survey');
  await expect(figure(page, 'Residuals')).toContainText('Simulated from model V');
  await expect(page.getByRole('columnheader', { name: 'Pareto k' })).toBeVisible();
  await refit(page, () => page.getByRole('button', { name: 'Fit each season alone' }).click());
  await page.getByLabel('Seasons under').selectOption('I');
  await expect(page.getByText('Under model I the seasons disagree, most of all on t0')).toBeVisible();
  await expect(figure(page, 'Posteriors by season')).toContainText('Quarter 4');
});

test('a prior on L0 changes the form, and is removed at one click for a curve without it', async ({ page, site }) => {
  const rows = Array.from({ length: 80 }, (_, i) => {
    const age = 1 + (i % 10);
    return `${age},${(250 - 190 * Math.exp(-0.25 * age)) * (1 + 0.05 * Math.sin(i))}`;
  });
  await page.goto(site.url);
  await chooseMethod(page, 'survey');
  await refit(page, () => pick(page, { name: 'sharks.csv', text: ['age,length', ...rows].join('\n') }));
  await refit(page, () => page.getByLabel('Growth curve', { exact: true }).selectOption('Gompertz'));
  await page.getByLabel('Prior of L0').selectOption('Normal');
  await page.getByLabel('Mean, L0').fill('65');
  const { spec } = await refit(page, () => page.getByLabel('SD, L0').fill('2'));
  expect(spec).toMatchObject({ curve: 'gompertz', form: 'original' });
  await expect(page.getByLabel('SD, L0')).toBeFocused();
  await expect(page.locator('.finding')).toContainText(/Gompertz curve’s Linf is .* L0 is 6/);

  await page.getByLabel('Growth curve', { exact: true }).selectOption('schnute');
  const after = await refit(page, () => page.getByRole('button', { name: 'Remove the prior of L0' }).click());
  expect(after.estimates.map(({ name }) => name)).toEqual(['L1', 'L2', 'a', 'b', 'sigma']);
});
