import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { coverage, sampleSize, sweep } from 'annuli';
import { expect, test } from 'vitest';
import { annuli, scratchFolder } from './support.ts';

const rowsOf = ({ tables }, name) => tables.summary.filter((row) => row.name === name);
const fish = (...values) => ({ key: 'fish', values });

test('width is that of the information matrix, falls as the root of n, and gives the size for a precision', async () => {
  const [Linf, K, t0, sigma] = [560, 0.25, -0.8, 0.045 * 560];
  const ages = Array.from({ length: 14 }, (_, at) => at + 1);
  const gradient = (age) => {
    const x = Math.exp(-K * (age - t0));
    return [1 - x, Linf * (age - t0) * x, -Linf * K * x];
  };
  const entry = (i, j) => ages.reduce((sum, age) => sum + gradient(age)[i] * gradient(age)[j], 0) / ages.length;
  const [a, b, c, d, e, f] = [entry(0, 0), entry(0, 1), entry(0, 2), entry(1, 1), entry(1, 2), entry(2, 2)];
  const variance = (sigma ** 2 * (a * f - c * c)) / (a * (d * f - e * e) - b * (b * f - c * e) + c * (b * e - c * d));

  const found = await sweep({ mortality: 0 }, { vary: fish(400, 1600), repeats: 30, spec: { interval: 'wald' } });
  for (const { value, width } of rowsOf(found, 'K')) {
    expect(width / (2 * 1.96 * Math.sqrt(variance / value))).toBeCloseTo(1, 1);
  }
  const [{ size, size90 }] = sampleSize(found, { name: 'K', within: 0.05 });
  expect(Math.abs(size / (variance * (1.96 / (0.05 * K)) ** 2) - 1)).toBeLessThan(0.08);
  expect(size90).toBeGreaterThan(size);

  const [beyond] = sampleSize(found, { name: 'K', within: 0.01 });
  expect(beyond).toMatchObject({ size: null, found: 'more', remark: expect.stringContaining('not simulated') });
  expect(sampleSize(found, { name: 'Linf', within: 100, absolute: true })[0]).toMatchObject({
    size: null,
    found: 'fewer',
  });
});

test("Fabens's K is unbiased with one Linf, and too low however many tags there are when fish differ", async () => {
  const settings = { method: 'increment', model: 'fabens', sigma: 0.1 };
  const found = await sweep(settings, {
    vary: fish(300, 1200),
    lines: { key: 'cvLinf', values: [0, 0.1] },
    repeats: 12,
  });
  for (const { line, relativeBias, relativeBiasSe } of rowsOf(found, 'K')) {
    if (line === 0) expect(Math.abs(relativeBias)).toBeLessThan(0.002);
    else expect(relativeBias + 3 * relativeBiasSe).toBeLessThan(-0.1);
  }
  expect(rowsOf(found, 'K').at(-1).coverage).toBe(0);
  expect(sampleSize(found, { name: 'K', within: 0.06 })[1].remark).toMatch(/only \d+ % of the intervals hold/);
});

test('a point is `coverage` at that value, for any number of workers', async () => {
  const options = { vary: fish(40, 80), repeats: 10 };
  const found = await sweep({ seed: 5 }, { ...options, workers: 1 });
  expect(await sweep({ seed: 5 }, { ...options, workers: 3 })).toEqual(found);
  const { summary, intervals } = await coverage({ seed: 5, fish: 80 }, { repeats: 10 });
  const own = intervals.filter(({ name }) => name === 'K');
  const widths = own.map(({ lower, upper }) => upper - lower).sort((a, b) => a - b);
  const [expected, row] = [summary.find(({ name }) => name === 'K'), rowsOf(found, 'K')[1]];
  expect([row.coverage, row.coverageSe, row.bias, row.width]).toEqual(
    [
      expected.coverage,
      expected.se,
      own.reduce((sum, { estimate, truth }) => sum + estimate - truth, 0) / 10,
      (widths[4] + widths[5]) / 2,
    ].map((value) => expect.closeTo(value, 10)),
  );
});

test('a cancelled sweep leaves the sweep of its finished repeats', async () => {
  const [controller, vary] = [new AbortController(), fish(40, 80)];
  const reports = [];
  const onProgress = (progress) => {
    reports.push(progress);
    if (progress.done === 7) controller.abort(new Error('Enough'));
  };
  await expect(sweep({}, { vary, repeats: 50, workers: 1, signal: controller.signal, onProgress })).rejects.toThrow(
    'Enough',
  );
  expect(reports.at(-1).partial()).toEqual(await sweep({}, { vary, repeats: 3 }));
});

