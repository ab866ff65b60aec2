/** Finds the number of fish in each row and, where the rows are means, their standard deviation. */
import type { Finding } from '../remedy.ts';
import { type Column, entryCounts, isMostlyNumbers, numberAt, remembered, rememberedFor } from '../table/column.ts';
import { evenSample, isRunningNumber, median, rankCorrelation, rowsWithNumbers, shareOf } from '../table/evidence.ts';
import { anyOf, headerScore, plainName, saysBackCalculated, saysMean } from '../table/headers.ts';
import { quoted } from '../table/wording.ts';
import { byHeader, isReaderDifference } from './candidates.ts';
import type { Selection } from './selection.ts';

const VAGUE_COUNT = anyOf('n no nr nb num number numbers nombre numero qty');
const SAMPLE_SIZE = anyOf(
  'samplesize (n|no|num|number)(of)?(aged|obs|measured|sampled|samples) (count|n)(of)?(len(gth)?|[tfs]l) (len(gth)?|[tfs]l)(count|n)',
);

/** Counts of fish by age and length are whole, repeat, and are 1 more often than anything else. */
function looksLikeCounts(column: Column): boolean {
  const counts = entryCounts(column);
  let ones = 0;
  let runnerUp = 0;
  for (let entry = 0; entry < counts.length; entry++) {
    const value = column.numbers[entry];
    if (counts[entry] > 0 && value % 1 > 0) return false;
    if (value === 1) ones += counts[entry];
    else if (value >= 0) runnerUp = Math.max(runnerUp, counts[entry]);
  }
  return ones >= 3 && ones >= 1.25 * runnerUp;
}

/** A count of rings is the age, or mostly within one of it. */
function countsRings(column: Column, age: Column | undefined): boolean {
  const rows = age ? rowsWithNumbers(column, age) : [];
  const gap = (row: number) => Math.abs(numberAt(column, row) - numberAt(age as Column, row));
  return (
    rows.length >= 10 && shareOf(rows, (row) => gap(row) <= 1) >= 0.75 && rankCorrelation(column, age as Column) > 0.8
  );
}

/** The standard deviation of the lengths. `SD` also heads ICES subdivisions, and the spread of a weight further along. */
export const sdColumn = rememberedFor((columns: Column[], length: Column): Column | undefined => {
  const isSpread = (column: Column) => {
    const rows = rowsWithNumbers(column, length);
    const values = rows.map((row) => numberAt(column, row));
    const isMeasured = values.some((value) => value % 1 > 0) || (saysMean(length.name) && new Set(values).size > 1);
    return isMeasured && median(rows.map((row) => numberAt(column, row) / numberAt(length, row))) < 0.5;
  };
  const isOfLength = (column: Column) => {
    const between = columns.slice(columns.indexOf(length) + 1, Math.max(columns.indexOf(column), 0));
    if (/len|[tfs]l/i.test(column.name)) return true;
    // Left of a length that is not called a mean, it is more likely that of the age readings.
    if (columns.indexOf(column) < columns.indexOf(length) && !saysMean(length.name)) return false;
    return !between.some(({ name }) => saysMean(name) || /^(w|wt|wgt|weight|mass)$/.test(plainName(name)));
  };
  return byHeader(columns, 'sd').find(({ column }) => column !== length && isSpread(column) && isOfLength(column))
    ?.column;
});

interface CountContext {
  /** All of the table's. */
  columns: Column[];
  age?: Column;
  length?: Column;
  /** Whether the fit can have the spread within each row. */
  hasSd: boolean;
}

