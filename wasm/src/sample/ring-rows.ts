/**
 * Tables with a row for each ring. Some of their columns describe the ring and change within a fish; others describe
 * its capture and do not. An age and a length belong together only if they are of one kind.
 */
import type { Finding } from '../remedy.ts';
import { type Column, entryCounts, isMostlyNumbers, MISSING, numberAt, remembered, spelling } from '../table/column.ts';
import { evenSample, rowsWithNumbers, shareOf } from '../table/evidence.ts';
import { anyOf, plainName, saysBackCalculated } from '../table/headers.ts';
import { quoted } from '../table/wording.ts';
import { asAges, byHeader } from './candidates.ts';

export interface Measures {
  age?: Column;
  length?: Column;
}

interface Kind {
  ages: Column[];
  lengths: Column[];
}

export interface RingRows {
  ring: Kind;
  capture: Kind;
}

const RING_NUMBER = anyOf('(ring|annulus|annuli|anu|ann|increment|inc|band)(no|nr|num|number)?');

/** A spreadsheet makes all long tags alike, as 9.85E+14. */
export const isRoundedTag = (id: Column, entry: number): boolean =>
  id.numbers[entry] >= 1e11 && /^\d([.,]\d{1,8})?E\+\d+$/i.test(spelling(id, entry));

export const hasId = (id: Column, entry: number): boolean =>
  id.kinds[entry] !== MISSING && !(id.numbers[entry] < 0) && !isRoundedTag(id, entry);

export const hasRepeats = remembered((id) => entryCounts(id).some((rows, entry) => rows > 1 && hasId(id, entry)));

/**
 * A sample of pairs of rows of one fish; none if few rows repeat an id. Where a fish's rows stand together only
 * neighbours are paired, for its number may be used again in another year.
 */
const pairsOfRows = remembered((id): number[][] => {
  if (!hasRepeats(id)) return [];
  const lastRow = new Int32Array(id.kinds.length).fill(-1);
  const earlier = Int32Array.from(id.codes, (entry, row) => {
    const before = hasId(id, entry) ? lastRow[entry] : -1;
    lastRow[entry] = row;
    return before;
  });
  const repeats = earlier.map((_, row) => row).filter((row) => earlier[row] >= 0);
  const neighbours = repeats.filter((row) => earlier[row] === row - 1);
  const rows = neighbours.length >= 0.3 * repeats.length ? neighbours : repeats;
  if (rows.length < Math.max(2, 0.1 * id.codes.length)) return [];
  return evenSample(rows.length).map((index) => [earlier[rows[index]], rows[index]]);
});

/** The columns whose headers allow them to number the rings. */
export const ringNumbers = (columns: Column[]): Column[] => [
  ...new Set([
    ...byHeader(columns, 'age').map(({ column }) => column),
    ...columns.filter(({ name }) => RING_NUMBER.test(plainName(name))),
  ]),
];

/** Whether most fish have the column's least value. Two readings of a fish can differ by one too, but start anywhere. */
function startsAlike(column: Column, id: Column): boolean {
  const counts = entryCounts(column);
  const least = column.numbers.reduce(
    (low, value, entry) => (counts[entry] > 0 && value > 0 ? Math.min(low, value) : low),
    Infinity,
  );
  const first = counts.reduce((sum, rows, entry) => sum + (column.numbers[entry] === least ? rows : 0), 0);
  return 2 * first >= entryCounts(id).filter((rows) => rows > 0).length;
}

