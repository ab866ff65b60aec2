/** Small programs, compiled against the built types as a user's are. A line under `@ts-expect-error` must not compile. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'annuli-types-'));
mkdirSync(join(folder, 'node_modules'));
symlinkSync(root, join(folder, 'node_modules/annuli'), 'junction');
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const OPENING = `import { fit, simulate, compareWithTruth, sampleOf, toCsv, withOption } from 'annuli';
import type { Result, Row, RowOf, Spec, SpecOf, Table, Value } from 'annuli';
declare const table: Table;
declare const anyName: string;`;

function expectToCompile(program) {
  writeFileSync(join(folder, 'main.mts'), `${OPENING}\n${program}`);
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
  const tsc = join(root, 'node_modules/.bin/tsc');
  const { stdout, status } = spawnSync(tsc, [...flags, 'main.mts'], { cwd: folder, encoding: 'utf8' });
  expect(stdout).toBe('');
  expect(status).toBe(0);
}

test('a limit is a number that may be missing', () =>
  expectToCompile(`
    const { lower } = (await fit(table)).tables.estimates[0];
    const limit: number | null | undefined = lower;
    // @ts-expect-error
    const text: string = lower;
    // @ts-expect-error
    const certain: number = lower;
    const name: RowOf<'curve', 'estimates'>['name'] = 'Linf';
  `));

test('a cohort spec gives the tables of cohort', () =>
  expectToCompile(`
    const spec = { method: 'cohort', asymptote: 'constant' } satisfies SpecOf<'cohort'>;
    for (const { tables, statistics } of [await fit(table, spec), await fit(table, { method: 'cohort' })]) {
      const year: number = tables.asymptotes[0].year;
      const years: number = statistics.years;
      // @ts-expect-error
      const age: number = tables.bands[0].age;
    }
  `));

test('a misspelt option and a wrong choice are rejected', () =>
  expectToCompile(`
    ({ form: 'ogle', fixed: { Lr: 432 }, predict: { ages: [3] } }) satisfies SpecOf<'curve'>;
    // @ts-expect-error
    ({ from: 'ogle' }) satisfies SpecOf<'curve'>;
    // @ts-expect-error
    ({ form: 'ogel' }) satisfies SpecOf<'curve'>;
    // @ts-expect-error
    ({ predict: { age: [3] } }) satisfies SpecOf<'curve'>;
    // @ts-expect-error
    ({ columns: { lenght: 'TL' } }) satisfies SpecOf<'curve'>;
  `));

test('programs that use only the loose types compile', () =>
  expectToCompile(`
    const spec: Spec = { method: anyName, anything: [1], [anyName]: 2 };
    const loose = await fit(table, withOption(spec, 'predict.ages', [3]));
    const result = await fit(table, { columns: { group: 'Sex' }, predict: { lengths: [430] } });
    const cells: (Value | undefined)[] = [
      loose.tables[anyName][0][anyName],
      result.tables[anyName][0][anyName],
      result.tables.estimates[0][anyName],
      result.tables.ageAtLength[0].estimate,
      result.statistics[anyName],
    ];
    const option: unknown = result.spec[anyName];
    const column: string | null | undefined = result.spec.columns?.[anyName];
    const rows: Row[] = result.tables.estimates;
    const results: Result[] = [
      await fit(table),
      await fit(table, { method: 'cohort' }),
      await fit(table, { method: 'mixed' }),
      await fit(table, { method: 'survey' }),
      await fit(table, { method: 'partition' }),
      await fit(table, { method: anyName, interval: anyName }),
      await fit(table, { ...result.spec, ...result.warnings[0].remedy }),
    ];
    const fish = await simulate({ fish: 50 });
    toCsv(compareWithTruth(fish.simulation.truth, await fit(fish, fish.simulation.spec)));
    await sampleOf(table, result);
    for (const each of Object.values(result.tables)) toCsv(each);
  `));

test('subsets, ranges and lists of columns have types, and filters still read as lists', () =>
  expectToCompile(`
    const spec = { by: ['Lake'], filter: { Age: { min: 1 } }, columns: { group: ['a', 'b'] } } satisfies SpecOf<'curve'>;
    const { statistics, tables } = await fit(table, spec);
    const fitted: number = statistics.subsetsFitted;
    const reason: string | null = tables.subsets[0].reason;
    const by: string | undefined = tables.estimates[0].by;
    // @ts-expect-error
    const sigma: number = statistics.sigma;
    (await fit(table)).spec.filter?.Year.map((year) => String(year));
  `));

test('a spec of unknown method gives no method’s types', () =>
  expectToCompile(`
    const spec = JSON.parse('{"method": "cohort"}');
    const { tables } = await fit(table, spec);
    // @ts-expect-error
    const fitted: number = tables.fish[0].fitted;
  `));
