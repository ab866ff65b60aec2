/**
 * A column stores each different cell once, as an entry, and for each row the number of its entry. Ages, lengths and
 * labels repeat, so a cell is parsed once however often it occurs, and a table clones as a few typed arrays.
 */
import type { Question } from '../refusal.ts';

export const TEXT = 0;
export const MISSING = 1;
export const NUMBER = 2;
/** A number with a plus sign after it, as in an age of `3+`. */
export const NUMBER_PLUS = 3;

export interface Column {
  /** The header, made unique within its table. */
  name: string;
  unit?: string;
  /** For each row, its entry. */
  codes: Uint8Array | Uint16Array | Uint32Array;
  /** The entries' spellings, end to end. An entry that came as a number, as from a workbook, has none. */
  text: string;
  /** Entry i is spelled from `bounds[i]` up to `bounds[i + 1]`. */
  bounds: Uint32Array;
  /** For each entry: TEXT, MISSING, NUMBER or NUMBER_PLUS. */
  kinds: Uint8Array;
  /** For each entry, its value, or NaN. */
  numbers: Float64Array;
  /** Why `numbers` cannot be trusted. It stops only a fit that uses them. */
  doubt?: { message: string; question?: Question };
}

export function spelling(column: Column, entry: number): string {
  return column.text.slice(column.bounds[entry], column.bounds[entry + 1]);
}

/** The entry as the user would see it in the file. */
export function entryText(column: Column, entry: number): string {
  return spelling(column, entry) || (column.kinds[entry] === NUMBER ? String(column.numbers[entry]) : '');
}

/** How many rows hold each entry. Some may have none. */
export function entryCounts(column: Column): Uint32Array {
  const counts = new Uint32Array(column.kinds.length);
  const { codes } = column;
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  return counts;
}
