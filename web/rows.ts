/** Picking rows and values out of a result's tables, without losing their types. */
import type { Value } from 'annuli';

export const rowsWhere = <R, Key extends keyof R>(rows: R[] | undefined, key: Key, value: R[Key]): R[] =>
  (rows ?? []).filter((row) => row[key] === value);

/** The rows in which this field is a number, and not null or absent. */
export const having = <R, Key extends keyof R>(rows: R[], key: Key): (R & Record<Key, number>)[] =>
  rows.filter((row): row is R & Record<Key, number> => typeof row[key] === 'number');

export const numbersIn = (values: (Value | undefined)[]): number[] =>
  values.filter((value) => typeof value === 'number');

/** The different values of a field, in the order in which they first stand. */
export const distinct = <R, Key extends keyof R>(rows: R[], key: Key): NonNullable<R[Key]>[] => [
  ...new Set(rows.flatMap((row) => row[key] ?? [])),
];