/** Undefined unless the table has a row a ring, with columns of both kinds. Those `named` count whatever their headers. */
export function ringRows(columns: Column[], id: Column | undefined, named: Measures): RingRows | undefined {
  const pairs = id ? pairsOfRows(id) : [];
  if (!id || pairs.length === 0) return undefined;
  const steps = (column: Column) =>
    pairs
      .map(([first, second]) => Math.abs(numberAt(column, second) - numberAt(column, first)))
      .filter((step) => step >= 0);
  const shareEqual = (column: Column) => shareOf(steps(asAges(column)), (step) => step === 0);
  const isConstant = (column: Column) => shareEqual(column) >= 0.9;
  const countsRings = (column: Column) =>
    shareOf(steps(asAges(column)), (step) => step === 1) >= 0.8 && startsAlike(asAges(column), id);

  const [ages, lengths] = (['age', 'length'] as const).map((role) => [
    ...new Set([...byHeader(columns, role).map(({ column }) => column), ...(named[role] ? [named[role]] : [])]),
  ]);
  const ring = {
    ages: [...new Set([...ages, ...ringNumbers(columns)])].filter(countsRings),
    lengths: lengths.filter((column) => shareEqual(column) <= 0.5),
  };
  const capture = { ages: ages.filter(isConstant), lengths: lengths.filter(isConstant) };
  const [ringAge] = ring.ages.map(asAges);
  if (!ringAge)
    return capture.ages.length > 0 && ring.lengths.some(({ name }) => saysBackCalculated(name))
      ? { ring, capture }
      : undefined;

  // Whatever its header, the age at capture is the number of the fish's last ring, or one more.
  const isLastRing = (column: Column) => {
    const rows = rowsWithNumbers(column, ringAge);
    const oldest = (one: Column) => Math.max(...rows.map((row) => numberAt(one, row)));
    return (
      shareOf(rows, (row) => numberAt(column, row) >= numberAt(ringAge, row)) >= 0.98 &&
      oldest(column) <= oldest(ringAge) + 1
    );
  };
  if (capture.ages.length === 0) {
    capture.ages = columns.filter(
      (column) => column !== id && isMostlyNumbers(column) && isConstant(column) && isLastRing(column),
    );
  }
  return capture.ages.length + capture.lengths.length > 0 ? { ring, capture } : undefined;
}

const kindOf = ({ ring, capture }: RingRows, column?: Column): Kind | undefined =>
  column && [ring, capture].find(({ ages, lengths }) => ages.includes(column) || lengths.includes(column));

const isWhole = ({ ages, lengths }: Kind): boolean => ages.length > 0 && lengths.length > 0;

/**
 * The age and the length to fit, given those that the user `named` and those `guessed` from the headers alone. A method
 * that `followsFish` takes the rings. What has no partner is left out.
 */
export function pairedMeasures(rows: RingRows, named: Measures, guessed: Measures, followsFish: boolean): Measures {
  const both = { age: named.age ?? guessed.age, length: named.length ?? guessed.length };
  const [ageKind, lengthKind] = [kindOf(rows, both.age), kindOf(rows, both.length)];
  const asked = named.age ?? named.length;
  if (asked && !kindOf(rows, asked)) return both;
  const preferred = [
    ...(followsFish ? [rows.ring] : []),
    ...(ageKind && ageKind === lengthKind ? [ageKind] : []),
    rows.capture,
    rows.ring,
  ];
  const kind = kindOf(rows, asked) ?? preferred.find(isWhole);
  if (!kind) return { length: both.length };
  return {
    age: named.age ?? (ageKind === kind ? both.age : kind.ages[0]),
    length: named.length ?? (lengthKind === kind ? both.length : kind.lengths[0]),
  };
}

/** "a row for each ring: ... changes within a fish, and ... does not" */
export function describeRingRows({ ring, capture }: RingRows): string {
  const [changing, constant] = [ring, capture].map(({ ages, lengths }) =>
    [...ages, ...lengths].map(({ name }) => quoted(name)).join(', '),
  );
  return `The table has a row for each ring. Within a fish, these change: ${changing}; and these do not: ${constant}.`;
}

/** Of a pair that the user named; the reader makes no such pair itself. */
export function checkPair(rows: RingRows, age: Column, length: Column): Finding[] {
  const [ageKind, lengthKind] = [kindOf(rows, age), kindOf(rows, length)];
  if (!ageKind || !lengthKind || ageKind === lengthKind) return [];
  const [ofRing, atCapture] = ageKind === rows.ring ? [age, length] : [length, age];
  const message =
    `The table has a row for each ring. ${quoted(ofRing.name)} is of the ring, but ${quoted(atCapture.name)} is of the ` +
    'fish at capture, so each length is paired with ages at which the fish was not that long. The curve means nothing.';
  const kind = [lengthKind, ageKind].find(isWhole);
  const changes = kind && { 'columns.age': kind.ages[0].name, 'columns.length': kind.lengths[0].name };
  const fix = changes && { label: `Use ${Object.values(changes).join(' with ')}`, changes };
  return [{ code: 'ring-beside-capture', severity: 'serious', message, fix }];
}
