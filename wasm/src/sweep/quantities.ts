/** One fit against the truth, with what comes a year or a group at a time pooled into one quantity. */
import { holdsTruth } from '../coverage.ts';
import type { Result, Row } from '../types.ts';
import { groupedBy, mean, median, significant } from './statistics.ts';

/** A value common to all years or groups stands for each of them, in the truth or in the fit. */
const POOLED = ['year', 'group', 'class'];
/** Times of year, for which 0.99 is close to 0.01. */
const CIRCULAR = ['ts', 'w'];

/** Means over the years or groups, but medians of the widths. NaN where there is none. */
export interface Outcome {
  /** Its `name`, any length, age or time that it is `at`, and the `model` where a fit has several. */
  quantity: Row;
  pooled: number;
  truth: number;
  estimate: number;
  error: number;
  relativeError: number;
  /** Infinite where a limit is open. */
  width: number;
  relativeWidth: number;
  /** The share with an open limit. */
  open: number;
  covers: number;
}

/** Of a row of the truth. */
export function quantityOf({ name, table, length, age, at = length ?? age }: Row): Row {
  return { name: name ?? table, ...(at !== undefined && { at }) };
}

/** "K", "ageAtLength at 432". */
export const quantityLabel = ({ name, at }: Row, label = String(name)): string =>
  at === undefined ? label : `${label} at ${significant(Number(at), 6)}`;

export const isSameQuantity = (a: Row, b: Row): boolean => a.name === b.name && a.at === b.at;

export const widthOf = ({ lower, upper }: Row): number => Number(upper ?? Infinity) - Number(lower ?? -Infinity);

/** The rows that estimate a true value, under every model. A parameter that was held fixed is not estimated. */
export function estimatesOf({ value: _value, model: _model, table, ...where }: Row, result: Result): Row[] {
  const agrees = (row: Row, [key, wanted]: [string, unknown]): boolean =>
    wanted === undefined || row[key] === wanted || (POOLED.includes(key) && row[key] === undefined);
  return (result.tables[String(table ?? 'estimates')] ?? []).filter(
    (row) => !row.fixed && Object.entries(where).every((entry) => agrees(row, entry)),
  );
}

export function outcomesOf(truths: Row[], result: Result): Outcome[] {
  const pairs = truths.flatMap((truth) =>
    estimatesOf(truth, result).map((row) => {
      const [value, estimate] = [Number(truth.value), Number(row.estimate ?? Number.NaN)];
      const turns = CIRCULAR.includes(String(truth.name)) ? Math.round(estimate - value) || 0 : 0;
      return {
        quantity: { ...quantityOf(truth), ...(row.model !== undefined && { model: row.model }) },
        truth: value,
        error: estimate - turns - value,
        width: widthOf(row),
        covers: Number(holdsTruth(row, value + turns) ?? Number.NaN),
      };
    }),
  );
  const known = (values: number[]): number => mean(values.filter(Number.isFinite));
  return groupedBy(pairs, ({ quantity }) => quantity).map((members) => ({
    quantity: members[0].quantity,
    pooled: members.length,
    truth: mean(members.map(({ truth }) => truth)),
    estimate: known(members.map(({ truth, error }) => truth + error)),
    error: known(members.map(({ error }) => error)),
    relativeError: known(members.map(({ error, truth }) => error / Math.abs(truth))),
    width: median(members.map(({ width }) => width)),
    relativeWidth: median(members.map(({ width, truth }) => width / Math.abs(truth))),
    open: mean(members.map(({ width }) => Number(width === Infinity))),
    covers: known(members.map(({ covers }) => covers)),
  }));
}
