/** Declaring how the fish were sampled, and what the page then shows. */
import { csv, FISH, subsampled } from './invented.ts';
import { chooseMethod, downloaded, expect, expectAccessible, pick, refit, setSpec, settled, test } from './support.ts';

const figure = (page, name) => page.getByRole('img', { name });
const growth = (page) => figure(page, /^Length at age/);
const remark = (page) => page.locator('.finding + .remark');
const tick = (page, name) => page.getByRole('checkbox', { name });
const report = async (page) => (await downloaded(page, 'Report')).bytes.toString();
const mend = (page, code) => refit(page, () => page.locator(`[data-code=${code}] button`).click());

async function open(page, file, question) {
  const result = await refit(page, () => pick(page, file));
  if (!question) return result;
  await page.getByText('How were these fish sampled?').click();
  await tick(page, question).check();
  return result;
}

test.beforeEach(({ page, site }) => page.goto(site.url));

test('a plain fit shows its means at age, and keeps the questions folded', async ({ page }) => {
  await open(page, csv('fish.csv', FISH, ['age', 'length']));
  await expect(tick(page, /caught together/)).toBeHidden();
  await expect(growth(page)).toContainText('Mean at age');
  await expect(growth(page)).not.toContainText('Plain fit');
  await expect(remark(page)).toHaveCount(0);
  const { bytes } = await downloaded(page, 'CSV of Observed mean length at age');
  expect(bytes.toString().trim().split('\n')).toHaveLength(9);
});

test('hauls named by two columns widen the intervals, and are what the bootstrap draws', async ({ page }) => {
  const file = csv('hauls.csv', FISH, ['year', 'haul', 'age', 'length']);
  await setSpec(page, { resample: 'residuals', replicates: 50 });
  const plain = await open(page, { ...file, text: file.text.replace('haul', '<i>haul</i>') }, /caught together/);
  await expect(page.getByText('Not used yet: this needs a column')).toBeVisible();
  await refit(page, () => page.getByLabel('Column of the haul or set').selectOption('<i>haul</i>'));
  const { spec, estimates } = await refit(page, () => page.getByLabel('Together with').selectOption('year'));
  expect(spec.columns.cluster).toEqual(['<i>haul</i>', 'year']);
  expect(estimates[0].estimate).toBeCloseTo(plain.estimates[0].estimate, 3);
  await expect(remark(page)).toContainText('30 clusters of <i>haul</i> and year leaves the curve as it is');
  await expect(growth(page)).not.toContainText('Plain fit');
  expect(await report(page)).toMatch(/jackknife that left out one cluster.*29 degrees.*scaled by/);

  await page.getByText('Intervals', { exact: true }).click();
  const drawn = await refit(page, () => page.getByLabel('Interval method').selectOption('bootstrap'));
  expect(drawn.spec.resample).toBe('cases');
  expect(await report(page)).toContain('bootstrap samples of whole clusters');
  expect((await refit(page, () => tick(page, /caught together/).uncheck())).statistics.clusters).toBeUndefined();
  await expect(tick(page, /caught together/)).toBeVisible();
});

test('a subsample gives its key, survives a refusal, and stays with its own file', async ({ page }) => {
  const file = csv('binned.csv', subsampled(6), ['year', 'age', 'length']);
  await open(page, file, /Only some were aged/);
  await page.getByLabel('Chosen separately in each').selectOption('year');
  await expect(page.getByText('this needs the bin width')).toBeVisible();
  await page.getByLabel('Bin width').fill('-10');
  await expect(page.getByRole('alert')).toContainText('The setting “Bin width”');
  const { spec, statistics } = await refit(page, () => page.getByLabel('Bin width').fill('10'));
  expect([spec.subsample.within, statistics.measured]).toEqual([['year'], FISH.length]);
  await expect(remark(page)).toContainText(/ageing by length bin takes Linf from 5\d\d\.\d+ to [45]/);
  await expect(growth(page)).toContainText('Plain fit');
  await expect(figure(page, /^Age-length key/)).toContainText(/2001.*2002.*2003/);
  const key = (await downloaded(page, 'CSV of Shares of ages in each length bin')).bytes.toString();
  expect(key).toMatch(/stratum,length,aged,age1,age2,.*age8\r?\n2001,/);
  const printed = await report(page);
  expect(printed).toMatch(/Design effects.*Effective fish.*Age-length key.*weighted nonlinear.*separately by year/s);
  expect(printed).not.toMatch(/undefined|NaN/);

  expect((await open(page, file)).spec.subsample.width).toBe(10);
  expect((await open(page, { ...file, name: 'another.csv' })).spec.subsample).toBeUndefined();
  await expect(tick(page, /Only some were aged/)).toBeHidden();
});

