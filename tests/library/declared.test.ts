/** Results are as their methods declare, and the reference page is made from those declarations. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeMethod, fit, METHODS, simulate, tableFromColumns } from 'annuli';
import { expect, test } from 'vitest';
import { resultsPage } from '../../scripts/reference.mjs';
import { departures } from './declared-support.ts';
import { columnsOf, root } from './support.ts';

const SHORT_CHAINS = { chains: 2, draws: 100, warmup: 100 };

/** For each method, simulator settings and options that between them fill every table. */
const RUNS = {
  curve: [
    [{ groups: 2 }, { byGroup: null, curves: ['gompertz', 'logistic'], predict: { ages: [3], lengths: [400] } }],
    [{ weighed: 1, errors: 'cvLinear' }, { assessment: {} }],
    [{}, { interval: 'bootstrap', replicates: 20, fixed: { t0: 0 }, errors: 'cv' }],
    [
      { groups: 2, hauls: 10, agedPerBin: 6, minLength: 300, readingCv: 0.1 },
      { interval: 'wald', curves: ['gompertz'] },
    ],
  ],
  cohort: [
    [{ covariate: true }, {}],
    [
      { fish: 700, mortality: 0.6 },
      { jackknife: true, maxLength: 500, classes: { bounds: [2] } },
    ],
  ],
  mixed: [
    [{ fish: 150 }, {}],
    [{ fish: 150, curve: 'richards' }, { candidates: { curves: ['gompertz', 'richards'] } }],
    [{ subjects: 'stocks', groups: 2 }, { predict: { ages: [4] } }],
    [
      { fish: 150, groups: 2 },
      {
        candidates: { curves: ['vonBertalanffy', 'gompertz'], K: [[], ['group']] },
        validate: { replicates: 2 },
        predict: { ages: [4] },
      },
    ],
  ],
  survey: [
    [
      { fish: 300, curve: 'gompertz' },
      { ...SHORT_CHAINS, eachSeason: true, columns: { weight: 'grams' } },
    ],
    [
      { fish: 300, share: 0.9 },
      { ...SHORT_CHAINS, yield: { a: 1e-5, b: 3, mortality: [0.2], selectivity: [0, 1], oldest: 10 } },
    ],
  ],
  increment: [
    [
      { process: 'increments', model: 'francis', u: 0.6, p: 0.05 },
      { terms: null, predict: { lengths: [50] }, fixed: { m: 0 } },
    ],
    [{ aged: 30 }, { predict: { ages: [3] }, columns: { group: 'area' } }],
    [{ model: 'fabens' }, { columns: { cluster: 'area' } }],
  ],
  partition: [[{ fish: 400, years: 3, sdYear: 0.1 }, SHORT_CHAINS]],
};

/** With one missing length, and one that is far too long. */
function withFaultyRows(table) {
  const columns = columnsOf(table);
  // Tagged and aged fish leave each other's columns blank, which reads as 0.
  if ('recaptureLength' in columns)
    for (const name of Object.keys(columns)) columns[name] = columns[name].map((value) => value || null);
  columns.grams =
    columns.length?.map((length, row) => 1e-5 * length ** 3 * (1 + 0.05 * Math.sin(row))) ?? columns.recaptureLength;
  // A wilder length would leave tagged fish no variation of their own.
  const isTagged = 'id' in columns;
  const name = 'recaptureLength' in columns ? 'recaptureLength' : 'length';
  columns[name] = columns[name].with(1, null).with(40, isTagged ? columns[name][40] + 120 : 3 * columns[name][40]);
  columns.area = columns[name].map((_, row) => (row % 2 ? 'north' : 'south'));
  return tableFromColumns(
    'faulty',
    Object.entries(columns).map(([name, values]) => ({ name, values })),
  );
}

test.each(METHODS)('%s gives the tables that it declares, and no others', async (method) => {
  const description = await describeMethod(method);
  // subsets.test.ts fills the library's own table.
  const filled = new Set(['subsets']);
  for (const [settings, options] of RUNS[method]) {
    const table = await simulate({ method, ...settings });
    const result = await fit(withFaultyRows(table), { ...table.simulation.spec, ...options });
    expect(departures(result, description)).toEqual([]);
    for (const name of Object.keys(result.tables)) filled.add(name);
  }
  expect(description.tables.map(({ name }) => name).filter((name) => !filled.has(name))).toEqual([]);
});

test('a result that departs from its declaration is noticed', async () => {
  const result = await fit(await simulate());
  Object.assign(result.tables.fish[0], { weight: 2, age: 'old', count: null });
  delete result.tables.bands;
  expect(departures(result, await describeMethod('curve'))).toEqual([
    'fish.age is no age',
    'fish.count is null',
    'fish.weight is not declared',
    'bands is absent',
  ]);
});

test('docs/results.md is what `npm run docs` writes', async () => {
  const page = resultsPage(await Promise.all(METHODS.map(describeMethod)));
  expect(readFileSync(join(root, 'docs/results.md'), 'utf8')).toBe(page);
});

test('every method has the same files in core/api', () => {
  const filesOf = (method) => readdirSync(join(root, 'core/api', method)).filter((name) => name !== 'report');
  for (const method of METHODS) expect(filesOf(method)).toEqual(filesOf('curve'));
});
