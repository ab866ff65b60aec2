/** What is kept of one subset's fit. */
import type { PackedResult } from '../engine/fitting.ts';
import { type PackedTable, unpack } from '../engine/packed.ts';
import type { NotFitted } from '../engine/subsets.ts';
import type { Row, TableDescription } from '../types.ts';

export interface Fitted extends Omit<PackedResult, 'tables'> {
  tables: Record<string, Row[]>;
  groups: string[];
  /** The tables that were too long to keep. */
  leftOut: string[];
}

export type Outcome = Fitted | NotFitted;
export const isFitted = (outcome: Outcome): outcome is Fitted => 'tables' in outcome;

/** The values that the plots' tables of all subsets may hold together, which take about 250 MB as rows. */
const MOST_PLOT_VALUES = 10_000_000;

const sizeOf = ({ values }: PackedTable): number => values.length;

/** Each subset has an equal share of room, which its shortest tables fill. None is cut short, and summaries all stay. */
export function keptOf(packed: PackedResult, by: string, subsets: number, declared: TableDescription[]): Fitted {
  const isSummary = (name: string) => declared.some((table) => table.name === name && table.summary);
  const all = Object.entries(packed.tables);
  const leftOut: string[] = [];
  let room = MOST_PLOT_VALUES / subsets;
  for (const [name, table] of all.filter(([name]) => !isSummary(name)).sort(([, a], [, b]) => sizeOf(a) - sizeOf(b))) {
    room -= sizeOf(table);
    if (room < 0) leftOut.push(name);
  }
  const tables = Object.fromEntries(
    all.map(([name, table]) => [name, leftOut.includes(name) ? [] : unpack(table, by)]),
  );
  if (packed.skipped.length > 0) tables.skipped = packed.skipped.map((run) => ({ by, ...run }));
  // Only the bands name the groups that share every estimate.
  const ofGroups = leftOut.includes('bands') ? unpack(packed.tables.bands) : (tables.bands ?? []);
  const groups = [...new Set(ofGroups.flatMap(({ group }) => (typeof group === 'string' ? group : [])))];
  return { ...packed, tables, skipped: [], groups, leftOut };
}
