/** Marks that several methods draw. */

import { areaY, type ChannelValueSpec, dot, line, type Markish, ruleY } from '@observablehq/plot';
import type { Row } from 'annuli';
import type { LegendEntry, View } from '../method.ts';
import { numbersIn } from '../rows.ts';
import { INK } from './colours.ts';

export const CONFIDENCE_OPACITY = 0.3;
export const PREDICTION_OPACITY = 0.11;

/** A dot a row, its area growing with `count`. The panel needs `r: { type: 'identity' }`, which is the default. */
export function fishDots(
  rows: (Row & { count: number })[],
  { x = 'age', y = 'length', fill, dx }: { x?: string; y?: string; fill: ChannelValueSpec; dx?: number },
): Markish {
  const most = rows.reduce((largest, { count }) => Math.max(largest, count), 1);
  const least = rows.length > 1000 ? 1.4 : 2.4;
  const largest = Math.min(least * Math.sqrt(most), 7);
  const r = ({ count }: { count: number }): number => Math.max(least, largest * Math.sqrt(count / most));
  return dot(rows, { x, y, r, fill, dx, fillOpacity: rows.length > 1000 ? 0.35 : 0.5 });
}

export const band = (rows: Row[], x: string, [y1, y2]: [string, string], fill: string, fillOpacity: number): Markish =>
  areaY(rows, { x, y1, y2, fill, fillOpacity, curve: 'monotone-x', clip: true });

export const curveLine = (rows: Row[], x: string, y: string, stroke: string): Markish =>
  line(rows, { x, y, stroke, strokeWidth: 2, curve: 'monotone-x', clip: true });

export const zeroLine = (): Markish => ruleY([0], { stroke: INK, strokeOpacity: 0.6 });

export const equalityLine = (ends: number[]): Markish =>
  line(ends, { x: (end) => end, y: (end) => end, stroke: INK, strokeOpacity: 0.6, strokeWidth: 1 });

/** The range of the numbers but for the outer 1 % at each end, where a few wild values would flatten the rest. */
export function innerRange(values: Row[string][]): [number, number] {
  const sorted = numbersIn(values).sort((a, b) => a - b);
  return [sorted[Math.floor(0.01 * sorted.length)], sorted[Math.ceil(0.99 * sorted.length) - 1]];
}

/** How the truth is drawn, in every method. */
export const TRUTH_STYLE = { stroke: INK, strokeWidth: 1.6, strokeDasharray: '6 4' };

/** The true mean length by age in the classroom, and nothing elsewhere. */
export const trueCurve = ({ truth }: View, keep: (row: Row) => boolean = () => true): Markish =>
  truth && line(truth.curve.filter(keep), { x: 'age', y: 'length', z: 'group', clip: true, ...TRUTH_STYLE });

export const truthLegend = ({ truth }: View): LegendEntry[] =>
  truth ? [{ label: 'Truth', colour: INK, mark: 'dashed' }] : [];
