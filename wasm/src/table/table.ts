/** A table as read: plain data that is cheap to send to a worker. */
import type { Warning } from '../types.ts';
import { type Column, MISSING, NUMBER, spelling, TEXT } from './column.ts';
import { ColumnBuilder } from './column-builder.ts';
import type { ReadOptions } from './options.ts';

export type { Column } from './column.ts';
export { checkSize, LIMITS, READ_OPTIONS, type ReadOptions } from './options.ts';

export interface Table {
  name: string;
  rows: number;
  /** Each row's line in the file, or its row in the sheet. They increase. */
  lines: Uint32Array;
  columns: Column[];
  warnings: Warning[];
  /** As given, with what was detected filled in. */
  options: ReadOptions;
  /** The sheets of a workbook, or the tables in a zip. */
  sheets?: string[];
  /** Set for an ICES DATRAS download, whose lengths have been turned into mm. */
  datras?: boolean;
}

export interface ColumnValues {
  name: string;
  unit?: string;
  values: ArrayLike<number | string | null>;
}

/** For simulators and programs. Rows are numbered from line 2, as in a file with a header. */
export function tableFromColumns(name: string, columns: ColumnValues[]): Table {
  const rows = columns[0]?.values.length ?? 0;
  const built = columns.map(({ name, unit, values }) => {
    const builder = new ColumnBuilder();
    for (let row = 0; row < rows; row++) builder.set(row, values[row] ?? '');
    const column = builder.finish(name, rows);
    column.kinds.forEach((kind, entry) => {
      if (kind !== TEXT) return;
      const text = spelling(column, entry);
      column.numbers[entry] = Number(text);
      if (['NA', '.'].includes(text)) column.kinds[entry] = MISSING;
      else if (Number.isFinite(column.numbers[entry])) column.kinds[entry] = NUMBER;
    });
    return unit ? { ...column, unit } : column;
  });
  const lines = new Uint32Array(rows).map((_, row) => row + 2);
  return { name, rows, lines, columns: built, warnings: [], options: { name } };
}
