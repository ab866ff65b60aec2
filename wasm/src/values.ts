/** What specs and results are made of. */

export type Value = number | string | boolean | null;
export type Row = Record<string, Value | undefined>;

/** A distribution with its numbers, and perhaps bounds. Without `distribution`, it is normal or uniform. */
export type Prior = { distribution?: string } & {
  [Key in
    | 'mean'
    | 'sd'
    | 'median'
    | 'sdLog'
    | 'shape'
    | 'rate'
    | 'scale'
    | 'alpha'
    | 'beta'
    | 'lower'
    | 'upper']?: number;
};
