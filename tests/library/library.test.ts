import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  compareWithTruth,
  coverage,
  describeMethod,
  fit,
  METHODS,
  openAnalysis,
  Refusal,
  readTable,
  saveAnalysis,
  simulate,
} from 'annuli';
import { expect, test } from 'vitest';
import { root } from './support.ts';

const LONG = { interval: 'bootstrap', resample: 'cases', replicates: 100_000 };

test.each(METHODS)('%s: the filled spec gives the same result again', async (method) => {
  const table = await simulate({ method });
  const result = await fit(table, table.simulation.spec);
  expect(result).toMatchObject({
    format: 1,
    method,
    converged: true,
    spec: {
      method,
      level: 0.95,
      columns: method === 'increment' ? { releaseLength: 'releaseLength' } : { age: 'age' },
    },
  });
  expect(await fit(table, result.spec)).toEqual(result);
  expect(compareWithTruth(table.simulation.truth, result).filter(({ estimate }) => estimate === null)).toEqual([]);
});

test.each(METHODS)('%s: the manual names every option and setting', async (method) => {
  const { options, settings } = await describeMethod(method);
  const manual = ['reference.md', 'sampling.md', 'designs.md', `methods/${method}.md`]
    .map((page) => readFileSync(join(root, 'docs', page), 'utf8'))
    .join();
  const names = [...options, ...settings].map(({ key }) => key.split('.').at(-1));
  expect(names.filter((name) => !new RegExp(`[\`".{ ]${name}[\`".,:}]`).test(manual))).toEqual([]);
});

test('bad input rejects with a Refusal that names it', async () => {
  const table = await simulate();
  for (const [spec, named] of [
    [{ replicats: 10 }, 'replicats'],
    [{ method: 'curves' }, 'curves'],
    [{ level: Number.NaN }, 'level'],
    [{ columns: { length: 'Size' } }, 'Size'],
    [{ units: { length: 3 } }, 'units'],
  ]) {
    const error = await fit(table, spec).catch((error) => error);
    expect(error).toBeInstanceOf(Refusal);
    expect(error.message).toContain(named);
  }
  await expect(readTable('')).rejects.toThrow(/empty/);
  await expect(fit(table, {}, { workers: 0 })).rejects.toThrow(/workers/);
});

test('progress rises to its total', async () => {
  const reports = [];
  await fit(await simulate(), { interval: 'bootstrap' }, { onProgress: (progress) => reports.push(progress) });
  const done = reports.filter(({ label }) => label === 'Bootstrap').map((progress) => progress.done / progress.total);
  expect(done).toEqual(done.toSorted((a, b) => a - b));
  expect([done[0], done.at(-1)]).toEqual([0, 1]);
});

test('a signal stops a fit, and the pool goes on', async () => {
  const table = await simulate({ fish: 3000 });
  const controller = new AbortController();
  const onProgress = ({ label, done }) => label === 'Bootstrap' && done > 3 && controller.abort();
  await expect(fit(table, LONG, { signal: controller.signal, onProgress, workers: 2 })).rejects.toMatchObject({
    name: 'AbortError',
  });
  await expect(fit(table, {}, { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
  expect((await fit(table)).statistics.n).toBe(3000);
});

test('many fits at once each get their own result', async () => {
  const sizes = Array.from({ length: 20 }, (_, index) => 30 + index);
  const results = await Promise.all(sizes.map(async (fish) => fit(await simulate({ fish }))));
  expect(results.map(({ statistics }) => statistics.n)).toEqual(sizes);
});

test('skipped and excluded lines are listed as runs', async () => {
  const table = await readTable('age,length\n1,100\n2,\n3,\n2,180\n3,230\n4,999\n4,262\n5,275\n');
  const { tables, statistics } = await fit(table, { exclude: [7] });
  expect(statistics.n).toBe(5);
  expect(tables.skipped.map(({ firstLine, lastLine }) => [firstLine, lastLine]).sort()).toEqual([
    [3, 4],
    [7, 7],
  ]);
});

test('half of 50 % intervals hold the truth', async () => {
  const { summary, level } = await coverage({ fish: 60 }, { repeats: 200, spec: { level: 0.5, interval: 'wald' } });
  expect(level).toBe(0.5);
  expect(summary).toHaveLength(4);
  for (const row of summary) expect(Math.abs(row.coverage - 0.5)).toBeLessThan(3.5 * row.se);
});

test('an analysis saved in format 1 opens to the result that it had', async () => {
  const { data, read, spec } = await openAnalysis(
    new Blob([readFileSync(join(root, 'tests/fixtures/simulated-format-1.annuli'))]),
  );
  const { statistics, tables } = await fit(await readTable(data, read), spec);
  expect(statistics).toMatchObject({ n: 58, byGroup: 'Linf' });
  // From nls() in R, on the same rows.
  expect(statistics.rss).toBeCloseTo(37786.2057, 2);
  expect(tables.ageAtLength).toHaveLength(2);
});

test('a damaged analysis, or one from a later version, says so', async () => {
  const saved = await (await saveAnalysis({ data: new Blob(['age,length\n1,100\n']), read: {}, spec: {} })).text();
  const open = (text) => openAnalysis(new Blob([text]));
  expect(await (await open(saved)).data.text()).toBe('age,length\n1,100\n');
  await expect(open(saved.slice(0, -3))).rejects.toThrow(/damaged.*bytes/);
  await expect(open(saved.replace('1,100', '1,700'))).rejects.toThrow(/damaged.*changed/);
  await expect(open(saved.slice(0, 30))).rejects.toThrow(/damaged.*first line/);
  await expect(open(saved.replace('"format":1', '"format":3'))).rejects.toThrow(/later version/);
});

test('an analysis without a second file is written in format 1, byte for byte', async () => {
  const bytes = readFileSync(join(root, 'tests/fixtures/simulated-format-1.annuli'));
  const saved = await saveAnalysis(await openAnalysis(new Blob([bytes])));
  const unversioned = (text) => text.replace(/"version":"[^"]*"/, '');
  expect(unversioned(await saved.text())).toBe(unversioned(bytes.toString()));
});

test('a second file is saved in format 2, and checked like the first', async () => {
  const aged = { data: new Blob(['A,B\n1,100\n']), read: { name: 'aged.csv' }, columns: { age: 'A', length: 'B' } };
  const saved = await (await saveAnalysis({ data: new Blob(['L1,L2,dt\n']), read: {}, spec: {}, aged })).text();
  const open = (text) => openAnalysis(new Blob([text]));
  expect(saved).toContain('"format":2');
  const opened = await open(saved);
  expect([await opened.data.text(), await opened.aged.data.text()]).toEqual(['L1,L2,dt\n', 'A,B\n1,100\n']);
  expect(opened.aged).toMatchObject({ read: aged.read, columns: aged.columns });
  await expect(open(saved.slice(0, -3))).rejects.toThrow(/damaged.*bytes/);
  await expect(open(saved.replace('1,100', '1,700'))).rejects.toThrow(/damaged.*changed/);
});
