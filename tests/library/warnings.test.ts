/** What each method tells of a result that looks right and is not, and whether its remedy mends it. All fish are simulated. */
import { fit, readTable, simulate } from 'annuli';
import { describe, expect, test } from 'vitest';
import { columnsOf, tableOf } from './support.ts';

const QUICK = { chains: 2, draws: 600 };
const warning = (result, wanted) => result.warnings.find(({ code }) => code === wanted);
const estimate = ({ tables }, wanted) => tables.estimates.find(({ name }) => name === wanted);

/** Fits again with the warning's remedy, which must end it. */
async function mended(table, result, code) {
  const after = await fit(table, { ...result.spec, ...warning(result, code).remedy });
  expect(warning(after, code)).toBeUndefined();
  return after;
}

function expectNear({ estimate, se }, truth) {
  expect(Math.abs(estimate - truth)).toBeLessThan(3 * se);
}

describe('an asymptote far beyond the fish', () => {
  test.each([
    ['curve', { K: 0.05, oldest: 6, fish: 20000, scatter: 0.005 }, {}],
    ['mixed', { K: 0.1, oldest: 4, fish: 600, sigma: 2, sdLinf: 0.03, sdK: 0.03 }, {}],
    ['cohort', { K: 0.05, ages: 4, asymptote: 1000, spread: 10, yearVariation: 0, fish: 30000 }, {}],
    ['partition', { K: 0.05, ages: 6, cvK: 0.05, cvW: 0.03, fish: 6000 }, QUICK],
    ['survey', { K: 0.05, mortality: 1, sigma: 0.02, weeks: 2, Linf: 1500, fish: 1000 }, { ...QUICK, models: ['IV'] }],
  ])('is serious in %s, and a usual one is not mentioned', async (method, settings, options) => {
    const fitted = async (table) => fit(table, { ...table.simulation.spec, ...options });
    const result = await fitted(await simulate({ method, ...settings }));
    expect(result.warnings[0]).toMatchObject({ code: 'asymptote-extrapolated', severity: 'serious' });
    if (method === 'mixed') expect(estimate(result, 'Linf').supported).toBe(false);
    expect(warning(await fitted(await simulate({ method })), 'asymptote-extrapolated')).toBeUndefined();
  });
});

describe('curve', () => {
  test.each(['normal', 'cv'])(
    'means with their SD give the fit of the fish themselves, under %s errors',
    async (errors) => {
      const fish = await simulate({ fish: 400, groups: 2 });
      const { age, length, group } = columnsOf(fish);
      const cells = new Map();
      age.forEach((_, row) => {
        const key = `${age[row]},${group[row]}`;
        cells.set(key, [...(cells.get(key) ?? []), length[row]]);
      });
      const rows = [...cells].map(([key, lengths]) => {
        const mean = lengths.reduce((sum, one) => sum + one) / lengths.length;
        const sd = Math.sqrt(lengths.reduce((sum, one) => sum + (one - mean) ** 2, 0) / (lengths.length - 1));
        return `${key},${mean},${sd},${lengths.length}`;
      });
      const table = await readTable(`age,group,mean length,sd,n\n${rows.join('\n')}`);
      const spec = { columns: { group: 'group' }, errors };
      const [ofMeans, ofFish] = await Promise.all([fit(table, spec), fit(fish, spec)]);
      expect(ofMeans.statistics.logLik).toBeCloseTo(ofFish.statistics.logLik, 5);
      expect(ofMeans.tables.fish).toHaveLength(rows.length);
      ofFish.tables.estimates.forEach((row, index) => {
        for (const key of ['estimate', 'se', 'lower', 'upper'])
          expect(Math.abs(ofMeans.tables.estimates[index][key] - row[key])).toBeLessThan(1e-3 * row.se);
      });
      await mended(table, await fit(table, { columns: { count: 'n', sd: null } }), 'means-without-sd');
    },
  );

  test.each([
    [{}, /Linf has no value and K may/],
    [{ curve: 'gompertz' }, /Linf and ti have no value/],
    [{ form: 'francis' }, /longest fish\. Lengths/],
  ])('a missing asymptote is told in the parameters of %j', async (spec, words) => {
    const table = await readTable('age,length\n1,50\n2,101\n3,205\n4,420\n5,870\n1,52\n3,200\n');
    const { message } = warning(await fit(table, spec), 'no-asymptote');
    expect(message).toMatch(words);
    if (spec.form) expect(message).not.toMatch(/Linf|\bK\b/);
  });

  test('rows of one fish lead to the mixed method', async () => {
    const table = await simulate({ method: 'mixed', fish: 150 });
    const after = await mended(table, await fit(table, { interval: 'wald', level: 0.9 }), 'repeated-measures');
    expect([after.method, after.statistics.n, after.spec.level]).toEqual(['mixed', 150, 0.9]);
  });
});

