/** Which design a DATRAS exchange file starts with. */
import { csv, exchangeFile, FISH } from './invented.ts';
import { chooseMethod, downloaded, expect, pick, refit, setSpec, settled, test } from './support.ts';

const designOf = ({ spec }) => [spec.columns.cluster, spec.subsample?.width];
const USUAL = ['Haul', 10];
const NONE = [undefined, undefined];

async function openPlaice(page) {
  await pick(page, exchangeFile());
  return refit(page, () => page.getByRole('button', { name: /plaice/ }).click());
}

test.beforeEach(({ page, site }) => page.goto(site.url));

test('a new exchange file leaves only the species to choose, and the next file gets its own design', async ({
  page,
}) => {
  const plaice = await openPlaice(page);
  expect(designOf(plaice)).toEqual(USUAL);
  expect(plaice.statistics).toMatchObject({ clusters: 30, measured: FISH.length });
  await expect(page.getByLabel('Bin width', { exact: true })).toHaveValue('10');
  expect((await downloaded(page, 'Report')).bytes.toString()).toContain('separately by species, year and quarter');
  expect(designOf(await refit(page, () => chooseMethod(page, 'cohort')))).toEqual(USUAL);

  expect(designOf(await refit(page, () => pick(page, exchangeFile('exchange.csv', false))))).toEqual([
    'Haul',
    undefined,
  ]);
  expect(designOf(await refit(page, () => pick(page, csv('fish.csv', FISH, ['year', 'age', 'length']))))).toEqual(NONE);
  expect(designOf(await refit(page, () => chooseMethod(page, 'curve')))).toEqual(NONE);
});

test('opened under a method that takes no design, it has its own under one that does', async ({ page }) => {
  await chooseMethod(page, 'partition');
  expect(designOf(await openPlaice(page))).toEqual(NONE);
  expect(designOf(await refit(page, () => chooseMethod(page, 'curve')))).toEqual(USUAL);
});

test('an analysis without a design stays so when it is read again, kept or saved', async ({ page }) => {
  await openPlaice(page);
  await refit(page, () => page.getByRole('checkbox', { name: /caught together/ }).uncheck());
  await refit(page, () => page.getByRole('checkbox', { name: /Only some were aged/ }).uncheck());
  await page.getByText('Reading the file').click();
  const plain = await refit(page, () => page.getByLabel('Midpoints', { exact: true }).check());
  expect(designOf(plain)).toEqual(NONE);
  const { name, bytes } = await downloaded(page, 'Save analysis');

  await page.reload();
  expect(await settled(page)).toEqual(plain);
  expect(designOf(await refit(page, () => pick(page, exchangeFile('other.csv'))))).toEqual(USUAL);
  expect((await refit(page, () => pick(page, { name, text: bytes }))).estimates).toEqual(plain.estimates);
});

test('the embedding page’s spec is fitted as given', async ({ page }) => {
  await setSpec(page, { filter: { SpecCode: [127143] } });
  expect(designOf(await refit(page, () => pick(page, exchangeFile())))).toEqual(NONE);
  const setData = () =>
    page.locator('annuli-app').evaluate((app, data) => void Object.assign(app, { data }), exchangeFile().text);
  expect(designOf(await refit(page, setData))).toEqual(NONE);
});
