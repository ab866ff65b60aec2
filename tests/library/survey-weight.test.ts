import { fit, simulate, tableFromColumns } from 'annuli';
import { expect, test } from 'vitest';
import { columnsOf } from './support.ts';

const [A, B, SCATTER] = [7e-6, 3.08, 0.2];
const quick = { method: 'survey', models: ['II'], chains: 1, draws: 200, warmup: 100 };
const weighed = { ...quick, columns: { weight: 'grams' } };
const fishery = { mortality: [0.2], selectivity: [0, 1], oldest: 12 };

/** Simulated fish, whose weights scatter by a sine wave with the variance SCATTER^2 on the log scale. */
async function fishWith(weightOf = (length, row) => A * length ** B * Math.exp(Math.SQRT2 * SCATTER * Math.sin(row))) {
  const fish = columnsOf(await simulate({ method: 'survey', fish: 800 }));
  const columns = { ...fish, grams: fish.length.map(weightOf) };
  const list = Object.entries(columns).map(([name, values]) => ({ name, values }));
  return { ...columns, table: tableFromColumns('simulated', list) };
}

test('a and b are those of the regression of the logs, corrected to the mean weight', async () => {
  const { table, length, grams } = await fishWith();
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const [x, y] = [length.map(Math.log), grams.map(Math.log)];
  const [middleX, middleY] = [mean(x), mean(y)];
  const slope = mean(x.map((each, i) => (each - middleX) * y[i])) / mean(x.map((each) => (each - middleX) ** 2));
  const variance = (mean(y.map((each, i) => (each - middleY - slope * (x[i] - middleX)) ** 2)) * 800) / 798;

  const [a, b] = (await fit(table, weighed)).tables.lengthWeight;
  expect(b).toMatchObject({ name: 'b', n: 800, estimate: expect.closeTo(slope, 9) });
  expect(Math.log(a.estimate)).toBeCloseTo(middleY - slope * middleX + variance / 2, 8);
  expect(Math.abs(b.estimate - B)).toBeLessThan(3 * b.se);
  expect(b.sigma).toBeCloseTo(SCATTER, 2);
});

test('the yield from fitted a and b is that from the same numbers typed, which go before a column', async () => {
  const { table } = await fishWith();
  const fitted = await fit(table, { ...weighed, yield: fishery });
  const [a, b] = fitted.tables.lengthWeight.map(({ estimate }) => estimate);
  expect(fitted.spec.yield).toMatchObject({ a, b });
  const typed = await fit(table, { ...quick, yield: { ...fishery, a, b } });
  expect(typed.tables.lengthWeight).toBeUndefined();
  for (const name of ['estimates', 'yield', 'yieldCurve']) expect(fitted.tables[name]).toEqual(typed.tables[name]);

  const doubled = await fit(table, { ...weighed, yield: { ...fishery, a: 2 * a, b } });
  expect(doubled.tables.yieldCurve[20].yield / typed.tables.yieldCurve[20].yield).toBeCloseTo(2, 10);
});

test('a yield without a relation is refused by name', async () => {
  const { table } = await fishWith();
  await expect(fit(table, { ...quick, yield: fishery })).rejects.toThrow(/"yield.a".*column for weight/);
  await expect(fit(table, { ...weighed, yield: { ...fishery, a: A } })).rejects.toThrow('"yield.b" is needed too');
  const falling = await fishWith((length) => 1e4 / length);
  await expect(fit(falling.table, { ...weighed, yield: fishery })).rejects.toThrow('do not rise with length');
});
