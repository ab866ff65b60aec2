/** `annuli fit` and `annuli simulate`. Each returns what to print. */

import { basename } from 'node:path';
import { type AgedFile, readAgedFile } from '../aged-file.ts';
import { isAnalysis, openAnalysis } from '../analysis.ts';
import { tableToCsv, toCsv } from '../csv.ts';
import { fit } from '../fit.ts';
import { describeMethod } from '../methods.ts';
import { withOption } from '../options.ts';
import { readTable, type TableSource } from '../read.ts';
import { Refusal } from '../refusal.ts';
import { recogniseColumns } from '../sample/columns.ts';
import { findColumn } from '../sample/recognise.ts';
import { takesTags } from '../sample/tag-layout.ts';
import { simulate } from '../simulate.ts';
import { READ_OPTIONS, type ReadOptions, type Table } from '../table/table.ts';
import type { Role, Spec } from '../types.ts';
import { usualMethod } from '../usual-method.ts';
import { isAgedFlag, withAgedFile } from './aged-file.ts';
import { readData, readSpec, writeFolder } from './files.ts';
import { withFilters } from './filters.ts';
import { asList, asNumber, type Flag, flagName, last, optionOf, valueOfFlag, withFlag } from './flags.ts';
import { fitHelp, simulateHelp } from './help.ts';
import { summary } from './summary.ts';

const SHARED_FLAGS = ['method', 'spec', 'out', 'help'];

const has = (flags: Flag[], name: string): boolean => flags.some((flag) => flag.name === name);
const without = (flags: Flag[], names: string[]): Flag[] => flags.filter(({ name }) => !names.includes(name));

async function startingSpec(flags: Flag[], saved: Spec = {}): Promise<Spec> {
  const file = last(flags, 'spec');
  const spec = file === undefined ? saved : await readSpec(file);
  return { ...spec, method: last(flags, 'method') ?? spec.method };
}

/** Where none is named: `curve`, unless the table is of tags and has no age for it. */
async function methodFor(table: Table, spec: Spec, flags: Flag[]): Promise<string> {
  if (has(flags, 'aged')) return 'increment';
  if (last(flags, 'age') || spec.columns?.age || usualMethod(table) === 'curve') return 'curve';
  return recogniseColumns(table, (await describeMethod('curve')).roles).age ? 'curve' : 'increment';
}

async function openData(path: string): Promise<{ data: TableSource; read: ReadOptions; spec?: Spec; aged?: AgedFile }> {
  const data = await readData(path);
  if (await isAnalysis(new Blob([data.subarray(0, 64)]), path)) return openAnalysis(new Blob([data]));
  return { data, read: { name: path === '-' ? 'standard input' : basename(path) } };
}

/** The spec with a flag that picks a column, gives units or excludes lines; undefined for any other flag. */
function withSelection(spec: Spec, flag: Flag, roles: Role[]): Spec | undefined {
  if (flag.name === 'exclude') return { ...spec, exclude: asList(valueOfFlag(flag)).map(asNumber) as number[] };
  if (flag.name === 'units') return withFlag(spec, flag, [{ key: 'units', type: 'section', help: '' }]);
  const role = roles.find(({ name }) => flagName(name) === flag.name);
  return role && withOption(spec, ['columns', role.name], valueOfFlag(flag) || null);
}

/** A comma parts names, unless a column is called so. Repeats add columns. */
function columnsOf(flags: Flag[], table: Table): string | string[] | null {
  const names = flags.map(valueOfFlag).flatMap((text) => (findColumn(table, text) && text ? [text] : asList(text)));
  return names.length > 1 ? names : (names[0] ?? null);
}

