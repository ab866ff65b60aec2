/** `annuli fit` and `annuli simulate`. Each returns what to print. */
import { basename } from 'node:path';
import { isAnalysis, openAnalysis } from '../analysis.ts';
import { tableToCsv, toCsv } from '../csv.ts';
import { fit } from '../fit.ts';
import { describeMethod } from '../methods.ts';
import { withOption } from '../options.ts';
import { readTable, type TableSource } from '../read.ts';
import { Refusal } from '../refusal.ts';
import { findColumn } from '../sample/recognise.ts';
import { simulate } from '../simulate.ts';
import { distinctValues } from '../table/inspect.ts';
import { READ_OPTIONS, type ReadOptions, type Table } from '../table/table.ts';
import type { Role, Spec } from '../types.ts';
import { readData, readSpec, writeFolder } from './files.ts';
import { asList, asNumber, type Flag, flagName, optionOf, valueOfFlag, withFlag } from './flags.ts';
import { fitHelp, simulateHelp } from './help.ts';
import { summary } from './summary.ts';

const SHARED_FLAGS = ['method', 'spec', 'out', 'help'];

const has = (flags: Flag[], name: string): boolean => flags.some((flag) => flag.name === name);
const without = (flags: Flag[], names: string[]): Flag[] => flags.filter(({ name }) => !names.includes(name));

function last(flags: Flag[], name: string): string | undefined {
  const flag = flags.findLast((each) => each.name === name);
  return flag && valueOfFlag(flag);
}

async function startingSpec(flags: Flag[], saved: Spec = {}): Promise<Spec & { method: string }> {
  const file = last(flags, 'spec');
  const spec = file === undefined ? saved : await readSpec(file);
  return { ...spec, method: last(flags, 'method') ?? spec.method ?? 'curve' };
}

async function openData(path: string): Promise<{ data: TableSource; read: ReadOptions; spec?: Spec }> {
  const data = await readData(path);
  if (await isAnalysis(new Blob([data.subarray(0, 64)]), path)) return openAnalysis(new Blob([data]));
  return { data, read: { name: path === '-' ? 'standard input' : basename(path) } };
}

/** The spec with a flag that picks a column or excludes lines; undefined for any other flag. */
function withSelection(spec: Spec, flag: Flag, roles: Role[]): Spec | undefined {
  if (flag.name === 'exclude') return { ...spec, exclude: asList(valueOfFlag(flag)).map(asNumber) as number[] };
  const role = roles.find(({ name }) => flagName(name) === flag.name);
  return role && withOption(spec, ['columns', role.name], valueOfFlag(flag) || null);
}

/** A comma parts values, unless the column holds the text whole, as in "2,5" or "North, upper". Repeats add values. */
function filtersOf(flags: Flag[], table: Table): Map<string, string[]> {
  const filters = new Map<string, string[]>();
  const alike = (a: string, b: string): boolean => a.trim().toLowerCase() === b.trim().toLowerCase();
  for (const flag of flags.filter(({ name }) => name === 'filter')) {
    const [, column, text] = /^([^=]+)=(.*)$/s.exec(valueOfFlag(flag)) ?? [];
    if (column === undefined) throw new Refusal(`The flag --filter takes COLUMN=VALUE, not "${flag.value}".`);
    const header = table.columns.find(({ name }) => alike(name, column))?.name ?? column;
    const isWhole =
      text.includes(',') && distinctValues(table, header, table.rows).values.some(({ label }) => alike(label, text));
    filters.set(column, [...(filters.get(column) ?? []), ...(isWhole ? [text] : asList(text))]);
  }
  return filters;
}

/** A comma parts names, unless a column is called so. Repeats add columns. */
function clusterOf(flags: Flag[], table: Table): string | string[] | null {
  const names = flags.map(valueOfFlag).flatMap((text) => (findColumn(table, text) && text ? [text] : asList(text)));
  return names.length > 1 ? names : (names[0] ?? null);
}

export async function fitCommand(positionals: string[], flags: Flag[]): Promise<string> {
  if (has(flags, 'help')) return `${fitHelp(await describeMethod((await startingSpec(flags)).method))}\n`;
  if (positionals.length !== 1) throw new Refusal('Name one data file, before the flags: annuli fit DATA [flags].');
  const opened = await openData(positionals[0]);
  let spec: Spec = await startingSpec(flags, opened.spec);
  let read = opened.read as Spec;
  const { roles, options, tables } = await describeMethod(String(spec.method));
  for (const flag of without(flags, [...SHARED_FLAGS, 'json', 'workers', 'filter'])) {
    if (optionOf(flag, READ_OPTIONS)) read = withFlag(read, flag, READ_OPTIONS);
    else spec = withSelection(spec, flag, roles) ?? withFlag(spec, flag, options);
  }

  const [workers, out] = [last(flags, 'workers'), last(flags, 'out')];
  const table = await readTable(opened.data, read as ReadOptions);
  for (const [column, values] of filtersOf(flags, table)) spec = withOption(spec, ['filter', column], values);
  const clusters = flags.filter(({ name }) => name === 'cluster');
  if (clusters.length > 0) spec = withOption(spec, ['columns', 'cluster'], clusterOf(clusters, table));
  const result = await fit(table, spec, { workers: workers === undefined ? undefined : Number(workers) });
  const json = (): string => `${JSON.stringify(result)}\n`;
  if (out !== undefined) {
    const tables = Object.entries({
      statistics: [result.statistics],
      warnings: result.warnings.map(({ code, message, severity, remedy }) => ({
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
      last(flags, 'spec'),
    ]);
  }
  return has(flags, 'json') ? json() : `${summary(table.name, result, tables)}\n`;
}

export async function simulateCommand(positionals: string[], flags: Flag[]): Promise<string> {
  const given = await startingSpec(flags);
  const description = await describeMethod(given.method);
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