test('half a gear says what it lacks, and a dome is typed as pairs', async ({ page }) => {
  await open(page, csv('netted.csv', FISH.slice(0, 600), ['age', 'length']), /selective gear/);
  await page.getByLabel('L50').fill('120');
  await expect(page.getByText('this needs L95 as well as L50')).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await refit(page, () => page.getByLabel('L95').fill('160'));
  await expect(growth(page)).toContainText(/Mean of catchable fish.*L50: 120/);
  await expect(page.locator('.statistics')).not.toContainText('RSS');

  await page.getByLabel('Dome').fill('100, 0.5\n300\n600, 0.2');
  await expect(page.getByText('one length and one chance on each line')).toBeVisible();
  const { spec } = await refit(page, () => page.getByLabel('Dome').fill('100, 0.5\n300\t1\n600 0,2\n'));
  expect(spec.selectivity).toMatchObject({ l50: 120, lengths: [100, 300, 600], values: [0.5, 1, 0.2] });
  expect(await report(page)).toMatch(/by maximum likelihood.*L50 120 and L95 160.*Wald band/);
});

test('two readers get an age-bias plot, and their error is no parameter of the curve', async ({ page }) => {
  await open(page, csv('read.csv', FISH.slice(0, 300), ['age', 'reread', 'length']), /misread/);
  await page.getByLabel('Ages by one reader').selectOption('age');
  await expect(page.getByText('this needs another reader’s ages, or a known CV')).toBeVisible();
  const { estimates } = await refit(page, () => page.getByLabel('Ages by another reader').selectOption('reread'));
  expect(estimates.at(-1).name).toBe('cvAge');
  await expect(page.getByText(/The readers agreed on [\d.]+ % of the 300 fish/)).toBeVisible();
  await expect(figure(page, /^Age-bias plot/)).toContainText('Mean age in reread');
  await expect(page.getByLabel('Fix cvAge at')).toHaveCount(0);
});

test('every answer at once is accessible, and fits a phone', async ({ page }) => {
  const fish = subsampled(3).map((one) => ({ ...one, reread: one.age && one.reread, raising: 1 + (one.set % 2) }));
  await setSpec(page, {
    columns: { cluster: 'set', samplingWeight: 'raising' },
    subsample: { width: 10 },
    selectivity: { minLength: 100 },
    ageingError: { readings: ['age', 'reread'] },
    interval: 'wald',
  });
  await open(page, csv('all.csv', fish, ['set', 'raising', 'age', 'reread', 'length']));
  await expect(page.locator('annuli-sampling .sampling-answer')).toHaveCount(5);
  await expect(page.locator('.results')).not.toContainText(/undefined|NaN|could not be drawn/);
  await page.setViewportSize({ width: 320, height: 700 });
  await page.getByRole('button', { name: 'Columns, rows and options' }).click();
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});

const UNDECLARED = [
  ['looks-stratified', csv('binned.csv', subsampled(6), ['year', 'age', 'length']), /Only some were aged/],
  ['looks-clustered', csv('sets.csv', FISH, ['year', 'set', 'age', 'length']), /caught together/],
  [
    'looks-truncated',
    csv(
      'legal.csv',
      FISH.filter(({ length }) => length >= 380),
      ['year', 'age', 'length'],
    ),
    /size limit/,
  ],
];
const QUICK = { chains: 1, draws: 40, warmup: 40 };

