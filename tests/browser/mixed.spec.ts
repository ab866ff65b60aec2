import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { downloaded, expect, expectAccessible, openExample, pick, refit, root, setSpec, test } from './support.ts';

const tick = (page, group, name) => page.getByRole('group', { name: group }).getByLabel(name, { exact: true }).check();

test('predictors are ticked, and follow the location to another curve', async ({ page, site }) => {
  await openExample(page, site, 'mixed');
  await refit(page, () => tick(page, 't0 depends on', 'group'));
  const { spec, statistics } = await refit(page, () => page.getByLabel('Growth curve').last().selectOption('gompertz'));
  expect(spec.predictors).toEqual({ Linf: ['group'], K: [], ti: ['group'] });
  expect(statistics.parameters).toBe(9);
});

test('a tag is found without repeating the ranking, and a ranked model can be taken up', async ({ page, site }) => {
  await openExample(page, site, 'mixed');
  const ranked = await refit(page, () => page.getByLabel('Rank candidate models').check());
  expect(ranked.statistics.model).toBe(2);

  const app = page.locator('annuli-app');
  await app.evaluate((element) => {
    element.ranked = element.result;
  });
  await page.getByLabel('Find a tag').fill('17');
  await expect(page.getByRole('img', { name: /Tag 17 \(A\) was measured .* predicted to be/ })).toBeVisible();
  await page.getByLabel('Find a tag').fill('<b>none</b>');
  await expect(page.getByText('No fitted fish has the tag “<b>none</b>”').first()).toBeVisible();
  expect(await app.evaluate((element) => element.result === element.ranked)).toBe(true);

  const { spec } = await refit(page, () => page.getByRole('button', { name: 'Use 4', exact: true }).click());
  expect(spec).toMatchObject({ curve: 'gompertz', predictors: { Linf: ['group'], K: [], ti: [] } });
  expect(spec.candidates).toBeUndefined();
});

test('one click leads from a plain fit to the figures that compare curves, for any fish', async ({ page, site }) => {
  await openExample(page, site, 'mixed');
  await refit(page, () => page.getByRole('button', { name: 'Compare von Bertalanffy with Gompertz' }).click());
  await expect(page.getByRole('img', { name: /typical Linf of one of 2 groups/ }).first()).toBeVisible();
  await expect(page.getByRole('img', { name: /most often among a model’s ten worst/ }).first()).toBeVisible();
  await page.getByLabel('Tag to predict').fill('17');
  await expect(page.getByRole('img', { name: /tag 17 is predicted .*Bertalanffy .*Gompertz/ })).toBeVisible();
  await expectAccessible(page);
});

test('lakes taken for fish are offered as stocks, and then nothing speaks of tags', async ({ page, site }) => {
  const words = ['simulate', '--method=mixed', '--subjects=stocks', '--stocks=40', '--fish=1200'];
  const { stdout } = spawnSync(process.execPath, [join(root, 'dist/node/cli.js'), ...words], { encoding: 'utf8' });
  const text = stdout.replaceAll('Lake 7,', '<b>Seven</b>,');
  await page.goto(site.url);
  await setSpec(page, { method: 'mixed', columns: { id: 'lake' } });
  await refit(page, () => pick(page, { name: 'lakes.csv', text }));
  const { statistics } = await refit(page, () => page.getByRole('button', { name: 'Fit them as stocks' }).click());
  expect(statistics).toMatchObject({ n: 1200, stocks: 40 });

  await refit(page, () => tick(page, 'Linf depends on', 'depth'));
  await expect(page.locator('.finding')).toContainText(/Linf changes by \+.*% \(.*\) for each rise of \d+ in depth/);
  await page.getByLabel('Stock shown').selectOption('<b>Seven</b>');
  await expect(page.getByRole('img', { name: /Stock <b>Seven<\/b> has \d+ fish/ })).toBeVisible();
  await page.getByLabel('Stocks shown').selectOption('1');
  await expect(page.getByRole('img', { name: /20 of the 40 stocks/ })).toBeVisible();
  await expect(page.locator('.results')).not.toContainText(
    /\b[Tt]ag|[Cc]aptur|[Tt]ypical fish|undefined|NaN|could not be drawn/,
  );
  await expectAccessible(page);
  const report = (await downloaded(page, 'Report')).bytes.toString();
  expect(report).toContain('1,200 fish from 40 stocks (by lake)');
  expect(report).not.toMatch(/recaptur|<b>Seven/i);
});

test('the lesson on lakes shows their truth', async ({ page, site }) => {
  await openExample(page, site, 'mixed');
  await refit(page, () => page.getByRole('button', { name: 'Simulator' }).click());
  const { spec } = await refit(page, () => page.getByRole('button', { name: /Thin samples borrow strength/ }).click());
  expect(spec.subjects).toBe('stocks');
  await expect(page.locator('.plot').first()).toContainText('Truth');
  await expect(page.getByRole('heading', { name: 'Own and pooled estimates' })).toBeVisible();
});
