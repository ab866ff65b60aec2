/** The first phase of a length-stratified subsample: the fish that were measured, aged or not. */

import { Refusal } from '../refusal.ts';
import { type Column, entryCounts, MISSING } from '../table/column.ts';
import type { Table } from '../table/table.ts';
import { quoted } from '../table/wording.ts';
import {
  columnsOf,
  type Design,
  type FirstPhase,
  MEASURED_AND_AGED,
  MEASURED_ONLY,
  type Part,
  type PhaseRows,
} from './design.ts';
import { unwantedEntries } from './filter.ts';
import type { Reading } from './readings.ts';
import type { FilterValue } from './request.ts';
import { Selection } from './selection.ts';
import { numberReader } from './values.ts';

export type Filter = [Column, FilterValue[]][];

export interface PhaseRequest {
  table: Table;
  /** By role. */
  used: Record<string, Column>;
  readings: Reading[];
  design: Design;
  filter: Filter;
  /** Lines that are in neither phase: those excluded, and those that repeat another. */
  omitted: number[];
  /** Without a declared subsample the fish are only looked at, and nothing is refused or reported. */
  isDeclared: boolean;
}

/** The unaged fish lack a column if more than this share of them have no value in it. */
const MOST_GAPS = 0.1;

export const lacksAge = (age: Column, entry: number): boolean => age.kinds[entry] === MISSING || age.numbers[entry] < 0;

/** What makes a row an aged fish. */
export const ageParts = ({ used, readings }: PhaseRequest): Part[] => [
  ...readings,
  { column: used.age, fault: numberReader(used.age, 'age').fault },
];

/** The rows that pass `filter` and are neither misaligned nor omitted. */
export function candidates(table: Table, filter: Filter, omitted: number[]): Selection {
  const selection = new Selection(table);
  for (const [column, values] of filter) selection.remove(column.codes, unwantedEntries(column, values), false);
  const lines = new Set([...omitted, ...(table.misaligned ?? []).flatMap(({ lines }) => [...lines])]);
  if (lines.size > 0) selection.keep((row) => !lines.has(table.lines[row]));
  return selection;
}

/** Skips the rows that cannot be placed in a bin, a cluster and a stratum, and reads the rest. */
export function phaseRows({ used, design }: PhaseRequest, selection: Selection, phase: number): PhaseRows {
  const { length, count, samplingWeight } = used;
  for (const [role, column] of Object.entries({ length, count, samplingWeight }))
    if (column) selection.skipEntries(column, numberReader(column, role).fault);
  for (const { column, fault } of [...design.cluster, ...design.within]) selection.skipEntries(column, fault);
  const numbersOf = (column: Column) => selection.gather(column, column.numbers);
  const constant = (value: number) => new Float64Array(selection.rows.length).fill(value);
  const numbers = {
    length: numbersOf(length),
    count: count ? numbersOf(count) : constant(1),
    phase: constant(phase),
    samplingWeight: samplingWeight && numbersOf(samplingWeight),
  };
  return { selection, numbers, cluster: columnsOf(design.cluster), strata: columnsOf(design.within) };
}

/** The conditions on columns that the unaged fish have. Each is judged on those that no other condition rules out. */
function sharedConditions({ used, readings, filter }: PhaseRequest, unaged: Uint32Array): Filter {
  const ages = [used.age, ...columnsOf(readings)].map(({ name }) => name);
  const open = filter.filter(([{ name }]) => !ages.includes(name));
  const unwanted = open.map(([column, values]) => unwantedEntries(column, values));
  const isGap = ({ kinds, codes }: Column, row: number) => kinds[codes[row]] === MISSING;
  return open.filter(([column], own) => {
    const isRuledOut = (row: number) =>
      open.some(([other], index) => index !== own && unwanted[index][other.codes[row]] && !isGap(other, row));
    const rows = open.length > 1 ? unaged.filter((row) => !isRuledOut(row)) : unaged;
    return rows.reduce((gaps, row) => gaps + Number(isGap(column, row)), 0) <= MOST_GAPS * rows.length;
  });
}

/** Without this, every unaged fish would be skipped, and nothing raised. */
function requireDesignColumns({ design }: PhaseRequest, { rows }: Selection): void {
  for (const { column, fault } of rows.length > 0 ? [...design.cluster, ...design.within] : []) {
    if (rows.some((row) => fault(column.codes[row]) === undefined)) continue;
    throw new Refusal(
      `The fish that were only measured have no value for ${quoted(column.name)}, so it cannot be the cluster or be in ` +
        '"subsample.within". Fill it in, or use it as a group or a filter, which applies after the raising.',
    );
  }
}

/** From a table in which the fish that were only measured have no age. */
export function measuredInTable(request: PhaseRequest): FirstPhase | undefined {
  const { table, used, omitted, isDeclared } = request;
  const { age, length } = used;
  if (!isDeclared && !entryCounts(age).some((rows, entry) => rows > 0 && lacksAge(age, entry))) return undefined;
  const isUnaged = new Uint8Array(table.rows);
  for (const { column, fault } of ageParts(request)) {
    const isFaulty = column.kinds.map((_, entry) => Number(fault(entry) !== undefined));
    for (let row = 0; row < table.rows; row++) isUnaged[row] |= isFaulty[column.codes[row]];
  }
  const hasLength = (row: number) => length.numbers[length.codes[row]] > 0;
  const everyUnaged = new Selection(table);
  everyUnaged.keep((row) => isUnaged[row] === 1 && hasLength(row));
  const selection = candidates(table, sharedConditions(request, everyUnaged.rows), omitted);

  // The fit reports its own rows, so only those without an age are reported here.
  const unaged = selection.copy();
  unaged.keep((row) => lacksAge(age, age.codes[row]));
  const isZero = (row: number) => length.numbers[length.codes[row]] === 0;
  if (isDeclared) {
    unaged.skipRows(isZero, `have no age, and 0 for ${length.name}`);
    requireDesignColumns(request, unaged);
    phaseRows(request, unaged, MEASURED_ONLY);
  }

  selection.keep((row) => !(isUnaged[row] && isZero(row)));
  const source = phaseRows(request, selection, MEASURED_AND_AGED);
  const { phase } = source.numbers;
  for (let i = 0; i < phase.length; i++) if (isUnaged[selection.rows[i]]) phase[i] = MEASURED_ONLY;
  if (!isDeclared && !phase.includes(MEASURED_ONLY)) return undefined;
  return { sources: [source], skipped: unaged.skipped, warnings: [] };
}
