/** What the page calls a sweep's settings, quantities and columns. */
import { type Precision, quantityLabel, type Row, type Value } from 'annuli';
import type { LoadedMethod } from '../../catalogue.ts';
import { number } from '../../format.ts';
import { inWords, labelOf } from '../../labels.ts';
import type { Terms } from '../../method.ts';
import { termFor } from '../../results/grid.ts';
import { settingLabel } from '../labels.ts';

export const SWEEP_TERMS: Terms = {
  setting: { label: 'Setting' },
  value: { label: 'Value' },
  quantity: { label: 'Quantity' },
  series: { label: 'Line' },
  bias: { label: 'Bias', help: 'The mean of the estimates less the truth.' },
  biasSe: { label: 'SE of bias', help: 'Each SE here is the error from repeating only so many times.' },
  width: { label: 'Width', help: 'The median of upper less lower limit; “none” if half of the intervals are open.' },
  widthSe: { label: 'SE of width' },
  open: { label: 'Open, %', help: 'The share of the intervals that lack a limit.' },
  coverage: { label: 'Coverage, %', help: 'The share of the intervals that hold the truth.' },
  coverageSe: { label: 'SE of coverage' },
  refused: { label: 'Refused' },
  notConverged: { label: 'Not converged' },
  ownWidth: { label: 'Your width' },
  simulated: { label: 'Simulated width' },
  ratio: { label: 'Ratio' },
  near: { label: 'Near', help: 'Whether neither width is over a quarter more than the other.' },
};

export function axisLabel(key: string, method: LoadedMethod): string {
  const [, option] = /^fit\.(.*)/.exec(key) ?? [];
  return option ? `Fit: ${labelOf(method.labels, option) ?? inWords(option)}` : settingLabel(key, method);
}

export const valueLabel = (value: Value | undefined, { terms }: LoadedMethod): string =>
  typeof value === 'string'
    ? (termFor(terms, value)?.label ?? (value === value.toUpperCase() ? value : inWords(value)))
    : typeof value === 'number' && !Number.isInteger(value)
      ? String(value).replace('-', '−')
      : number(value);

export function quantityTitle(row: Row, { terms }: LoadedMethod): string {
  const name = String(row.name);
  const isPrediction = /At[A-Z]/.test(name);
  return quantityLabel(row, isPrediction ? inWords(name.replace(/At[A-Z].*/, '')) : termFor(terms, name)?.label);
}

/** The different quantities of these rows, by the library's label. */
export const quantitiesOf = (rows: Row[]): Map<string, Pick<Precision, 'name' | 'at'>> =>
  new Map(
    rows.map((row) => [
      quantityLabel(row),
      { name: String(row.name), ...(row.at !== undefined && { at: Number(row.at) }) },
    ]),
  );
