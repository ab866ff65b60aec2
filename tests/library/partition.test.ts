import { compareWithTruth, fit, simulate, tableFromColumns } from 'annuli';
import { describe, expect, it } from 'vitest';

const method = 'partition';
const quick = { draws: 500, warmup: 300 };
const estimateOf = ({ tables }, wanted) => tables.estimates.find(({ name }) => name === wanted);

describe('the partition method', () => {
  it('converges on its example, and finds the truth', async () => {
    const table = await simulate({ method });
    const result = await fit(table, table.simulation.spec);
    expect(result.converged).toBe(true);
    expect(result.statistics.separation).toBe('clear');
    for (const { name, estimate, truth } of compareWithTruth(table.simulation.truth, result)) {
      expect(Math.abs(estimate - truth), name).toBeLessThan(3.5 * estimateOf(result, name).se);
    }
  });

  it('gives the same bytes for one worker and two, and for its own filled spec', async () => {
    const table = await simulate({ method, years: 5, sdYear: 0.1 });
    const spec = { ...table.simulation.spec, ...quick };
    const one = await fit(table, spec, { workers: 1 });
    expect(one.tables.estimates.filter(({ name }) => name === 'gamma')).toHaveLength(11);
    expect(JSON.stringify(await fit(table, spec, { workers: 2 }))).toBe(JSON.stringify(one));
    expect(await fit(table, one.spec)).toEqual(one);
  });

  it("follows the published priors, and the user's own", async () => {
    const table = await simulate({ method, Linf: 100, x0: 1, rounding: 0.01, fish: 140 });
    expect(estimateOf(await fit(table, { method, ...quick, priors: 'published' }), 'x0').estimate).toBeCloseTo(1, 2);
    const own = await fit(table, { method, ...quick, priors: { cvK: { mean: 0.25, sd: 0.001 } } });
    expect(estimateOf(own, 'cvK').estimate).toBeCloseTo(0.25, 2);
    expect(own.tables.priors.find(({ name }) => name === 'x0')).toMatchObject({ distribution: 'uniform', lower: 0 });
  });

  it.each(['gamma', 'normal', 'lognormal', 'mixture'])(
    'has distributions that sum to 1 with a %s likelihood',
    async (likelihood) => {
      const { tables } = await fit(await simulate({ method }), { method, ...quick, likelihood });
      const bars = tables.histogram.filter(({ age }) => age === 4);
      expect(bars.reduce((sum, { from, to, density }) => sum + (to - from) * density, 0)).toBeCloseTo(1, 8);
      const curve = tables.distributions.filter(({ age }) => age === 10);
      const area = curve.reduce((sum, { density }) => sum + density, 0) * (curve[1].length - curve[0].length);
      expect(area).toBeCloseTo(1, 2);
    },
  );

  it('draws increments that follow the growth equation', async () => {
    const fixed = { K: 0.3, Linf: 500, cvK: 0.2, psi: 0.5, x0: 5 };
    const { tables } = await fit(await simulate({ method, ...fixed, fish: 140 }), { method, ...quick, fixed });
    // R: qgamma(c(0.1, 0.5, 0.9), 25, scale = 0.3 / 25)
    for (const [percentile, k] of [
      [10, 0.22613],
      [50, 0.29601],
      [90, 0.379],
    ]) {
      const rows = tables.increments.filter((row) => row.percentile === percentile);
      const asymptote = 500 * (k / 0.3) ** -0.5;
      expect(rows[0].k).toBeCloseTo(k, 3);
      expect(rows[0].length).toBeCloseTo(5, 8);
      expect(rows.at(-1).length).toBeCloseTo(asymptote, 0);
      for (const { length, increment } of rows) {
        expect(increment).toBeCloseTo((1 - Math.exp(-k)) * (asymptote - length), 1);
      }
    }
  });

  it('says what it needs of ages', async () => {
    const table = tableFromColumns('simulated', [
      { name: 'age', values: [1, 1, 2.5] },
      { name: 'length', values: [100, 110, 200] },
    ]);
    await expect(fit(table, { method })).rejects.toThrow(/whole steps/);
  });

  it('closes a flat prior that is left open', async () => {
    const table = await simulate({ method, fish: 140 });
    const priors = { Linf: { lower: 50 }, x0: { lower: 1 }, K: { distribution: 'logUniform', upper: 2 } };
    const { tables } = await fit(table, { method, ...quick, priors });
    const priorOf = (wanted) => tables.priors.find(({ name }) => name === wanted);
    const longest = Math.max(...table.columns.find(({ name }) => name === 'length').numbers.filter(Number.isFinite));
    expect(priorOf('Linf')).toMatchObject({ lower: 50, upper: 100 * longest });
    expect(priorOf('x0')).toMatchObject({ lower: 1, upper: longest });
    expect(priorOf('K')).toMatchObject({ lower: 1e-5, upper: 2 });
    await expect(fit(table, { method, priors: { Linf: { lower: 1e9 } } })).rejects.toThrow(/needs both bounds/);
  });

  it('blames a misfit under the published priors on their x0', async () => {
    const table = await simulate({ method, Linf: 100, x0: 50, fish: 2000 });
    const { warnings } = await fit(table, { method, ...quick, priors: 'published' });
    expect(warnings.find(({ code }) => code === 'lack-of-fit').message).toContain('x0, at 1 in the unit');
  });

  it('loses fish without a year only to a yearly environment', async () => {
    const rows = Array.from({ length: 120 }, (_, i) => i);
    const table = tableFromColumns('simulated', [
      { name: 'age', values: rows.map((i) => 1 + (i % 4)) },
      { name: 'length', values: rows.map((i) => (90 + ((i * 7) % 23)) * Math.sqrt(1 + (i % 4))) },
      { name: 'year', values: rows.map((i) => (i < 20 ? '' : 2001 + (i % 3))) },
    ]);
    const constant = await fit(table, { method, ...quick });
    expect(constant.statistics.n).toBe(120);
    expect((await fit(table, { ...constant.spec, environment: 'yearly' })).statistics.n).toBe(100);
  });
});
