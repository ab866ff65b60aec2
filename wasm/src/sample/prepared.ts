/** What a method asks of the reader, and what it gets. */
import type { Sample, SkippedRows } from '../engine/sample.ts';
import type { Finding } from '../remedy.ts';
import type { Table } from '../table/table.ts';
import type { Role } from '../types.ts';
import type { Condition } from './conditions.ts';
import type { Subsample } from './design.ts';
import type { Selection } from './selection.ts';

export interface SampleRequest {
  roles: Role[];
  /** Further columns that the method wants, such as predictors. */
  extras: string[];
  /** Columns with one reader's ages each. */
  readings?: string[];
  subsample?: Subsample | null;
  /** Whether the method looks for a design that the spec does not declare. */
  notices?: boolean;
  /** Whether the method takes tagging data, whose missing values reach it as NaN. */
  gaps?: boolean;
  /** The size limits that the spec declares, if the method can allow for any. */
  selectivity?: { minLength?: number | null; maxLength?: number | null };
  /** The columns whose combinations are fitted apart. */
  by?: string[];
  /** These three come from the user's spec as they are, and are checked here. */
  columns?: unknown;
  filter?: unknown;
  exclude?: unknown;
  /** By role, in place of the headers'. */
  units?: Record<string, string>;
}

export interface PreparedSample {
  sample: Sample;
  /** Role to column name. */
  columns: Record<string, string | string[]>;
  /** Role to unit, where the header gives one. */
  units: Record<string, string>;
  skipped: SkippedRows[];
  /** The rows that pass the filter. */
  rowsAsked: number;
  warnings: Finding[];
}

/** The rows that pass the filter, or one subset of them. */
export interface AskedRows {
  selection: Selection;
  /** What chose them. */
  conditions: Condition[];
}

/** What is settled once for a table and a spec, however many subsets are then taken from it. */
export interface SamplePlan {
  /** The form of the table that the fit takes. */
  table: Table;
  asked: AskedRows;
  /** About the table as a whole. */
  warnings: Finding[];
  /** Under a declared subsample, whether a row is of a fish that was only measured. */
  isUnaged?(row: number): boolean;
  /** It uses up the selection. */
  take(asked: AskedRows): PreparedSample;
}
