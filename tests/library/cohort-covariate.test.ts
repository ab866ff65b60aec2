/** The regression of the yearly asymptotes on a covariate. answers.test.ts holds its numbers to R's. */
import { coverage, describeMethod, fit, simulate, tableFromColumns } from 'annuli';
import { describe, expect, it } from 'vitest';
import { departures } from './declared-support.ts';
import { columnsOf } from './support.ts';

const method = 'cohort';
const spec = { method, columns: { covariate: 'covariate' } };

const tableOf = (columns) =>
  tableFromColumns(
    'surveys',
    Object.entries(columns).map(([name, values]) => ({ name, values })),
  );
const row = ({ tables }, name = 'slope') => tables.covariateEffect.find((each) => each.name === name);
const warning = ({ warnings }, code) => warnings.find((each) => each.code === code);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

const stock = columnsOf(await simulate({ method, covariate: true, yearVariation: 0.02 }));
const whole = await fit(tableOf(stock), spec);

/** The stock with `change(value, year, row)` in place of each value of its covariate. */
const changed = (change) =>
  tableOf({ ...stock, covariate: stock.covariate.map((value, row) => change(value, stock.year[row], row)) });

/** Surveys whose means follow these asymptotes exactly, with a covariate by year. */
function exactSurveys(asymptotes, covariate) {
  const rows = [];
  let means = [140, 210, 265, 305, 335];
  asymptotes.forEach((asymptote, year) => {
    means.forEach((length, age) => {
      for (const offset of [-20, 20]) rows.push([2001 + year, age + 1, length + offset, 300, covariate[year]]);
    });
    means = [140, ...means.slice(0, -1).map((length) => 0.75 * length + 0.25 * asymptote)];
  });
  const names = ['year', 'age', 'length', 'count', 'covariate'];
  return tableOf(Object.fromEntries(names.map((name, index) => [name, rows.map((values) => values[index])])));
}

const YEARS = [...Array(26).keys()];
/** Irregular series between −1 and 1. */
const [first, second] = [1.7, 2.9].map((rate) => YEARS.map((year) => Math.sin(rate * year * year)));

describe('the slope', () => {
  it.each([
    [8, 0],
    [20, 20],
  ])('is covered and unbiased in %i years, when it is %i', { timeout: 60_000 }, async (years, covariateSlope) => {
    const settings = { method, covariate: true, covariateSlope, years, ages: 5, fish: 100 * years };
    const slopes = (await coverage(settings, { repeats: 150, workers: 1 })).intervals.filter(
      ({ name }) => name === 'slope',
    );
    expect(mean(slopes.map(({ covers }) => Number(covers)))).toBeGreaterThan(0.9);
    expect(mean(slopes.map(({ covers }) => Number(covers)))).toBeLessThan(0.995);
    const errors = slopes.map(({ estimate }) => estimate - covariateSlope);
    expect(Math.abs(mean(errors))).toBeLessThan(3 * Math.sqrt(mean(errors.map((error) => error ** 2)) / 150));
  });

  it('is that of least squares on the true asymptotes when fish are many, and no surer', async () => {
    const table = await simulate({ method, covariate: true, fish: 2000000, years: 10, ages: 4 });
    const { tables } = await fit(table, table.simulation.spec);
    const centred = (values) => values.map((value) => value - mean(values));
    const x = centred(tables.covariateYears.map(({ covariate }) => covariate));
    const y = centred(table.simulation.truth.filter(({ name }) => name === 'asymptote').map(({ value }) => value));
    const squares = mean(x.map((value) => value ** 2));
    const slope = mean(x.map((value, index) => value * y[index])) / squares;
    const se = Math.sqrt(mean(y.map((value, index) => (value - slope * x[index]) ** 2)) / 7 / squares);
    expect(Math.abs(row({ tables }).estimate - slope)).toBeLessThan(0.05 * se);
    expect(row({ tables }).se / se).toBeCloseTo(1, 1);
  });

  it('follows the unit and origin of the covariate, and scales to the limitation', async () => {
    const result = await fit(
      changed((value) => 1e9 - 1e6 * value),
      { ...spec, maxLength: 500 },
    );
    expect(-1e6 * row(result).estimate).toBeCloseTo(row(whole).estimate, 6);
    expect(1e6 * row(result).se).toBeCloseTo(row(whole).se, 6);
    expect(500e6 * row(result, 'limitationSlope').upper).toBeCloseTo(-row(whole).lower, 6);
  });

  it('is given for each class', async () => {
    const result = await fit(tableOf(stock), { ...spec, classes: { by: 'age', bounds: [2] } });
    const slopes = result.tables.covariateEffect.filter(({ name }) => name === 'slope');
    expect(slopes.map((slope) => slope.class)).toEqual(['age up to 2', 'age over 2']);
    for (const { estimate, se } of slopes) expect(Math.abs(estimate - 20)).toBeLessThan(3 * se);
    expect(departures(result, await describeMethod(method))).toEqual([]);
  });

  it.each([
    ['start', (year) => first[year], 'in the rows of 2001'],
    ['end', (year) => first[year + 1] ?? 0, 'in the rows of 2002'],
    ['mean', (year) => (first[year] + (first[year + 1] ?? 0)) / 2, 'both years'],
  ])('pairs growth with the %s of its years, and says so', async (covariateYear, felt, words) => {
    const asymptotes = YEARS.map((year) => 420 + 30 * felt(year));
    const result = await fit(exactSurveys(asymptotes, first), { ...spec, covariateYear });
    expect(row(result).estimate).toBeCloseTo(30, 3);
    expect(result.tables.covariateFit[0]).toMatchObject({ shareExplained: 1, sdUnexplained: 0 });
    expect(warning(result, 'covariate-year').message).toContain(words);
    expect(warning(result, 'covariate-variance-zero').message).toContain('100 %');
  });

  it('leaves no share to explain where the years are alike', async () => {
    const result = await fit(exactSurveys(Array(8).fill(420), first), spec);
    expect(result.tables.covariateFit[0].shareExplained).toBeNull();
    expect(warning(result, 'covariate-variance-zero').message).toContain('no share');
    expect(warning(result, 'covariate-few-years').message).toContain('7 asymptotes');
  });
});

