/** Notices a fish that has several rows, which a method would otherwise take for several fish. */
import type { Finding } from '../remedy.ts';
import { type Column, nameInSpec, numberAt } from '../table/column.ts';
import { correlation, evenSample, isRunningNumber, shareOf } from '../table/evidence.ts';
import { anyOf, headerScore, plainName } from '../table/headers.ts';
import type { Table } from '../table/table.ts';
import { counted, lineList, quoted } from '../table/wording.ts';
import { hasId, hasRepeats } from './ring-rows.ts';
import type { Selection } from './selection.ts';

export interface FishColumns {
  id: Column;
  age: Column;
  length: Column;
  group?: Column;
}

/** With fewer pairs than this, a correlation cannot tell one fish from two with one number. */
const FEWEST_PAIRS = 20;
/** Above this share of the rows, repeats change the intervals noticeably. */
const LARGE_SHARE = 0.1;

const SAMPLING_EVENT = anyOf(
  '(haul|tow|set|net|station|stn|site|lake|trip|cruise|sheet)(id|no|nr|num|number|name|code)?',
);

const pairsAmong = (count: number): number => (count * (count - 1)) / 2;

/** The selected rows that have an id, by id, then age, then length, then line. None if no id among them repeats. */
function byFish({ id, age, length }: FishColumns, selection: Selection): Uint32Array {
  const known = selection.copy();
  known.keep((row) => hasId(id, id.codes[row]));
  const { entries, places } = known.entries(id);
  if (entries.length === places.length) return new Uint32Array();
  const starts = new Uint32Array(entries.length + 1);
  for (const fish of places) starts[fish + 1]++;
  for (let fish = 0; fish < entries.length; fish++) starts[fish + 1] += starts[fish];
  const sorted = new Uint32Array(places.length);
  const next = starts.slice();
  for (let i = 0; i < places.length; i++) sorted[next[places[i]]++] = known.rows[i];
  for (let fish = 0; fish < entries.length; fish++) {
    if (starts[fish + 1] - starts[fish] < 2) continue;
    sorted
      .subarray(starts[fish], starts[fish + 1])
      .sort((a, b) => numberAt(age, a) - numberAt(age, b) || numberAt(length, a) - numberAt(length, b) || a - b);
  }
  return sorted;
}

/** The pairs among sorted rows that agree in id and in all of `columns`. */
function pairsAlike(rows: Uint32Array, id: Column, columns: Column[]): number {
  let pairs = 0;
  for (let index = 1, run = 0; index < rows.length; index++) {
    run = areAlike(rows[index - 1], rows[index], id, columns) ? run + 1 : 0;
    pairs += run;
  }
  return pairs;
}

const areAlike = (first: number, second: number, id: Column, columns: Column[]): boolean =>
  id.codes[first] === id.codes[second] &&
  columns.every((column) => numberAt(column, first) === numberAt(column, second));

/** The pairs of rows that agree in `keyOf`, whatever their ids. */
function pairsSharing(rows: Uint32Array, keyOf: (row: number) => number): number {
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(keyOf(row), (counts.get(keyOf(row)) ?? 0) + 1);
  return [...counts.values()].reduce((sum, count) => sum + pairsAmong(count), 0);
}

/** Fish numbered within each haul share ids too, and some then agree in age and length by chance. */
function areCopies(rows: Uint32Array, { id, age, length }: FishColumns): boolean {
  const [sameAge, copies] = [pairsAlike(rows, id, [age]), pairsAlike(rows, id, [age, length])];
  if (copies === 0 || 2 * copies >= sameAge) return copies > 0;
  const othersOfAge = pairsSharing(rows, (row) => age.codes[row]) - sameAge;
  const othersAlike = pairsSharing(rows, (row) => age.codes[row] * length.kinds.length + length.codes[row]) - copies;
  const byChance = ((sameAge - copies) * othersAlike) / Math.max(othersOfAge - othersAlike, 1);
  return copies > 5 * byChance + 3;
}

/** Whether most of the rows that agree are from different hauls or places. A ring has a year too, but in the next row. */
function areFromElsewhere(table: Table, pairs: number[][]): boolean {
  const differs = ({ codes }: Column) => shareOf(pairs, ([first, second]) => codes[first] !== codes[second]) > 0.5;
  const areNeighbours = shareOf(pairs, ([first, second]) => second === first + 1) > 0.5;
  return table.columns.some(
    (column) =>
      (SAMPLING_EVENT.test(plainName(column.name)) || (!areNeighbours && headerScore(column.name, 'year') > 0)) &&
      differs(column),
  );
}

/** Whether the ids count up afresh in each sample, and the ages of one id go up and down from sample to sample. */
function areRenumbered(selection: Selection, { id, age }: FishColumns): boolean {
  if (!isRunningNumber(id)) return false;
  const { entries, places } = selection.entries(id);
  const lastAge = new Float64Array(entries.length).fill(Number.NaN);
  let [repeats, rises, falls] = [0, 0, 0];
  for (const [index, row] of selection.rows.entries()) {
    const step = numberAt(age, row) - lastAge[places[index]];
    lastAge[places[index]] = numberAt(age, row);
    if (!Number.isNaN(step)) repeats++;
    if (step > 0) rises++;
    if (step < 0) falls++;
  }
  return rises < 0.8 * repeats && falls < 0.8 * repeats && (falls > 0.05 * repeats || rises < 0.3 * repeats);
}

