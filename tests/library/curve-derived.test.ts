/** Weights, and the tables for assessments, beyond their answers from R. All fish are simulated. */
import { fit, simulate } from 'annuli';
import { expect, test } from 'vitest';
import { columnsOf, tableOf } from './support.ts';

const WEIGHED = { columns: { weight: 'weight' } };
const warning = (result, code) => result.warnings.find((each) => each.code === code);
const named = (rows, name) => rows.find((row) => row.name === name);
const weighedFish = async (settings) => columnsOf(await simulate({ weighed: 1, ...settings }));

test.each(['normal', 'lognormal', 'cv', 'cvLinear'])(
  'weight at age is the mean weight of the fish: %s',
  async (errors) => {
    const table = await simulate({
      fish: 60_000,
      oldest: 5,
      youngest: 2,
      scatter: errors === 'normal' ? 0.08 : 0.15,
      errors,
      weighed: 1,
    });
    const { tables } = await fit(table, { ...table.simulation.spec, predict: { ages: [2] } });
    for (const { estimate, observed } of tables.weightAtAge)
      expect(Math.abs(estimate / observed - 1)).toBeLessThan(0.012);
    const [a, b] = ['a', 'b'].map((name) => named(tables.lengthWeight, name).estimate);
    expect(tables.weightAtAge[0].estimate / (a * tables.lengthAtAge[0].estimate ** b)).toBeGreaterThan(1.04);
  },
);

test('with clusters, the error of b is that of refitting without each', async () => {
  const fish = await weighedFish({ hauls: 6, fish: 120 });
  const table = tableOf({
    ...fish,
    weight: fish.weight.map((weight, row) => weight * (1 + 0.05 * (fish.haul[row] % 3))),
  });
  const power = async (spec) => named((await fit(table, spec)).tables.lengthWeight, 'b');
  const { estimate, se } = await power({ columns: { weight: 'weight', cluster: 'haul' } });
  let sum = 0;
  for (let haul = 1; haul <= 6; haul++)
    sum += ((await power({ ...WEIGHED, filter: { haul: { not: [haul] } } })).estimate - estimate) ** 2;
  expect(se).toBeCloseTo(Math.sqrt((sum * 5) / 6), 9);
});

test('a mistyped weight is named, and missing ones cost the curve nothing', async () => {
  const fish = await weighedFish();
  const weight = fish.weight.with(10, fish.weight[10] * 10).fill(null, 200);
  const result = await fit(tableOf({ ...fish, weight }), WEIGHED);
  expect(result.tables.weightOutliers.map(({ line }) => line)).toEqual([12]);
  expect(warning(result, 'weight-outliers').message).toContain('line 12');
  expect(named(result.tables.lengthWeight, 'a').n).toBe(200);
  expect(result.tables.estimates).toEqual((await fit(tableOf(fish))).tables.estimates);
});

test('too few weights, the wrong column, and no asymptote are each told', async () => {
  const fish = await weighedFish({ groups: 2 });
  const weight = fish.weight.map((value, row) => (row % 2 ? null : value));
  const half = await fit(tableOf({ ...fish, weight }), { columns: { weight: 'weight', group: 'group' } });
  expect(warning(half, 'too-few-weights').message).toContain('for M:');
  expect(new Set(half.tables.weightAtAge.map(({ group }) => group))).toEqual(new Set(['F']));
  expect(warning(await fit(tableOf({ ...fish, weight: fish.length }), WEIGHED), 'unusual-power').message).toContain(
    'b is 1 for',
  );

  const length = fish.age.map((age, row) => 50 + 20 * age + age ** 2 + (row % 9));
  const { tables, warnings } = await fit(
    tableOf({ age: fish.age, length, weight: length.map((L, row) => L ** 3 * (1 + (row % 5) / 50)) }),
    { ...WEIGHED, assessment: {} },
  );
  expect(warning({ warnings }, 'no-asymptote').message).toContain('does not level off for these fish:');
  expect(named(tables.lengthWeight, 'Winf')).toMatchObject({ estimate: null, upper: null });
  expect(tables.growthPerformance[0]).toMatchObject({ estimate: null, upper: null });
});

test("Stock Synthesis's parameters give back the fitted curve, in every form", async () => {
  const table = await simulate({ groups: 2, errors: 'cvLinear' });
  const spec = {
    columns: { group: 'group' },
    errors: 'cvLinear',
    referenceAges: [2, 11],
    assessment: {},
    predict: { ages: [5] },
  };
  for (const form of ['typical', 'gallucciQuinn', 'francis']) {
    const result = await fit(table, {
      ...spec,
      form,
      byGroup: [{ typical: 'Linf', gallucciQuinn: 'omega', francis: 'L3' }[form]],
    });
    const rows = result.tables.stockSynthesis.filter(({ group }) => group === 'M');
    const [first, last, K] = ['L_at_Amin', 'L_at_Amax', 'VonBert_K'].map((name) => named(rows, name).estimate);
    const inCm = first + ((last - first) * Math.expm1(-K * 3)) / Math.expm1(-K * 9);
    expect(10 * inCm).toBeCloseTo(result.tables.lengthAtAge[1].estimate, 6);
    expect(named(rows, 'CV_old').upper).toBe(named(result.tables.estimates, 'cvOld').upper);
    expect(warning(result, 'assessment-units')).toBeUndefined();
  }
});

test('each age of the transition matrix sums to 1, and the covariance has the standard errors on its diagonal', async () => {
  const table = await simulate({ groups: 2, hauls: 12, errors: 'lognormal' });
  const { tables, spec } = await fit(table, { ...table.simulation.spec, assessment: {} });
  expect(spec.assessment.width).toBe(20);
  const rows = tables.transition.filter(({ group, age }) => group === 'F' && age === 3);
  expect(rows.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1, 12);
  expect(tables.covariance).toHaveLength(16);
  const diagonal = tables.covariance.filter((row) => row.name === row.otherName && row.group === row.otherGroup);
  for (const [index, { se }] of tables.estimates.entries())
    expect(diagonal[index].covariance / se ** 2).toBeCloseTo(1, 9);
});

test('what an assessment cannot take is told', async () => {
  const { age, length } = columnsOf(await simulate());
  const result = await fit(tableOf({ age, length }), { assessment: {} });
  expect(warning(result, 'assessment-units').message).toContain('lengths is not known');
  expect(warning(result, 'assessment-errors').remedy).toEqual({ errors: 'cvLinear' });
  const other = await fit(tableOf({ age, length }), { assessment: {}, curve: 'gompertz' });
  expect(warning(other, 'assessment-incomplete')).toBeDefined();
  expect(other.tables.stockSynthesis).toBeUndefined();
  await expect(fit(tableOf({ age, length }), { assessment: { width: 0.01 } })).rejects.toThrow(
    /"assessment.width" makes/,
  );
});
