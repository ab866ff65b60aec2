/** `mixed` with lakes as its subjects. The fit itself is held to TMB in answers.test.ts. */
import { coverage, describeMethod, fit, simulate, tableFromColumns } from 'annuli';
import { describe, expect, test } from 'vitest';
import { departures } from './declared-support.ts';
import { columnsOf } from './support.ts';

const SPEC = { method: 'mixed', subjects: 'stocks', columns: { id: 'lake' } };
const BY_DEPTH = { ...SPEC, predictors: { Linf: ['depth'] } };

const lakes = (settings = {}) => simulate({ method: 'mixed', subjects: 'stocks', ...settings });
const tableOf = (columns) =>
  tableFromColumns(
    'lakes',
    Object.entries(columns).map(([name, values]) => ({ name, values })),
  );
const changed = async (settings, change) => {
  const columns = columnsOf(await lakes(settings));
  return tableOf({ ...columns, ...change(columns) });
};
const codes = (result) => result.warnings.map(({ code }) => code);
const warning = (result, wanted) => result.warnings.find(({ code }) => code === wanted);
const named = (result, wanted) => result.tables.estimates.find(({ name }) => name === wanted);
const meanAt = (age) => 400 * (1 - Math.exp(-0.35 * (age + 0.5)));
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

test('fish and stocks are counted, the tables are as declared, and any number of workers agree', async () => {
  const table = await changed({ groups: 2 }, ({ length }) => ({ length: length.with(40, 900) }));
  const spec = { ...SPEC, predictors: { Linf: ['depth', 'group'] }, predict: { ages: [3] } };
  const result = await fit(table, spec, { workers: 1 });
  expect(result.statistics).toMatchObject({ n: 400, stocks: 20, df: 17 });
  expect(departures(result, await describeMethod('mixed'))).toEqual([]);
  expect(result.tables.stockFish.reduce((sum, { count }) => sum + count, 0)).toBe(400);
  expect(result.tables.stockPredictions).toHaveLength(20);
  expect(result.tables.outliers.map(({ length }) => length)).toEqual([900]);
  expect(JSON.stringify([result.statistics, result.tables, result.warnings])).not.toMatch(/\btag|captur/i);
  expect(await fit(table, result.spec, { workers: 2 })).toEqual(result);
});

test('the likelihood is that of the same rows taken one by one, to which a warning offers stocks', async () => {
  const table = await changed({}, ({ lake }) => ({ lake: lake.map(() => 'any'), id: lake }));
  const asFish = await fit(table, { method: 'mixed', validate: { replicates: 1 } });
  const asStocks = await fit(table, { method: 'mixed', ...warning(asFish, 'fish-look-like-stocks').remedy });
  expect([asFish.statistics.n, asStocks.statistics.n]).toEqual([20, 400]);
  expect(asStocks.statistics.logLik).toBeCloseTo(asFish.statistics.logLik, 4);
  expect(codes(await fit(await simulate({ method: 'mixed' }), { method: 'mixed' }))).toEqual([]);
});

test('counts give the fit of as many rows, none of which is dropped as a repeat', async () => {
  const columns = columnsOf(await lakes());
  const count = columns.age.map((_, row) => 1 + (row % 3));
  const repeated = Object.entries(columns).map(([name, values]) => [
    name,
    values.flatMap((value, row) => Array(count[row]).fill(value)),
  ]);
  const counted = await fit(tableOf({ ...columns, count }), BY_DEPTH);
  const listed = await fit(tableOf(Object.fromEntries(repeated)), BY_DEPTH);
  expect([counted.statistics.n, listed.statistics.n]).toEqual([799, 799]);
  expect(counted.statistics.logLik).toBeCloseTo(listed.statistics.logLik, 6);
  expect(counted.tables.stockFish).toEqual(listed.tables.stockFish);
  expect(codes(counted)).toEqual(codes(listed));
});

test('with a hundred million fish each stock keeps its own estimates, and a slope is no surer than its lakes', async () => {
  const table = await changed({ fish: 10_000 }, ({ age }) => ({ count: age.map(() => 10_000) }));
  const { converged, statistics, tables } = await fit(table, BY_DEPTH);
  expect([converged, statistics.n]).toEqual([true, 1e8]);
  const rows = tables.stocks.filter(({ parameter }) => parameter === 'Linf');
  for (const { own, estimate, shrinkage } of rows) {
    expect(estimate / own).toBeCloseTo(1, 3);
    expect(shrinkage).toBeLessThan(0.01);
  }
  // The regression of log Linf on depth, by least squares on 18 degrees of freedom.
  const points = tables.effectPoints.map(({ value, own }) => [value, Math.log(own)]);
  const [x, y] = [0, 1].map((k) => points.map((point) => point[k] - points.reduce((sum, one) => sum + one[k] / 20, 0)));
  const slope = x.reduce((sum, value, k) => sum + value * y[k], 0) / (20 * rms(x) ** 2);
  const se = rms(y.map((value, k) => value - slope * x[k])) / rms(x) / Math.sqrt(18);
  const [{ step, change, upper }] = tables.effects;
  expect(change).toBeCloseTo(100 * Math.expm1(step * slope), 2);
  expect(upper).toBeCloseTo(100 * Math.expm1(step * (slope + 2.100922 * se)), 2);
  // Its residual standard deviation has the interval of chi-squared on those.
  const { estimate, lower, upper: most } = tables.estimates.find(({ name }) => name === 'sdLinf');
  expect(lower / estimate).toBeCloseTo(Math.sqrt(20 / 31.526), 2);
  expect(most / estimate).toBeCloseTo(Math.sqrt(20 / 8.231), 1);
});

