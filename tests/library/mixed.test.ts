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

/** 600 simulated fish, each measured at ages 1 to 6. Log Linf rises by 0.05 a degree from log 400 at 0 degrees. */
async function warmed(tempOf) {
  let state = 1;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const rows = Array.from({ length: 600 }, (_, id) => {
    const temp = tempOf(id);
    const Linf = 400 * Math.exp(0.05 * temp + 0.04 * normal());
    const K = 0.35 * Math.exp(0.08 * normal());
    return [1, 2, 3, 4, 5, 6].map((age) => {
      const length = Math.round(Linf * (1 - Math.exp(-K * (age + 0.5))) + 6 * normal());
      return { id, temp, site: id % 2 ? 'up' : 'down', age, length };
    });
  }).flat();
  const text = [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n');
  return { rows, table: await readTable(new TextEncoder().encode(text), { name: 'warmed.csv' }) };
}

describe('a numeric predictor', () => {
  const spec = { method: 'mixed', predictors: { Linf: ['temp'] }, random: ['Linf', 'K'] };
  const evenly = (id) => 8 + id / 50;

  test('widens the band of fish, and makes ranks hold', async () => {
    const { rows, table } = await warmed(evenly);
    const result = await fit(table, spec);
    const { fishLower, fishUpper } = result.tables.bands.at(-1);
    const inside = rows.filter(({ age, length }) => age === 6 && length >= fishLower && length <= fishUpper);
    expect(Math.abs(inside.length / 600 - 0.95)).toBeLessThan(0.025);
    const lifelong = result.tables.ranks.find(({ age, laterAge }) => age === 1 && laterAge === 6);
    expect(lifelong.rankCorrelation).toBeGreaterThan(0.94);
    expect(codes(result)).not.toContain('predictor-as-number');
  });

  test('has its centre stated in the coefficients that hold there', async () => {
    const { table } = await warmed(evenly);
    const { tables } = await fit(table, { ...spec, predictors: { Linf: ['temp', 'site', 'temp:site'] } });
    const centres = tables.coefficients.map(({ centre }) => centre ?? null);
    expect(centres).toEqual(['temp = 13.99', null, 'temp = 13.99', null, null, null]);
    expect(tables.coefficients[0].estimate).toBeCloseTo(Math.log(400) + 0.05 * 13.99, 1);
  });

  test('of a few whole values is queried, unless it is among the categories', async () => {
    const { table } = await warmed((id) => 1 + (id % 4));
    const { warnings } = await fit(table, spec);
    expect(warnings.find(({ code }) => code === 'predictor-as-number').message).toMatch(/temp has only 4 .*categories/);
    expect(codes(await fit(table, { ...spec, categories: ['temp'] }))).not.toContain('predictor-as-number');
  });
});

test('a candidate alone is exactly its row of the ranking', async () => {
  const table = await study();
  const { candidates } = RANKING;
  const { ranking } = (await fit(table, { method: 'mixed', candidates })).tables;
  for (const { model, aic } of ranking) {
    const alone = await fit(table, { method: 'mixed', candidates: { ...candidates, only: model } });
    expect(alone.statistics).toMatchObject({ model, aic });
  }
});

test('candidates may stand under predictors, and name both locations if they agree', async () => {
  const table = await study();
  const curves = ['vonBertalanffy', 'gompertz'];
  const sets = [[], ['group']];
  const rank = (lists) => fit(table, { method: 'mixed', candidates: { curves, ...lists } });
  const { ranking } = (await rank({ t0: sets })).tables;
  for (const lists of [{ predictors: { t0: sets } }, { t0: sets, ti: sets }]) {
    const result = await rank(lists);
    expect(result.tables.ranking).toEqual(ranking);
    expect(await fit(table, result.spec)).toEqual(result);
  }
  await expect(rank({ t0: sets, ti: [[]] })).rejects.toThrow(/candidates\.ti" differs/);
  await expect(rank({ K: sets, predictors: { K: [[]] } })).rejects.toThrow(/candidates\.predictors\.K" differs/);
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
    const { message } = result.warnings.find(({ code }) => code === 'several-optima');
    expect(message).toMatch(/worse by [\d.]+ \(Linf [\d.]+, K [\d.]+\)/);
  });

  test('a peak that only smaller models lead to is found in a ranking, for one candidate and in a plain fit', async () => {
    const [header, ...lines] = readFileSync(TROUT, 'utf8').split('\n');
    const fifth = [header, ...lines.filter((line) => Number.parseInt(line, 10) % 5 === 1)].join('\n');
    const table = await readTable(new TextEncoder().encode(fifth), { name: 'trout.csv' });
    const spec = { method: 'mixed', columns: { id: 'Mark', age: 'Age', length: 'Length' }, curve: 'gompertz' };
    const candidates = { Linf: [[], ['Pop']], K: [[], ['Pop']] };
    const predictors = { Linf: ['Pop'], K: ['Pop'] };
    for (const options of [{ candidates }, { candidates: { ...candidates, only: 4 } }, { predictors }]) {
      expect((await fit(table, { ...spec, ...options })).statistics.aic).toBeCloseTo(11088.86, 1);
    }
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
