import { fit, readTable, settingsFromFit, simulate } from 'annuli';
import { describe, expect, test } from 'vitest';

const STANDARD = ['vonBertalanffy', 'gompertz', 'logistic'];
const SETS = [[], ['group']];

const study = (settings) => simulate({ method: 'mixed', fish: 150, ...settings });
const mixed = (table, spec) => fit(table, { method: 'mixed', ...spec }, { workers: 1 });
const named = (result, wanted) => result.tables.estimates.find(({ name }) => name === wanted);
const codes = (result) => result.warnings.map(({ code }) => code);
const termsOf = (words) => (words === 'none' ? [] : words.split(' + '));
const alone = (table, { curve, Linf, K, location }, spec = {}) =>
  mixed(table, { curve, predictors: { Linf: termsOf(Linf), K: termsOf(K), t0: termsOf(location) }, ...spec });

/** A simulated study, with the rows that `change` gives for each of its own. */
async function altered(settings, change) {
  const { tables } = await mixed(await study(settings), { columns: { group: 'group' }, predictors: {} });
  const rows = tables.lengths.flatMap(change).map(({ id, group, age, length }) => [id, group, age, length]);
  return readTable(new TextEncoder().encode(['id,group,age,length', ...rows].join('\n')), { name: 'altered.csv' });
}

