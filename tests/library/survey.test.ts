import { existsSync, readFileSync } from 'node:fs';
import { fit, Refusal, readTable, simulate, tableFromColumns } from 'annuli';
import { expect, test } from 'vitest';
import { columnsOf } from './support.ts';

const COD = new URL('../../../shared/data/cod.csv', import.meta.url);
const spawning = { mu: 0.35, weeks: 26 };
const quick = { method: 'survey', spawning, draws: 200, warmup: 100 };

const textTable = (lines) => readTable(new TextEncoder().encode(lines.join('\n')), { name: 'fish.csv' });
const pick = (rows, where) => rows.find((row) => Object.entries(where).every(([key, value]) => row[key] === value));

test('all five models give the same bytes on one worker and on two, and again from the filled spec', async () => {
  const table = await simulate({ method: 'survey', fish: 600 });
  const labels = new Set();
  const alone = await fit(table, quick, { workers: 1, onProgress: ({ label }) => labels.add(label) });
  expect(alone.spec.models).toEqual(['I', 'II', 'III', 'IV', 'V']);
  expect(labels).toContain('Sampling');
  const shared = await fit(table, alone.spec, { workers: 2 });
  expect(JSON.stringify(shared) === JSON.stringify(alone)).toBe(true);

  const { tables } = await fit(table, { ...quick, models: ['IV'] });
  expect(tables.estimates).toEqual(alone.tables.estimates.filter(({ model }) => model === 'IV'));
  for (const { name, value } of table.simulation.truth) {
    const { estimate, se } = pick(tables.estimates, { name });
    expect(Math.abs(estimate - value)).toBeLessThan(3.5 * se);
  }
});

test('sampling can be cancelled', async () => {
  const table = await simulate({ method: 'survey' });
  const stop = new AbortController();
  const onProgress = ({ label }) => label === 'Sampling' && stop.abort();
  await expect(fit(table, { ...quick, draws: 20000 }, { signal: stop.signal, onProgress })).rejects.toMatchObject({
    name: 'AbortError',
  });
});

test('the time of capture comes from a date, a month or a quarter', async () => {
  const fish = [1, 2, 3, 4].flatMap((age) => [0, 1, 2, 3].map((i) => [age, 100 * Math.sqrt(age) + 7 * i, i % 2]));
  const timesFrom = async (header, values) => {
    const table = await textTable([
      `age,length,${header}`,
      ...fish.map(([age, length, late]) => `${age},${length},${values[late]}`),
    ]);
    const { tables } = await fit(table, { ...quick, models: ['II'] });
    return [...new Set(tables.fish.map(({ time }) => time))];
  };
  expect(await timesFrom('quarter', [1, 4])).toEqual([0, 0.75]);
  expect(await timesFrom('month', [2, 11])).toEqual([0.125, 0.875]);
  expect(await timesFrom('date', ['2021-02-15', '2022-10-01'])).toEqual([
    expect.closeTo(0.125, 2),
    expect.closeTo(0.75, 2),
  ]);
  await expect(timesFrom('quarter', [1, 7])).rejects.toThrow(Refusal);
});

test('a peak date and a length in weeks give mu and tau', async () => {
  const table = await simulate({ method: 'survey', fish: 100 });
  const { statistics } = await fit(table, { ...quick, models: ['II'], spawning: { peak: '07-02', weeks: 2 } });
  expect(statistics.mu).toBe(0.5);
  // A short season is nearly normal, with a variance of 1 / (4 pi^2 tau).
  expect(statistics.tau).toBeCloseTo((1.96 / Math.PI / (14 / 365.25)) ** 2, -0.5);
});

test.skipIf(!existsSync(COD))('two cod of age 1 differ as in Figure 5 of Spence & Turtle', async () => {
  const table = await readTable(readFileSync(COD), { name: 'cod.csv' });
  const fish = [340, 120].map((length) => ({ age: 1, time: 0, length }));
  const { tables } = await fit(table, { method: 'survey', models: ['IV'], spawning: { mu: 0.312, tau: 5.473 }, fish });
  expect(tables.olderFish[0].firstIsOlder).toBeGreaterThan(0.985);
  expect(tables.olderFish[0].ageDifference).toBeCloseTo(0.26, 1);
});

test('an outlier is named without the fish of its age and length from another time of year', async () => {
  const lengthAt = (age) => 500 * (1 - Math.exp(-0.4 * age));
  const fish = [1, 2, 3, 4].flatMap((age) =>
    [1, 4].flatMap((quarter) =>
      Array.from({ length: 45 }, (_, i) => {
        const length = lengthAt(age + (quarter - 1) / 4) * (0.96 + 0.01 * (i % 9));
        return `${age},${quarter},${Math.round(length)}`;
      }),
    ),
  );
  const table = await textTable(['age,quarter,length', '1,4,252', '1,1,252', ...fish]);
  const { warnings } = await fit(table, { ...quick, models: ['II'] });
  expect(warnings.find(({ code }) => code === 'outliers').message).toContain('252 at age 1 (line 3)');
});

test('a time of capture a hair below 1 is still in its year', async () => {
  const { age, length } = columnsOf(await simulate({ method: 'survey', fish: 200 }));
  const timeOfYear = age.map((_, row) => (row % 2 ? 0.25 : 0.9999999996));
  const columns = Object.entries({ age, length, timeOfYear }).map(([name, values]) => ({ name, values }));
  const { tables } = await fit(tableFromColumns('simulated', columns), {
    method: 'survey',
    models: ['III'],
    draws: 100,
  });
  expect(tables.estimates.filter(({ at }) => at >= 1)).toEqual([]);
  expect(tables.estimates.find(({ name }) => name === 'Linf').estimate).toBeGreaterThan(250);
});
