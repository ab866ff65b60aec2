/** Which columns could be the age or the length, by their headers and by their values. */
import {
  type Column,
  entryCounts,
  isMostlyNumbers,
  NUMBER,
  NUMBER_PLUS,
  numberAt,
  remembered,
  spelling,
  TEXT,
  tally,
} from '../table/column.ts';
import { rankCorrelation, rowsWithNumbers } from '../table/evidence.ts';
import { headerScore, LOOSE_MATCH, saysConsensus } from '../table/headers.ts';

/** Above every header's own score. */
const CONSENSUS_SCORE = 20;
/** Even among old fish, age and length have this rank correlation. */
const LEAST_CORRELATION = 0.3;
const OLDEST = 250;
/** Of a very wide table, only so many columns are compared in pairs. */
const MOST_COMPARED = 60;

const AGE_LABEL = /^(?:age[\s_.:-]*(\d+(?:\.\d+)?)(\+?)|(\d+(?:\.\d+)?)(\+?)\s*(?:y|yrs?|years?)\.?|yoy)$/i;

/** The column with labels such as `age-1`, `3 yr` and `YOY` read as numbers. */
export const asAges = remembered((column): Column => {
  if (!/age|y/i.test(column.text)) return column;
  const [kinds, numbers] = [column.kinds.slice(), column.numbers.slice()];
  kinds.forEach((kind, entry) => {
    const label = kind === TEXT && AGE_LABEL.exec(spelling(column, entry));
    if (!label) return;
    numbers[entry] = Number(label[1] ?? label[3] ?? 0);
    kinds[entry] = label[2] || label[4] ? NUMBER_PLUS : NUMBER;
  });
  return { ...column, kinds, numbers };
});

/** Whether it is one reading less another, with or without the sign: small beside both, and often 0. */
export function isReaderDifference(column: Column, columns: Column[]): boolean {
  const others = columns.filter((other) => other !== column && isMostlyNumbers(other)).slice(0, MOST_COMPARED);
  const rows = rowsWithNumbers(column);
  const total = (one: Column) => rows.reduce((sum, row) => sum + (numberAt(one, row) || 0), 0);
  if (rows.length < 5 || total(column) === 0) return false;
  const readings = others.filter((other) => total(other) > 2 * total(column) && total(other) < OLDEST * rows.length);
  const isGap = (first: Column, second: Column) => {
    const gaps = (row: number) => Math.abs(numberAt(first, row) - numberAt(second, row));
    return (
      rows.every((row) => !(Math.abs(gaps(row) - numberAt(column, row)) > 1e-9)) && rows.some((row) => gaps(row) > 0)
    );
  };
  return readings.some((first, index) => readings.slice(0, index).some((second) => isGap(first, second)));
}

/** Whether the values alone could be ages of fish of these lengths. A flag has too few different ones. */
export function looksLikeAges(column: Column, length: Column): boolean {
  const ages = asAges(column);
  const counts = entryCounts(ages);
  const values = ages.numbers.filter((value, entry) => counts[entry] > 0 && value >= 0);
  if (column === length || !isMostlyNumbers(ages) || values.length < 3) return false;
  return values.filter((value) => value > OLDEST).length <= 1 && rankCorrelation(ages, length) > LEAST_CORRELATION;
}

export interface Candidate {
  column: Column;
  score: number;
  /** The rows that hold a value. */
  filled: number;
}

export function byHeader(columns: Column[], role: string, takesText = false): Candidate[] {
  return columns
    .map((column) => ({ column, score: headerScore(column.name, role) }))
    .filter(({ score }) => score > 0)
    .map(({ column, score }) => {
      const { numbers, texts } = tally(role === 'age' ? asAges(column) : column);
      return { column, score, filled: Math.max(numbers + (takesText ? texts : 0), column.uncalculated?.length ?? 0) };
    })
    .sort((a, b) => b.score - a.score);
}

/** The first that is at least half as full as the fullest. */
export const bestOf = (candidates: Candidate[]): Candidate | undefined =>
  candidates.find(({ filled }) => candidates.every((other) => filled >= other.filled / 2));

/** A consensus comes first. A difference between readers is out, and so is a column that follows length far less than another. */
export function ageCandidates(columns: Column[], length: Column | undefined): Candidate[] {
  const agreed = columns.filter((column) => saysConsensus(column.name) && length && looksLikeAges(column, length));
  const all = [
    ...agreed.map((column) => ({ column, score: CONSENSUS_SCORE, filled: tally(asAges(column)).numbers })),
    ...byHeader(columns, 'age').filter(({ column }) => !agreed.includes(column)),
  ].filter(({ column, score }) => score > LOOSE_MATCH || !isReaderDifference(column, columns));
  if (all.length < 2 || !length) return all;
  const follows = all.map(({ column }) => rankCorrelation(asAges(column), length));
  const closest = Math.max(...follows);
  return all.filter(
    ({ column }, index) => closest < 2 * LEAST_CORRELATION || follows[index] > closest / 3 || column.uncalculated,
  );
}
