/** Finds the columns of a table with a row for each recapture, and of any aged fish in its other rows. */
import { Refusal } from '../refusal.ts';
import { type Column, MISSING, numberAt, remembered, tally } from '../table/column.ts';
import { rowsWithNumbers, shareOf } from '../table/evidence.ts';
import { LOOSE_MATCH, plainName } from '../table/headers.ts';
import type { Table } from '../table/table.ts';
import { measureOf, PAIR_ROLES, type PairRole, pairScore, saysTagEvent } from '../table/tag-headers.ts';
import { ageCandidates, asAges, bestOf, byHeader, type Candidate } from './candidates.ts';
import { recogniseCount } from './counts.ts';
import { readDates } from './dates.ts';
import { type Assignment, choiceNote } from './recognise.ts';

/** For each entry, whether it is a date. One whose day and month are in doubt is, for the fit asks about it. */
const areDates = remembered((column): Uint8Array => {
  try {
    return Uint8Array.from(readDates(column, undefined, []), (date) => Number(date > 0));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return column.kinds.map((kind) => Number(kind !== MISSING));
  }
});
const hasDate = (column: Column, row: number): boolean => areDates(column)[column.codes[row]] === 1;

/** L1 and L2 beside L3 are rings, or captures of which a pair would lose some. */
function isInSeries({ name }: Column, columns: Column[]): boolean {
  const stem = /^(\D+)[12]$/.exec(plainName(name))?.[1];
  return stem !== undefined && columns.some((other) => plainName(other.name) === `${stem}3`);
}

class PairSearch {
  readonly found: Assignment;
  private readonly all: Column[];
  readonly isOpen: (role: string) => boolean;

  constructor(all: Column[], given: Assignment['columns'], isOpen: (role: string) => boolean) {
    this.all = all;
    this.found = { columns: { ...given }, warnings: [] };
    this.isOpen = isOpen;
  }

  free(): Column[] {
    const taken = Object.entries(this.found.columns).flatMap(([role, column]) => (role === 'group' ? [] : column));
    return this.all.filter((column) => !taken.includes(column));
  }

  /** Those that are named for no part of a pair. */
  plain(): Column[] {
    const isOfPair = ({ name }: Column) => PAIR_ROLES.some((role) => pairScore(name, role) > LOOSE_MATCH);
    return this.free().filter((column) => !isOfPair(column) && !saysTagEvent(column.name));
  }

  candidates(role: PairRole): Candidate[] {
    if (!this.isOpen(role)) return [];
    // A column of lengths such as "213 mm" is taken, so that the refusal can say what is wrong with it.
    const takesText = role.endsWith('Length');
    const filledIn = (column: Column) => {
      const { numbers, texts } = tally(column);
      if (role.endsWith('Date')) return areDates(column).includes(1) ? numbers + texts : 0;
      return Math.max(numbers, column.uncalculated?.length ?? 0);
    };
    return this.free()
      .map((column) => ({ column, score: pairScore(column.name, role) }))
      .filter(({ column, score }) => score > 0 && !isInSeries(column, this.all))
      .map((candidate) => ({ ...candidate, filled: filledIn(candidate.column) }))
      .filter(({ column, filled }) => filled > 0 || (takesText && tally(column).texts > 0))
      .sort((a, b) => b.score - a.score);
  }

  /** The role's column, if it is named, or else the best of the candidates. */
  best(role: string, candidates: Candidate[]): Column | undefined {
    return this.found.columns[role] ?? bestOf(candidates)?.column;
  }

  take(role: string, candidates: Candidate[], preferred = candidates): void {
    const chosen = bestOf(preferred) ?? bestOf(candidates);
    if (!chosen) return;
    this.found.columns[role] = chosen.column;
    this.found.warnings.push(...choiceNote(role, chosen, candidates));
  }
}

const inDoubt = (candidates: Candidate[]): Candidate[] => candidates.map((one) => ({ ...one, score: LOOSE_MATCH }));

