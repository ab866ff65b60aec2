import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  chooseMethod,
  downloaded,
  expect,
  expectAccessible,
  pick,
  refit,
  root,
  setSpec,
  settled,
  test,
} from './support.ts';

const WALLEYE = join(root, 'examples/simulated-walleye.csv');

/** Invented fish about a curve with Linf 100 and K 0.25. Sines stand in for random numbers. */
const FISH = Array.from({ length: 80 }, (_, index) => {
  const lengthAt = (age) => (100 + 9 * Math.sin(7 * index)) * (1 - Math.exp(-0.25 * age)) + Math.sin(index * age * 31);
  const [age, years] = [1.5 + (index % 13) / 3, 1 + (index % 3)];
  const [first, second] = [age, age + years].map((each) => lengthAt(each).toFixed(1));
  return { tag: `T${index}`, sex: index % 2 ? '<b>F</b>' : 'M', age: age.toFixed(2), years, first, second };
});

const csv = (name, header, row) => ({ name, text: `${header}\n${FISH.flatMap(row).join('\n')}\n` });
const PAIRS = csv('tags.csv', 'L1 (cm),L2 (cm),dt,Sex', (f) => `${f.first},${f.second},${f.years},${f.sex}`);
const captures = (f) => [`${f.tag},2001,${f.first}`, `${f.tag},${2001 + f.years},${f.second}`];
const HISTORIES = csv('captures.csv', 'Tag,Year,Length', captures);
/** Line 4 is far too long for its age. */
const aged = (header) => csv('otoliths.csv', header, (f, index) => `${f.age},${index === 2 ? 95 : f.first}`);

const field = (page, label) => page.getByLabel(label, { exact: true });
const choose = (page, label, value) => refit(page, () => field(page, label).selectOption(value));
const press = (page, name) => refit(page, () => page.getByRole('button', { name, exact: true }).click());
const addAged = (page, { name, text }) =>
  page.locator('#aged-file').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

async function open(page, site, file) {
  await page.goto(site.url);
  return refit(page, () => pick(page, file));
}

