/** With `by`, each subset is what a filter to it gives. Every table here is simulated. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  describeMethod,
  fit,
  gatheredWarnings,
  METHODS,
  openAnalysis,
  readTable,
  sampleOf,
  saveAnalysis,
  simulate,
  subsetEstimates,
  subsetSpec,
  tableFromColumns,
  tableToCsv,
  usualDesign,
  withAgedFish,
} from 'annuli';
import { describe, expect, test } from 'vitest';
import { departures } from './declared-support.ts';
import { annuli, columnsOf, root, scratchFolder } from './support.ts';

const tableOf = (columns, name = 'simulated') =>
  tableFromColumns(
    name,
    Object.entries(columns).map(([name, values]) => ({ name, values })),
  );

/** A simulated stock for each lake, with its ids and hauls numbered afresh. A cell of 0 is taken as blank. */
async function lakes(settings, names = ['A', 'B', 'C']) {
  const columns = { lake: [] };
  let spec = {};
  for (const [index, lake] of names.entries()) {
    const table = await simulate({ ...settings, seed: index + 1 });
    spec = table.simulation.spec;
    for (const [name, values] of Object.entries(columnsOf(table)))
      columns[name] = [...(columns[name] ?? []), ...values.map((value) => value || null)];
    columns.lake.push(...Array(table.rows).fill(lake));
  }
  return { columns, spec };
}

const rowsOf = (rows, wanted) => rows.filter(({ by }) => by === wanted).map(({ by: _, ...row }) => row);

async function expectAsFiltered(table, spec, expected) {
  const result = await fit(table, spec, { workers: 2 });
  if (expected) expect(result.tables.subsets.map(({ by }) => by)).toEqual(expected);
  for (const row of result.tables.subsets) {
    const alone = await fit(table, subsetSpec(spec, row)).catch((error) => error);
    if (row.reason) {
      expect(alone.message).toBe(row.reason);
      continue;
    }
    for (const name of Object.keys(alone.tables).filter((name) => name !== 'skipped'))
      expect(rowsOf(result.tables[name], row.by), `${name} of ${row.by}`).toEqual(alone.tables[name]);
    expect(row.n).toBe(alone.statistics.n);
  }
  return result;
}

const SHORT = { chains: 2, draws: 100, warmup: 100 };
const RUNS = {
  curve: [
    { fish: 80, groups: 2 },
    { interval: 'bootstrap', replicates: 30, predict: { lengths: [400] } },
  ],
  cohort: [{ fish: 900 }, {}],
  mixed: [{ fish: 60 }, {}],
  survey: [{ fish: 150 }, SHORT],
  partition: [{ fish: 200 }, SHORT],
  increment: [{ fish: 80, model: 'fabens' }, {}],
};

test.each(METHODS)('%s gives each subset what a filter would, with any number of workers', async (method) => {
  const { columns, spec: own } = await lakes({ method, ...RUNS[method][0] }, ['A', 'B']);
  const [table, spec] = [tableOf(columns), { ...own, ...RUNS[method][1], by: 'lake' }];
  const result = await expectAsFiltered(table, spec, ['A', 'B']);
  expect(result.statistics.subsetsFitted).toBe(2);
  expect(subsetEstimates(result.tables.subsets).map(({ name }) => name)).toContain('K');
  expect(departures(result, await describeMethod(method))).toEqual([]);
  expect(JSON.stringify((await fit(table, result.spec, { workers: 1 })).tables)).toBe(JSON.stringify(result.tables));
});

describe('a subset keeps its sampling design', () => {
  test('where the unaged fish have one column and lack another', async () => {
    const { columns, spec } = await lakes({ fish: 900, hauls: 12, agedPerBin: 4 }, ['A', 'B']);
    columns.sex = columns.age.map((age, row) => (age === null ? null : ['F', 'M'][row % 2]));
    columns.lake[columns.age.indexOf(null)] = null;
    const result = await expectAsFiltered(tableOf(columns), {
      ...spec,
      by: ['lake', 'sex'],
      exclude: [5],
      filter: { haul: { not: [3] } },
    });
    const [females, males] = result.tables.subsets;
    expect(females.measured).toBe(males.measured);
    expect(females.measured).toBeGreaterThan(3 * females.n);
    expect(result.warnings.filter(({ message }) => /no value for sex/.test(message))).toEqual([]);
  });

  const exchange = join(root, '../shared/data/datras-exchange-2010.zip');
  test.skipIf(!existsSync(exchange))('in a DATRAS exchange file, whose sole has two codes', async () => {
    const table = await readTable(readFileSync(exchange));
    const filter = { SpecCode: [164727, 173001, 173002, 164755] };
    const spec = { ...usualDesign(table), filter, interval: 'wald', by: ['SpecCode', 'Quarter'] };
    const { tables } = await expectAsFiltered(table, spec);
    expect([...new Set(tables.subsets.map((row) => `${row.SpecCode} ${row.speciesName}`))]).toEqual([
      '164727 saithe',
      '164755 bib',
      '173001 sole',
    ]);
    await expectAsFiltered(table, { ...spec, filter: { SpecCode: [164727] }, by: ['Sex'] });
  });
});

