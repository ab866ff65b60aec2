import { fit, simulate } from 'annuli';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnsOf, tableOf } from './support.ts';

const SEEDED = { seed: 20261219, numRuns: 6 };

const stocks = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  fish: fc.integer({ min: 40, max: 200 }),
  K: fc.constantFrom(0.2, 0.35, 0.5),
  groups: fc.constantFrom(1, 2),
});
const curves = fc.constantFrom('vonBertalanffy', 'gompertz', 'logistic');
const errors = fc.constantFrom('normal', 'lognormal', 'cv');

const specFor = ({ groups }, more) => ({ ...(groups > 1 && { columns: { group: 'group' } }), ...more });

function expectSameRows(found, expected, scale = () => 1) {
  expect(found).toHaveLength(expected.length);
  expected.forEach((row, index) => {
    for (const key of ['estimate', 'se', 'lower', 'upper']) {
      if (row[key] === null) expect(found[index][key]).toBeNull();
      else expect(Math.abs(found[index][key] / scale(row) - row[key])).toBeLessThanOrEqual(2e-3 * row.se);
    }
  });
}

test('the forms give the same curve and bands', () =>
  fc.assert(
    fc.asyncProperty(stocks, errors, async (stock, errors) => {
      const table = await simulate({ ...stock, groups: 1 });
      const typical = await fit(table, { errors });
      for (const spec of [
        { form: 'original' },
        { form: 'gallucciQuinn' },
        { form: 'francis' },
        { form: 'ogle', fixed: { Lr: 400 } },
        { form: 'ogle', fixed: { tr: 4 } },
      ]) {
        expectSameRows((await fit(table, { errors, ...spec })).tables.bands, typical.tables.bands);
      }
    }),
    SEEDED,
  ));

test('ages in days and lengths in metres rescale the answer', () =>
  fc.assert(
    fc.asyncProperty(stocks, curves, errors, async (stock, curve, errors) => {
      const columns = columnsOf(await simulate(stock));
      const rescaled = {
        ...columns,
        age: columns.age.map((age) => 365 * age),
        length: columns.length.map((length) => length / 1000),
      };
      const spec = specFor(stock, { curve, errors });
      const [found, expected] = await Promise.all([rescaled, columns].map((each) => fit(tableOf(each), spec)));
      expectSameRows(
        found.tables.estimates,
        expected.tables.estimates,
        ({ name }) => ({ Linf: 1e-3, K: 1 / 365 })[name] ?? 365,
      );
    }),
    SEEDED,
  ));

test('neither the order of the rows nor giving equal rows as a count changes a digit', () =>
  fc.assert(
    fc.asyncProperty(stocks, fc.constantFrom('residuals', 'cases'), async (stock, resample) => {
      const columns = columnsOf(await simulate(stock));
      const each = (change) =>
        Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, change(values)]));
      const count = columns.age.map((_, row) => 1 + (row % 3));
      const repeated = each((values) => values.flatMap((value, row) => Array(count[row]).fill(value)).reverse());
      const spec = specFor(stock, { interval: 'bootstrap', replicates: 50, resample });
      const [counted, spelt] = await Promise.all(
        [{ ...columns, count }, repeated].map((each) => fit(tableOf(each), spec)),
      );
      expect(spelt.statistics.n).toBe(repeated.age.length);
      expect(counted.tables.estimates).toEqual(spelt.tables.estimates);
      expect(counted.tables.bands).toEqual(spelt.tables.bands);
    }),
    SEEDED,
  ));

test('the number of workers does not change a byte', async () => {
  const table = await simulate({ groups: 3 });
  const spec = { columns: { group: 'group' }, interval: 'bootstrap', replicates: 6000 };
  const alone = JSON.stringify(await fit(table, spec, { workers: 1 }));
  expect(JSON.stringify(await fit(table, spec, { workers: 3 }))).toBe(alone);
  expect(JSON.stringify(await fit(table, { ...spec, seed: 2 }))).not.toBe(alone);
});

test('a million fish give tables of a size to plot', async () => {
  const { statistics, tables } = await fit(await simulate({ fish: 1e6 }));
  expect(statistics.n).toBe(1e6);
  expect(tables.fish.length).toBeLessThanOrEqual(3000);
  expect(tables.fish.reduce((sum, { count }) => sum + count, 0)).toBe(1e6);
});
