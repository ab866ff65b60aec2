/** What a method asks of the reader, and what it gets. */
import type { Sample, SkippedRows } from '../engine/sample.ts';
import type { Finding } from '../remedy.ts';
import type { Role } from '../types.ts';
import type { Subsample } from './design.ts';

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