test.each(['vonBertalanffy', 'gompertz'])(
  'own estimates and limits are those of the curve method: %s',
  async (curve) => {
    const table = await lakes({ curve, fish: 500 });
    const { stocks } = (await fit(table, { ...SPEC, curve })).tables;
    const fitted = stocks.filter(({ own }) => own !== null);
    expect(fitted.length).toBeGreaterThan(45);
    for (const stock of new Set(fitted.map((row) => row.stock))) {
      const alone = await fit(table, { method: 'curve', curve, filter: { lake: [stock] } });
      for (const { parameter, own, ownLower, ownUpper, reason } of fitted.filter((row) => row.stock === stock)) {
        const { estimate, se, lower, upper } = named(alone, parameter);
        for (const [found, wanted] of [
          [own, estimate],
          [ownLower, lower],
          [ownUpper, upper],
        ]) {
          const label = `${stock} ${parameter}: ${found} for ${wanted}`;
          // Far limits of a sigmoid curve may be left out, with the reason, but are never wrong.
          if (found === null && curve === 'gompertz' && (reason === 'limit not found' || wanted > 10 * own)) continue;
          if (found === null || wanted === null) expect.soft(found, label).toBe(wanted);
          else expect.soft(Math.abs(found - wanted), label).toBeLessThan(0.01 * (se + Math.abs(wanted - estimate)));
        }
      }
    }
  },
);

test('a stock that cannot be fitted alone has the reason, and a pooled estimate that is mostly borrowed', async () => {
  const { group, ...columns } = columnsOf(await lakes({ fish: 1000 }));
  const added = {
    'fewer than 3 ages': [1, 170, 1, 160, 2, 240, 2, 230],
    'fewer than 4 fish': [1, 170, 2, 240, 3, 280],
    'no asymptote': [1, 170, 2, 215, 3, 275, 3, 285, 4, 345],
    'no growth': [4, 330, 5, 320, 6, 325, 7, 310],
  };
  for (const [lake, numbers] of Object.entries(added)) {
    for (let k = 0; k < numbers.length; k += 2) {
      for (const [name, value] of Object.entries({ lake, depth: 20, age: numbers[k], length: numbers[k + 1] }))
        columns[name].push(value);
    }
  }
  const result = await fit(tableOf(columns), SPEC);
  for (const reason of Object.keys(added)) {
    const row = result.tables.stocks.find(({ stock }) => stock === reason);
    expect(row).toMatchObject({ own: null, ownLower: null, ownUpper: null, reason });
    expect(row.lower < row.estimate && row.estimate < row.upper).toBe(true);
    expect(row.shrinkage).toBeGreaterThan(0.8);
  }
  expect(codes(result)).toContain('own-fit-missing');
});

test('intervals hold the truth of twelve lakes, also where a standard deviation is estimated at 0', async () => {
  const { intervals } = await coverage(
    { method: 'mixed', subjects: 'stocks', stocks: 12 },
    { repeats: 40, workers: 1 },
  );
  const share = (rows) => rows.filter(({ covers }) => covers).length / rows.length;
  expect(intervals.some(({ name, estimate }) => name === 'sdT0' && estimate === 0)).toBe(true);
  expect(share(intervals.filter(({ table }) => table !== 'stocks'))).toBeGreaterThan(0.91);
  for (const wanted of ['Linf', 'K', 't0']) {
    const covered = share(intervals.filter(({ table, parameter }) => table === 'stocks' && parameter === wanted));
    expect(covered).toBeGreaterThan(0.91);
    expect(covered).toBeLessThan(0.995);
  }
});

test('pooled estimates are nearer the truth than own ones', async () => {
  const table = await lakes({ stocks: 60, fish: 1500 });
  const { stocks } = (await fit(table, table.simulation.spec)).tables;
  const truth = table.simulation.truth.filter((row) => row.table === 'stocks');
  const errors = (key) =>
    truth.flatMap(({ stock, parameter, value }) => {
      const row = stocks.find((one) => one.stock === stock && one.parameter === parameter);
      return parameter === 'K' && row.own !== null ? [Math.log(row[key] / value)] : [];
    });
  expect(rms(errors('estimate'))).toBeLessThan(0.5 * rms(errors('own')));
});

