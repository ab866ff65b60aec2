/** A table as read: plain data that is cheap to send to a worker. */
import type { SkippedRows } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import type { Warning } from '../types.ts';
import type { Column } from './column.ts';
import { columnOf } from './column-builder.ts';
import { parseColumns } from './numbers.ts';
import type { ReadOptions } from './options.ts';

export type { Column } from './column.ts';
export { checkSize, LIMITS, READ_OPTIONS, type ReadOptions } from './options.ts';

export interface Table {
  name: string;
  rows: number;
  /** Each row's line in the file, or its row in the sheet. They increase, but for a long form, which repeats them. */
  lines: Uint32Array;
  columns: Column[];
  warnings: Warning[];
  /** As given, with what was detected filled in. */
  options: ReadOptions;
  /** The sheets of a workbook, or the tables in a zip. */
  sheets?: string[];
  /** Lines whose cells do not line up with the header. They are in the table, and every fit skips them. */
  misaligned?: SkippedRows[];
  /** Set for an ICES DATRAS download, whose lengths have been turned into mm. */
  datras?: boolean;
  /** Where several sheets were stacked, the column that names each row's. */
  sheetColumn?: string;
  /** In a DATRAS download, the column that the reader adds to name each row's haul. */
  haulColumn?: string;
  /** The other records of a DATRAS exchange file. */
  catches?: Catches;
  /** Of HL records, the lines whose length code is unknown. */
  unknownLengths?: Uint32Array;
  /** Set where the aged fish of a second file follow the table's own rows. */
  joined?: Joined;
}

export interface Joined {
  /** The second file's. */
  name: string;
  /** What was added to its lines. */
  offset: number;
  /** By role, the columns of its ages, its lengths and any count. */
  roles: Record<string, string>;
  /** The columns that one file lacks. */
  onlyInFirst: string[];
  onlyInSecond: string[];
}

export interface Catches {
  /** HH. */
  hauls: Table;
  /** HL. */
  lengths: Table;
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
    if (values.length !== rows) throw new Refusal(`The column "${name}" has ${values.length} values, not ${rows}.`);
    return columnOf(name, values, unit);
  });
  parseColumns(built, 'point');
  const lines = new Uint32Array(rows).map((_, row) => row + 2);
  return { name, rows, lines, columns: built, warnings: [], options: { name } };
}
