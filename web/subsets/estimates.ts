/** The estimates of the table `subsets`, as the screen shows them. */
import { type EstimateColumns, type Result, type Row, subsetEstimates, subsetName } from 'annuli';
import { axis, number, rounded, unit } from '../format.ts';
import type { Terms } from '../method.ts';
import { termFor } from '../results/grid.ts';

/** One parameter or prediction, with its columns for each group. */
export interface Quantity {
  name: string;
  label: string;
  isPrediction: boolean;
  columns: EstimateColumns[];
}

export interface Estimate {
  subset: Row;
  group?: string;
  estimate: number | null;
  lower: number | null;
  upper: number | null;
  isDoubtful: boolean;
}

const PREDICTION = /^(ageAtLength|lengthAtAge|growthAtLength)([\d.]+)$/;
const LENGTHS = ['Linf', 'asymptote', 'L0', 'L1', 'L2', 'L3', 'Lr'];

export function quantitiesOf(result: Result, terms: Terms): Quantity[] {
  const all = subsetEstimates(result.tables.subsets);
  const length = unit(result, 'length');
  const inUnit = (label: string): string => axis(result, 'length', label);
  return [...new Set(all.map(({ name }) => name))].map((name) => {
    const [, table, at] = PREDICTION.exec(name) ?? [];
    const own = termFor(terms, name)?.label ?? name;
    const labels: Record<string, string> = {
      ageAtLength: `Age at ${length ? `${at} ${length}` : `length ${at}`}`,
      lengthAtAge: inUnit(`Length at age ${at}`),
      growthAtLength: inUnit(`Growth at length ${at}`),
    };
    const label = labels[table] ?? (LENGTHS.includes(name) ? inUnit(own) : own);
    return { name, label, isPrediction: Boolean(table), columns: all.filter((column) => column.name === name) };
  });
}

/** The first few parameters, and every prediction, for those were asked for. */
export const leading = (quantities: Quantity[], most: number): Quantity[] =>
  quantities.filter(({ isPrediction }, index) => index < most || isPrediction);

const numberOrNull = (value: Row[string]): number | null => (typeof value === 'number' ? value : null);

export function estimateIn(subset: Row, columns: EstimateColumns): Estimate {
  const [estimate, lower, upper] = [columns.estimate, columns.lower, columns.upper].map((key) =>
    numberOrNull(subset[key]),
  );
  const isDoubtful = subset.severity === 'serious' || subset.converged === false || lower === null || upper === null;
  return { subset, group: columns.group, estimate, lower, upper, isDoubtful };
}

export const isKnown = ({ estimate, lower, upper }: Estimate): boolean => (estimate ?? lower ?? upper) !== null;

/** Three digits are enough to compare subsets by, and the CSV has them all. */
export const short = (value: number | null): string =>
  number(value === null ? null : Math.abs(value) >= 100 ? Math.round(value) : rounded(value, 3));

export function limits({ lower, upper }: Estimate): string {
  if (lower === null) return upper === null ? 'no limits' : `at most ${short(upper)}`;
  return upper === null ? `at least ${short(lower)}` : `${short(lower)} to ${short(upper)}`;
}

/** A species alone needs no code beside its name. */
export const plainName = (row: Row): string =>
  row.speciesName && !String(row.by).includes(' / ') ? String(row.speciesName) : subsetName(row);

export const agesOf = ({ ages, youngest, oldest }: Row): string =>
  !ages ? '' : youngest === oldest ? short(Number(oldest)) : `${short(Number(youngest))}–${short(Number(oldest))}`;

/** Its worst warning, in the words of its code. Notes are left to the subset's own screen. */
export function warningOf({ reason, severity, warning }: Row): string {
  if (reason) return 'Not fitted';
  const words = String(warning).replaceAll('-', ' ');
  return severity === 'serious' ? `Serious: ${words}` : severity === 'caution' ? `Caution: ${words}` : '';
}