test('a category is compared with its baseline, and a ranking finds the predictors', async () => {
  const table = await lakes({ stocks: 40, fish: 2000, groups: 2, groupDifference: 0.3, depthEffect: 0.01 });
  const { tables } = await fit(table, { ...SPEC, candidates: { Linf: [[], ['depth'], ['depth', 'group']] } });
  expect(tables.ranking.map(({ Linf }) => Linf)).toEqual(['depth + group', 'depth', 'none']);
  const { level, baseline, lower, upper } = tables.effects.find(({ term }) => term === 'group');
  const truth = level === 'B' ? 30 : 100 / 1.3 - 100;
  expect([level, baseline].sort()).toEqual(['A', 'B']);
  expect(lower < truth && truth < upper).toBe(true);
  const typical = tables.effectPoints.filter(({ term }) => term === 'group').map((row) => row.typical);
  expect(new Set(typical).size).toBe(2);
});

describe('warnings', () => {
  const LARGE = { stocks: 30, fish: 6000 };

  test('a sample from the model has none of note', async () => {
    const { warnings } = await fit(await lakes(LARGE), BY_DEPTH);
    expect(warnings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  });

  test('correlations that matter are offered, and then found', async () => {
    const table = await lakes({ ...LARGE, correlation: -0.85 });
    const { remedy } = warning(await fit(table, BY_DEPTH), 'correlation-matters');
    const { lower, upper } = named(await fit(table, { ...BY_DEPTH, ...remedy }), 'corLinfK');
    expect(lower < -0.85 && upper > -0.85 && upper < 0).toBe(true);
  });

  const noise = (row) => Math.sin(row * row);
  test.each([
    ['scatter-changes', ({ length, age }, row) => length[row] + 10 * (age[row] - 1) * noise(row)],
    ['scatter-differs', ({ length, lake }, row) => length[row] + (lake[row] === 'Lake 3' ? 80 * noise(row) : 0)],
    ['means-off-curve', ({ length, age }, row) => length[row] + 15 * (age[row] % 2)],
    [
      'unusual-stocks',
      ({ length, lake, age }, row) => length[row] + (lake[row] === 'Lake 3' ? 2 * meanAt(age[row]) : 0),
    ],
  ])('%s', async (code, lengthOf) => {
    const table = await changed(LARGE, (columns) => ({ length: columns.age.map((_, row) => lengthOf(columns, row)) }));
    expect(codes(await fit(table, BY_DEPTH))).toContain(code);
  });

  test('few stocks, and stocks of one fish', async () => {
    expect(warning(await fit(await lakes({ stocks: 4 }), SPEC), 'few-stocks').message).toMatch(/only 4 of them/);
    expect(codes(await fit(await lakes({ stocks: 80, fish: 100 }), SPEC))).toContain('thin-stocks');
  });

  test('fish with several rows are noticed by their own id', async () => {
    const columns = columnsOf(await simulate({ method: 'mixed' }));
    const result = await fit(tableOf({ ...columns, lake: columns.id.map((id) => id % 12) }), SPEC);
    expect(codes(result)).toContain('repeated-measures');
    expect(result.statistics.n).toBe(columns.id.length);
  });

  test('names that differ in case are one lake', async () => {
    const table = await changed({}, ({ lake }) => ({ lake: lake.with(5, lake[5].toUpperCase()) }));
    const result = await fit(table, SPEC);
    expect([result.statistics.stocks, codes(result).includes('labels-merged')]).toEqual([20, true]);
  });
});

test.each([
  [{ columns: {} }, /names each fish's stock/],
  [{ random: [] }, /"random" must name at least one/],
  [{ validate: {} }, /"validate".*stocks/],
  [{ predict: { tags: [1] } }, /"predict.tags".*stocks/],
  [{ integration: 'quadrature' }, /"integration".*stocks/],
  [{ predictors: { K: ['sex'] } }, /sex differs within the stock Lake 1 \(lines/],
  [{ predictors: { K: ['depth'] }, random: ['Linf'] }, /K has predictors but does not vary/],
  [{ predictors: { Linf: ['depth'] }, categories: ['depth'] }, /4 coefficients, which need 6 stocks/],
  [{ correlated: true }, /"correlated" needs more than 4 stocks/],
  [{ filter: { lake: ['Lake 1', 'Lake 2'] } }, /at least 3 stocks/],
  [{ subjects: 'fish' }, /at least 5 fish.*"subjects" to stocks/],
  [{ subjects: 'fish', columns: { id: 'lake', count: 'sets' } }, /"sets" counts several.*"subjects" to stocks/],
])('refuses %j', async (options, message) => {
  const table = await changed({ stocks: 4 }, ({ age }) => ({
    sex: age.map((_, row) => 'FM'[row % 2]),
    sets: age.map((_, row) => 1 + (row % 2)),
  }));
  await expect(fit(table, { ...SPEC, ...options })).rejects.toThrow(message);
});
