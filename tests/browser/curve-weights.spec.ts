/** Weights, and the tables for assessments. */
import { downloaded, expect, expectAccessible, pick, refit, setSpec, test } from './support.ts';

/** Invented fish that weigh 2e-6 × length^3.2. The weight on line 12 has a slipped decimal point. */
function weighedFish(groups = ['F', 'M'], count = 160) {
  const rows = Array.from({ length: count }, (_, index) => {
    const age = 1 + (Math.floor(index / groups.length) % 10);
    const length = Math.round(
      (600 - 60 * (index % 2)) * (1 - Math.exp(-0.3 * (age + 0.5))) * (1 + 0.06 * Math.sin(7 * index)),
    );
    const weight = 2e-6 * length ** 3.2 * (1 + 0.05 * Math.cos(11 * index)) * (index === 10 ? 0.1 : 1);
    return [age, length, weight.toFixed(1), groups[index % groups.length]];
  });
  return { name: 'weighed.csv', text: ['age,length,w,sex', ...rows].join('\n') };
}

async function open(page, site, file = weighedFish()) {
  await page.goto(site.url);
  await refit(page, () => pick(page, file));
}

async function csv(page, title) {
  const text = (await downloaded(page, `CSV of ${title}`)).bytes.toString();
  return text
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
}

test('a column of weights gives the relation, and its outlier is found by its line', async ({ page, site }) => {
  await open(page, site);
  await expect(page.getByLabel('Body weight')).toBeHidden();
  await page.getByText('More columns').click();
  await refit(page, () => page.getByLabel('Body weight').selectOption('w'));
  await refit(page, () => page.getByLabel('Weight unit').selectOption('g'));
  const plot = page.getByRole('img', { name: /^Weight at length/ });
  await expect(plot.getByText('12', { exact: true })).toBeVisible();
  await page.getByLabel('Logarithmic axes').check();
  await expect(plot).toContainText('Weight (g)');
  const outliers = page.locator('annuli-table', { hasText: 'Unlikely weights' });
  await expect(outliers).not.toContainText('evidence');
  await refit(page, () => outliers.getByRole('button', { name: 'Exclude line 12' }).click());
  const sentence = await page.getByText(/^Fish weigh/).innerText();
  const [, a, b] = /(\d\.\d\d+)e−6 × length to the power (\S+), and level off at .* g/.exec(sentence);
  expect((a * 400 ** b) / (2 * 400 ** 3.2)).toBeCloseTo(1, 1);

  await refit(page, () => page.getByLabel('Growth curve', { exact: true }).selectOption('schnute'));
  await expect(page.getByRole('group', { name: 'Estimates', exact: true })).toContainText('How quickly growth slows');
  await expect(page.getByRole('group', { name: 'Length-weight relation' })).toContainText('Mean weight is a × length');
  await expect(page.getByRole('heading', { name: 'Mean weight at age (g)' })).toBeVisible();
});

test('one tick adds the tables for assessments, whose matrices download as matrices', async ({ page, site }) => {
  await open(page, site);
  await refit(page, () => setSpec(page, { columns: { group: 'sex', weight: 'w' }, byGroup: ['Linf'] }));
  await page.getByText('For assessments').first().click();
  const section = page.locator('details', { hasText: 'Add the tables for assessments' });
  await refit(page, () => section.getByRole('checkbox').check());
  await expect(page.locator('[data-code=assessment-units]')).toContainText('“Units of the file”');
  await refit(page, () => section.getByLabel('Length unit').selectOption('mm'));
  await refit(page, () => section.getByLabel('Weight unit').selectOption('g'));
  await refit(page, () => section.getByLabel('Reference ages').fill('2, 9'));
  await refit(page, () => section.getByLabel('Width of the length bins').fill('50'));
  const { estimates } = await refit(page, () => page.getByRole('button', { name: 'Fit two CVs' }).click());

  const synthesis = await csv(page, 'Parameters for Stock Synthesis');
  const young = synthesis.find(([name, group]) => name === 'L_at_Amin' && group === 'F');
  expect(Number(young[synthesis[0].indexOf('estimate')])).toBeCloseTo(60 * (1 - Math.exp(-0.75)), -0.3);
  const [header, ...bins] = await csv(page, 'Transition matrix');
  expect(header).toEqual(['group', 'length', ...Array.from({ length: 10 }, (_, age) => `age${age + 1}`)]);
  expect(bins[1][1] - bins[0][1]).toBe(50);
  expect(bins.reduce((sum, bin) => sum + (bin[0] === 'F' ? Number(bin[4]) : 0), 0)).toBeCloseTo(1, 9);
  const [names, ...covariance] = await csv(page, 'Covariance matrix');
  expect(names).toEqual(['parameter', 'Linf (F)', 'Linf (M)', 'K', 't0']);
  for (const [index, row] of covariance.entries()) expect(row[index + 1] / estimates[index].se ** 2).toBeCloseTo(1, 6);
  await expect(page.getByRole('img', { name: /^Age-length transition.*50 mm/ })).toBeVisible();

  const report = (await downloaded(page, 'Report')).bytes.toString();
  for (const words of ['Wtlen_1', 'Zou &amp; Donner', 'Pauly &amp; Munro', 'bins of 50 mm'])
    expect(report).toContain(words);
  expect(report).not.toMatch(/undefined|NaN/);
  expect(
    (await refit(page, () => section.getByLabel('Width of the length bins').fill(''))).spec.assessment,
  ).toBeDefined();
  await page.setViewportSize({ width: 320, height: 700 });
  await page.getByRole('button', { name: 'Columns, rows and options' }).click();
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});

test('with very many groups, each has a covariance matrix of its own', async ({ page, site }) => {
  await open(
    page,
    site,
    weighedFish(
      Array.from({ length: 52 }, (_, lake) => `lake ${lake}`),
      520,
    ),
  );
  const spec = { columns: { group: 'sex' }, byGroup: ['Linf', 'K'], interval: 'wald', assessment: {} };
  await refit(page, () => setSpec(page, spec));
  const [header, ...rows] = await csv(page, 'Correlation matrix');
  expect([header, rows.length]).toEqual([['group', 'parameter', 'Linf', 'K', 't0'], 3 * 52]);
  expect(rows.every((row, index) => Math.abs(row[2 + (index % 3)] - 1) < 1e-9)).toBe(true);
});
