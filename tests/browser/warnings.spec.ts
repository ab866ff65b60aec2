import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as sheetJs from '@e965/xlsx';
import { chooseMethod, downloaded, expect, openExample, pick, refit, root, setSpec, test } from './support.ts';

const WALLEYE = readFileSync(join(root, 'examples/simulated-walleye.csv'), 'utf8');

/** Made-up rings of 12 fish, whose sizes differ for life. */
const RINGS = Array.from({ length: 12 }, (_, fish) =>
  Array.from(
    { length: 3 + (fish % 4) },
    (_, ring) => Math.round((400 + 15 * fish) * (1 - Math.exp(-0.35 * (ring + 1)))) + ((fish * ring) % 5),
  ),
);

test('a serious warning stands by the headline, notes are folded, and a remedy is one button', async ({
  page,
  site,
}) => {
  await page.goto(site.url);
  const text = `${WALLEYE.replace('Sex', 'Species')}3,,F\n`;
  await refit(page, () => pick(page, { name: 'two.csv', text }));
  await expect(page.locator('.finding + .warnings.serious')).toContainText('2 species');
  await expect(page.locator('[data-code=rows-skipped]')).toBeHidden();
  await page.getByText('with the rows that were left out').click();
  await expect(page.locator('[data-code=rows-skipped]')).toBeVisible();
  expect((await downloaded(page, 'Report')).bytes.toString()).toMatch(/<details[^>]* open/);

  const { spec } = await refit(page, () => page.getByRole('button', { name: 'Group by Species' }).click());
  expect(spec.columns.group).toBe('Species');
  await expect(page.locator('.warnings.serious')).toHaveCount(0);
});

test('a remedy that changes the method keeps the settings of the one that it leaves', async ({ page, site }) => {
  await page.goto(site.url);
  const rows = RINGS.flatMap((lengths, fish) => lengths.map((length, ring) => `F${fish},${ring + 1},${length}`));
  await refit(page, () => pick(page, { name: 'tags.csv', text: `Tag,Age,Length\n${rows.join('\n')}` }));
  await refit(page, () => page.getByLabel('Errors', { exact: true }).selectOption('lognormal'));
  const mixed = await refit(page, () => page.getByRole('button', { name: 'Fit each fish its own curve' }).click());
  expect([mixed.spec.method, mixed.statistics.n]).toEqual(['mixed', 12]);
  expect((await refit(page, () => chooseMethod(page, 'curve'))).spec.errors).toBe('lognormal');
});

test('a refusal calls an option what its control is called', async ({ page, site }) => {
  await openExample(page, site);
  await page.getByRole('textbox', { name: 'Age at length' }).fill('-5');
  await expect(page.getByRole('alert')).toContainText('The setting “Age at length” must');
  await setSpec(page, { columns: { group: null }, byGroup: ['K'] });
  await expect(page.getByRole('alert')).toContainText('The setting “Parameters that differ” needs groups');
});

test('an age that no header names is asked for', async ({ page, site }) => {
  await page.goto(site.url);
  await pick(page, { name: 'read.csv', text: WALLEYE.replace(/^Age[^,]*/, 'Read1') });
  expect((await refit(page, () => page.getByRole('button', { name: 'Read1' }).click())).statistics.n).toBe(160);
});

test('a season typed from scratch is one year class', async ({ page, site }) => {
  await openExample(page, site, 'survey');
  await refit(page, () => setSpec(page, { method: 'survey', chains: 2, draws: 200 }));
  await page.getByLabel('Peak month').selectOption('January');
  const { spec, warnings } = await refit(page, () => page.getByLabel('Length in weeks').fill('14'));
  expect(spec.spawning).toEqual({ peak: '01-15', weeks: 14, yearClass: 'season' });
  expect(warnings.map(({ code }) => code)).not.toContain('season-spans-new-year');
  await expect(page.getByRole('img', { name: /^When two fish were spawned/ })).toContainText(/Aug.*Dec.*Jan.*Jul/);
});

test('radii in an old workbook are back-calculated, and its reader is fetched only then', async ({ page, site }) => {
  await openExample(page, site, 'mixed');
  const header = ['Fish', 'Age', 'TL', ...[1, 2, 3, 4, 5, 6].map((ring) => `rad${ring}`)];
  const rows = RINGS.map((lengths, fish) => [
    fish,
    lengths.length,
    lengths.at(-1),
    ...lengths.map((length) => length / 80),
  ]);
  const book = sheetJs.utils.book_new(sheetJs.utils.aoa_to_sheet([header, ...rows]), 'Fish');
  const buffer = sheetJs.write(book, { type: 'buffer', bookType: 'biff8' });
  const fetched = () => page.evaluate(() => performance.getEntries().some(({ name }) => name.includes('spreadsheet')));
  expect(await fetched()).toBe(false);
  const open = () => page.locator('input[type=file]').setInputFiles({ name: 'scales.xls', mimeType: '', buffer });
  const proportional = await refit(page, open);
  expect([proportional.statistics.lengths, await fetched()]).toEqual([RINGS.flat().length, true]);
  await expect(page.getByRole('combobox', { name: 'Age', exact: true })).toHaveValue('Ring age');

  await refit(page, () => page.getByLabel('Back calculation').selectOption('fraser-lee'));
  const { warnings } = await refit(page, () => page.getByLabel('Intercept').fill('35'));
  expect(warnings.find(({ code }) => code === 'back-calculated').message).toContain('your intercept of 35');
});
