/** A sheet of any kind of workbook, as the table reader sees it. */
import type { Cell } from '../column-builder.ts';

/** Stands in a cell whose formula has no stored value. It reads as missing. */
export const NO_RESULT = '#FORMULA';

export interface RowVisitor {
  /** Gets only the rows that hold something. */
  row(cells: Cell[], line: number, hidden: boolean): void;
  /** Gets each formula's stored value, which may be NO_RESULT. */
  formula?(column: number, line: number, value: Cell): void;
  /** Called now and then with the share of the sheet that is read. Returning false stops the reading. */
  proceed(share: number): boolean;
}

export interface Sheet {
  name: string;
  hidden: boolean;
  read(visitor: RowVisitor): void;
}

export interface Workbook {
  sheets: Sheet[];
  /** Whether the program that wrote it asked for all formulas to be calculated on opening, as one that cannot does. */
  awaitsCalculation: boolean;
}

function dateText(time: number): string {
  const iso = new Date(Math.round(time / 1000) * 1000).toISOString();
  return iso.endsWith('T00:00:00.000Z') ? iso.slice(0, 10) : `${iso.slice(0, 10)} ${iso.slice(11, 19)}`;
}

/** The time of serial number 0, in ms. */
export const dateOrigin = (countsFrom1904: boolean): number =>
  countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);

/** A number in a cell that is formatted as a date. */
export const serialDate = (value: number, origin: number): Cell =>
  value >= 0 && value < 2e6 ? dateText(origin + value * 86_400_000) : value;

/** Quoted text, escaped letters and [colours] aside, a date format has a day or a year; "m" may be minutes. */
export function isDateFormat(code: string): boolean {
  return /[dy]|mmm/i.test(code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, ''));
}