/** Taking a fish's number for a count would weight the fit wrongly and look right, so these headers need proof. */
export function recogniseCount(
  free: Column[],
  { columns, age, length, hasSd }: CountContext,
  warnings: Finding[],
): Column | undefined {
  const isSize = ({ name }: Column) => SAMPLE_SIZE.test(plainName(name));
  const numeric = free
    .filter(
      (column) => headerScore(column.name, 'count') > 0 || VAGUE_COUNT.test(plainName(column.name)) || isSize(column),
    )
    .filter((column) => column.uncalculated || (isMostlyNumbers(column) && !isReaderDifference(column, columns)));
  const plain = byHeader(numeric, 'count').map(({ column }) => column);
  const sure = plain.find((column) => !isRunningNumber(column) && !countsRings(column, age));
  if (sure) return sure;
  const possible = numeric.filter((column) => !plain.includes(column) && !isRunningNumber(column));
  if (hasSd) return possible.find(isSize) ?? possible[0];
  // Without their spread, means are best taken as one fish each; `means-without-sd` says so.
  if (length && saysMean(length.name)) return undefined;

  const likely = possible.find(
    (column) => !/^n[or]$/.test(plainName(column.name)) && !isSize(column) && looksLikeCounts(column),
  );
  if (likely) {
    const message = `The column ${quoted(likely.name)} was taken as the number of fish in each row. If it is something else, take each row as one fish.`;
    warnings.push({ code: 'column-chosen', severity: 'caution', message, fix: ONE_FISH_A_ROW });
    return likely;
  }
  const repeats = (column: Column) => entryCounts(column).some((count, entry) => entry > 0 && count > 1);
  const passedOver =
    plain[0] ?? possible.find((column) => repeats(column) || plainName(column.name) === 'n' || isSize(column));
  if (passedOver) {
    const message =
      `Each row was taken as one fish, because the column ${quoted(passedOver.name)} may only number them or count ` +
      'something else. If it says how many fish a row stands for, choose it as the column for count.';
    const fix = { label: `Count fish by ${passedOver.name}`, changes: { 'columns.count': passedOver.name } };
    warnings.push({ code: 'count-not-used', severity: 'caution', message, fix });
  }
  return undefined;
}

const ONE_FISH_A_ROW = { label: 'Take each row as one fish', changes: { 'columns.count': null } };

/** Whether every row is the only one of its age, year, group and season, and stands for several fish. */
function hasOneLengthAnAge(selection: Selection, count: Column, keys: Column[]): boolean {
  const rows = evenSample(selection.rows.length).map((index) => selection.rows[index]);
  const cells = new Set(rows.map((row) => keys.map(({ codes }) => codes[row]).join()));
  return rows.length >= 3 && cells.size === rows.length && median(rows.map((row) => numberAt(count, row))) > 1;
}

const isHeadedMean = remembered(({ name }) => saysMean(name));

/** `used` is by role. `takesSd` says whether the method has the role `sd`. */
export function checkMeans(
  columns: Column[],
  selection: Selection,
  used: Record<string, Column>,
  takesSd: boolean,
): Finding[] {
  const { length, count, sd, samplingWeight: _, weight: __, ...keys } = used;
  if (!length || sd) return [];
  const spread = sdColumn(columns, length);
  const areMeans =
    isHeadedMean(length) ||
    (count && (spread || saysBackCalculated(length.name) || hasOneLengthAnAge(selection, count, Object.values(keys))));
  if (!areMeans) return [];
  const opening = `The lengths in ${quoted(length.name)} look like means of several fish, but no standard deviation goes with them.`;
  const advice = takesSd
    ? 'Give the columns for count and sd (a standard error times the root of the count is an sd), or the lengths of single fish.'
    : 'This method needs the lengths of single fish; the curve method takes means with their standard deviations.';
  if (!count) {
    const message = `${opening} Each counts as one fish, however many it stands for, and the scatter is that of means. ${advice}`;
    return [{ code: 'means-without-sd', severity: takesSd ? 'caution' : 'serious', message }];
  }
  const message = `${opening} The fit takes all the fish of a row to have that very length, so its scatter and intervals can be many times too narrow. ${advice}`;
  const withSd = spread && { label: `Use ${spread.name} as their SD`, changes: { 'columns.sd': spread.name } };
  return [
    { code: 'means-without-sd', severity: 'serious', message, fix: takesSd ? (withSd ?? ONE_FISH_A_ROW) : undefined },
  ];
}
