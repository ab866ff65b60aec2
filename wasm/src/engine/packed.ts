/** Tables as they leave the core (core/api/table.hpp): by column, in typed arrays. */
import type { Row, Value } from '../types.ts';

/** Its columns lie end to end, for each array costs more to pass than many values do. */
export interface PackedTable {
  rows: number;
  /** Of the columns, with a comma between. */
  names: string;
  kinds: Uint8Array;
  values: Float64Array;
  texts: string[];
}

export const namesIn = ({ names }: PackedTable): string[] => (names ? names.split(',') : []);

const [ABSENT, NULL, NUMBER, FLAG] = [0, 1, 2, 3];

export function valueAt({ rows, kinds, values, texts }: PackedTable, column: number, row: number): Value {
  const at = column * rows + row;
  const kind = kinds[at];
  if (kind === NUMBER) return values[at];
  if (kind === ABSENT || kind === NULL) return null;
  return kind === FLAG ? values[at] !== 0 : texts[values[at]];
}

/** `by` names the subset that the rows are of. */
export function unpack(table: PackedTable, by?: string): Row[] {
  const { rows, kinds } = table;
  const names = namesIn(table);
  const unpacked = new Array<Row>(rows);
  for (let index = 0; index < rows; index++) {
    const row: Row = by === undefined ? {} : { by };
    for (let column = 0; column < names.length; column++)
      if (kinds[column * rows + index] !== ABSENT) row[names[column]] = valueAt(table, column, index);
    unpacked[index] = row;
  }
  return unpacked;
}
