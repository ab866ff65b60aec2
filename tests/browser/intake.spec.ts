/** Awkward files through the page. The fish are simulated. */
import { zipSync } from 'fflate';
import writeWorkbook from 'write-excel-file/node';
import { expect, pick, refit, test } from './support.ts';

/** [age, length in mm], scattered evenly about a curve with this asymptote. */
const school = (count, asymptote = 500) =>
  Array.from({ length: count }, (_, index) => {
    const age = 1 + (index % 8);
    return [age, Math.round(asymptote * (1 - Math.exp(-0.3 * age)) * (1 + 0.02 * ((index % 3) - 1)))];
  });

const asymptoteOf = ({ estimates }) => estimates.find(({ name }) => name === 'Linf').estimate;
const answer = (page, name) => refit(page, () => page.getByRole('button', { name }).click());

test.beforeEach(({ page, site }) => page.goto(site.url));

test('pasted cells are fitted, and the rows skipped are shown with their lines', async ({ page }) => {
  const rows = school(24).map(([age, length]) => `${age}\t${String(length / 10).replace('.', ',')}`);
  const cells = ['Barsch 2012\t', 'Alter\tLänge (cm)', '-9\t20,5', ...rows, '3\t<b>lost</b>', 'Summe\t900'];
  await page.getByRole('button', { name: 'Paste cells' }).click();
  await page.getByRole('textbox').fill(cells.join('\r\n'));
  const result = await answer(page, 'Read the cells');
  expect(result.statistics.n).toBe(24);
  expect(asymptoteOf(result)).toBeCloseTo(50, 0);
  await expect(page.getByLabel('Length unit')).toHaveValue('cm');
  await expect(page.locator('annuli-preview tr.skipped')).toHaveText([/^\s*3\s.*negative/s, /^\s*28\s.*<b>lost<\/b>/s]);
  await expect(page.getByText('Totals or notes were not read as data: line 29.')).toBeVisible();
});

test('a doubtful decimal mark is asked about', async ({ page }) => {
  const rows = school(24, 5000).map(([age, length]) => `${age};${(length / 1000).toFixed(3)}`);
  await pick(page, { name: 'tuna.csv', text: `Age;Length\n${rows.join('\n')}` });
  await expect(page.getByRole('alert')).toContainText('could mean');
  expect(asymptoteOf(await answer(page, /Decimal comma/))).toBeCloseTo(5000, -2);
  expect(
    asymptoteOf(
      await refit(page, async () => {
        await page.getByText('Reading the file').click();
        await page.getByLabel('Decimal', { exact: true }).selectOption('point');
      }),
    ),
  ).toBeCloseTo(5, 1);
});

test("a workbook's sheet is asked for, and can be changed", async ({ page }) => {
  const sheet = (name, fish) => ({ sheet: name, data: [['Age', 'TL'], ...fish] });
  const bytes = await writeWorkbook([sheet('North', school(24)), sheet('South', school(48))]).toBuffer();
  await pick(page, { name: 'lakes.xlsx', text: bytes });
  expect((await answer(page, 'South')).statistics.n).toBe(48);
  expect((await refit(page, () => page.getByLabel('Sheet', { exact: true }).selectOption('North'))).statistics.n).toBe(
    24,
  );
});

test('a zipped DATRAS file offers its species, and midpoints', async ({ page }) => {
  const records = (code, fish) => fish.map(([age, length]) => `CA,${code},1,${Math.floor(length / 10)},-9,${age},2`);
  const header = 'RecordType,SpecCode,LngtCode,LngtClas,PlusGr,Age,NoAtALK';
  const text = [header, ...records(126436, school(48, 1000)), ...records(127143, school(24))].join('\r\n');
  await pick(page, { name: 'exchange.zip', text: zipSync({ 'Exchange Data.csv': Buffer.from(text) }) });
  const lowerBounds = await answer(page, /plaice/);
  expect(lowerBounds.statistics.n).toBe(48);
  await page.getByText('Reading the file').click();
  const midpoints = await refit(page, () => page.getByLabel('Midpoints').check());
  expect(asymptoteOf(midpoints) - asymptoteOf(lowerBounds)).toBeCloseTo(5, 2);
});
