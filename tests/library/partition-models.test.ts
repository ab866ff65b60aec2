import { compareWithTruth, fit, simulate, tableFromColumns } from 'annuli';
import { describe, expect, it } from 'vitest';
import { columnsOf } from './support.ts';

const method = 'partition';
const quick = { chains: 2, draws: 400, warmup: 200 };
const estimateOf = ({ tables }, wanted) => tables.estimates.find(({ name }) => name === wanted);
const warningOf = ({ warnings }, wanted) => warnings.find(({ code }) => code === wanted);
const widthOf = ({ statistics }) => statistics.shareUpper - statistics.shareLower;
const fitted = (table, options) => fit(table, { ...table.simulation.spec, ...quick, ...options });

function expectTruth(table, result) {
  for (const { name, estimate, truth } of compareWithTruth(table.simulation.truth, result)) {
    const { se = 0 } = estimateOf(result, name);
    expect(Math.abs(estimate - truth), name).toBeLessThanOrEqual(3.5 * se);
  }
}

describe('the mixture likelihood', () => {
  const likelihood = 'mixture';

  it('is offered for skewed lengths, follows them, and narrows the share', async () => {
    const table = await simulate({ method, cvK: 0.2, cvW: 0.05, psi: 0.5 });
    const gamma = await fitted(table, {});
    expect(gamma.spec.likelihood).toBe('gamma');
    const mixture = await fit(table, { ...gamma.spec, ...warningOf(gamma, 'negative-skew').remedy });
    expect(mixture.spec.likelihood).toBe(likelihood);
    expectTruth(table, mixture);
    expect(widthOf(mixture)).toBeLessThan(0.8 * widthOf(gamma));
    expect(warningOf(mixture, 'negative-skew') ?? warningOf(mixture, 'lack-of-fit')).toBeUndefined();
  });

  it('recovers yearly growth, with the same bytes for one worker and two', async () => {
    const table = await simulate({ method, fish: 900, ages: 3, years: 3, sdYear: 0.1 });
    const spec = { ...table.simulation.spec, likelihood, chains: 2, draws: 100, warmup: 100 };
    const one = await fit(table, spec, { workers: 1 });
    expectTruth(table, one);
    expect(JSON.stringify(await fit(table, spec, { workers: 2 }))).toBe(JSON.stringify(one));
  });

  it('says when the skew is not that of growth', async () => {
    const table = await simulate({ method, fish: 7000 });
    const { age, length, count } = columnsOf(table);
    // At age 1, the lower half is stretched.
    const stretched = length.map((value, row) => (age[row] === 1 && value < 133 ? 2 * value - 133 : value));
    const columns = Object.entries({ age, length: stretched, count }).map(([name, values]) => ({ name, values }));
    const result = await fit(tableFromColumns('simulated', columns), { method, ...quick, likelihood, fixed: {} });
    expect(warningOf(result, 'lack-of-fit').message).toMatch(/the skew at ages? 1\b/);
    expect(warningOf(result, 'lack-of-fit').remedy).toEqual({ likelihood: 'gamma' });
  });

  it('needs some spread given k', async () => {
    const table = await simulate({ method, fish: 140, cvW: 0.01, sdMeasurement: 8 });
    await expect(fit(table, { method, likelihood, fixed: { cvW: 0 } })).rejects.toThrow(/fixed\.cvW.*sdMeasurement/);
    const result = await fitted(table, { likelihood, fixed: { cvW: 0, x0: 5 } });
    expect(Math.abs(estimateOf(result, 'sdMeasurement').estimate - 8)).toBeLessThan(3);
  });
});

describe('spread that is not growth', () => {
  const settings = { method, fish: 14_000, x0: 50, sdMeasurement: 8, sdX0: 15 };

  it('is off unless asked for, and is then counted as growth', async () => {
    const table = await simulate(settings);
    const result = await fitted(table, { terms: null });
    expect(estimateOf(result, 'sdMeasurement') ?? estimateOf(result, 'sdX0')).toBeUndefined();
    expect(result.tables.ages[0]).not.toHaveProperty('measurementShare');
    expect(estimateOf(result, 'cvW').lower).toBeGreaterThan(0.08);
  });

  it.each(['gamma', 'normal', 'lognormal', 'mixture'])('is taken out when given, under %s', async (likelihood) => {
    const table = await simulate(settings);
    const result = await fitted(table, { likelihood, terms: null, fixed: { x0: 50, sdMeasurement: 8, sdX0: 15 } });
    expectTruth(table, result);
    const [{ sd, measurementShare, startShare }] = result.tables.ages;
    expect(measurementShare * sd ** 2).toBeCloseTo(64, 0);
    expect(startShare * sd ** 2).toBeCloseTo(225 * (1 + 0.6 * 0.18 ** 2) ** -(0.18 ** -2), -0.5);
    expect(warningOf(result, 'term-unclear')).toBeUndefined();
  });

  it.each(['sdMeasurement', 'sdX0'])('estimates %s where the rest is known, in any unit', async (name) => {
    const table = await simulate({ method, fish: 7000, x0: 50, [name]: 10 });
    const known = { cvW: 0.08, psi: 0.2 };
    const result = await fitted(table, { fixed: { ...known, x0: 50 } });
    expectTruth(table, result);
    const { estimate, se } = estimateOf(result, name);
    expect(se).toBeLessThan(0.6);
    expect(warningOf(result, 'term-unclear')).toBeUndefined();

    const { age, length, count } = columnsOf(table);
    const inMetres = Object.entries({ age, count, length: length.map((mm) => mm / 1000) });
    const metres = tableFromColumns(
      'simulated',
      inMetres.map(([name, values]) => ({ name, values })),
    );
    const scaled = await fit(metres, { method, ...quick, terms: [name], fixed: { ...known, x0: 0.05 } });
    expect(Math.abs(1000 * estimateOf(scaled, name).estimate - estimate)).toBeLessThan(0.3 * se);
  });

  it('says when the data cannot tell it from growth, unless a prior does', async () => {
    const table = await simulate({ method, sdMeasurement: 8 });
    expect(warningOf(await fitted(table, {}), 'term-unclear').message).toMatch(/cannot tell error of measurement/);
    const informed = await fitted(table, { terms: null, priors: { sdMeasurement: { mean: 8, sd: 0.2 } } });
    expect(warningOf(informed, 'term-unclear').severity).toBe('note');
    const bounded = await fitted(table, { priors: { sdMeasurement: { lower: 7.5, upper: 8.5 } } });
    expect(estimateOf(bounded, 'sdMeasurement').lower).toBeGreaterThan(7.5);
    expect(estimateOf(bounded, 'sdMeasurement').upper).toBeLessThan(8.5);
  });

  it('doubts a given error that is larger than the spread', async () => {
    const result = await fitted(await simulate({ method }), { fixed: { sdMeasurement: 30 } });
    expect(warningOf(result, 'lack-of-fit').message).toContain('sdMeasurement, fixed at 30');
  });
});
