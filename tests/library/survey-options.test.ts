/** The other curves, the smooth season, each season alone, LOO and the simulated residuals. All fish are simulated. */
import { fit, simulate, tableFromColumns } from 'annuli';
import { describe, expect, test } from 'vitest';
import { columnsOf } from './support.ts';

const SHORT = { method: 'survey', chains: 2, draws: 300, warmup: 150 };
const FISHERY = { a: 1e-5, b: 3, mortality: [0.2], selectivity: [0, 1], oldest: 12 };

const tableOf = (columns) =>
  tableFromColumns(
    'simulated',
    Object.entries(columns).map(([name, values]) => ({ name, values })),
  );
const stock = (settings) => simulate({ method: 'survey', ...settings });
const pick = (rows, where) => rows.find((row) => Object.entries(where).every(([key, value]) => row[key] === value));
const warning = (result, code) => pick(result.warnings, { code });

describe('the truth is recovered', () => {
  test.each([
    { curve: 'gompertz' },
    { curve: 'logistic', form: 'original', share: 0.9 },
    { form: 'original' },
    { curve: 'richards' },
    { curve: 'cessation' },
    { curve: 'lester' },
    { season: 'vonMises' },
    { season: 'vonMises', curve: 'gompertz', kappa: 6, ts: 0.7 },
  ])('of %o, with its band', async (settings) => {
    const table = await stock({ fish: 4000, ...settings });
    const { spec, truth, curve } = table.simulation;
    const result = await fit(table, { ...spec, ...SHORT, models: [truth[0].model], yield: FISHERY });
    expect(result.tables.estimates.map(({ name }) => name)).toEqual(truth.map(({ name }) => name));
    for (const { name, value } of truth) {
      const { estimate, se } = pick(result.tables.estimates, { name });
      expect.soft(Math.abs(estimate - value) / se, name).toBeLessThan(3.5);
    }
    for (const { age, length } of result.tables.growthCurves.filter(({ age }) => age > 1 && age < 14)) {
      const [below, above] = [curve[Math.floor(5 * age)], curve[Math.floor(5 * age) + 1]];
      expect(length / (below.length + 5 * (age - below.age) * (above.length - below.length))).toBeCloseTo(1, 1.4);
    }
    expect(pick(result.tables.yield, { name: 'F0.1' }).estimate).toBeGreaterThan(0);
    expect(result.tables.olderFish[0].firstIsOlder).toBeLessThan(0.1);
    expect(warning(result, 'several-peaks')).toBeUndefined();
  });
});

test('the forms of one curve agree on a large sample, as do Richards’s and Schnute’s curves', async () => {
  const table = await stock({ fish: 20000 });
  const fitted = (options) =>
    fit(table, { ...table.simulation.spec, ...SHORT, models: ['IV'], yield: FISHERY, ...options });
  const mean = ({ tables }, name) => pick([...tables.estimates, ...tables.yield], { name }).estimate;
  const usual = await fitted({});
  const lengthAt = (age) => mean(usual, 'Linf') * (1 - Math.exp(-mean(usual, 'K') * (age - mean(usual, 't0'))));
  for (const [options, name, wanted] of [
    [{ form: 'original' }, 'L0', lengthAt(0)],
    [{ form: 'ogle', fixed: { tr: 2 } }, 'Lr', lengthAt(2)],
    [{ form: 'ogle', fixed: { Lr: lengthAt(3) } }, 'tr', 3],
    [{ form: 'francis', referenceAges: [1, 7] }, 'L2', lengthAt(4)],
  ]) {
    const other = await fitted(options);
    const { estimate, se } = pick(other.tables.estimates, { name });
    expect.soft(Math.abs(estimate - wanted) / se, name).toBeLessThan(0.25);
    expect.soft(mean(other, 'yieldAtFmax') / mean(usual, 'yieldAtFmax')).toBeCloseTo(1, 3);
    expect.soft(Math.abs(other.tables.models[0].loo - usual.tables.models[0].loo)).toBeLessThan(1.5);
  }
  const [richards, schnute] = [await fitted({ curve: 'richards' }), await fitted({ curve: 'schnute' })];
  expect(mean(richards, 'shape')).toBeCloseTo(-mean(schnute, 'b'), 2);
  expect(schnute.spec.referenceAges).toEqual([0.75, 14.75]);
  expect(JSON.stringify(await fit(table, schnute.spec)) === JSON.stringify(schnute)).toBe(true);
});

