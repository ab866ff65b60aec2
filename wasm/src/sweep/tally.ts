/** The tables and warnings of a sweep. Monte Carlo errors come from the spread between repeats, which are independent. */
import { counted, listed } from '../table/wording.ts';
import type { Row, Warning } from '../types.ts';
import type { Point } from './axes.ts';
import { type Outcome, quantityLabel } from './quantities.ts';
import {
  finite,
  groupedBy,
  mean,
  median,
  medianError,
  quantile,
  standardDeviation,
  standardError,
  sum,
} from './statistics.ts';

/** One sample, fitted or refused. */
export interface Trial {
  outcomes: Outcome[];
  n?: number;
  converged?: boolean;
  refusal?: string;
}

/** Troubles in a smaller share of the samples than this are only noted. */
const TROUBLING_SHARE = 0.05;

function summaryOf(outcomes: Outcome[], repeats: number): Row {
  const known = (key: Exclude<keyof Outcome, 'quantity'>): number[] =>
    outcomes.map((outcome) => outcome[key]).filter(Number.isFinite);
  // A sample that gave no interval ranks with the open ones. Leaving it out would flatter small samples.
  const absent: number[] = Array(repeats - outcomes.length).fill(Infinity);
  const widths = [...outcomes.map(({ width }) => width), ...absent];
  const relativeWidths = [...outcomes.map(({ relativeWidth }) => relativeWidth), ...absent];
  const [errors, relativeErrors, covers] = [known('error'), known('relativeError'), known('covers')];
  const numbers = {
    pooled: outcomes.reduce((most, { pooled }) => Math.max(most, pooled), 0),
    truth: median(known('truth')),
    estimates: errors.length,
    estimate: mean(known('estimate')),
    sd: errors.length > 1 ? standardDeviation(errors) : Number.NaN,
    bias: mean(errors),
    biasSe: standardError(errors),
    relativeBias: mean(relativeErrors),
    relativeBiasSe: standardError(relativeErrors),
    medianBias: median(errors),
    width: median(widths),
    widthSe: medianError(widths),
    width90: quantile(widths, 0.9),
    relativeWidth: median(relativeWidths),
    relativeWidthSe: medianError(relativeWidths),
    relativeWidth90: quantile(relativeWidths, 0.9),
    open: (sum(known('open')) + absent.length) / repeats,
    intervals: covers.length,
    coverage: mean(covers),
    // For single intervals this is the binomial error, as in `coverage`.
    coverageSe: standardError(covers) * Math.sqrt(1 - 1 / covers.length),
  };
  return Object.fromEntries(Object.entries(numbers).map(([key, value]) => [key, finite(value)]));
}

/** `trials` has a list for each point. */
export function tablesOf(points: Point[], trials: Trial[][]): Record<'summary' | 'points' | 'samples', Row[]> {
  const tables = { summary: [] as Row[], points: [] as Row[], samples: [] as Row[] };
  points.forEach(({ where }, at) => {
    const own = trials[at];
    const counts = {
      n: finite(mean(own.flatMap(({ n }) => n ?? []))),
      repeats: own.length,
      refused: own.filter(({ refusal }) => refusal !== undefined).length,
      notConverged: own.filter(({ converged }) => converged === false).length,
    };
    const reason = own.find(({ refusal }) => refusal)?.refusal;
    tables.points.push({ ...where, ...counts, ...(reason && { reason }) });
    const all = own.flatMap(({ outcomes }) => outcomes);
    for (const outcomes of groupedBy(all, ({ quantity }) => quantity)) {
      tables.summary.push({ ...where, ...outcomes[0].quantity, ...counts, ...summaryOf(outcomes, own.length) });
    }
    own.forEach(({ outcomes, converged }, repeat) => {
      for (const { quantity, truth, estimate, width, covers } of outcomes) {
        const found = { estimate: finite(estimate), width: finite(width), covers: finite(covers) };
        tables.samples.push({ ...where, ...quantity, repeat: repeat + 1, truth, ...found, converged });
      }
    });
  });
  return tables;
}

const placeOf = ({ setting, value, lineSetting, line }: Row): string =>
  `${setting} ${value}${lineSetting ? ` with ${lineSetting} ${line}` : ''}`;

function troubleWarnings(points: Row[]): Warning[] {
  const about = (
    code: string,
    key: string,
    words: (count: number, places: string, first: Row) => string,
  ): Warning[] => {
    const rows = points.filter((row) => Number(row[key]) > 0);
    if (rows.length === 0) return [];
    const isCommon = rows.some((row) => Number(row[key]) > TROUBLING_SHARE * Number(row.repeats));
    const message = words(sum(rows.map((row) => Number(row[key]))), listed(rows.map(placeOf), 4), rows[0]);
    return [{ code, severity: isCommon ? 'caution' : 'note', message }];
  };
  return [
    ...about(
      'samples-refused',
      'refused',
      (count, places, { reason }) =>
        `${counted(count, 'sample')} could not be fitted, at ${places}. Such a sample counts as an open interval, and ` +
        `is left out of bias and coverage. The first reason was: ${reason}`,
    ),
    ...about(
      'not-converged',
      'notConverged',
      (count, places) =>
        `${counted(count, 'fit')} did not converge, at ${places}. They are counted with the rest, so the figures ` +
        'there are less sure. Larger samples help, and for a Bayesian method more draws.',
    ),
  ];
}

function openWarnings(summary: Row[]): Warning[] {
  const rows = summary.filter((row) => Number(row.open) - Number(row.refused) / Number(row.repeats) > TROUBLING_SHARE);
  if (rows.length === 0) return [];
  const [names, places] = [(row: Row) => quantityLabel(row), placeOf].map((words) =>
    listed([...new Set(rows.map(words))], 4),
  );
  const message =
    `Over ${100 * TROUBLING_SHARE} % of the intervals of ${names} have an open limit, at ${places}. They count as ` +
    'the widest, so there is no median width where they are half or more. Bias is of the samples that gave an ' +
    'estimate, and a few wild ones can swamp it: compare medianBias in the CSV.';
  return [{ code: 'open-limit', severity: 'caution', message }];
}

/** Every point has the same seeds, so a setting without effect gives the very same rows. */
function unusedWarnings({ summary, points }: Record<string, Row[]>): Warning[] {
  const isIdle = (key: 'value' | 'line'): boolean => {
    const parts = groupedBy(summary, (row) => row[key]);
    const figures = parts.map((rows) => JSON.stringify(rows.map(({ bias, width }) => [bias, width])));
    return parts.length > 1 && new Set(figures).size === 1;
  };
  const idle = [isIdle('value') && points[0].setting, isIdle('line') && points[0].lineSetting].filter(Boolean);
  return idle.map((key) => ({
    code: 'option-unused',
    severity: 'caution',
    message: `Every value of ${key} gave the same results, so it has no effect under the other settings.`,
  }));
}

export const warningsOf = (tables: Record<string, Row[]>): Warning[] => [
  ...troubleWarnings(tables.points),
  ...openWarnings(tables.summary),
  ...unusedWarnings(tables),
];

export const worstFirst = (warnings: Warning[]): Warning[] =>
  ['serious', 'caution', 'note'].flatMap((wanted) => warnings.filter(({ severity }) => severity === wanted));
