/** The first phase of a length-stratified subsample: the fish that were measured, aged or not. */

import { Refusal } from '../refusal.ts';
import { type Column, entryCounts, MISSING, remembered, rememberedFor } from '../table/column.ts';
import type { Table } from '../table/table.ts';
import { quoted } from '../table/wording.ts';
import { type Condition, gapsIn, rowsMeeting, rowsNotRuledOut } from './conditions.ts';
import {
  columnsOf,
  type Design,
  type FirstPhase,
  MEASURED_AND_AGED,
  MEASURED_ONLY,
  type Part,
  type PhaseRows,
} from './design.ts';
import type { Reading } from './readings.ts';
import { Selection } from './selection.ts';
import { numberReader } from './values.ts';

/** It is the same for every subset of a table. */
export interface PhaseRequest {
  table: Table;
  /** By role. */
  used: Record<string, Column>;
  readings: Reading[];
  design: Design;
  /** Lines that are in neither phase. */
  excluded: Set<number>;
  /** Without a declared subsample the fish are only looked at, and nothing is refused or reported. */
  isDeclared: boolean;
}

/** The unaged fish lack a column if more than this share of them have no value in it. */
export const MOST_GAPS = 0.1;

export const lacksAge = (age: Column, entry: number): boolean => age.kinds[entry] === MISSING || age.numbers[entry] < 0;

/** What makes a row an aged fish. */
export const ageParts = ({ used, readings }: PhaseRequest): Part[] => [
  ...readings,
  { column: used.age, fault: numberReader(used.age, 'age').fault },
];

const rowsLeft = rememberedFor((table: Table, excluded: Set<number>, misaligned: Table['misaligned']) => {
  const selection = new Selection(table);
  const lines = new Set([...excluded, ...(misaligned ?? []).flatMap(({ lines }) => [...lines])]);
  if (lines.size > 0) selection.keep((row) => !lines.has(table.lines[row]));
  return selection.rows;
});

/** The rows that meet the conditions, and are neither excluded nor among the `misaligned`. */
export const candidates = (
  table: Table,
  conditions: Condition[],
  excluded: Set<number>,
  misaligned?: Table['misaligned'],
): Selection => new Selection(table, conditions.reduce(rowsMeeting, rowsLeft(table, excluded, misaligned)).slice());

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
function sharedConditions({ used, readings }: PhaseRequest, conditions: Condition[], unaged: Uint32Array): Condition[] {
  const ages = [used.age, ...columnsOf(readings)].map(({ name }) => name);
  const open = conditions.filter(({ column }) => !ages.includes(column.name));
  const total = (pieces: Uint32Array[]) => pieces.reduce((sum, { length }) => sum + length, 0);
  return open.filter((own) => {
    const pieces = open
      .filter((other) => other !== own)
      .reduce((left, other) => left.flatMap((rows) => rowsNotRuledOut(rows, other)), [unaged]);
    return total(pieces.map((rows) => gapsIn(rows, own.column))) <= MOST_GAPS * total(pieces);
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

/** For each row whether it is unaged, and those that are and have a length. Undefined where there is nothing to look at. */
const unagedRows = remembered((request: PhaseRequest) => {
  const { table, used, isDeclared } = request;
  const { age, length } = used;
  if (!isDeclared && !entryCounts(age).some((rows, entry) => rows > 0 && lacksAge(age, entry))) return undefined;
  const isUnaged = new Uint8Array(table.rows);
  for (const { column, fault } of ageParts(request)) {
    const isFaulty = column.kinds.map((_, entry) => Number(fault(entry) !== undefined));
    for (let row = 0; row < table.rows; row++) isUnaged[row] |= isFaulty[column.codes[row]];
  }
  const measured = new Selection(table);
  measured.keep((row) => isUnaged[row] === 1 && length.numbers[length.codes[row]] > 0);
  return { isUnaged, rows: measured.rows };
});

/** From a table in which the fish that were only measured have no age. `copies` are lines that repeat another. */
export function measuredInTable(
  request: PhaseRequest,
  conditions: Condition[],
  copies: number[],
): FirstPhase | undefined {
  const { table, used, excluded, isDeclared } = request;
  const { age, length } = used;
  const everyUnaged = unagedRows(request);
  if (!everyUnaged) return undefined;
  const { isUnaged } = everyUnaged;
  const selection = candidates(
    table,
    sharedConditions(request, conditions, everyUnaged.rows),
    excluded,
    table.misaligned,
  );
  const isCopy = new Set(copies);
  if (isCopy.size > 0) selection.keep((row) => !isCopy.has(table.lines[row]));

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