/** What `annuli fit` fits: the data file's table, and the spec that the flags make. */
export async function tableAndSpec(positionals: string[], flags: Flag[]) {
  const opened = await openData(positionals[0]);
  let spec: Spec = await startingSpec(flags, opened.spec);
  const readFlags = flags.filter((flag) => optionOf(flag, READ_OPTIONS));
  const read = readFlags.reduce((all, flag) => withFlag(all, flag, READ_OPTIONS), opened.read as Spec);
  let table = await readTable(opened.data, read as ReadOptions);
  if (opened.aged && !has(flags, 'aged')) table = await readAgedFile(table, opened.aged);
  spec.method ??= await methodFor(table, spec, flags);
  const { roles, options, tables } = await describeMethod(spec.method);
  const [workers, out, aged] = ['workers', 'out', 'aged'].map((name) => last(flags, name));
  if (aged !== undefined && !takesTags(roles))
    throw new Refusal(`The flag --aged adds aged fish to tags, for the increment method, not ${spec.method}.`);
  for (const flag of without(flags, [...SHARED_FLAGS, 'json', 'workers', 'filter', 'by', 'aged'])) {
    if (readFlags.includes(flag) || (aged !== undefined && isAgedFlag(flag))) continue;
    spec = withSelection(spec, flag, roles) ?? withFlag(spec, flag, options);
  }

  if (aged !== undefined) ({ table, spec } = await withAgedFile(table, spec, aged, flags));
  spec = withFilters(spec, flags, table);
  const categories = roles.filter(({ kind }) => kind === 'category').map(({ name }) => ['columns', name]);
  for (const key of [['by'], ...categories]) {
    const own = flags.filter(({ name }) => name === flagName(key[key.length - 1]));
    if (own.length > 0) spec = withOption(spec, key, columnsOf(own, table));
  }
  return { table, spec, tables, workers, out, aged };
}

export async function fitCommand(positionals: string[], flags: Flag[]): Promise<string> {
  if (has(flags, 'help')) return `${fitHelp(await describeMethod((await startingSpec(flags)).method ?? 'curve'))}\n`;
  if (positionals.length !== 1) throw new Refusal('Name one data file, before the flags: annuli fit DATA [flags].');
  const { table, spec, tables, workers, out, aged } = await tableAndSpec(positionals, flags);
  const result = await fit(table, spec, { workers: workers === undefined ? undefined : Number(workers) });
  const json = (): string => `${JSON.stringify(result)}\n`;
  if (out !== undefined) {
    const tables = Object.entries({
      statistics: [result.statistics],
      warnings: result.warnings.map(({ by, code, message, severity, remedy }) => ({
        ...(result.tables.subsets && { by }),
        code,
        message,
        severity,
        remedy: JSON.stringify(remedy),
      })),
      ...result.tables,
    });
    const files = tables.map(([name, rows]) => [`${name}.csv`, toCsv(rows)]);
    await writeFolder(out, { 'result.json': json(), ...Object.fromEntries(files) }, [
      positionals[0],
      aged,
      last(flags, 'spec'),
    ]);
  }
  return has(flags, 'json')
    ? json()
    : `${summary(table.joined ? `${table.name} and ${table.joined.name}` : table.name, result, tables)}\n`;
}

export async function simulateCommand(positionals: string[], flags: Flag[]): Promise<string> {
  const given = await startingSpec(flags);
  const description = await describeMethod(given.method ?? 'curve');
  if (has(flags, 'help')) return `${simulateHelp(description)}\n`;
  if (positionals.length > 0) throw new Refusal(`annuli simulate takes only flags, not "${positionals[0]}".`);
  let settings: Spec = given;
  for (const flag of without(flags, SHARED_FLAGS)) settings = withFlag(settings, flag, description.settings);

  const table = await simulate(settings);
  const out = last(flags, 'out');
  if (out === undefined) return tableToCsv(table);
  const files = {
    [table.name]: tableToCsv(table),
    'truth.csv': toCsv(table.simulation.truth),
    'spec.json': `${JSON.stringify(table.simulation.spec, null, 2)}\n`,
  };
  await writeFolder(out, files, [last(flags, 'spec')]);
  return `Wrote ${Object.keys(files).join(', ')} to ${out}\n`;
}
