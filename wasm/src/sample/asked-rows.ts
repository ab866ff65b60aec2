/** The rows that a spec asks for, before any is judged by its values. */
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { rowOfLine } from '../table/inspect.ts';
import type { Column, Table } from '../table/table.ts';
import { lineList, quoted } from '../table/wording.ts';
import type { Warning } from '../types.ts';
import { applyFilter, conditionsOf } from './filter.ts';
import type { Filter } from './filter-rule.ts';
import type { AskedRows, SampleRequest } from './prepared.ts';
import { checkedExclude, requireColumn } from './request.ts';
import { Selection, skipDatrasRows } from './selection.ts';
import { describeSkipped } from './skipped.ts';
import { checkSpeciesCodes, keepingApart } from './species.ts';

function checkExcluded(table: Table, lines: number[]): Warning[] {
  const tables = table.catches ? [table, table.catches.lengths] : [table];
  const isAbsent = (line: number) => tables.every((one) => rowOfLine(one, line) < 0);
  const absent = Float64Array.from(new Set(lines.filter(isAbsent))).sort();
  if (absent.length === 0) return [];
  const message = `The table has no row on ${lineList(absent)}, which "exclude" names. Check that the list is for this file.`;
  return [{ code: 'exclude-unmatched', severity: 'caution', message }];
}

export function refuseUncalculated(table: Table, columns: Column[], selection: Selection): void {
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
export function checkSheets(
  table: Table,
  selection: Selection,
  chosen: Column[],
  request: SampleRequest,
  takesGroup: boolean,
): Finding[] {
  const column = table.columns.find(({ name }) => name === table.sheetColumn);
  if (!column || chosen.includes(column) || selection.entries(column).entries.length < 2) return [];
  const { advice, fixes } = keepingApart(column, request, takesGroup);
  const message =
    `The fish of the stacked sheets, which the column ${quoted(column.name)} names, are fitted as one stock. If the ` +
    `sheets are different species or waters, ${advice}.`;
  return [{ code: 'sheets-pooled', severity: 'caution', message, ...fixes }];
}

/** The columns whose values the user has picked. A range or an exception may leave any mixture. */
export const pickedColumns = (table: Table, filter: Filter, { by = [] }: SampleRequest): Column[] => [
  ...filter.filter(([, rule]) => rule.in).map(([column]) => column),
  ...by.map((name) => requireColumn(table, name, 'for "by"')),
];

/** `table` is the form of `asRead` that the fit takes. */
export function askedRows(
  asRead: Table,
  table: Table,
  filter: Filter,
  exclude: unknown,
  warnings: Finding[],
): { asked: AskedRows; excluded: Set<number> } {
  const selection = new Selection(table);
  // These go before the filter, whose column may hold another's value in such a row.
  for (const { lines, reason } of table.misaligned ?? []) selection.skipLines(lines, reason);
  refuseUncalculated(
    table,
    filter.map(([column]) => column),
    selection,
  );
  warnings.push(...applyFilter(table, filter, selection), ...checkSpeciesCodes(table, filter));
  const excluded = checkedExclude(exclude);
  warnings.push(...checkExcluded(asRead, excluded));
  return { asked: { selection, conditions: conditionsOf(table, filter) }, excluded: new Set(excluded) };
}

/** Skips the rows that were asked for, but are no fish to fit whatever their values. */
export function skipExcluded(table: Table, selection: Selection, excluded: Set<number>): void {
  if (excluded.size > 0) selection.skipRows((row) => excluded.has(table.lines[row]), 'were excluded by you');
  if (table.datras) skipDatrasRows(table, selection);
}

export function refuseEmpty({ rows, skipped }: Selection): void {
  if (rows.length === 0) throw new Refusal(['No row is left to fit.', ...skipped.map(describeSkipped)].join(' '));
}
