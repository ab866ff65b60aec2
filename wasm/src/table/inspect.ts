/** Quick looks at a table, for the page's main thread. */
import { entryCounts, entryText, MISSING, TEXT } from './column.ts';
import type { Table } from './table.ts';

export interface DistinctValues {
  /** How many different values the column has, missing ones aside. */
  total: number;
  values: { label: string; rows: number }[];
}

/** At most `most` of the column's values, in natural order. Each label can stand in the spec's `filter`. */
export function distinctValues(table: Table, columnName: string, most: number): DistinctValues {
  const column = table.columns.find(({ name }) => name === columnName);
  if (!column) return { total: 0, values: [] };
  const values = Array.from(entryCounts(column), (rows, entry) => ({ label: entryText(column, entry), rows })).filter(
    ({ rows }, entry) => rows > 0 && column.kinds[entry] !== MISSING,
  );
  return { total: values.length, values: values.slice(0, most) };
}

export function previewRows(table: Table, rowIndices: number[]): string[][] {
  return rowIndices.map((row) => table.columns.map((column) => entryText(column, column.codes[row])));
}

/** The row that starts on this line of the file, or -1. */
export function rowOfLine({ lines }: Table, line: number): number {
  let low = 0;
  let high = lines.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (lines[middle] < line) low = middle + 1;
    else high = middle;
  }
  return lines[low] === line ? low : -1;
}

export function isNumeric(table: Table, columnName: string): boolean {
  return table.columns.some(({ name, kinds }) => name === columnName && !kinds.includes(TEXT));
}
