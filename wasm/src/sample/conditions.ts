/**
 * What a filter or a subset asks of one column. Rows are sorted by it once, and the pieces are remembered, so that
 * thousands of subsets together read each row only a few times.
 */
import { type Column, MISSING, rememberedFor } from '../table/column.ts';

/** The class of the entries that no subset wants. */
export const UNWANTED = -1;
const NO_ROWS = new Uint32Array();

export interface Condition {
  column: Column;
  /** For each entry its class: of this column, or of its twin in DATRAS's catch records. It must be remembered. */
  classesOf(column: Column): Int32Array;
  wanted: number;
}

/** By class, in increasing order. The pieces are shared, and must not be changed. */
export const splitRows = rememberedFor((rows: Uint32Array, { codes }: Column, classes: Int32Array) => {
  const pieces = new Map<number, number[]>();
  for (let i = 0; i < rows.length; i++) {
    const own = classes[codes[rows[i]]];
    const piece = pieces.get(own);
    if (piece) piece.push(rows[i]);
    else pieces.set(own, [rows[i]]);
  }
  return new Map([...pieces].sort(([a], [b]) => a - b).map(([own, piece]) => [own, new Uint32Array(piece)]));
});

export const rowsMeeting = (rows: Uint32Array, { column, classesOf, wanted }: Condition): Uint32Array =>
  splitRows(rows, column, classesOf(column)).get(wanted) ?? NO_ROWS;

export const gapsIn = rememberedFor(
  (rows: Uint32Array, { kinds, codes }: Column): Uint32Array => rows.filter((row) => kinds[codes[row]] === MISSING),
);

/** In pieces, the rows that meet the condition or have no value in its column. */
export const rowsNotRuledOut = (rows: Uint32Array, condition: Condition): Uint32Array[] =>
  [
    rowsMeeting(rows, condition),
    gapsIn(rowsMeeting(rows, { ...condition, wanted: UNWANTED }), condition.column),
  ].filter(({ length }) => length > 0);
