import { compareWithTruth, fit, simulate, toCsv } from 'annuli';
import { describe, expect, it } from 'vitest';

const method = 'cohort';

describe('the cohort method', () => {
  it('estimates the simulated asymptotes, and prefers the yearly model', async () => {
    const table = await simulate({ method, fish: 60000 });
    const result = await fit(table, table.simulation.spec);
    expect(result.converged).toBe(true);
    expect(result.statistics.n).toBe(60000);
    const asymptotes = compareWithTruth(table.simulation.truth, result).filter(({ name }) => name === 'asymptote');
    expect(asymptotes).toHaveLength(14);
    for (const { estimate, truth } of asymptotes) expect(Math.abs(estimate / truth - 1)).toBeLessThan(0.02);
    expect(result.tables.models.map(({ model, deltaAic }) => [model, deltaAic > 0])).toEqual([
      ['constant', true],
      ['yearly', false],
    ]);
  });

  it('gives the same bytes for one worker and two, and for its own filled spec', async () => {
    const table = await simulate({ method, years: 30, fish: 20000 });
    const spec = { method, jackknife: true, shrink: false, maxLength: 700, classes: { by: 'length', bounds: [280] } };
    const one = await fit(table, spec, { workers: 1 });
    expect(one.tables.jackknifeFits).toHaveLength(30);
    expect(JSON.stringify(await fit(table, spec, { workers: 2 }))).toBe(JSON.stringify(one));
    expect(await fit(table, one.spec)).toEqual(one);
  });

  it('has a wide table with a row for each year, also for one without a survey', async () => {
    const table = await simulate({ method, years: 5, ages: 4 });
    const { tables, warnings } = await fit(table, { method, filter: { year: [2001, 2002, 2004, 2005] } });
    expect(toCsv(tables.meanLength)).toContain('year,age1,age2,age3,age4');
    expect(tables.sdLength.map(({ year }) => year)).toEqual([2001, 2002, 2003, 2004, 2005]);
    expect(tables.cells.filter(({ year }) => year === 2003).map(({ basis }) => basis)).toEqual(Array(4).fill('common'));
    expect(warnings.map(({ code }) => code)).toContain('not-identifiable');
  });

  it('uses sampling weights only when they are named', async () => {
    const table = await simulate({ method, fish: 200000, lengthBias: 5, yearVariation: 0 });
    const asymptote = async (columns) =>
      (await fit(table, { method, asymptote: 'constant', columns })).tables.estimates[1].estimate;
    expect(await asymptote({})).toBeGreaterThan(430);
    expect(Math.abs((await asymptote({ samplingWeight: 'samplingWeight' })) - 420)).toBeLessThan(1.5);
  });

  it('refuses a single year, and names the method to use', async () => {
    const table = await simulate({ method });
    await expect(fit(table, { method, filter: { year: [2003] } })).rejects.toThrow(/curve method/);
  });

  it('says of a missing year which values are common, and which rest on cohorts not shrinking', async () => {
    const table = await simulate({ method, years: 9, ages: 12, K: 0.6, poorYear: 0.3, fish: 30000 });
    const year = [2001, 2002, 2003, 2004, 2005, 2007, 2008, 2009];
    const across = async (shrink) => {
      const { tables, warnings } = await fit(table, { method, shrink, filter: { year } });
      const { status } = tables.estimates.find((row) => row.name === 'asymptote' && row.year === 2005);
      return { status, message: warnings.find(({ code }) => code === 'not-identifiable').message };
    };
    const [free, held] = [await across(true), await across(false)];
    expect([free.status, held.status]).toEqual(['common', 'estimated']);
    expect(free.message).toContain('cannot tell apart the asymptotes in 2005 and 2006');
    expect(free.message).not.toContain('shrink');
    expect(held.message).not.toContain('cannot tell apart the asymptotes');
    expect(held.message).toMatch(/variances of the asymptote in 2005 and 2006.*cohorts do not shrink/);
  });

  // The highest peaks known for these samples. Without exchanges the search stops 25 and 41 lower.
  it.each([
    [{ seed: 122, history: 23, ages: 9 }, -9438.261],
    [{ seed: 142, history: 43, ages: 6 }, -8687.299],
  ])('does not settle with a good and a poor year exchanged: %o', async (stock, highest) => {
    const table = await simulate({ method, years: 10, K: 0.9, yearVariation: 0.3, fish: 2000, ...stock });
    const year = [2001, 2002, 2003, 2004, 2005, 2007, 2008, 2009, 2010];
    const { converged, statistics } = await fit(table, { method, shrink: false, filter: { year } });
    expect(converged).toBe(true);
    expect(statistics.logLik).toBeGreaterThan(highest - 0.01);
  });
});
