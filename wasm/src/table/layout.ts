/** Finds the header among the first rows of a table, below any titles and above any row of units. */
import type { Cell } from './column-builder.ts';
import { measuresNamed, unitNamed } from './headers.ts';
import { isMissing, looksNumeric } from './numbers.ts';

export interface RawRow {
  cells: Cell[];
  line: number;
}

/** How many rows, empty ones aside, are looked at. */
export const HEAD_ROWS = 200;

export interface Layout {
  /** Index of the header among the rows, or -1. */
  header: number;
  /** Whether the row below the header continues it, with units or more words. */
  subheader: boolean;
  /** Index of the first row of data. */
  firstData: number;
}

type Kind = 'empty' | 'missing' | 'number' | 'text';

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || cell === '' || (typeof cell === 'string' && cell.trim() === '');
}

export function cellKind(cell: Cell): Kind {
  if (typeof cell === 'number') return 'number';
  const text = cell.trim();
  if (text === '') return 'empty';
  if (isMissing(text)) return 'missing';
  return looksNumeric(text) ? 'number' : 'text';
}

export function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

const countOf = (kinds: Kind[], kind: Kind) => kinds.filter((one) => one === kind).length;
const filled = (kinds: Kind[]) => kinds.length - countOf(kinds, 'empty');

/** What the data look like, judged from the rows that hold a number. */
function profile(rows: Kind[][]) {
  const data = rows.filter((row) => row.includes('number'));
  const width = Math.max(0, ...rows.map((row) => row.length));
  const columns = Array.from({ length: width }, (_, index) => data.map((row) => row[index] ?? 'empty'));
  return {
    numeric: columns.map((kinds) => countOf(kinds, 'number') >= Math.max(1, countOf(kinds, 'text'))),
    used: columns.map((kinds) => data.length === 0 || filled(kinds) > 0),
    usualFill: commonest(data.map(filled)),
  };
}

function isUnitsRow(cells: Cell[], numeric: boolean[]): boolean {
  const texts = cells.map((cell) => String(cell).trim()).filter((text, index) => numeric[index] && !isMissing(text));
  const units = texts.filter((text) => unitNamed(text) || /^[([].*[)\]]$/.test(text));
  return units.length > texts.length / 2 && measuresNamed(texts) === 0 && !texts.some(looksNumeric);
}

/** An empty corner and then 1, 2, 3 and so on, as over the ages of a key. */
function headsMatrix([corner, ...others]: Cell[]): boolean {
  const first = Number(others[0]);
  return (
    isBlank(corner) &&
    others.length >= 4 &&
    first <= 3 &&
    others.every((cell, index) => !isBlank(cell) && Number(cell) === first + index)
  );
}

/** `headerGiven` says that the first row is the header (true), or that there is none (false). */
export function findLayout(rows: RawRow[], headerGiven?: boolean): Layout {
  const kinds = rows.map(({ cells }) => cells.map(cellKind));
  const { numeric, used, usualFill } = profile(kinds);
  const inNumeric = (index: number) => kinds[index].filter((_, column) => numeric[column]);
  const isData = (index: number) =>
    index < rows.length &&
    inNumeric(index).includes('number') &&
    !inNumeric(index).includes('text') &&
    filled(kinds[index]) >= usualFill;

  const measures = rows.map(({ cells }, index) => (isData(index) ? 0 : measuresNamed(cells)));
  const score = (index: number) => {
    const row = kinds[index];
    const overNumbers = !numeric.includes(true) || inNumeric(index).includes('text');
    const wordy = measures[index] > 0 || countOf(row, 'text') > countOf(row, 'number');
    if (!overNumbers || !wordy || isUnitsRow(rows[index].cells, numeric)) return -Infinity;
    const overData = row.filter((kind, column) => kind !== 'empty' && used[column]).length;
    return overData - (filled(row) - overData) / 4 - countOf(row, 'number') + 2 * measures[index];
  };
  const bestHeader = () => {
    // Details such as "Year, 2012" above a table can pass for data, so one such row does not end the search.
    const named = measures.indexOf(2);
    const end = rows.findIndex((_, index) => index > named && isData(index) && (named >= 0 || isData(index + 1)));
    const scores = rows.slice(0, end < 0 ? undefined : end).map((_, index) => score(index));
    const best = Math.max(...scores);
    if (best === -Infinity) return -1;
    return numeric.includes(true) ? scores.lastIndexOf(best) : scores.indexOf(best);
  };

  const header =
    headerGiven === undefined ? (headsMatrix(rows[0]?.cells ?? []) ? 0 : bestHeader()) : headerGiven ? 0 : -1;
  const below = header + 1;
  const subheader =
    header >= 0 &&
    below < rows.length &&
    !kinds[below].includes('number') &&
    (isUnitsRow(rows[below].cells, numeric) || countOf(inNumeric(below), 'text') >= 2);
  // A lone line of words above numbers is a title, not the name of the first column.
  if (headerGiven === undefined && header >= 0 && filled(kinds[header]) === 1 && usualFill > 1 && !subheader) {
    return { header: -1, subheader, firstData: below };
  }
  return { header, subheader, firstData: below + Number(subheader) };
}
