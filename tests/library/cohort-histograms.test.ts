/** The length histograms of the cohort method, and their fitted normals. */
import { fit, simulate, tableFromColumns } from 'annuli';
import { expect, test } from 'vitest';
import { columnsOf } from './support.ts';

const method = 'cohort';

const tableOf = (columns) =>
  tableFromColumns(
    'surveys',
    Object.entries(columns).map(([name, values]) => ({ name, values })),
  );
const sum = (values) => values.reduce((total, value) => total + value, 0);
const barsOf = ({ histograms }, cell) => histograms.filter(({ year, age }) => year === cell.year && age === cell.age);
/** The share of the fish that would have to move to another bar to match the normals, in an average cell. */
const misfit = ({ tables }) =>
  sum(tables.histograms.map((bar) => Math.abs(bar.observedShare - bar.fittedShare))) / 2 / tables.cells.length;

const stock = columnsOf(await simulate({ method, years: 4, ages: 4, fish: 400000 }));

test('a bar holds its fish and its part of the normal, and a wild length only adds a bar', async () => {
  const columns = { ...stock, length: stock.length.with(0, 2500) };
  const { tables } = await fit(tableOf(columns), { method });
  for (const cell of tables.cells) {
    const bars = barsOf(tables, cell);
    const rows = [...columns.year.keys()].filter((i) => columns.year[i] === cell.year && columns.age[i] === cell.age);
    expect(sum(bars.map((bar) => bar.observedShare))).toBeCloseTo(1, 12);
    expect(sum(bars.map((bar) => bar.fittedShare))).toBeGreaterThan(0.997);
    for (const { from, to, observedShare, fittedShare } of bars) {
      const inside = rows.filter((i) => columns.length[i] >= from && columns.length[i] < to);
      expect(observedShare).toBeCloseTo(sum(inside.map((i) => columns.count[i])) / cell.n, 12);
      const z = ((from + to) / 2 - cell.mean) / cell.sd;
      expect(fittedShare).toBeCloseTo(((to - from) / cell.sd / Math.sqrt(2 * Math.PI)) * Math.exp((-z * z) / 2), 2);
      expect(to - from).toBeLessThan(cell.sd);
    }
  }
});

test.each([
  ['whole mm', (length) => length],
  ['cm', (length) => length / 10],
  ['whole cm in every other year', (length, year) => (year % 2 ? 10 * Math.round(length / 10) : length)],
  ['midpoints of cm', (length) => 10 * Math.floor(length / 10) + 5],
  ['half inches', (length) => Math.round(12.7 * Math.round(length / 12.7))],
])('lengths recorded in %s make no comb', async (_, recorded) => {
  const length = stock.length.map((value, row) => recorded(value, stock.year[row]));
  expect(misfit(await fit(tableOf({ ...stock, length }), { method }))).toBeLessThan(0.025);
});

test('the bars follow the sampling weights', async () => {
  const table = await simulate({ method, years: 4, ages: 4, fish: 400000, lengthBias: 8 });
  expect(misfit(await fit(table, { method, columns: { samplingWeight: 'samplingWeight' } }))).toBeLessThan(0.015);
});

test('the table stays within its bound on a large grid, and loses no fish', async () => {
  const columns = { year: [], age: [], length: [] };
  for (let fish = 0; fish < 60 * 40 * 12; fish++) {
    const age = 1 + (Math.floor(fish / 12) % 40);
    columns.year.push(1950 + Math.floor(fish / 480));
    columns.age.push(age);
    columns.length.push(Math.round(100 + 500 * (1 - Math.exp(-0.1 * age)) + 30 * Math.sin(fish * fish)));
  }
  const { histograms } = (await fit(tableOf(columns), { method, asymptote: 'constant' })).tables;
  expect(histograms.length).toBeLessThanOrEqual(30000);
  expect(sum(histograms.map((bar) => bar.observedShare))).toBeCloseTo(60 * 40, 6);
});
