/** Quick looks at a table, for the page's main thread. */
import { cellText, entryCounts, entryText, MISSING, tally } from './column.ts';
import { groupsOf } from './labels.ts';
import type { Table } from './table.ts';

export interface DistinctValues {
  /** How many different values the column has, missing ones aside. */
  total: number;
  values: { label: string; rows: number }[];
}

/** Sorting and merging more different cells than this would stall the page. */
const MOST_SORTED = 20_000;

/**
 * At most `most` of the column's values, each of which can stand in the spec's `filter`. They are in natural order,
 * or for a column of many thousands in the order of the file.
 */
export function distinctValues(table: Table, columnName: string, most: number): DistinctValues {
  const column = table.columns.find(({ name }) => name === columnName);
  if (!column) return { total: 0, values: [] };
  const counts = entryCounts(column);
  if (counts.length <= MOST_SORTED) {
    const { labels, labelOf } = groupsOf(column);
    const values = labels.map((label) => ({ label, rows: 0 }));
    labelOf.forEach((label, entry) => {
      if (label >= 0) values[label].rows += counts[entry];
    });
    return { total: values.length, values: values.slice(0, most) };
  }
  const distinct: DistinctValues = { total: 0, values: [] };
  for (let entry = 0; entry < counts.length; entry++) {
    if (counts[entry] === 0 || column.kinds[entry] === MISSING) continue;
    if (distinct.total++ < most) distinct.values.push({ label: entryText(column, entry), rows: counts[entry] });
  }
  return distinct;
}

export function previewRows(table: Table, rowIndices: number[]): string[][] {
  return rowIndices.map((row) => table.columns.map((column) => cellText(column, row)));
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

/** Whether the column's values are numbers, allowing for a few slips of the pen. */
export function isNumeric(table: Table, columnName: string): boolean {
  const column = table.columns.find(({ name }) => name === columnName);
  return column !== undefined && tally(column).numbers > 4 * tally(column).texts;
}