/** Fork length goes with fork length. Beside "Recapture length", a plain "Length" in the same rows is that at release. */
function findLengths(search: PairSearch): void {
  const { columns } = search.found;
  const like = (candidates: Candidate[], others: (Column | undefined)[]) =>
    candidates.filter(({ column }) =>
      others.some((other) => other && measureOf(other.name) === measureOf(column.name)),
    );
  const releases = search.candidates('releaseLength');
  const recaptures = search.candidates('recaptureLength');
  const starts = columns.releaseLength ? [columns.releaseLength] : releases.map(({ column }) => column);
  search.take('recaptureLength', recaptures, like(recaptures, starts));
  const end = columns.recaptureLength;
  if (end && releases.length === 0 && search.isOpen('releaseLength') && saysTagEvent(end.name)) {
    const rows = rowsWithNumbers(end);
    const isBeside = ({ column }: Candidate) => shareOf(rows, (row) => numberAt(column, row) >= 0) > 0.5;
    releases.push(...inDoubt(byHeader(search.plain(), 'length').filter(isBeside)));
  }
  search.take('releaseLength', releases, like(releases, [end]));
}

/** `rows` are a sample of the pairs. */
function findTimes(search: PairSearch, rows: number[]): void {
  const { columns } = search.found;
  const [starts, ends, spans] = (['releaseDate', 'recaptureDate', 'timeAtLiberty'] as const).map((role) =>
    search.candidates(role),
  );
  const [end, span] = [search.best('recaptureDate', ends), search.best('timeAtLiberty', spans)];
  if (end && starts.length === 0 && search.isOpen('releaseDate') && saysTagEvent(end.name))
    starts.push(...inDoubt(byHeader(search.plain(), 'date', true)));
  const start = search.best('releaseDate', starts);
  const areMostDated = start && end && shareOf(rows, (row) => hasDate(start, row) && hasDate(end, row)) >= 0.5;
  if (!columns.timeAtLiberty && (columns.recaptureDate || areMostDated || !span)) {
    search.take('releaseDate', starts);
    search.take('recaptureDate', ends);
    return;
  }
  search.take('timeAtLiberty', spans);
  // Here the date only allows seasons, so it must cost no pair.
  const isDated = (_: number, row: number) => !(span && numberAt(span, row) >= 0) || (start && hasDate(start, row));
  if (start?.codes.every(isDated)) search.take('releaseDate', starts);
}

/** Unasked, an age and a length are taken only together, and only if some row has them and no recapture. */
function findAgedFish(search: PairSearch): void {
  const { columns } = search.found;
  const lengths = search.isOpen('length') ? byHeader(search.plain(), 'length') : [];
  const length = search.best('length', lengths);
  const others = search.plain().filter((column) => column !== length);
  const ages = search.isOpen('age') ? ageCandidates(others, length) : [];
  const age = search.best('age', ages);
  if (!age || !length) return;
  const [years, end] = [asAges(age), columns.recaptureLength];
  const isAged = (_: number, row: number) =>
    numberAt(years, row) >= 0 && numberAt(length, row) >= 0 && !(end && numberAt(end, row) >= 0);
  if (!columns.age && !columns.length && !age.codes.some(isAged)) return;
  search.take('age', ages);
  search.take('length', lengths);
}

/** `given` are the columns named, by role, and `isOpen` says whether a role may be recognised. */
export function pairColumns(
  { columns: all, joined }: Table,
  given: Assignment['columns'],
  isOpen: (role: string) => boolean,
): Assignment {
  const ofTags = all.filter(({ name }) => !joined?.onlyInSecond.includes(name));
  const search = new PairSearch(ofTags, given, isOpen);
  const { columns, warnings } = search.found;
  findLengths(search);
  const lengths = [columns.releaseLength, columns.recaptureLength].filter(Boolean);
  findTimes(search, lengths.length > 0 ? rowsWithNumbers(...lengths) : []);
  if (joined) {
    for (const [role, name] of Object.entries(joined.roles))
      if (isOpen(role)) columns[role] = all.find((column) => column.name === name) as Column;
    return search.found;
  }
  findAgedFish(search);
  const count = isOpen('count') && recogniseCount(search.free(), { columns: all, hasSd: false }, warnings);
  if (count) columns.count = count;
  return search.found;
}