test.each(['vonBertalanffy', 'gompertz'])(
  'a prior on L0 chooses the original form of %s, and holds it',
  async (curve) => {
    const { age, length } = columnsOf(await stock({ curve, form: 'original', fish: 200 }));
    const adults = (values) => values.filter((_, row) => age[row] >= 4);
    const table = tableOf({ age: adults(age), length: adults(length) });
    const result = await fit(table, { ...SHORT, curve, priors: { L0: { mean: 60, sd: 3 } } });
    expect(result.spec.form).toBe('original');
    const { estimate, se } = pick(result.tables.estimates, { name: 'L0' });
    expect(Math.abs(estimate - 60)).toBeLessThan(1);
    expect(Math.abs(se - 3)).toBeLessThan(0.5);
  },
);

test.each([
  [{ curve: 'somers' }, /"curve" is somers.*"season"/],
  [{ curve: 'gompertz', priors: { t0: { mean: 0, sd: 1 } } }, /"priors.t0" names no parameter.*Linf, K and ti/],
  [{ form: 'typical', priors: { L0: { mean: 60, sd: 1 } } }, /"priors.L0" names no parameter/],
  [{ curve: 'lester', form: 'original' }, /"form" does not apply/],
  [{ form: 'ogle' }, /"fixed" needs either Lr or tr/],
  [{ form: 'ogle', fixed: { Lr: 1e5 } }, /"fixed.Lr" must be below/],
  [{ fixed: { tr: 1 } }, /"fixed" applies only to the ogle form/],
  [{ referenceAges: [1, 5] }, /"referenceAges" applies only/],
  [{ models: ['III'], season: 'vonMises' }, /three times of year for the von Mises season/],
  [{ models: ['III'], eachSeason: true }, /"eachSeason" needs model I, II or IV/],
  [{ filter: { quarter: [4] }, eachSeason: true }, /"eachSeason" needs fish from two seasons/],
  [{ columns: { quarter: null }, eachSeason: true }, /"eachSeason" needs the time of capture/],
])('%o is refused by name', async (options, message) => {
  await expect(fit(await stock({ fish: 100 }), { ...SHORT, ...options })).rejects.toThrow(message);
});

test('a prior on L0 is questioned where age 0 is not birth', async () => {
  const table = await stock({ form: 'original', fish: 100 });
  const spec = { ...table.simulation.spec, ...SHORT, priors: { L0: { mean: 60, sd: 3 } } };
  expect(warning(await fit(table, { ...spec, models: ['II'] }), 'L0-not-at-birth').severity).toBe('caution');
  expect(warning(await fit(table, { ...spec, models: ['IV'] }), 'L0-not-at-birth')).toBeUndefined();
});

test('a Richards curve that does not converge offers Schnute’s', async () => {
  const table = await stock({ fish: 60, K: 0.1, t0: -2, mortality: 0.7, sigma: 0.15 });
  const result = await fit(table, { ...SHORT, models: ['II'], curve: 'richards', form: 'original', draws: 100 });
  const again = await fit(table, { ...result.spec, ...warning(result, 'curve-too-flexible').remedy, draws: 1000 });
  expect([again.spec.curve, again.converged]).toEqual(['schnute', true]);
});

