/** Tables as they leave the core (core/api/table.hpp): by column, in typed arrays. */
import type { Row, Value } from '../types.ts';

export interface Series {
  name: string;
  kinds: Uint8Array;
  values: Float64Array;
}

export interface PackedTable {
  rows: number;
  series: Series[];
  texts: string[];
}

const [ABSENT, NULL, NUMBER, FLAG] = [0, 1, 2, 3];

export function valueAt({ kinds, values }: Series, texts: string[], row: number): Value {
  const kind = kinds[row];
  if (kind === NUMBER) return values[row];
  if (kind === ABSENT || kind === NULL) return null;
  return kind === FLAG ? values[row] !== 0 : texts[values[row]];
}

export function unpack({ rows, series, texts }: PackedTable): Row[] {
  const unpacked = new Array<Row>(rows);
  for (let index = 0; index < rows; index++) {
    const row: Row = {};
    for (const each of series) if (each.kinds[index] !== ABSENT) row[each.name] = valueAt(each, texts, index);
    unpacked[index] = row;
  }
  return unpacked;
}