test('open intervals leave no width, and refused samples count among them', async () => {
  const young = await sweep({ oldest: 4, K: 0.05, scatter: 0.02 }, { vary: fish(20), repeats: 10 });
  expect(rowsOf(young, 'Linf')[0].open).toBeGreaterThan(0.5);
  expect(rowsOf(young, 'Linf')[0].width).toBeNull();
  expect(young.warnings.map(({ code }) => code)).toContain('open-limit');

  const few = await sweep({ oldest: 3, mortality: 1 }, { vary: fish(10), repeats: 20 });
  const [{ refused, open, estimates }] = rowsOf(few, 'K');
  expect(refused).toBeGreaterThan(0);
  expect(open).toBeGreaterThanOrEqual(refused / 20);
  expect(estimates).toBeLessThanOrEqual(20 - refused);
  expect(few.warnings.map(({ code }) => code)).toContain('samples-refused');
});

test('years are pooled, every model meets the truth, and another form of the curve has its own', async () => {
  const cohorts = await sweep({ method: 'cohort', years: 6 }, { vary: fish(1000), repeats: 2 });
  expect(rowsOf(cohorts, 'asymptote')).toMatchObject([{ pooled: 5 }]);

  const spec = { models: ['I', 'IV'], draws: 200, warmup: 150 };
  const surveys = await sweep({ method: 'survey', rounding: 10 }, { vary: fish(1000), repeats: 1, spec });
  const [ignoring, right] = rowsOf(surveys, 'K');
  expect([ignoring.model, right.model]).toEqual(['I', 'IV']);
  expect(Math.abs(ignoring.bias)).toBeGreaterThan(3 * Math.abs(right.bias));

  const ogle = await sweep(
    {},
    { vary: { key: 'K', values: [0.2, 0.4] }, repeats: 1, spec: { form: 'ogle', fixed: { Lr: 300 } } },
  );
  for (const { value, truth } of rowsOf(ogle, 'tr'))
    expect(truth).toBeCloseTo(-0.8 - Math.log(1 - 300 / 560) / value, 4);
  expect(rowsOf(ogle, 'Lr')).toEqual([]);
});

test('bad input is refused by name, and a setting without effect is told', async () => {
  await expect(sweep({}, { vary: { key: 'fsh' } })).rejects.toThrow(/cannot vary "fsh"/);
  await expect(sweep({}, { vary: { key: 'K', values: [0.2, 9] } })).rejects.toThrow(/"K"/);
  await expect(sweep({}, { lines: { key: 'fish' } })).rejects.toThrow(/both/);
  await expect(sweep({}, { repeats: 1, spec: { intervl: 'wald' } })).rejects.toThrow(/intervl/);
  const idle = await sweep({}, { vary: { key: 'ti', values: [1, 2] }, repeats: 1 });
  expect(idle.warnings).toMatchObject([{ code: 'option-unused' }]);
  expect(() => sampleSize(idle, { name: 'K', within: 0.1 })).toThrow(/"ti"/);
});

test('the command line gives the library’s sweep, as JSON and as CSV, and answers from a file', async () => {
  const cwd = scratchFolder();
  const run = (line) => annuli(line.split(' '), { cwd });
  const { stdout } = run(
    'sweep --k 0.3 --vary fish=50,100 --lines fit.interval=wald,profile --fit-level 0.9 --repeats 3 --json --out out',
  );
  const lines = { key: 'fit.interval', values: ['wald', 'profile'] };
  const expected = await sweep({ K: 0.3 }, { vary: fish(50, 100), lines, repeats: 3, spec: { level: 0.9 } });
  expect(JSON.parse(stdout)).toEqual(expected);
  expect(readFileSync(join(cwd, 'out/summary.csv'), 'utf8').trim().split('\n')).toHaveLength(1 + 2 * 2 * 4);

  run('simulate --out stock');
  expect(run('sweep stock/simulated-curve.csv --errors cv --within K=5% --repeats 3').stdout).toMatch(
    /errors=cv.*About [\d,]+ aged fish give K within 5 %.*Widths at your own sample size/s,
  );
  expect(run('sweep --within K')).toMatchObject({ status: 2, stderr: expect.stringContaining('K=10%') });
});
