/** The sample as it enters the core; core/data/sample.hpp states what it guarantees. */

export interface SampleColumn {
  /** The role, or for an extra column the name that the spec gave. */
  key: string;
  /** The header in the user's table. */
  name: string;
  values: Float64Array;
  /** Empty for numbers and dates. */
  labels: string[];
}

export interface Sample {
  lines: Uint32Array;
  roles: SampleColumn[];
  extras: SampleColumn[];
}

/** Rows left out for one reason, which completes "6 rows ...", such as "have no value for Sex". */
export interface SkippedRows {
  reason: string;
  lines: Uint32Array;
  /** Another warning than `rows-skipped` tells of them. */
  isExplained?: boolean;
}