test('the aged fish of a second file are divided if they have the column, and else shared', async () => {
  const tags = tableOf((await lakes({ method: 'increment', fish: 60 }, ['A', 'B'])).columns, 'tags');
  const { columns } = await lakes({ fish: 30, Linf: 100, K: 0.25 }, ['A', 'B']);
  const spec = { method: 'increment', interval: 'wald', by: 'lake' };
  const own = await expectAsFiltered(withAgedFish(tags, tableOf(columns)), spec, ['A', 'B']);
  const shared = await expectAsFiltered(
    withAgedFish(tags, tableOf({ age: columns.age, length: columns.length })),
    spec,
  );
  expect([own, shared].map(({ tables }) => tables.subsets[0].aged)).toEqual([30, 60]);
  expect(shared.warnings.map(({ code }) => code)).toContain('filter-on-one-file');
});

test('a wide table is divided in its long form', async () => {
  const lines = ['X', 'Y'].flatMap((lake, shift) =>
    [0, 1, 2, 3, 4, 5].map((row) =>
      [
        lake,
        100 + 60 * row + 9 * shift,
        ...[0, 1, 2, 3, 4].map((age) => Math.max(0, 5 - 2 * Math.abs(row - 1.3 * age + 0.08 * age * age)) | 0),
      ].join(),
    ),
  );
  const result = await expectAsFiltered(
    await readTable(`Lake,Length,Age_1,Age_2,Age_3,Age_4,Age_5\n${lines.join('\n')}`),
    { by: 'Lake' },
  );
  expect(result.statistics.subsetsFitted).toBe(2);
});

