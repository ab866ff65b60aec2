import { existsSync, readFileSync } from 'node:fs';
import { fit, readTable, simulate } from 'annuli';
import { describe, expect, test } from 'vitest';

const TROUT = new URL('../../../shared/data/trout.csv', import.meta.url);
const RANKING = {
  method: 'mixed',
  candidates: { curves: ['vonBertalanffy', 'gompertz'], Linf: [[], ['group']], K: [[], ['group']] },
  validate: { replicates: 3 },
};

const study = () => simulate({ method: 'mixed', groups: 3 });
const codes = (result) => result.warnings.map(({ code }) => code);

test('a ranking is the same on one worker and on two, and its rows arrive as fits finish', async () => {
  const table = await study();
  const sizes = new Set();
  const one = await fit(table, RANKING, { workers: 1, onProgress: ({ rows }) => sizes.add(rows?.length ?? 0) });
  expect(one.tables.ranking).toHaveLength(8);
  expect(sizes.size).toBeGreaterThan(3);
  expect(Math.max(...sizes)).toBe(8);
  expect(JSON.stringify(await fit(table, RANKING, { workers: 2 }))).toBe(JSON.stringify(one));
});

test('a ranking can be cancelled', async () => {
  const controller = new AbortController();
  const onProgress = ({ rows }) => rows && controller.abort();
  await expect(fit(await study(), RANKING, { signal: controller.signal, onProgress })).rejects.toThrow(/abort/i);
});

test('a group predicts all three parameters, and the filled spec repeats the fit', async () => {
  const table = await study();
  const result = await fit(table, { method: 'mixed', columns: { group: 'group' } });
  expect(result.spec.predictors).toEqual({ Linf: ['group'], K: ['group'], t0: ['group'] });
  expect(result.statistics.parameters).toBe(13);
  expect(await fit(table, result.spec)).toEqual(result);
});

test('a named tag is listed though the list of fish is capped', async () => {
  const result = await fit(await study(), { method: 'mixed', listedFish: 10, predict: { tags: [7], ages: [4, 8] } });
  expect(codes(result)).toContain('fish-capped');
  expect(result.tables.fish).toHaveLength(11);
  expect(result.tables.predictions.map(({ id, age }) => [id, age])).toEqual([
    ['7', 4],
    ['7', 8],
  ]);
  expect(result.tables.asymptotes.reduce((sum, { fish }) => sum + fish, 0)).toBe(400);
});

describe.skipIf(!existsSync(TROUT))('the trout of Vincenzi et al. (2020)', () => {
  const trout = async (options) =>
    fit(await readTable(readFileSync(TROUT), { name: 'trout.csv' }), {
      method: 'mixed',
      columns: { id: 'Mark', age: 'Age', length: 'Length' },
      ...options,
    });

  test('the higher of two Gompertz peaks is found, and the other is told', async () => {
    const result = await trout({ curve: 'gompertz', predictors: { K: ['Pop'] } });
    expect(result.statistics.aic).toBeCloseTo(56654.79, 1);
    expect(codes(result)).toContain('several-optima');
  });

  test('models with Cohort converge, and name the levels that they cannot support', async () => {
    const both = ['Pop', 'Cohort'];
    const result = await trout({ predictors: { Linf: both, K: both, t0: both } });
    expect(result.converged).toBe(true);
    expect(result.statistics.n).toBe(3827);
    expect(result.warnings.find(({ code }) => code === 'unsupported-term').message).toMatch(/Cohort on Linf \(.*C14/);
  });

  test('correlated effects, which break the Laplace approximation, are fitted by quadrature', async () => {
    const result = await trout({ predictors: { Linf: ['Pop'], K: ['Pop'], t0: ['Pop'] }, correlated: true });
    expect([result.converged, result.statistics.integration]).toEqual([true, 'quadrature']);
    expect(result.tables.estimates.find(({ name }) => name === 'corLinfK').upper).toBeLessThan(0);
  }, 60_000);
});
