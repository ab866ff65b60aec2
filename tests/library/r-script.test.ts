/** The exported script, run in R, against the result that it was made from. R is the independent answer for both. */
import { spawnSync } from 'node:child_process';
import { fit, readTable, simulate } from 'annuli';
import { describe, expect, test } from 'vitest';
import { rScript } from '../../web/methods/curve/r/script.ts';

async function inR(table, spec, edit = (script) => script) {
  const result = await fit(table, spec);
  const script = await (await rScript(result, table)).text();
  const input = `${edit(script)}\nif (exists("results")) cat("\\nFOUND", format(t(results[-1]), digits = 12))`;
  const { stdout, stderr, status } = spawnSync('Rscript', ['-'], { input, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  const { estimates, lengthAtAge = [], ageAtLength = [] } = result.tables;
  const rows = [...estimates.filter((row) => !row.fixed), ...lengthAtAge, ...ageAtLength];
  return { script, stderr, rows, found: stdout.split('FOUND')[1]?.trim().split(/\s+/).map(Number) };
}

/** `within` is in standard errors, or for a distant limit a share of its distance. */
function expectRepeated({ rows, found }, within = 0.005) {
  expect(found).toHaveLength(4 * rows.length);
  rows.forEach((row, index) => {
    ['estimate', 'se', 'lower', 'upper'].forEach((key, offset) => {
      if (row[key] === null) return;
      const scale = offset < 2 ? 0.005 * row.se : within * Math.max(row.se, Math.abs(row[key] - row.estimate) / 2);
      expect(Math.abs(found[4 * index + offset] - row[key]), `${key} of ${JSON.stringify(row)}`).toBeLessThan(scale);
    });
  });
}

/** R starts away from the answer, so that it has to find it. */
const fromAfar = (script) => script.replace(/\nstart <- (.*)/, '\nstart <- lapply($1, `*`, 1.01)');
const predict = { ages: [3], lengths: [400] };

describe.skipIf(spawnSync('Rscript', ['--version']).status !== 0)('the R script repeats', () => {
  test.each(
    ['normal', 'lognormal', 'cv'].flatMap((errors) => ['profile', 'wald'].map((interval) => [errors, interval])),
  )('%s errors with %s intervals, on few fish', async (errors, interval) => {
    const table = await simulate({ fish: 18, seed: 4 });
    expectRepeated(await inR(table, { errors, interval, predict, level: 0.9 }, fromAfar));
  });

  test.each([
    { form: 'original', errors: 'cv' },
    { form: 'ogle', fixed: { Lr: 400 } },
    { form: 'gallucciQuinn', fixed: { t0: -0.5 } },
    { form: 'francis' },
    { curve: 'gompertz', errors: 'lognormal' },
    { curve: 'logistic' },
    { curve: 'richards', fixed: { shape: 0 } },
    { curve: 'richards', fixed: { shape: -0.5 } },
    { curve: 'schnute' },
    { curve: 'schnute', fixed: { b: 0 } },
    { curve: 'schnute', fixed: { a: 0 } },
    { curve: 'schnute', fixed: { a: 0, b: 0 } },
  ])('%j, by group', async (options) => {
    const table = await simulate({ fish: 200, groups: 2 });
    expectRepeated(await inR(table, { columns: { group: 'group' }, exclude: [4], predict, ...options }));
  });

  test.each(
    ['gompertz', 'logistic', 'richards'].flatMap((curve) => [
      { curve, form: 'original' },
      { curve, form: 'ogle', fixed: curve === 'logistic' ? { tr: 3 } : { Lr: 350 } },
    ]),
  )('the sigmoid %j', async (options) => {
    const table = await simulate({ curve: options.curve, fish: 150, K: 0.5, youngest: 0, scatter: 0.02 });
    expectRepeated(await inR(table, { predict, interval: 'wald', ...options }, fromAfar));
  });

  test.each([
    { curve: 'cessation' },
    { curve: 'cessation', errors: 'cv', fixed: { L0: 80 } },
    // Lester's t1 is no reference age.
    { curve: 'lester', assessment: {} },
    { curve: 'lester', errors: 'lognormal', fixed: { T: 4 } },
    { curve: 'lester', columns: { group: 'group' }, byGroup: ['h', 'T'], interval: 'wald' },
  ])('the two phases of %j', async (options) => {
    const table = await simulate({ curve: options.curve, fish: 200, scatter: 0.02, groups: options.byGroup ? 2 : 1 });
    expectRepeated(await inR(table, { predict: { lengths: [300] }, ...options }, fromAfar));
  });

  test("Lester's estimates and limits where T lies on a sampled age, and says that the errors differ", async () => {
    const table = await simulate({ curve: 'lester', T: 4, fish: 120, seed: 4 });
    const { script, rows, found } = await inR(table, { curve: 'lester' }, fromAfar);
    expect(rows[2].estimate).toBeCloseTo(4, 6);
    expect(script).toContain('its standard errors differ');
    expectRepeated({ rows: rows.map((row, index) => ({ ...row, se: found[4 * index + 1] })), found });
  });

  test.each([
    { errors: 'normal', byGroup: ['Linf', 'sigma'] },
    { errors: 'lognormal', byGroup: ['sigma'], interval: 'wald' },
    { errors: 'cv', byGroup: ['Linf', 'K', 'sigma'], fixed: { t0: -0.8 } },
    { errors: 'cvLinear', byGroup: ['Linf'], referenceAges: [2, 8] },
    { errors: 'cvLinear', byGroup: ['Linf', 'sigma'], referenceAges: [1, 6] },
    { errors: 'cvLinear', byGroup: ['sigma'], referenceAges: [1, 6], interval: 'wald' },
  ])('the scatter of %j', async (options) => {
    const table = await simulate({ fish: 90, groups: 2, groupScatter: 2, errors: 'cv' });
    expectRepeated(await inR(table, { columns: { group: 'group' }, predict: { ages: [3] }, ...options }, fromAfar));
  });

  test('a bootstrap with a sigma for each group', async () => {
    const table = await simulate({ fish: 80, groups: 2, groupScatter: 4 });
    expectRepeated(await inR(table, { ...table.simulation.spec, predict: {}, interval: 'bootstrap', level: 0.8 }), 0.3);
  });

  test('a CV without an interval as known, and says so', async () => {
    const fish = [1, 2, 3, 4, 6].flatMap((age) =>
      [-1, 0, 1].map((off) => [age, 500 * (1 - Math.exp(-0.3 * age)) + (8 - age) * off]),
    );
    const table = await readTable(['age,length', ...fish, '14,492.5'].join('\n'));
    const { script, rows, found } = await inR(table, { errors: 'cvLinear', interval: 'wald' });
    expect(script).toContain('R holds "cvOld"');
    const free = rows.filter(({ se }) => se !== null);
    expect(found).toHaveLength(4 * free.length);
    for (const [index, { estimate, se }] of free.entries())
      expect(Math.abs(found[4 * index] - estimate)).toBeLessThan(0.005 * se);
  });

  test('a seasonal curve', async () => {
    expectRepeated(await inR(await simulate({ curve: 'somers', fish: 600, scatter: 0.02 }), { curve: 'somers' }));
  });

  test.each([
    ['normal', 'residuals'],
    ['cv', 'residuals'],
    ['lognormal', 'cases'],
  ])('a bootstrap with %s errors, of %s, to within its Monte Carlo error', async (errors, resample) => {
    const table = await simulate({ fish: 80, groups: 2, errors });
    const spec = { columns: { group: 'group' }, errors, resample, interval: 'bootstrap', replicates: 1000, level: 0.8 };
    const outcome = await inR(table, spec);
    expect(outcome.script).toContain('other random numbers');
    expectRepeated(outcome, 0.3);
  });

  test.each(['normal', 'lognormal', 'cv'])('means with their standard deviations, under %s errors', async (errors) => {
    const means = 'age,mean TL,SD,n\n1,180,21.5,40\n2,270,28,50\n3,330,30.1,9\n4,380,33,3\n6,440,35,4\n9,480,,1\n';
    expectRepeated(await inR(await readTable(means), { errors }));
  });

  test('nothing of a curve without an asymptote, and says so', async () => {
    const table = await readTable('age,length\n1,100\n2,150\n3,205\n4,262\n5,321\n1,103\n');
    const { found, stderr, script } = await inR(table, {});
    expect(found).toBeUndefined();
    expect(script).toContain('does not repeat the fit');
    expect(stderr).toContain('do not determine');
  });
});