for (const [method, options] of Object.entries({ curve: {}, cohort: {}, survey: QUICK, partition: QUICK })) {
  test(`${method}: the button of each warning declares the design`, async ({ page, site }) => {
    for (const [code, file, question] of UNDECLARED) {
      await page.goto(site.url);
      await setSpec(page, { method, ...options, columns: { length: 'size' } });
      await open(page, { ...file, text: file.text.replace('length', 'size') });
      const { spec, warnings } = await mend(page, code);
      expect(spec.method).toBe(method === 'cohort' && code !== 'looks-truncated' ? 'cohort' : 'curve');
      expect(warnings.map((warning) => warning.code)).not.toContain(code);
      await expect(tick(page, question)).toBeChecked();
      await page.getByRole('button', { name: 'Clear my data' }).click();
    }
  });
}

test('a catch of young fish is balanced with one button', async ({ page }) => {
  // The old fish go on growing, where the curve of the many young ones levels off.
  const fish = FISH.map((one) =>
    one.age > 4 ? { ...one, length: one.length + 150, count: 1 } : { ...one, count: 100 },
  );
  await setSpec(page, { subsample: { width: 10, within: ['year'] } });
  await open(page, csv('young.csv', subsampled(6, fish), ['year', 'age', 'length', 'count']));
  expect((await mend(page, 'young-fish-swamp')).spec.subsample).toMatchObject({ balanceAges: true, within: ['year'] });
  await expect(tick(page, 'Balance the ages')).toBeChecked();
});

test('hauls and the subsample go to cohort, and outlast a method that takes neither', async ({ page }) => {
  const design = { columns: { cluster: ['year', 'haul'] }, subsample: { width: 10 } };
  await setSpec(page, { ...design, selectivity: { minLength: 50 } });
  await open(page, csv('surveys.csv', subsampled(6), ['year', 'haul', 'age', 'length']));
  expect((await refit(page, () => chooseMethod(page, 'partition'))).spec.subsample).toBeUndefined();
  expect((await refit(page, () => chooseMethod(page, 'cohort'))).spec).toMatchObject(design);
  await expect(remark(page)).toContainText('30 clusters of year and haul and the ageing by length bin');
  await expect(page.getByRole('columnheader', { name: 'Design effect' }).first()).toBeVisible();
  await expect(tick(page, /size limit|misread/)).toHaveCount(0);
  expect(await report(page)).toMatch(/separately by year.*Satterthwaite.*Rao and Scott/);

  await refit(page, () => tick(page, /caught together/).uncheck());
  const { spec } = await refit(page, () => chooseMethod(page, 'curve'));
  expect([spec.columns.cluster, spec.selectivity.minLength]).toEqual([undefined, 50]);
});

test('the lesson on length bins shows the bend, and its correction', async ({ page, browser }) => {
  await refit(page, () => page.getByRole('button', { name: 'Simulator' }).click());
  const bent = await refit(page, () => page.getByRole('button', { name: /Another lesson.*length bin/ }).click());
  expect(bent.estimates[0].lower).toBeGreaterThan(1.05 * 560);

  const classmate = await browser.newPage({ serviceWorkers: 'block' });
  await classmate.goto(page.url());
  expect(await settled(classmate)).toEqual(bent);
  await expect(classmate.getByRole('heading', { name: /^Lesson.*length bin/ })).toBeVisible();
  await classmate.close();

  const [linf] = (await refit(page, () => tick(page, 'Correct the fit').check())).estimates;
  expect(linf.lower < 560 && 560 < linf.upper).toBe(true);
  const hauled = await refit(page, () => page.getByRole('slider', { name: 'Hauls', exact: true }).fill('25'));
  expect(hauled.statistics.clusters).toBe(25);
  const unbinned = await refit(page, () => page.getByRole('slider', { name: 'Aged in each bin' }).fill('0'));
  expect(unbinned.statistics.n).toBe(20000);
});
