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
  /** Lines on which the cell is a formula that was never calculated. They stop only a fit that uses them. */
  uncalculated?: Uint32Array;
  /** Where it joins the labels of several columns, those columns. */
  parts?: Column[];
}

/** As a spec names it. */
export const nameInSpec = ({ name, parts }: Column): string | string[] => parts?.map((part) => part.name) ?? name;

/** The entry with the spaces that surround it in the file. */
export function rawSpelling(column: Column, entry: number): string {
  return column.text.slice(column.bounds[entry], column.bounds[entry + 1]);
}

export function spelling(column: Column, entry: number): string {
  return rawSpelling(column, entry).trim();
}

/** The entry as the user would see it in the file. */
export function entryText(column: Column, entry: number): string {
  return spelling(column, entry) || (column.kinds[entry] === NUMBER ? String(column.numbers[entry]) : '');
}

export function cellText(column: Column, row: number): string {
  return entryText(column, column.codes[row]);
}

/** NaN where the cell is no number. */
export const numberAt = ({ codes, numbers }: Column, row: number): number => numbers[codes[row]];

/** Works something out once for each column or table, which does not change after it is read. */
export function remembered<T, Of extends object = Column>(compute: (column: Of) => T): (column: Of) => T {
  const known = new WeakMap<Of, T>();
  return (column) => {
    if (!known.has(column)) known.set(column, compute(column));
    return known.get(column) as T;
  };
}

interface Memory {
  byObject?: WeakMap<object, Memory>;
  byValue?: Map<unknown, Memory>;
  answer?: [unknown];
}

/** The same for several arguments. The answer goes when any object among them does. */
export function rememberedFor<Args extends unknown[], T>(compute: (...args: Args) => T): (...args: Args) => T {
  const root: Memory = {};
  return (...args) => {
    let memory = root;
    for (const key of args as object[]) {
      if (Object(key) === key) memory.byObject ??= new WeakMap();
      else memory.byValue ??= new Map();
      const next = (Object(key) === key ? memory.byObject : memory.byValue) as WeakMap<object, Memory>;
      if (!next.has(key)) next.set(key, {});
      memory = next.get(key) as Memory;
    }
    memory.answer ??= [compute(...args)];
    return memory.answer[0] as T;
  };
}

/** How many rows hold each entry. Some entries have none. */
export const entryCounts = remembered(({ codes, kinds }) => {
  const counts = new Uint32Array(kinds.length);
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  return counts;
});

/** How many rows hold a number, and how many other text. */
export const tally = remembered((column) => {
  const counts = entryCounts(column);
  const byKind = [0, 0, 0, 0];
  for (let entry = 0; entry < counts.length; entry++) byKind[column.kinds[entry]] += counts[entry];
  return { numbers: byKind[NUMBER] + byKind[NUMBER_PLUS], texts: byKind[TEXT] };
});

export function isMostlyNumbers(column: Column): boolean {
  const { numbers, texts } = tally(column);
  return numbers > 0 && numbers >= texts;
}

/** The rows whose entry passes the test, which is run once for each entry. */
export function rowsWhere(column: Column, test: (entry: number) => boolean): number[] {
  const passes = column.kinds.map((_, entry) => Number(test(entry)));
  const rows: number[] = [];
  if (!passes.includes(1)) return rows;
  for (let row = 0; row < column.codes.length; row++) if (passes[column.codes[row]]) rows.push(row);
  return rows;
}