describe('Richards’s curve', () => {
  test.each([
    [-1, -0.5],
    [-0.5, 0.5],
    [0, 1.5],
    [2, 3],
  ])('recovers a shape of %d, and is at least as likely as the curves inside it', async (shape, ti) => {
    const table = await study({ curve: 'richards', shape, ti, K: 0.5, fish: 400 });
    const result = await mixed(table, { curve: 'richards' });
    expect(result.converged).toBe(true);
    expect(table.simulation.truth).toHaveLength(8);
    for (const { name, value } of table.simulation.truth) {
      expect(Math.abs(named(result, name).estimate - value), name).toBeLessThan(3.5 * named(result, name).se);
    }
    const { lower, upper, se } = named(result, 'shape');
    expect((upper - lower) / se).toBeCloseTo(3.93, 0);
    for (const curve of STANDARD) {
      const { statistics } = await mixed(table, { curve });
      expect(result.statistics.logLik).toBeGreaterThan(statistics.logLik - 1e-3);
      expect(result.statistics.parameters).toBe(statistics.parameters + 1);
    }
  });

  test('is fitted alike by quadrature', async () => {
    const table = await study({ curve: 'richards', fish: 40, K: 0.6 });
    const laplace = named(await mixed(table, { curve: 'richards' }), 'shape');
    const quadrature = named(await mixed(table, { curve: 'richards', integration: 'quadrature' }), 'shape');
    expect(Math.abs(quadrature.estimate - laplace.estimate)).toBeLessThan(0.2 * laplace.se);
    expect(quadrature.se / laplace.se).toBeCloseTo(1, 1);
  }, 30_000);

  test('is ranked and validated, and its shape carries over to the simulator', async () => {
    const table = await study({ curve: 'richards', shape: 3, ti: 3, K: 0.9 });
    const result = await mixed(table, { candidates: { curves: ['gompertz', 'richards'] }, validate: {} });
    const [best, other] = result.tables.ranking;
    expect(best).toMatchObject({ curve: 'richards', shape: named(result, 'shape').estimate });
    expect(best.validationR2).toBeGreaterThan(other.validationR2);
    expect(Math.abs(best.validationCoverage - 0.95)).toBeLessThan(0.05);
    const { settings } = await settingsFromFit(table, result);
    expect(settings.curve).toBe('richards');
    expect(settings.shape).toBeCloseTo(best.shape, 1);
  });

  test('tells when the fish are too old to show a shape', async () => {
    const table = await study({ curve: 'richards', fish: 30, K: 1.2, ti: -1, sigma: 15 });
    const result = await mixed(table, { curve: 'richards', random: ['Linf'] });
    expect(named(result, 'shape').supported).toBe(false);
    expect(codes(result).join()).toMatch(/shape-(unsure|on-bound)/);
  });

  test('tells when it is cut off among the fish', async () => {
    const withLarva = (row) => (row.id === '1' ? [row, { ...row, age: 0, length: 2 }] : [row]);
    const table = await altered({ curve: 'richards', shape: -0.7, ti: 1, K: 0.6, groups: 2, sdT0: 0.05 }, withLarva);
    const result = await mixed(table, { curve: 'richards' });
    expect(codes(result)).toContain('curve-cut-off');
    expect(Math.abs(named(result, 'shape').estimate + 0.7)).toBeLessThan(3.5 * named(result, 'shape').se);
  });

  test('is refused for stocks', async () => {
    const [table, stocks] = [await study({ subjects: 'stocks' }), { subjects: 'stocks', columns: { id: 'lake' } }];
    await expect(mixed(table, { ...stocks, curve: 'richards' })).rejects.toThrow(/"curve" cannot have richards/);
    await expect(mixed(table, { ...stocks, candidates: { curves: ['richards'] } })).rejects.toThrow(/curves" cannot/);
    await expect(study({ subjects: 'stocks', curve: 'richards' })).rejects.toThrow(/richards for stocks/);
  });
});

test('with several optima, a ranked model is exactly the model alone, and no less likely than those inside it', async () => {
  let several = 0;
  for (const seed of [3, 4, 5]) {
    // Sigmoid curves through few, seldom recaught von Bertalanffy fish can put the variation in any of the parameters.
    const thin = { fish: 50, survival: 0.4, recapture: 0.5, sigma: 12 };
    const table = await study({ ...thin, seed, groups: 4, sdK: 0.3, sdT0: 0.4, groupDifference: 0.3 });
    const candidates = { curves: ['gompertz', 'logistic'], Linf: SETS, K: SETS, t0: SETS };
    const { ranking } = (await mixed(table, { candidates, integration: 'laplace' })).tables;
    for (const row of ranking) {
      several += row.optima > 1;
      expect((await alone(table, row, { integration: 'laplace' })).statistics.logLik).toBe(row.logLik);
      const isInside = (other) =>
        other.curve === row.curve && ['Linf', 'K', 'location'].every((key) => ['none', row[key]].includes(other[key]));
      for (const inner of ranking.filter((other) => other.converged && isInside(other))) {
        expect(row.logLik).toBeGreaterThan(inner.logLik - 0.01);
      }
    }
  }
  expect(several).toBeGreaterThan(5);
}, 60_000);

test.each([[['gompertz']], [['vonBertalanffy']], [['gompertz', 'logistic']], [['richards', 'vonBertalanffy']]])(
  't0 and ti both stand for the location of %j',
  async (curves) => {
    const table = await study({ fish: 60, groups: 2 });
    const specs = (key) => [
      { curve: curves[0], predictors: { [key]: ['group'] }, random: ['Linf', key] },
      { candidates: { curves, [key]: SETS }, random: ['Linf', key] },
      { candidates: { curves, predictors: { [key]: SETS } }, random: ['Linf', key] },
      { candidates: { curves }, predictors: { [key]: ['group'] }, random: ['Linf', key] },
    ];
    for (const [index, spec] of specs('t0').entries()) {
      const { tables } = await mixed(table, spec);
      expect(tables).toEqual((await mixed(table, specs('ti')[index])).tables);
      expect(tables.ranking?.some(({ location }) => location === 'group') ?? tables.groups.length === 2).toBe(true);
    }
  },
);

describe('across the models of a ranking', () => {
  const candidates = { curves: ['vonBertalanffy', 'gompertz'], Linf: SETS };

  test('each model’s asymptotes are those of its own fit, for the same groups', async () => {
    const table = await study({ groups: 2 });
    const { ranking, modelAsymptotes } = (await mixed(table, { candidates })).tables;
    expect(modelAsymptotes.map(({ predictorSet }) => predictorSet)).toEqual([1, 1, 2, 2, 1, 1, 2, 2]);
    for (const row of ranking) {
      const { estimates } = (await alone(table, row, { columns: { group: 'group' } })).tables;
      expect(modelAsymptotes.filter(({ model }) => model === row.model)).toMatchObject(
        estimates
          .filter(({ name }) => name === 'Linf')
          .map(({ group, estimate, lower, upper }) => ({ group, Linf: estimate, lower, upper })),
      );
    }
  });

  test('the fish predicted badly are counted from each model’s own worst', async () => {
    const spurt = (row) => (row.id === '7' && row.age === 5 ? { ...row, length: row.length + 150 } : row);
    const table = await altered({ groups: 2, fish: 60, oldest: 5, survival: 1, recapture: 1 }, spurt);
    const validate = { replicates: 15 };
    const { ranking, poorlyPredicted, poorlyPredictedLengths } = (await mixed(table, { candidates, validate })).tables;
    const worst = [];
    for (const row of ranking) worst.push(...(await alone(table, row, { validate })).tables.worstPredicted);
    expect(poorlyPredicted).toHaveLength(10);
    for (const fish of poorlyPredicted) expect(fish.models).toBe(worst.filter(({ id }) => id === fish.id).length);
    const errors = worst.filter(({ id }) => id === '7').map(({ error }) => error);
    expect(poorlyPredicted[0]).toMatchObject({ id: '7', models: 4, age: 5 });
    expect(poorlyPredicted[0].error).toBeCloseTo(errors.reduce((a, b) => a + b) / 4, 6);
    expect(poorlyPredictedLengths).toContainEqual(expect.objectContaining({ length: poorlyPredicted[0].observed }));
  }, 30_000);

  test('a path is what a table without the fish’s later lengths predicts', async () => {
    const settings = { groups: 2, oldest: 6, survival: 1, recapture: 1 };
    const [table, predict] = [await study(settings), { tags: ['7'] }];
    const { statistics, tables } = await mixed(table, { candidates, predict });
    const only = await mixed(table, { candidates: { ...candidates, only: statistics.model }, predict });
    expect(only.tables.firstLengthPaths).toEqual(tables.firstLengthPaths);
    const [first] = tables.firstLengthPaths;
    const cut = await altered(settings, (row) => (row.id === '7' && row.age > first.age ? [] : [row]));
    for (const curve of candidates.curves) {
      const end = tables.firstLengthPaths.findLast((row) => row.curve === curve);
      const refit = await alone(cut, { ...tables.ranking[0], curve }, { predict: { ...predict, ages: [end.age] } });
      for (const key of ['length', 'measuredLower', 'measuredUpper']) {
        expect(end[key]).toBeCloseTo(refit.tables.predictions[0][key], 1);
      }
    }
  });
});
