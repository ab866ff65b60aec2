/** The step from a table and a spec to the sample that enters the core. */
import type { Sample, SkippedRows } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { numberAt, spelling } from '../table/column.ts';
import { datrasColumn } from '../table/datras.ts';
import { rowOfLine } from '../table/inspect.ts';
import type { Column, Table } from '../table/table.ts';
import { lineList, quoted } from '../table/wording.ts';
import type { Role, Warning } from '../types.ts';
import { asAges } from './candidates.ts';
import { formFor } from './columns.ts';
import { checkMeans } from './counts.ts';
import { applyFilter } from './filter.ts';
import { checkLengthUnits } from './plausibility.ts';
import { followsFish } from './recognise.ts';
import { checkRepeats } from './repeats.ts';
import { checkedExclude, checkedFilter, checkedNames, requireColumn, requireRoles } from './request.ts';
import { checkPair } from './ring-rows.ts';
import { checkAgeUnit, checkSeasons } from './seasons.ts';
import { Selection } from './selection.ts';
import { describeSkipped } from './skipped.ts';
import { checkSpecies, checkSpeciesCodes, groupBy } from './species.ts';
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
  /** The rows that pass the filter. */
  rowsAsked: number;
  warnings: Finding[];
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
  return [{ code: 'exclude-unmatched', severity: 'caution', message }];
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

function refuseUncalculated(table: Table, columns: Column[], selection: Selection): void {
  for (const { name, uncalculated } of columns.filter((column) => column.uncalculated)) {
    const isUncalculated = new Set(uncalculated);
    const lines = selection.rows.map((row) => table.lines[row]).filter((line) => isUncalculated.has(line));
    if (lines.length === 0) continue;
    throw new Refusal(
      `The column ${quoted(name)} holds formulas that were never calculated, so the file has no values for them: ` +
        `${lineList([...new Set(lines)])}. Open the workbook in a spreadsheet program, recalculate it, and save it again.`,
    );
  }
}

/** `chosen` are the columns that the spec uses. */
function checkSheets(table: Table, chosen: Column[], takesGroup: boolean): Finding[] {
  const column = table.columns.find(({ name }) => name === table.sheetColumn);
  if (!column || chosen.includes(column)) return [];
  const message =
    'The fish of all the stacked sheets are fitted as one stock. If the sheets are different species or waters, ' +
    `filter on the column ${quoted(column.name)}${takesGroup ? ' or use it as a group' : ''}.`;
  return [{ code: 'sheets-pooled', severity: 'caution', message, fix: takesGroup ? groupBy(column) : undefined }];
}

/** Rows that the filter leaves out are not counted as skipped. A skipped row is counted once, for its first fault. */
export function prepareSample(asRead: Table, request: SampleRequest): PreparedSample {
  const form = formFor(asRead, request.roles, checkedNames(request.roles, request.columns));
  const { table } = form;
  const assignment = requireRoles(table, request.roles, form.named);
  const warnings = [...form.warnings, ...assignment.warnings];
  const { id, ...others } = assignment.columns;
  const isTagged = followsFish(request.roles);
  const used: Record<string, Column> = { ...(isTagged && { id }), ...others, age: asAges(others.age) };
  const { age, length, count, sd, group } = used;
  if (assignment.rings) warnings.push(...checkPair(assignment.rings, others.age, length));
  const predictors = [...new Set(request.extras)].map((key) => ({
    key,
    column: requireColumn(table, key, 'to predict by'),
  }));
  const filter = checkedFilter(table, request.filter);
  const filtered = filter.map(([column]) => column);
  const chosen = [...filtered, ...Object.values(used), ...predictors.map(({ column }) => column)];

  const selection = new Selection(table);
  // These go before the filter, whose column may hold another's value in such a row.
  for (const { lines, reason } of table.misaligned ?? []) selection.skipLines(lines, reason);
  refuseUncalculated(table, filtered, selection);
  warnings.push(...applyFilter(table, filter, selection), ...checkSpeciesCodes(table, filter));
  const rowsAsked = selection.rows.length;
  warnings.push(...excludeLines(asRead, checkedExclude(request.exclude), selection));
  if (table.datras) skipDatrasRows(table, selection);
  refuseUncalculated(table, chosen, selection);

  const roles = request.roles
    .filter(({ name }) => used[name])
    .map((role) => ({ key: role.name, column: used[role.name], reader: roleReader(table, role, used[role.name]) }));
  for (const { column, reader } of roles) selection.skipEntries(column, reader.fault);
  if (sd && count) {
    const lacksSd = (row: number) => numberAt(count, row) > 1 && !(numberAt(sd, row) >= 0);
    selection.skipRows(lacksSd, `have several fish but no value for ${sd.name}`);
  }
  const extras = predictors.map((extra) => ({ ...extra, reader: predictorReader(extra.column, selection, warnings) }));
  for (const { column, reader } of extras) selection.skipEntries(column, reader.fault);
  const { skipped } = selection;
  if (selection.rows.length === 0)
    throw new Refusal(['No row is left to fit.', ...skipped.map(describeSkipped)].join(' '));

  // A row that counts several fish has no one fish's id.
  const areSingleFish = !count?.numbers.some((value) => value > 1);
  const repeats =
    id && areSingleFish && !table.datras ? checkRepeats(table, selection, { id, age, length, group }, isTagged) : [];
  warnings.push(...repeats);

  const take = ({ key, column, reader }: (typeof roles)[number]) => ({
    key,
    name: column.name,
    ...reader.take(selection, warnings),
  });
  const sample = { lines: selection.lines(), roles: roles.map(take), extras: extras.map(take) };
  const takes = (role: string) => request.roles.some(({ name }) => name === role);
  const takesGroup = takes('group') && !group;
  warnings.push(
    ...checkSpecies(table, selection, sample, chosen, takesGroup),
    ...checkSheets(table, chosen, takesGroup),
    ...checkLengthUnits(age, length, selection, sample.lines),
    ...checkMeans(table.columns, selection, used, takes('sd')),
    ...(used.year ? checkSeasons(table, selection, request.filter ?? {}) : []),
    ...(used.year || request.roles.some(({ name, oneOf }) => oneOf === 'time' && used[name]) ? checkAgeUnit(age) : []),
  );

  // An id that only confirms each row as another fish is no part of the fit.
  const shown = id && (repeats.length > 0 || form.named.id) ? { ...used, id } : used;
  const columns = Object.fromEntries(Object.entries(shown).map(([role, { name }]) => [role, name]));
  const units = Object.fromEntries(roles.flatMap(({ key, column }) => (column.unit ? [[key, column.unit]] : [])));
  return { sample, columns, units, skipped, rowsAsked, warnings };
}