describe('the column', () => {
  it('costs no fish where it is negative, empty or text, and changes no estimate of growth', async () => {
    const gaps = (value, year, index) => (year === 2004 ? 'n.d.' : year === 2009 || index % 2 ? null : String(value));
    const result = await fit(changed(gaps), spec);
    expect(Math.min(...result.tables.covariateYears.map(({ covariate }) => covariate))).toBeLessThan(0);
    expect(result.tables.estimates).toEqual((await fit(tableOf(stock), { method })).tables.estimates);
    expect(result.tables.covariateFit[0].asymptotes).toBe(12);
    expect(warning(result, 'covariate-gaps').message).toContain('2004 and 2009');
  });

  it('is doubted where it holds a code for a missing value', async () => {
    const coded = changed((value, year) => (year === 2004 ? -999 : year === 2005 ? null : value));
    expect(warning(await fit(coded, spec), 'possible-missing-code').message).toContain('-999');
  });

  it('is refused, by line, where it varies within a year', async () => {
    const odd = stock.year.indexOf(2003);
    const table = changed((value, _, index) => (index === odd ? value + 1 : value));
    await expect(fit(table, spec)).rejects.toThrow(new RegExp(`"covariate" has several in 2003.* line ${odd + 2}\\.`));
  });

  it('is refused without numbers, and beside a constant asymptote', async () => {
    const words = changed(() => 'warm');
    await expect(fit(words, spec)).rejects.toThrow(/no number in any year/);
    await expect(fit(tableOf(stock), { ...spec, asymptote: 'constant' })).rejects.toThrow(/nothing for the covariate/);
  });

  it.each([
    ['does not vary', () => 0.1],
    ['these data give 3', (value, year) => (year < 2004 ? value : null)],
  ])('gives no slope, and says: %s', async (words, change) => {
    const result = await fit(changed(change), spec);
    expect(row(result).estimate).toBeNull();
    expect(warning(result, 'covariate-no-slope').message).toContain(words);
    expect(departures(result, await describeMethod(method))).toEqual([]);
  });

  it('may be the year, which alone is known across a missing survey', async () => {
    const filter = { year: [...new Set(stock.year)].filter((year) => year !== 2006) };
    const trend = await fit(tableOf(stock), { method, filter, columns: { covariate: 'year' } });
    const [run] = trend.tables.covariateYears.filter(({ year }) => year === 2005);
    expect(run.endYear).toBe(2007);
    expect(run.covariate).toBeCloseTo(2005 + 1 / (1 + Math.exp(-trend.tables.estimates[0].estimate)), 8);
    expect(warning(trend, 'covariate-gaps')).toBeUndefined();
    const other = await fit(tableOf(stock), { ...spec, filter });
    expect(warning(other, 'covariate-gaps').message).toContain('2005 and 2006');
    const constant = await fit(tableOf(stock), { ...other.spec, ...warning(other, 'not-identifiable').remedy });
    expect(constant.spec.asymptote).toBe('constant');
  });
});

describe('the checks', () => {
  const drifting = YEARS.map((year) => year / 8 + 0.5 * first[year]);
  const fitted = (asymptote, covariate) =>
    fit(
      exactSurveys(
        YEARS.map((year) => asymptote(year) + 6 * second[year]),
        covariate,
      ),
      spec,
    );

  it('tell a shared trend from an effect of a covariate that has a trend', async () => {
    const shared = await fitted((year) => 450 - 3 * year, drifting);
    expect(row(shared).p).toBeLessThan(0.001);
    expect(Math.abs(row(shared, 'detrendedSlope').estimate)).toBeLessThan(5);
    expect(warning(shared, 'covariate-trend').severity).toBe('caution');
    const real = await fitted((year) => 450 - 24 * drifting[year], drifting);
    expect(Math.abs(row(real, 'detrendedSlope').estimate + 24)).toBeLessThan(5);
    expect(real.warnings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  });

  it('notice runs of good and poor years, which widen the interval of a trend', async () => {
    const result = await fitted((year) => 420 + 30 * Math.sin(year / 2), YEARS);
    expect(result.tables.covariateFit[0].autocorrelation).toBeGreaterThan(0.7);
    expect(row(result, 'autocorrelatedSlope').se).toBeGreaterThan(1.5 * row(result).se);
    expect(warning(result, 'covariate-autocorrelation').severity).toBe('caution');
  });

  it('leave out an asymptote below 0, with a caution', async () => {
    const result = await fitted((year) => (year === 5 ? -50 : 420), first);
    expect(warning(result, 'covariate-gaps')).toMatchObject({
      severity: 'caution',
      message: expect.stringContaining('2006 (below 0)'),
    });
  });

  it('give no slope where K is on its bound', async () => {
    const straight = stock.length.map((_, index) => 20 * stock.age[index] ** 1.2 + (index % 7));
    const result = await fit(tableOf({ ...stock, length: straight }), spec);
    expect(row(result).estimate).toBeNull();
    expect(warning(result, 'covariate-no-slope').message).toContain('K is too poorly known');
  });
});