/** Reads the browser's own copy of the analysis, after replacing it with `entries` if they are given. */
const kept = (page, entries?) =>
  page.evaluate(async (entries) => {
    const done = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const opening = indexedDB.open(`annuli ${location.pathname}`, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore('analysis');
    const database = await done(opening);
    const store = database.transaction('analysis', 'readwrite').objectStore('analysis');
    for (const [key, value] of Object.entries(entries ?? {}))
      store.put(key === 'data' ? new Blob([value]) : value, key);
    const [keys, settings] = await Promise.all([done(store.getAllKeys()), done(store.get('settings'))]);
    database.close();
    return { keys, settings: settings && JSON.parse(settings) };
  }, entries);

test('pairs, histories and then ages each open in their method with no click', async ({ page, site }) => {
  const pairs = await open(page, site, PAIRS);
  expect(pairs.spec).toMatchObject({ method: 'increment', model: 'francis' });
  await expect(page.locator('.finding')).toContainText(/A fish of [\d.]+ cm grows [\d.]+ cm/);
  await expect(field(page, 'Tag')).toHaveCount(0);

  const histories = await refit(page, () => pick(page, HISTORIES));
  expect(histories.statistics.logLik).toBeCloseTo(pairs.statistics.logLik, 4);
  await expect(field(page, 'Tag')).toHaveValue('Tag');
  await expect(field(page, 'Release length')).toHaveCount(0);
  await page.getByText('More columns').click();
  expect((await choose(page, 'Cluster', 'Tag')).statistics.clusters).toBe(80);

  expect((await refit(page, () => pick(page, WALLEYE))).spec.method).toBe('curve');
});

test('a host’s spec or list of methods keeps its method', async ({ page, site }) => {
  for (const set of [
    () => setSpec(page, { method: 'curve' }),
    () => page.locator('annuli-app').evaluate((app) => app.setAttribute('methods', 'curve mixed')),
  ]) {
    await page.goto(site.url);
    await set();
    await pick(page, PAIRS);
    await expect(page.getByRole('alert')).toContainText(/age/);
    await expect(page.locator('input[name=method][value=curve]')).toBeChecked();
    await page.getByRole('button', { name: 'Clear my data' }).click();
  }
});

test('the layout can be changed, and columns chosen that no header gives away', async ({ page, site }) => {
  await page.goto(site.url);
  await chooseMethod(page, 'increment');
  await pick(page, csv('plain.csv', 'A,B,C', captures));
  await field(page, 'Each row is').selectOption('histories');
  await field(page, 'Tag').selectOption('A');
  await field(page, 'Length').selectOption('C');
  await field(page, 'Time is given as').selectOption('year');
  expect((await choose(page, 'Year', 'B')).statistics.pairs).toBe(80);
  await field(page, 'Each row is').selectOption('pairs');
  await expect(field(page, 'Release length')).toBeVisible();
});

test('roles of another method neither come along nor go back', async ({ page, site }) => {
  await page.goto(site.url);
  await setSpec(page, { method: 'mixed', columns: { id: 'Mark', age: 'Age', length: 'Size' } });
  const rows = (f) => captures(f).map((row, at) => `${row},${(Number(f.age) + at * f.years).toFixed(2)}`);
  const mixed = await refit(page, () => pick(page, csv('marked.csv', 'Mark,Year,Size,Age', rows)));
  const { spec } = await refit(page, () => chooseMethod(page, 'increment'));
  expect(spec.columns).toEqual({ id: 'Mark', length: 'Size', year: 'Year' });
  await page.getByText('More columns').click();
  await choose(page, 'Cluster', 'Mark');
  expect((await refit(page, () => chooseMethod(page, 'mixed'))).spec).toEqual(mixed.spec);
});

test('times with no unit are settled by one button', async ({ page, site }) => {
  await page.goto(site.url);
  await pick(
    page,
    csv('days.csv', 'L1,L2,liberty', (f) => `${f.first},${f.second},${365 * f.years}`),
  );
  await expect(page.getByRole('alert')).toContainText('“Unit of time”');
  expect((await press(page, 'They are days')).spec.libertyUnit).toBe('days');
});

test('the caution stands once, under Linf and K, and each model shows only its options', async ({ page, site }) => {
  await open(page, site, PAIRS);
  await expect(page.locator('[data-code=not-length-at-age]')).toHaveCount(1);
  await expect(page.locator('annuli-table:has(h3:text-is("Linf and K")) + .warnings')).toContainText('20 % low');
  await expect(field(page, 'Growth curve')).toHaveCount(0);
  expect((await press(page, 'Use nu+m')).spec.terms).toEqual(['nu', 'm']);

  await choose(page, 'Group', 'Sex');
  await expect(page.locator('.finding')).toContainText('In <b>F</b>, a fish');
  await expect(page.getByRole('heading', { name: 'Do the groups differ?' })).toBeVisible();
  expect((await choose(page, 'Model', 'fabens')).spec.terms).toBeUndefined();
  await expect(field(page, 'Two reference lengths')).toHaveCount(0);
  await choose(page, 'Growth curve', 'gompertz');
  expect((await press(page, 'Give each fish its own Linf')).spec.model).toBe('laslett');
  await expect(page.locator('[data-code=not-length-at-age]')).toHaveCount(0);
});

test('growth that does not slow has no Linf, and is still drawn', async ({ page, site }) => {
  const rows = (f, index) => `${f.first},${(f.first * (1 + 0.1 * f.years) + Math.sin(index)).toFixed(1)},${f.years}`;
  const { estimates } = await open(page, site, csv('young.csv', 'L1,L2,dt', rows));
  expect(estimates.find(({ name }) => name === 'Linf').estimate).toBeNull();
  for (const model of ['fabens', 'laslett', 'francis']) {
    await choose(page, 'Model', model);
    await expect(page.locator('.results')).not.toContainText(/undefined|NaN|null|could not be drawn/);
  }
});

test('a second file is added, kept, saved and removed', async ({ page, site }, info) => {
  const alone = await open(page, site, PAIRS);
  await addAged(page, aged('X,Y'));
  await expect(page.getByRole('alert')).toContainText('otoliths.csv');
  await expectAccessible(page);
  await field(page, 'Column of age in otoliths.csv').selectOption('X');
  const joined = await choose(page, 'Column of length in otoliths.csv', 'Y');
  expect([joined.spec.model, joined.statistics.aged]).toEqual(['laslett', 80]);

  const excluded = await press(page, 'Exclude line 4 of otoliths.csv');
  expect(excluded.spec.exclude).toEqual([1_000_004]);
  await expect(page.locator('.results')).not.toContainText(/1,?000,?004/);
  expect((await downloaded(page, 'Report')).bytes.toString()).toMatch(/tags\.csv and otoliths\.csv.*79 further fish/s);

  await expect.poll(async () => (await kept(page)).settings.spec.exclude).toEqual([1_000_004]);
  await page.reload();
  expect(await settled(page)).toEqual(excluded);

  const saved = info.outputPath('both.annuli');
  writeFileSync(saved, (await downloaded(page, 'Save analysis')).bytes);
  const { stdout } = spawnSync(process.execPath, [join(root, 'dist/node/cli.js'), 'fit', saved, '--json']);
  expect(JSON.parse(stdout.toString()).statistics).toEqual(excluded.statistics);
  await refit(page, () => pick(page, WALLEYE));
  expect(await press(page, 'Back to tags.csv')).toEqual(excluded);
  await page.getByRole('button', { name: 'Clear my data' }).click();
  expect(await refit(page, () => pick(page, saved))).toEqual(excluded);

  expect(await press(page, 'Remove the aged fish')).toEqual(alone);
  await expect.poll(async () => (await kept(page)).keys).toEqual(['data', 'settings', 'token']);
  expect((await downloaded(page, 'Save analysis')).bytes.toString()).toMatch(/^\{"annuli":"analysis","format":1,/);
});

test('what the browser kept in format 1 opens, and is kept in that format', async ({ page, site }) => {
  const settings = { format: 1, read: { name: 'walleye.csv' }, spec: { method: 'curve', level: 0.9 }, otherSpecs: {} };
  await page.goto(site.url);
  await kept(page, { data: readFileSync(WALLEYE, 'utf8'), token: 0.5, settings: JSON.stringify(settings) });
  await page.reload();
  expect(await settled(page)).toMatchObject({ spec: settings.spec, statistics: { n: 160 } });
  await choose(page, 'Group', 'Sex');
  const spec = { ...settings.spec, columns: { group: 'Sex' } };
  await expect.poll(() => kept(page)).toEqual({ keys: ['data', 'settings', 'token'], settings: { ...settings, spec } });
});

test('in the lesson, Fabens’s K is low and Laslett’s is not', async ({ page, site }) => {
  await page.goto(`${site.url}#simulator?method=increment`);
  await settled(page);
  const rate = ({ estimates }) => estimates.find(({ name }) => name === 'K');
  expect(rate(await press(page, 'Start the lesson')).upper).toBeLessThan(0.25);
  const { lower, upper } = rate(await choose(page, 'Model fitted', 'laslett'));
  expect([lower < 0.25, upper > 0.25]).toEqual([true, true]);
});