describe('partition', () => {
  test('estimates x0, and tells when a fixed one does not fit', async () => {
    const table = await simulate({ method: 'partition', x0: 50, Linf: 150, fish: 5000 });
    const result = await fit(table, { method: 'partition', fixed: { x0: 0 }, ...QUICK });
    expect([result.statistics.separation, warning(result, 'lack-of-fit').severity]).toEqual(['partial', 'serious']);
    const after = await mended(table, result, 'lack-of-fit');
    for (const { name, value } of [{ name: 'x0', value: 50 }, ...table.simulation.truth])
      expectNear(estimate(after, name), value);
  });

  test('gives no clear split without an asymptote, and names no lower bound of Linf', async () => {
    const age = Array.from({ length: 400 }, (_, row) => 1 + (row % 5));
    const length = age.map((own, row) => 40 + 50 * own * (0.85 + 0.3 * ((row * row * 0.618034) % 1)));
    const result = await fit(tableOf({ age, length }), { method: 'partition', ...QUICK });
    expect(warning(result, 'no-asymptote').severity).toBe('serious');
    expect(result.statistics.separation).not.toBe('clear');
    expect(result.warnings.map(({ message }) => message).join()).not.toContain('Linf presses on its lower');
  });
});

describe('mixed', () => {
  test('finds a standard deviation that independence hides', async () => {
    const table = await simulate({
      method: 'mixed',
      fish: 500,
      sdLinf: 0.2,
      sdK: 0.2,
      sdT0: 0.3,
      correlation: -0.9,
      oldest: 6,
    });
    const result = await fit(table, { method: 'mixed' });
    const after = await mended(table, result, 'correlation-matters');
    const promised = Number(/at least (\d+)/.exec(warning(result, 'correlation-matters').message)[1]);
    expect(result.statistics.aic - after.statistics.aic).toBeGreaterThan(promised - 2);
    expectNear(estimate(after, 'sdK'), 0.2);
  });

  test('and leaves alone one that is truly 0', async () => {
    const results = await Promise.all(
      [1, 2, 3, 4, 5, 6].map(async (seed) =>
        fit(await simulate({ method: 'mixed', sdT0: 0, seed }), { method: 'mixed' }),
      ),
    );
    expect(results.filter((result) => warning(result, 'sd-at-zero')).length).toBeGreaterThan(1);
    expect(results.filter((result) => warning(result, 'correlation-matters'))).toEqual([]);
  });
});

describe('survey', () => {
  test.each([0.04, 0.95])('a season with its peak at %s is one year class', async (mu) => {
    const table = await simulate({
      method: 'survey',
      mu,
      weeks: 16,
      yearClass: 'season',
      surveys: 'dates',
      t0: -0.2,
      fish: 3000,
    });
    const result = await fit(table, { method: 'survey', models: ['IV'], spawning: { mu, weeks: 16 }, ...QUICK });
    expect(warning(result, 'season-spans-new-year').severity).toBe('serious');
    const after = await mended(table, result, 'season-spans-new-year');
    for (const { name, value } of table.simulation.truth) expectNear(estimate(after, name), value);
    expect(after.tables.models[0].waic).toBeLessThan(result.tables.models[0].waic - 100);
  });

  test('shares that equal their prior press on no bound', async () => {
    const columns = columnsOf(
      await simulate({ method: 'survey', surveys: 'dates', K: 0.15, sigma: 0.25, mortality: 0.1, fish: 150 }),
    );
    const old = Object.entries(columns).map(([name, values]) => [
      name,
      values.filter((_, row) => columns.age[row] > 3),
    ]);
    const { warnings } = await fit(tableOf(Object.fromEntries(old)), { method: 'survey', models: ['III'] });
    expect(warnings.filter(({ message }) => message.includes('share at')).map(({ code }) => code)).toEqual([
      'prior-dominates',
    ]);
  });
});

describe('cohort', () => {
  test('withholds an asymptote below 0, and the spread of a cell that no fish shows', async () => {
    const columns = columnsOf(await simulate({ method: 'cohort', K: 0.12, fish: 9000 }));
    // One year's gear catches only small fish, and one cell holds two of nearly one length.
    columns.length = columns.length.map((length, row) => (columns.year[row] === 2008 ? 0.6 * length : length));
    for (const length of [120, 120.1])
      Object.entries({ year: 2016, age: 1, length, count: 1 }).map(([key, value]) => columns[key].push(value));
    const table = tableOf(columns);
    const result = await fit(table, { method: 'cohort' });
    const { estimates, asymptotes, sdLength, impossibleValues } = result.tables;
    expect(result.warnings[0]).toMatchObject({
      code: 'impossible-value',
      severity: 'serious',
      remedy: { asymptote: 'constant' },
    });
    expect(estimates.find(({ name, year }) => name === 'asymptote' && year === 2007)).toMatchObject({
      estimate: null,
      status: 'impossible',
    });
    expect(impossibleValues.find(({ name }) => name === 'asymptote').value).toBeLessThan(0);
    expect(
      asymptotes
        .flatMap(({ asymptote, lower, spreadLower }) => [asymptote, lower, spreadLower])
        .filter((value) => value < 0),
    ).toEqual([]);
    expect(sdLength.at(-1)).toMatchObject({ year: 2016, age1: null });
    expect(impossibleValues).toContainEqual({ name: 'sd', year: 2016, age: 1, value: expect.closeTo(0.05, 3) });
  });

  test('has only notes on a sound survey with thin old ages', async () => {
    const table = await simulate({ method: 'cohort', ages: 14, mortality: 0.5, fish: 8000 });
    const result = await fit(table, { method: 'cohort' });
    expect(new Set(result.warnings.map(({ severity }) => severity))).toEqual(new Set(['note']));
    await mended(table, result, 'thin-ages');
  });
});
