import { fit, readTable, simulate, tableToCsv } from '../../dist/node/index.js';
import { downloaded, expect, expectAccessible, pick, refit, setSpec, settled, sharedData, test } from './support.ts';

/** Simulated lakes as CSV. The last has two rows. */
async function lakes(count, settings = { fish: 60 }) {
  const lines = [];
  let [header, spec] = ['', {}];
  for (let lake = 1; lake <= count; lake++) {
    const table = await simulate({ ...settings, seed: lake });
    const [first, ...rows] = tableToCsv(table).trim().split('\r\n');
    [header, spec] = [first, table.simulation.spec];
    lines.push(...rows.slice(0, lake === count ? 2 : undefined).map((row) => `<b>L${lake},${row}`));
  }
  return { name: 'lakes.csv', text: [`Lake,${header}`, ...lines].join('\n'), spec };
}

test('each lake is fitted apart, sorted, opened and left without a refit', async ({ page, site }) => {
  const file = await lakes(30);
  await page.goto(site.url);
  await refit(page, () => pick(page, file));
  await refit(page, () => page.getByLabel('Fit each … apart').selectOption('Lake'));
  await expect(page.locator('.finding')).toContainText('29 of 30 subsets');
  await expect(page.getByRole('button', { name: 'R script' })).toHaveCount(0);

  const { subsets } = (await fit(await readTable(file.text), { by: 'Lake' })).tables;
  const [largest] = subsets.toSorted((a, b) => b.Linf - a.Linf);
  for (let times = 0; times < 2; times++) await page.getByRole('button', { name: 'Linf (mm)', exact: true }).click();
  const first = page.locator('[data-subset]').first();
  await expect(first).toHaveText(largest.by);
  await expectAccessible(page);

  await first.focus();
  const alone = await refit(page, () => page.keyboard.press('Enter'));
  expect(alone.estimates[0].estimate).toBe(largest.Linf);
  await expect(page.getByRole('button', { name: 'Back to all subsets' })).toBeFocused();
  await page.keyboard.press('Enter');
  expect(await page.locator('annuli-app').evaluate((app) => app.result?.statistics.subsets)).toBe(30);
  await expect(first).toBeFocused();
  await expect(first).toHaveText(largest.by);

  expect((await downloaded(page, 'CSV of Subsets')).bytes.toString().trim().split('\n')).toHaveLength(31);
  const report = (await downloaded(page, 'Report')).bytes.toString();
  for (const words of ['&lt;b&gt;L30', 'Not fitted. ', 'We divided the fish by Lake into 30 subsets'])
    expect(report).toContain(words);
  await page.getByLabel('Show', { exact: true }).selectOption('subset-not-fitted');
  await expect(page.locator('[data-subset]')).toHaveText(['<b>L30']);
});

test('a panel opens its subset, whose settings can go to all', async ({ page, site }) => {
  await page.goto(site.url);
  await setSpec(page, { by: ['Lake'] });
  const file = await lakes(4);
  await refit(page, () => pick(page, file));
  const panel = page
    .getByRole('img', { name: /^Each subset/ })
    .locator('> svg')
    .nth(1);
  expect((await refit(page, () => panel.click())).spec.filter).toEqual({ Lake: ['<b>L2'] });
  await refit(page, () => page.getByLabel('Growth curve', { exact: true }).selectOption('gompertz'));
  const { spec } = await refit(page, () => page.getByRole('button', { name: 'Fit all with these settings' }).click());
  expect([spec.by, spec.curve, spec.filter]).toEqual([['Lake'], 'gompertz', undefined]);

  await expect(page.getByText('1 subset has too few fish')).toBeVisible();
  await page.getByRole('button', { name: 'Fit them together' }).click();
  const saved = JSON.parse((await downloaded(page, 'Save analysis')).bytes.toString().split('\n')[0]).spec;
  expect(saved).toMatchObject({ method: 'mixed', subjects: 'stocks', columns: { id: 'Lake', age: 'age (years)' } });
  expect(saved.by).toBeUndefined();
  await page.getByRole('button', { name: 'Back to all subsets' }).click();
  expect((await settled(page)).statistics.subsets).toBe(4);
});

const SHORT = { chains: 2, draws: 100, warmup: 100 };
for (const [method, settings, options] of [
  ['cohort', { fish: 900 }],
  ['mixed', { fish: 60, groups: 2 }],
  ['survey', { fish: 150 }, SHORT],
  ['partition', { fish: 200 }, SHORT],
  ['increment', { fish: 80, process: 'increments', model: 'francis' }],
]) {
  test(`the subsets of ${method} have their screen and report`, async ({ page, site }) => {
    const file = await lakes(3, { method, ...settings });
    await page.goto(site.url);
    await setSpec(page, { ...file.spec, columns: undefined, ...options, by: ['Lake'] });
    await refit(page, () => pick(page, file));
    await expect(
      page
        .getByRole('img', { name: /^Each subset/ })
        .locator('> svg')
        .nth(1),
    ).toBeVisible();
    const report = (await downloaded(page, 'Report')).bytes.toString();
    expect(report.slice(report.indexOf('<h2>Methods'))).not.toMatch(/undefined|NaN/);
  });
}

test('ranges, exceptions and a group of two columns are set on the page', async ({ page, site }) => {
  const file = await lakes(4, { fish: 60, groups: 2 });
  await page.goto(site.url);
  await refit(page, () => pick(page, file));
  await page.getByLabel('Filter by').selectOption('age (years)');
  await page.getByLabel('Of age (years), take').selectOption('range');
  await refit(page, () => page.getByLabel('At least').fill('2'));
  await page.getByLabel('Filter by').selectOption('Lake');
  await page.getByLabel('Of Lake, take').selectOption('not');
  await refit(page, () => page.getByRole('checkbox', { name: 'L4' }).check());
  await refit(page, () => page.getByLabel('Group', { exact: true }).selectOption('Lake'));
  const { spec, statistics } = await refit(page, () => page.getByLabel('Combined with').selectOption('group'));
  expect(spec.filter).toEqual({ 'age (years)': { min: 2 }, Lake: { not: ['<b>L4'] } });
  expect(statistics.groups).toBe(6);
  await expectAccessible(page);
  const report = (await downloaded(page, 'Report')).bytes.toString();
  expect(report).toContain('age (years) at least 2 and Lake other than &lt;b&gt;L4');
  expect(report).toContain('6 groups of Lake / group');
  expect((await downloaded(page, 'R script')).bytes.toString()).toContain('L3 / M"');
});

test('a DATRAS file offers each species apart, by name', async ({ page, site }) => {
  await page.goto(site.url);
  await setSpec(page, { interval: 'wald', filter: { Quarter: [1], Country: ['DEN', 'SWE'] } });
  await pick(page, sharedData('datras-exchange-2010.zip'));
  await refit(page, () => page.getByRole('button', { name: 'Fit each species apart' }).click());
  await expect(page.getByRole('button', { name: '164744 (haddock)', exact: true })).toBeVisible();
  await expect(page.getByText('Borrow strength')).toHaveCount(0);
  await refit(page, () =>
    setSpec(page, { interval: 'wald', columns: { group: 'SpecCode' }, filter: { SpecCode: [164744, 164712] } }),
  );
  await expect(page.getByRole('cell', { name: '164712 (cod)' }).first()).toBeVisible();
});
