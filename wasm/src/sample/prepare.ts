/** The step from a table and a spec to the sample that enters the core. */
import type { Sample, SkippedRows } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import { spelling } from '../table/column.ts';
import { datrasColumn } from '../table/datras.ts';
import { rowOfLine } from '../table/inspect.ts';
import type { Column, Table } from '../table/table.ts';
import { lineList } from '../table/wording.ts';
import type { Role, Warning } from '../types.ts';
import { applyFilter } from './filter.ts';
import { checkLengthUnits } from './plausibility.ts';
import { checkedExclude, checkedFilter, checkedNames, requireColumn, requireRoles } from './request.ts';
import { checkSeasons } from './seasons.ts';
import { Selection } from './selection.ts';
import { describeSkipped } from './skipped.ts';
import { checkSpecies } from './species.ts';
import { type ColumnReader, categoryReader, dateReader, numberReader, predictorReader } from './values.ts';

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

function roleReader(table: Table, role: Role, column: Column): ColumnReader {
  if (role.kind === 'category') return categoryReader(column, role.name === 'id');
  return role.kind === 'date' ? dateReader(table, column) : numberReader(column, role.name);
}

function excludeLines(table: Table, lines: number[], selection: Selection): Warning[] {
  if (lines.length === 0) return [];
  selection.skipLines(lines, 'were excluded by you');
  const absent = Float64Array.from(new Set(lines.filter((line) => rowOfLine(table, line) < 0))).sort();
  if (absent.length === 0) return [];
  const message = `The table has no row on ${lineList(absent)}, which "exclude" names. Check that the list is for this file.`;
  return [{ code: 'exclude-unmatched', message }];
}

function skipDatrasRows(table: Table, selection: Selection): void {
  const record = datrasColumn(table, 'record');
  const plusGroup = datrasColumn(table, 'plusGroup');
  const otherRecord = 'belong to DATRAS records other than CA';
  const minimumAge = 'belong to a plus group, whose age is only a minimum';
  if (record)
    selection.skipEntries(record, (entry) => (/^H[HL]$/i.test(spelling(record, entry)) ? otherRecord : undefined));
  if (plusGroup)
    selection.skipEntries(plusGroup, (entry) => (spelling(plusGroup, entry).endsWith('+') ? minimumAge : undefined));
}

/** Rows that the filter leaves out are not counted as skipped. A skipped row is counted once, for its first fault. */
export function prepareSample(table: Table, request: SampleRequest): PreparedSample {
  const warnings: Warning[] = [];
  const named = checkedNames(table, request.roles, request.columns);
  const assigned = [...requireRoles(table, request.roles, named, warnings)];
  const predictors = [...new Set(request.extras)].map((key) => ({
    key,
    column: requireColumn(table, key, 'to predict by'),
  }));
  const filter = checkedFilter(table, request.filter);

  const selection = new Selection(table);
  // These go before the filter, whose column may hold another's value in such a row.
  for (const { lines, reason } of table.misaligned ?? []) selection.skipLines(lines, reason);
  warnings.push(...applyFilter(table, filter, selection));
  warnings.push(...excludeLines(table, checkedExclude(request.exclude), selection));
  if (table.datras) skipDatrasRows(table, selection);

  const roles = assigned.map(([role, column]) => ({ key: role.name, column, reader: roleReader(table, role, column) }));
  for (const { column, reader } of roles) selection.skipEntries(column, reader.fault);
  const extras = predictors.map((extra) => ({ ...extra, reader: predictorReader(extra.column, selection, warnings) }));
  for (const { column, reader } of extras) selection.skipEntries(column, reader.fault);
  const { skipped } = selection;
  if (selection.rows.length === 0)
    throw new Refusal(['No row is left to fit.', ...skipped.map(describeSkipped)].join(' '));

  const take = ({ key, column, reader }: (typeof roles)[number]) => ({
    key,
    name: column.name,
    ...reader.take(selection, warnings),
  });
  const sample = { lines: selection.lines(), roles: roles.map(take), extras: extras.map(take) };
  const chosen = [...filter.map(([column]) => column), ...[...roles, ...extras].map(({ column }) => column)];
  warnings.push(...checkSpecies(table, selection, sample, chosen));
  const [age, length] = ['age', 'length'].map((role) => roles.find(({ key }) => key === role)?.column);
  if (age && length) warnings.push(...checkLengthUnits(age, length, selection, sample.lines));

  if (roles.some(({ key }) => key === 'year')) warnings.push(...checkSeasons(table, selection));

  const columns = Object.fromEntries(roles.map(({ key, column }) => [key, column.name]));
  const units = Object.fromEntries(roles.flatMap(({ key, column }) => (column.unit ? [[key, column.unit]] : [])));
  return { sample, columns, units, skipped, warnings };
}
