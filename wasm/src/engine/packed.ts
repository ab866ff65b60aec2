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

/** With its series end to end, for a message costs more for each array than for each value. */
export interface FlatTable extends Pick<PackedTable, 'rows' | 'texts'>, Omit<Series, 'name'> {
  names: string[];
}

export function flattened({ rows, series, texts }: PackedTable): FlatTable {
  const [kinds, values] = [new Uint8Array(rows * series.length), new Float64Array(rows * series.length)];
  series.forEach((each, index) => {
    kinds.set(each.kinds, index * rows);
    values.set(each.values, index * rows);
  });
  return { rows, texts, names: series.map(({ name }) => name), kinds, values };
}

export const inSeries = ({ rows, texts, names, kinds, values }: FlatTable): PackedTable => ({
  rows,
  texts,
  series: names.map((name, index) => ({
    name,
    kinds: kinds.subarray(index * rows, (index + 1) * rows),
    values: values.subarray(index * rows, (index + 1) * rows),
  })),
});

const [ABSENT, NULL, NUMBER, FLAG] = [0, 1, 2, 3];

export function valueAt({ kinds, values }: Series, texts: string[], row: number): Value {
  const kind = kinds[row];
  if (kind === NUMBER) return values[row];
  if (kind === ABSENT || kind === NULL) return null;
  return kind === FLAG ? values[row] !== 0 : texts[values[row]];
}

/** `by` names the subset that the rows are of. */
export function unpack({ rows, series, texts }: PackedTable, by?: string): Row[] {
  const unpacked = new Array<Row>(rows);
  for (let index = 0; index < rows; index++) {
    const row: Row = by === undefined ? {} : { by };
    for (const each of series) if (each.kinds[index] !== ABSENT) row[each.name] = valueAt(each, texts, index);
    unpacked[index] = row;
  }
  return unpacked;
}
