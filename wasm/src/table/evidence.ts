/** Quick statistics of columns, by which their meaning is judged. They look at an even sample of the rows. */
import { type Column, numberAt, remembered } from './column.ts';

const MOST_LOOKED_AT = 1000;

/** Indices from 0 to below `count`. */
export function evenSample(count: number): number[] {
  const size = Math.min(count, MOST_LOOKED_AT);
  return Array.from({ length: size }, (_, index) => Math.floor((index * count) / size));
}

/** NaN of none. */
export const shareOf = <T>(items: T[], test: (item: T) => boolean): number => items.filter(test).length / items.length;

/** Of those that are numbers; NaN of none. */
export function median(values: number[]): number {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return sorted[sorted.length >> 1] ?? Number.NaN;
}

/** The means of the pairs [x, y], and their sums of squares and products about those. */
export function moments(pairs: number[][]): Record<'meanX' | 'meanY' | 'xx' | 'xy' | 'yy', number> {
  const [meanX, meanY] = [0, 1].map((side) => pairs.reduce((sum, pair) => sum + pair[side], 0) / pairs.length);
  let [xx, xy, yy] = [0, 0, 0];
  for (const [x, y] of pairs) {
    xx += (x - meanX) ** 2;
    xy += (x - meanX) * (y - meanY);
    yy += (y - meanY) ** 2;
  }
  return { meanX, meanY, xx, xy, yy };
}

/** Pearson's, of the pairs [x, y]; 0 where either does not vary. */
export function correlation(pairs: number[][]): number {
  const { xx, xy, yy } = moments(pairs);
  return xy / Math.sqrt(xx * yy) || 0;
}

/** Ties share their middle rank. */
function ranks(values: number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  const spans = new Map<number, number[]>();
  sorted.forEach((value, rank) => {
    spans.set(value, [spans.get(value)?.[0] ?? rank, rank]);
  });
  return values.map((value) => (spans.get(value) as number[]).reduce((first, last) => (first + last) / 2));
}

/** The rows that hold a number of at least 0 in every one of the columns, or an even sample of them. */
export function rowsWithNumbers(...columns: Column[]): number[] {
  const { length } = columns[0].codes;
  const isFilled = (row: number): boolean => columns.every((column) => numberAt(column, row) >= 0);
  const some = evenSample(length).filter(isFilled);
  if (some.length >= MOST_LOOKED_AT / 2) return some;
  // Ages may be given for only a few of a great many fish.
  const rows: number[] = [];
  const step = Math.ceil(length / (50 * MOST_LOOKED_AT));
  for (let row = 0; row < length; row += step) if (isFilled(row)) rows.push(row);
  return evenSample(rows.length).map((index) => rows[index]);
}

/** Spearman's, which a few wild values do not move. */
export function rankCorrelation(first: Column, second: Column): number {
  const rows = rowsWithNumbers(first, second);
  const [xs, ys] = [first, second].map((column) => ranks(rows.map((row) => numberAt(column, row))));
  return correlation(xs.map((x, index) => [x, ys[index]]));
}

/** Whether the values mostly go up by one from row to row, as fish numbered within each haul do. */
export const isRunningNumber = remembered(({ codes, numbers }): boolean => {
  let changes = 0;
  let ones = 0;
  for (let row = 1; row < Math.min(codes.length, 5000); row++) {
    const step = numbers[codes[row]] - numbers[codes[row - 1]];
    if (step) changes++;
    if (step === 1) ones++;
  }
  return ones >= 4 && ones >= 0.7 * changes;
});