describe('the result', async () => {
  const { columns } = await lakes({ fish: 60 }, ['Lake 10', 'Lake 2', 'Lake 3']);
  columns.lake.fill('Pond', 0, 2).fill(null, 2, 5);
  columns.K = columns.lake.map(() => 7);
  columns.sex = columns.lake.map((_, row) => ['F', 'M'][row % 2]);
  const table = tableOf(columns);

  test('lists what was not fitted, and the rows of no subset', async () => {
    const { tables, warnings, statistics, converged } = await expectAsFiltered(table, { by: ['lake', 'K'] }, [
      'Lake 2 / 7',
      'Lake 3 / 7',
      'Lake 10 / 7',
      'Pond / 7',
    ]);
    expect(statistics).toMatchObject({ n: 175, subsets: 4, subsetsFitted: 3 });
    expect(converged).toBe(true);
    const [{ estimate, se, lower, upper }] = tables.estimates;
    expect(tables.subsets[0]).toMatchObject({
      lake: 'Lake 2',
      'K*': '7',
      Linf: estimate,
      LinfSe: se,
      LinfLower: lower,
      LinfUpper: upper,
    });
    expect(tables.subsets[3]).toMatchObject({ n: 2, Linf: null, converged: null, warning: 'subset-not-fitted' });
    expect(warnings.find(({ code }) => code === 'subset-not-fitted').by).toBe('Pond / 7');
    expect(tables.skipped).toEqual([{ reason: 'have no value for lake', firstLine: 4, lastLine: 6 }]);
  });

  test('gives each group its columns, where any subset has the groups differ', async () => {
    const { tables } = await fit(table, { by: 'lake', columns: { group: 'sex' }, byGroup: ['Linf'], fixed: { t0: 0 } });
    expect(subsetEstimates(tables.subsets).map(({ estimate }) => estimate)).toEqual(['Linf (F)', 'Linf (M)', 'K']);
    expect(tables.subsets[0]).toMatchObject({ 'LinfUpper (M)': tables.estimates[1].upper, t0: 0 });
  });

  test('leaves a default that differs out of its spec, and says so', async () => {
    const young = tableOf({ ...columns, age: columns.age.map((age, row) => (row < 60 && age > 5 ? null : age)) });
    const { spec, warnings, tables } = await fit(young, { by: 'lake', form: 'francis' });
    expect(spec.referenceAges).toBeUndefined();
    expect(tables.subsets[2].referenceAges).toMatch(/, 5$/);
    const mended = await fit(young, { ...spec, ...warnings.find(({ code }) => code === 'defaults-differ').remedy });
    expect(mended.spec.referenceAges).toHaveLength(2);
  });

  test('is refused where nothing can be fitted, or the spec is wrong', async () => {
    await expect(fit(table, { by: 'age' })).rejects.toThrow(/^None of the \d+ subsets can be fitted.*1 distinct age/);
    await expect(fit(table, { by: 'river' })).rejects.toThrow(/no column "river" for "by"/);
    await expect(fit(table, { by: [3] })).rejects.toThrow(/"by" must be/);
    await expect(fit(table, { by: 'lake', levle: 1 })).rejects.toThrow(/levle/);
    await expect(sampleOf(table, await fit(table, { by: 'lake' }))).rejects.toThrow(/subsetSpec/);
    const many = Array.from({ length: 5001 }, (_, row) => row + 1);
    await expect(fit(tableOf({ age: many, length: many, lake: many }), { by: 'lake' })).rejects.toThrow(
      /limit of 5,000/,
    );
  });

  test('on the command line is a line a subset, and a saved analysis keeps it', async () => {
    const file = join(scratch, 'lakes.annuli');
    const spec = { by: ['lake'], filter: { age: { min: 2 } } };
    const saved = await saveAnalysis({ data: new Blob([tableToCsv(table)]), read: { name: 'lakes.csv' }, spec });
    expect((await openAnalysis(saved)).spec).toEqual(spec);
    writeFileSync(file, new Uint8Array(await saved.arrayBuffer()));
    expect(annuli(['fit', file]).stdout).toMatch(/\n {2}Lake 10 +\d+ +2-\d+ +[\d.]+ \(/);
    annuli(['fit', file, '--by', 'lake,sex', '--out', scratch]);
    expect(readFileSync(join(scratch, 'subsets.csv'), 'utf8')).toMatch(/^\uFEFFby,lake,sex,n,.*\r\nLake 2 \/ F,/);
  });
});

const scratch = scratchFolder();

test('a subset’s remedy fits it alone, and one that they share is offered for all', async () => {
  const { columns } = await lakes({ fish: 600, hauls: 15 }, ['A', 'B']);
  const table = tableOf(columns);
  const result = await fit(table, { by: 'lake' });
  const { remedy, otherRemedies } = result.warnings.findLast(({ code }) => code === 'looks-clustered');
  const alone = await fit(table, { ...result.spec, ...remedy });
  expect(alone.spec).toMatchObject({ filter: { lake: ['B'] }, columns: { cluster: 'haul' } });
  expect(alone.tables.subsets).toBeUndefined();
  const all = await fit(table, { ...result.spec, ...otherRemedies[0].remedy });
  expect(rowsOf(all.tables.estimates, 'B')).toEqual(alone.tables.estimates);
  expect(gatheredWarnings(result).filter(({ code }) => code === 'looks-clustered')).toMatchObject([
    { message: expect.stringMatching(/^In 2 subsets: A; B/), ...otherRemedies[0] },
  ]);
});

test('several species are offered apart, with their names', async () => {
  const { columns } = await lakes({ fish: 40 }, ['WAE', 'YEP']);
  const { lake: SpeciesCode, ...fish } = columns;
  const table = tableOf({
    ...fish,
    SpeciesCode,
    CommonName: SpeciesCode.map((code) => (code === 'WAE' ? 'Walleye' : 'Yellow perch')),
  });
  const pooled = await fit(table);
  const [{ remedy }] = pooled.warnings.find(({ code }) => code === 'several-species').otherRemedies;
  expect((await fit(table, { ...pooled.spec, ...remedy })).statistics).toMatchObject({ subsets: 2, species: 2 });
  expect((await fit(table, { by: 'SpeciesCode' })).tables.subsets.map((row) => row.speciesName)).toEqual([
    'Walleye',
    'Yellow perch',
  ]);
});

test('many subsets report progress, can be cancelled, and are brief', async () => {
  const columns = columnsOf(await simulate({ fish: 3000 }));
  const table = tableOf({ ...columns, lake: columns.age.map((_, row) => row % 100) });
  const done = [];
  const result = await fit(table, { by: 'lake' }, { workers: 3, onProgress: (progress) => done.push(progress.done) });
  expect([done[0], done.at(-1), done.length > 2]).toEqual([0, 100, true]);
  expect(JSON.stringify(await fit(table, { by: 'lake' }, { workers: 1 }))).toBe(JSON.stringify(result));
  const takesDetail = (await describeMethod('curve')).options.some(({ key }) => key === 'detail');
  expect(result.spec.detail).toBe(takesDetail ? 'brief' : undefined);

  const controller = new AbortController();
  const onProgress = ({ done }) => done > 0 && controller.abort(new Error('Enough.'));
  await expect(fit(table, { by: 'lake' }, { signal: controller.signal, onProgress })).rejects.toThrow('Enough.');
});

test('several columns make a group or an id', async () => {
  const { columns } = await lakes({ method: 'mixed', fish: 50, groups: 2 }, ['A', 'B']);
  const join = (a, b) => columns[a].map((value, row) => `${value} / ${columns[b][row]}`);
  const table = tableOf({ ...columns, both: join('lake', 'group'), fish: join('lake', 'id') });
  for (const method of ['curve', 'mixed']) {
    const listed = await fit(table, { method, columns: { group: ['lake', 'group'], id: ['lake', 'id'] } });
    const joined = await fit(table, { method, columns: { group: 'both', id: 'fish' } });
    expect(listed.tables.estimates).toEqual(joined.tables.estimates);
    expect(listed.spec.columns).toMatchObject({ group: ['lake', 'group'], id: ['lake', 'id'] });
    expect((await fit(table, listed.spec)).tables.estimates).toEqual(listed.tables.estimates);
  }
});
