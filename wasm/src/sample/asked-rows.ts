/** The rows that a spec asks for, before any is judged by its values. */
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { rowOfLine } from '../table/inspect.ts';
import type { Column, Table } from '../table/table.ts';
import { lineList, quoted } from '../table/wording.ts';
import type { Warning } from '../types.ts';
import { applyFilter } from './filter.ts';
import { checkedExclude, type FilterValue } from './request.ts';
import { Selection, skipDatrasRows } from './selection.ts';
import { describeSkipped } from './skipped.ts';
import { checkSpeciesCodes, groupBy } from './species.ts';

function excludeLines(table: Table, lines: number[], selection: Selection): Warning[] {
  if (lines.length === 0) return [];
  selection.skipLines(lines, 'were excluded by you');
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
export function checkSheets(table: Table, chosen: Column[], takesGroup: boolean): Finding[] {
  const column = table.columns.find(({ name }) => name === table.sheetColumn);
  if (!column || chosen.includes(column)) return [];
  const message =
    'The fish of all the stacked sheets are fitted as one stock. If the sheets are different species or waters, ' +
    `filter on the column ${quoted(column.name)}${takesGroup ? ' or use it as a group' : ''}.`;
  return [{ code: 'sheets-pooled', severity: 'caution', message, fix: takesGroup ? groupBy(column) : undefined }];
}

/** `table` is the form of `asRead` that the fit takes. `rowsAsked` is the number of rows that pass the filter. */
export function askedRows(
  asRead: Table,
  table: Table,
  filter: [Column, FilterValue[]][],
  exclude: unknown,
  warnings: Finding[],
): { selection: Selection; rowsAsked: number; excluded: number[] } {
  const selection = new Selection(table);
  // These go before the filter, whose column may hold another's value in such a row.
  for (const { lines, reason } of table.misaligned ?? []) selection.skipLines(lines, reason);
  refuseUncalculated(
    table,
    filter.map(([column]) => column),
    selection,
  );
  warnings.push(...applyFilter(table, filter, selection), ...checkSpeciesCodes(table, filter));
  const rowsAsked = selection.rows.length;
  const excluded = checkedExclude(exclude);
  warnings.push(...excludeLines(asRead, excluded, selection));
  if (table.datras) skipDatrasRows(table, selection);
  return { selection, rowsAsked, excluded };
}

export function refuseEmpty({ rows, skipped }: Selection): void {
  if (rows.length === 0) throw new Refusal(['No row is left to fit.', ...skipped.map(describeSkipped)].join(' '));
}