describe('each season alone', () => {
  test('is the fit of that season’s rows, disagrees only under a wrong model, and changes nothing else', async () => {
    const table = await stock({ fish: 6000 });
    const spec = { ...table.simulation.spec, ...SHORT, models: ['I', 'III', 'IV'] };
    const result = await fit(table, { ...spec, eachSeason: true }, { workers: 1 });
    const { bySeason, bySeasonCurves, bySeasonDensities, ...rest } = result.tables;
    expect(JSON.stringify(rest) === JSON.stringify((await fit(table, spec)).tables)).toBe(true);
    expect((await fit(table, result.spec, { workers: 2 })).tables.bySeason).toEqual(bySeason);
    for (const rows of [bySeason, bySeasonCurves, bySeasonDensities])
      expect([...new Set(rows.map(({ model, season }) => `${model} ${season}`))]).toEqual(
        ['I', 'IV'].flatMap((model) => ['Quarter 1', 'Quarter 4', 'All'].map((season) => `${model} ${season}`)),
      );

    const autumn = await fit(table, { ...spec, models: ['IV'], filter: { quarter: [4] } });
    for (const { name, estimate, se } of autumn.tables.estimates) {
      const alone = pick(bySeason, { model: 'IV', season: 'Quarter 4', name });
      expect(alone.n).toBe(autumn.statistics.n);
      expect(Math.abs(alone.estimate - estimate) / se).toBeLessThan(0.25);
      expect(alone.se / se).toBeCloseTo(1, 0.4);
      expect(alone.apart).toBeLessThan(3.5);
    }
    expect(pick(bySeason, { model: 'I', name: 't0' }).apart).toBeGreaterThan(10);
  });

  test.each([
    ['month', [2, 3, 10, 11], ['February to March', 'October to November']],
    ['date', ['2020-06-20', '2021-07-10', '2021-11-01', '2020-11-30'], ['June to July', 'November']],
    ['month', [4, 5, 6, 7, 8, 9, 10], ['April to June', 'July to September', 'October']],
  ])('finds the seasons in a %s of %o', async (role, times, seasons) => {
    const { age, length } = columnsOf(await stock({ fish: 400 }));
    const table = tableOf({ age, length, [role]: age.map((_, row) => times[row % times.length]) });
    const { statistics, tables } = await fit(table, { ...SHORT, models: ['I'], eachSeason: true });
    expect([...new Set(tables.bySeason.map(({ season }) => season))]).toEqual([...seasons, 'All']);
    expect(statistics.seasons).toBe(seasons.length);
  });

  test('tells of a season with too few fish', async () => {
    const { age, length, quarter } = columnsOf(await stock({ fish: 300 }));
    const result = await fit(tableOf({ age, length, quarter: quarter.fill(3, 0, 8) }), {
      ...SHORT,
      models: ['II'],
      eachSeason: true,
    });
    expect(warning(result, 'season-too-small').message).toContain('Quarter 3');
    expect(pick(result.tables.bySeason, { season: 'Quarter 3' })).toBeUndefined();
  });
});

test('LOO agrees with WAIC until one fish is far out, which Pareto k then names', async () => {
  const fish = columnsOf(await stock({ fish: 150 }));
  const spec = { ...SHORT, models: ['IV'], spawning: { mu: 0.35, weeks: 26 }, draws: 500 };
  const clean = await fit(tableOf(fish), spec);
  const [{ loo, waic, highParetoK }] = clean.tables.models;
  expect(Math.abs(loo - waic)).toBeLessThan(0.3);
  expect([highParetoK, warning(clean, 'pareto-k-high')]).toEqual([0, undefined]);

  const wild = await fit(tableOf({ ...fish, length: fish.length.with(0, 5000) }), spec);
  expect(wild.tables.models[0].highParetoK).toBe(1);
  expect(warning(wild, 'pareto-k-high').message).toContain(`5000 at age ${fish.age[0]}`);
});

test('simulated residuals are standard normal under each model, where the real ones need not be', async () => {
  const table = await stock({ fish: 5000, weeks: 40 });
  const { tables, statistics } = await fit(table, { ...table.simulation.spec, ...SHORT });
  expect(statistics.nSimulated).toBe(5000);
  const youngSquares = (rows, model) => {
    const young = rows.filter((row) => row.model === model && row.age === 0);
    const sum = (value) => young.reduce((total, row) => total + row.count * value(row), 0);
    return sum(({ residual }) => residual ** 2) / sum(() => 1);
  };
  for (const model of ['I', 'II', 'IV'])
    expect(Math.abs(youngSquares(tables.simulatedFish, model) - 1)).toBeLessThan(0.15);
  expect(Math.abs(youngSquares(tables.fish, 'IV') - 1)).toBeLessThan(0.15);
  expect(youngSquares(tables.fish, 'II')).toBeGreaterThan(2);
});
