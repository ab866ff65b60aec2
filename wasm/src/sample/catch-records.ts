/** The HL records of a DATRAS exchange file, joined to their hauls and raised to each haul's catch. */
import type { SkippedRows } from '../engine/sample.ts';
import type { Finding } from '../remedy.ts';
import { type Column, entryText, MISSING, numberAt, remembered, rememberedFor } from '../table/column.ts';
import { datrasColumn, meaningOf } from '../table/datras.ts';
import { haulColumn } from '../table/hauls.ts';
import { words } from '../table/headers.ts';
import type { Catches, Table } from '../table/table.ts';
import type { Selection } from './selection.ts';
import { describeSkipped } from './skipped.ts';

/** For each HL row, its HH row, or -1. */
const haulRows = remembered(({ hauls, lengths }: Catches): Int32Array => {
  const [own, theirs] = [haulColumn(hauls), haulColumn(lengths)] as Column[];
  const rowOfEntry = new Int32Array(own.kinds.length).fill(-1);
  const slipped = new Set(hauls.misaligned?.flatMap(({ lines }) => [...lines]));
  for (let row = hauls.rows - 1; row >= 0; row--) if (!slipped.has(hauls.lines[row])) rowOfEntry[own.codes[row]] = row;
  return new Int32Array(lengths.rows).map((_, row) => rowOfEntry[theirs.codes[row]]);
});

/** The column of HL, or else of HH with a value for each HL row, that holds what `column` does for the aged fish. */
export const catchColumn = rememberedFor((catches: Catches, column: Column): Column | undefined => {
  const meaning = meaningOf(column);
  // Sex is seldom recorded in HL, and the other two mean something else there.
  if (meaning === 'sex' || meaning === 'count' || meaning === 'record') return undefined;
  const spelled = ({ name }: Column) => words(name).join('');
  const alikeIn = (table: Table) =>
    table.columns.find((other) => spelled(other) === spelled(column)) ?? (meaning && datrasColumn(table, meaning));
  const [own, ofHaul] = [alikeIn(catches.lengths), alikeIn(catches.hauls)];
  if (own || !ofHaul) return own;
  return { ...ofHaul, codes: Uint32Array.from(haulRows(catches), (row) => (row < 0 ? 0 : ofHaul.codes[row])) };
});

function holds(column: Column | undefined, code: string): (row: number) => boolean {
  if (!column) return () => false;
  const matches = column.kinds.map((_, entry) => Number(entryText(column, entry).toUpperCase() === code));
  return (row) => matches[column.codes[row]] === 1;
}

const valueIn = (column: Column | undefined, row: number): number => (column ? numberAt(column, row) : Number.NaN);

/** Skips the selected HL rows that cannot be counted. Gives the fish caught for a row, and the rows taken as not subsampled. */
export function raise(
  catches: Catches,
  selection: Selection,
): { caught: (row: number) => number; unraised: SkippedRows } {
  const { hauls, lengths } = catches;
  const haulOf = haulRows(catches);
  const [length, code, number, factor, validity] = (
    ['length', 'lengthCode', 'measured', 'subFactor', 'speciesValidity'] as const
  ).map((meaning) => datrasColumn(lengths, meaning));
  const duration = datrasColumn(hauls, 'duration');
  const isInvalid = holds(datrasColumn(hauls, 'haulValidity'), 'I');
  const isPerHour = holds(datrasColumn(hauls, 'dataType'), 'C');
  const unknownCode = new Set(lengths.unknownLengths);
  const hasUnknownCode = (row: number) => unknownCode.has(lengths.lines[row]);

  selection.skipRows((row) => haulOf[row] < 0, 'belong to a haul that is missing from the HH records');
  selection.skipRows((row) => isInvalid(haulOf[row]), 'belong to a haul that is marked invalid');
  selection.skipRows((row) => valueIn(validity, row) === 0, `are marked invalid by ${validity?.name}`);
  selection.skipRows(hasUnknownCode, `have an unknown ${code?.name}`);
  selection.skipRows((row) => !(valueIn(length, row) > 0), 'have no length');
  selection.skipRows((row) => !(valueIn(number, row) >= 0), 'have no number of fish');
  selection.keep((row) => valueIn(number, row) > 0);
  selection.skipRows(
    (row) => isPerHour(haulOf[row]) && !(valueIn(duration, haulOf[row]) > 0),
    'give numbers per hour for a haul with no duration',
  );

  const hasFactor = (row: number) => valueIn(factor, row) > 0;
  const lines = selection.rows.filter((row) => !hasFactor(row)).map((row) => lengths.lines[row]);
  return {
    caught: (row) =>
      valueIn(number, row) *
      (hasFactor(row) ? valueIn(factor, row) : 1) *
      (isPerHour(haulOf[row]) ? valueIn(duration, haulOf[row]) / 60 : 1),
    unraised: { reason: `have no ${factor?.name ?? 'SubFactor'}, which was taken as 1`, lines },
  };
}

/** Above this share of the HL rows, what is wrong with them can change the weights. */
const LARGE_SHARE = 0.05;

export function catchWarning({ skipped, rows }: Selection, unraised: SkippedRows): Finding[] {
  const lost = skipped.reduce((sum, { lines }) => sum + lines.length, 0);
  const doubtful = lost + unraised.lines.length;
  if (doubtful === 0) return [];
  const sentences = [
    ...(lost > 0 ? ['Some HL records are not counted in the catch.', ...skipped.map(describeSkipped)] : []),
    ...(unraised.lines.length > 0 ? [`Of the HL records that are counted, ${describeSkipped(unraised)}`] : []),
  ];
  const severity = doubtful > LARGE_SHARE * (lost + rows.length) ? 'caution' : 'note';
  return [{ code: 'datras-catch-skipped', severity, message: sentences.join(' ') }];
}

export const skipGaps = (selection: Selection, column: Column): void =>
  selection.skipRows((row) => column.kinds[column.codes[row]] === MISSING, `have no value for ${column.name}`);
