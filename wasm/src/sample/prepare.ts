/** The step from a table and a spec to the sample that enters the core. */
import type { Sample, SampleColumn, SkippedRows } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import { entryText, MISSING, TEXT } from '../table/column.ts';
import type { Table } from '../table/table.ts';
import type { Role, Spec, Warning } from '../types.ts';
import { recogniseColumns } from './recognise.ts';

export interface SampleRequest {
  roles: Role[];
  /** Further columns that the method wants, such as predictors. */
  extras: string[];
  /** These three come from the user's spec as they are, and are checked here. */
  columns?: unknown;
  filter?: unknown;
  exclude?: unknown;
}

export interface PreparedSample {
  sample: Sample;
  /** Role to column name. */
  columns: Record<string, string>;
  /** Role to unit, where the header gives one. */
  units: Record<string, string>;
  skipped: SkippedRows[];
  warnings: Warning[];
}

export function prepareSample(table: Table, request: SampleRequest): PreparedSample {
  const columns = recogniseColumns(table, request.roles, request.columns as Spec['columns']);
  const find = (name: string) => {
    const column = table.columns.find((c) => c.name === name);
    if (!column) throw new Refusal(`The table has no column "${name}".`);
    return column;
  };
  let rows = Array.from(table.lines.keys());
  for (const [name, values] of Object.entries((request.filter as Spec['filter']) ?? {})) {
    const column = find(name);
    rows = rows.filter((row) => values.map(String).includes(entryText(column, column.codes[row])));
    if (rows.length === 0) throw new Refusal(`No row passes the filter on ${name}.`);
  }
  const skipped: SkippedRows[] = [];
  for (const { name, kinds, codes } of [...Object.values(columns), ...request.extras].map(find)) {
    const lines = Uint32Array.from(rows.filter((row) => kinds[codes[row]] === MISSING).map((row) => table.lines[row]));
    if (lines.length > 0) skipped.push({ reason: `have no value for ${name}`, lines });
    rows = rows.filter((row) => kinds[codes[row]] !== MISSING);
  }
  const take = (key: string, name: string, category: boolean): SampleColumn => {
    const column = find(name);
    if (!category) return { key, name, values: Float64Array.from(rows, (r) => column.numbers[column.codes[r]]), labels: [] };
    const texts = rows.map((row) => entryText(column, column.codes[row]));
    const labels = [...new Set(texts)].sort();
    const index = new Map(labels.map((label, i) => [label, i]));
    return { key, name, values: Float64Array.from(texts, (text) => index.get(text) ?? 0), labels };
  };
  const roles = request.roles.filter((role) => columns[role.name]);
  const sample = {
    lines: Uint32Array.from(rows, (row) => table.lines[row]),
    roles: roles.map((role) => take(role.name, columns[role.name], role.kind === 'category')),
    extras: request.extras.map((name) => take(name, name, find(name).kinds.includes(TEXT))),
  };
  return { sample, columns, units: {}, skipped, warnings: [] };
}
