import { fit, sampleSize, settingsFromFit, simulate, sweepFromFit, tableFromColumns } from 'annuli';
import { expect, test } from 'vitest';
import { columnsOf } from './support.ts';

async function stockOf(settings, spec = {}, change = (table) => table) {
  const simulated = await simulate(settings);
  const table = change(simulated);
  const result = await fit(table, { ...simulated.simulation.spec, ...spec });
  return { table, result, stock: await settingsFromFit(table, result) };
}

/** The same fish, with each column multiplied by its factor. */
const times = (factors) => (table) =>
  tableFromColumns(
    'scaled',
    Object.entries(columnsOf(table)).map(([name, values]) => ({
      name,
      values: values.map((value) => value * (factors[name] ?? 1)),
    })),
  );

const truthOf = ({ truth }) => Object.fromEntries(truth.map(({ setting, value }) => [setting, value]));
const atOwnSize = (stock, repeats) =>
  sweepFromFit(stock, { vary: { key: 'fish', values: [stock.settings.fish] }, repeats });
const expectWithin = (value, wanted, share) => expect(Math.abs(value / wanted - 1)).toBeLessThan(share);

test.each([
  ['inches', { length: 1 / 25.4 }],
  ['metres and months', { length: 0.001, age: 12 }],
])('a fit in %s is simulated and reported in them', async (_, factors) => {
  const spec = { form: 'ogle', fixed: { Lr: 400 * factors.length }, predict: { ages: [5 * (factors.age ?? 1)] } };
  const { result, stock } = await stockOf({ fish: 600 }, spec, times(factors));
  const { tables } = await atOwnSize(stock, 15);
  expect(tables.summary.map(({ name }) => name).sort()).toEqual(['K', 'Linf', 'lengthAtAge', 'tr']);
  for (const { name, truth, bias, biasSe } of tables.summary) {
    const own = result.tables[name]?.[0] ?? result.tables.estimates.find((row) => row.name === name);
    expectWithin(truth, own.estimate, 1e-4);
    expect(Math.abs(bias)).toBeLessThan(4 * biasSe);
  }
  expect(tables.check.map(({ near }) => near)).toEqual([true, true, true, true]);
});

test('ages, groups, hauls and a subsample are found again, and hauls and fish are different questions', async () => {
  const plain = await stockOf({ fish: 3000, groups: 2, errors: 'cv', youngest: 2, oldest: 12, mortality: 0.3 });
  expect(truthOf(plain.stock)).toMatchObject({ youngest: 2, oldest: 12, groups: 2, errors: 'cv' });
  expectWithin(truthOf(plain.stock).mortality, 0.3, 0.15);
  expectWithin(truthOf(plain.stock).groupGap, 0.12, 0.05);

  const raised = await stockOf({ fish: 2000, agedPerBin: 8 });
  expect(truthOf(raised.stock)).toMatchObject({ fish: 2000, agedPerBin: 8, binWidth: 10 });

  const { stock } = await stockOf({ fish: 1200, hauls: 60, haulEffect: 0.06 }, { interval: 'wald' });
  expectWithin(truthOf(stock).haulEffect, 0.06, 0.25);
  expectWithin(truthOf(stock).scatter, 0.045, 0.08);
  const precision = { name: 'Linf', within: stock.own[0].ownRelativeWidth / 2 / 1.5 };
  const hauls = await sweepFromFit(stock, { precision, repeats: 6 });
  expect(hauls.tables.points.every(({ value, n }) => n === 20 * value)).toBe(true);
  expectWithin(sampleSize(hauls, precision)[0].size, 60 * 1.5 ** 2, 0.3);
  const fish = await sweepFromFit(stock, { precision, vary: { key: 'fish' }, repeats: 4 });
  expect(sampleSize(fish, precision)).toMatchObject([
    { size: null, remark: expect.stringContaining('try more hauls') },
  ]);
});

test.each([
  [{ method: 'cohort', years: 8 }, {}, { spread: 32, recruitLength: 140, mortality: 0.25 }],
  [{ method: 'increment' }, {}, { releaseAge: 3, liberty: 1.5 }],
  [{ method: 'increment', model: 'francis', process: 'increments', nu: 0.2 }, {}, { releaseAge: 3, sdLogAge: 0.4 }],
  [{ method: 'mixed', fish: 800 }, {}, { survival: 0.75, recapture: 0.7, sigma: 6 }],
  [{ method: 'survey', rounding: 10 }, { models: ['IV'] }, { mortality: 0.35, rounding: 10, weeks: 26 }],
  [{ method: 'partition' }, { chains: 2, draws: 1500 }, { ages: 7, x0: 5 }],
])('%j comes back from its own fit', async (settings, spec, wanted) => {
  const { stock } = await stockOf(settings, spec);
  for (const [key, value] of Object.entries(wanted)) expectWithin(truthOf(stock)[key], value, 0.15);
  const { tables } = await atOwnSize(stock, 3);
  expectWithin(tables.check.find(({ name }) => name === 'K').ratio, 1, 0.35);
});

test('a width unlike the user’s is told, and the answer allows for it', async () => {
  const simulated = await simulate({ fish: 400 });
  const { age, length } = columnsOf(simulated);
  const weight = age.map((_, row) => (row % 8 === 0 ? 30 : 1));
  const table = tableFromColumns(
    'weighted',
    Object.entries({ age, length, weight }).map(([name, values]) => ({ name, values })),
  );
  const stock = await settingsFromFit(table, await fit(table, { columns: { samplingWeight: 'weight' } }));
  const precision = { name: 'K', within: stock.own.find(({ name }) => name === 'K').ownRelativeWidth / 4 };
  const found = await sweepFromFit(stock, { precision, repeats: 6 });
  expect(found.warnings.filter(({ severity }) => severity === 'caution').map(({ code }) => code)).toEqual([
    'width-differs',
    'not-carried',
  ]);
  const [{ size, ratio }] = sampleSize(found, precision);
  expect(ratio).toBeGreaterThan(1.5);
  expectWithin(size, 4 * 400, 0.2);
});

test('a fit without a usable truth is refused', async () => {
  const { table, result } = await stockOf({});
  await expect(settingsFromFit(table, { ...result, converged: false })).rejects.toThrow(/did not converge/);
  await expect(settingsFromFit(table, { ...result, spec: { ...result.spec, by: ['lake'] } })).rejects.toThrow(/subset/);
  const age = Array.from({ length: 40 }, (_, row) => 1 + (row % 8));
  const straight = tableFromColumns('straight', [
    { name: 'age', values: age },
    { name: 'length', values: age.map((each, row) => 50 * each + (row % 5)) },
  ]);
  await expect(settingsFromFit(straight, await fit(straight))).rejects.toThrow(/no asymptote/);
});

test.each(['cessation', 'lester'])('a %s curve is simulated as it was fitted', async (curve) => {
  const { result, stock } = await stockOf({ curve, fish: 1500, scatter: 0.02 }, {}, times({ length: 0.1 }));
  for (const { name, estimate } of result.tables.estimates) expectWithin(truthOf(stock)[name], estimate, 1e-3);
  expectWithin(truthOf(stock).scatter * truthOf(stock).Linf, result.statistics.sigma, 1e-3);
});

test('a fit of many stocks is refused as a truth', async () => {
  await expect(stockOf({ method: 'mixed', subjects: 'stocks' })).rejects.toThrow(/it is of many stocks/);
});