/** One fish seldom has two lengths at one age, and stays long or short for its age. Two with one number do neither. */
function areOneFish(rows: Uint32Array, { id, age, length }: FishColumns): boolean {
  const sums = new Map<number, number[]>();
  for (const row of rows) {
    const [fish, total] = sums.get(Math.floor(numberAt(age, row))) ?? [0, 0];
    sums.set(Math.floor(numberAt(age, row)), [fish + 1, total + numberAt(length, row)]);
  }
  const relative = (row: number) => {
    const [fish, total] = sums.get(Math.floor(numberAt(age, row))) as number[];
    return (numberAt(length, row) * fish) / total || 0;
  };
  const pairs: number[][] = [];
  let sameAge = 0;
  for (let index = 1; index < rows.length; index++) {
    const [first, second] = [rows[index - 1], rows[index]];
    if (id.codes[first] !== id.codes[second]) continue;
    if (numberAt(age, first) === numberAt(age, second)) sameAge++;
    else pairs.push([relative(first), relative(second)]);
  }
  if (pairs.length + sameAge < FEWEST_PAIRS) return pairs.length + sameAge > 0;
  return sameAge < 1.5 * pairs.length && (pairs.length < FEWEST_PAIRS || correlation(pairs) > 0.25);
}

/** Skips each row that repeats an earlier one's fish, age and length. `rows` are the selection by fish. */
function dropCopies(
  table: Table,
  selection: Selection,
  rows: Uint32Array,
  columns: FishColumns,
  followsFish: boolean,
): Finding[] {
  const { id, age, length } = columns;
  const places = rows
    .map((_, index) => index)
    .filter((index) => index > 0 && areAlike(rows[index - 1], rows[index], id, [age, length]));
  const copies = places.map((index) => rows[index]).sort();
  const isMany = copies.length > LARGE_SHARE * selection.rows.length;
  // A tagged fish can well be caught twice at one length, and each capture is then a measurement.
  if ((followsFish && !isMany) || !areCopies(rows, columns)) return [];
  const pairs = evenSample(places.length).map((index) => [rows[places[index] - 1], rows[places[index]]]);
  if (areFromElsewhere(table, pairs)) return [];
  const isCopy = new Set(copies);
  selection.skipRows((row) => isCopy.has(row), 'repeat the id, age and length of an earlier row', true);
  const message =
    `In ${counted(copies.length, 'row')} a fish appears again with the same ${quoted(id.name)}, age and length, as in a ` +
    `table with a row for each ring: ${lineList(copies.map((row) => table.lines[row]))}. Each fish was counted once, ` +
    `which leaves ${counted(selection.rows.length, 'row')}.` +
    (followsFish ? '' : ' If they are different fish, set the column for id to none.');
  return [{ code: 'repeated-fish', severity: isMany ? 'caution' : 'note', message }];
}

function checkIndependence(selection: Selection, rows: Uint32Array, columns: FishColumns): Finding[] {
  const { id, age, length, group } = columns;
  if (!areOneFish(rows, columns) || areRenumbered(selection, columns)) return [];
  const follows = (index: number) => index > 0 && id.codes[rows[index]] === id.codes[rows[index - 1]];
  const repeated = rows.filter((_, index) => follows(index) && !follows(index - 1));
  const lengths = repeated.length + rows.filter((_, index) => follows(index)).length;
  const isMany = lengths > LARGE_SHARE * selection.rows.length;
  const message =
    `By the column ${quoted(id.name)}, ${counted(lengths, 'length')} come from only ${repeated.length.toLocaleString('en')} ` +
    'fish, each measured more than once. Lengths of one fish are not independent, but this method counts each as ' +
    `another fish${isMany ? ', so its intervals are too narrow. The mixed method allows for that.' : '. So few hardly matter.'}`;
  const named = { id: nameInSpec(id), age: age.name, length: length.name, ...(group && { group: nameInSpec(group) }) };
  const fix = isMany
    ? { label: 'Fit each fish its own curve', changes: { method: 'mixed', columns: named } }
    : undefined;
  return [{ code: 'repeated-measures', severity: isMany ? 'caution' : 'note', message, fix }];
}

/** `followsFish` is for a method that takes several lengths of a fish as that. */
export function checkRepeats(
  table: Table,
  selection: Selection,
  columns: FishColumns,
  followsFish: boolean,
): Finding[] {
  if (!hasRepeats(columns.id)) return [];
  const rows = byFish(columns, selection);
  if (rows.length === 0) return [];
  const copies = dropCopies(table, selection, rows, columns, followsFish);
  if (followsFish) return copies;
  const left = copies.length > 0 ? byFish(columns, selection) : rows;
  return [...copies, ...checkIndependence(selection, left, columns)];
}
