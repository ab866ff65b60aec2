/** The sample as it enters the core; core/data/sample.hpp states what it guarantees. */

export interface SampleColumn {
  /** The role, or for an extra column the name that the spec gave. */
  key: string;
  /** The header in the user's table. */
  name: string;
  values: Float64Array;
  /** Empty for numbers and dates. */
  labels: string[];
  /** Of a number role: the spec's, or else the header's. That of a time at liberty is days, weeks, months or years. */
  unit?: string;
}

export interface Sample {
  lines: Uint32Array;
  roles: SampleColumn[];
  extras: SampleColumn[];
  measured?: Measured;
  /** Columns that may be undeclared clusters. A row with no value has NaN. */
  suspects: SampleColumn[];
}

/** The first phase of a length-stratified subsample. `cluster` and `stratum` have the sample's codes and labels. */
export interface Measured {
  lines: Uint32Array;
  roles: SampleColumn[];
}

/** Rows left out for one reason, which completes "6 rows ...", such as "have no value for Sex". */
export interface SkippedRows {
  reason: string;
  lines: Uint32Array;
  /** Another warning than `rows-skipped` tells of them. */
  isExplained?: boolean;
}
