/** The extent of the plots of length at age, and what the layers drawn on them share. */

import type { Markish } from '@observablehq/plot';
import type { ResultOf, Value } from 'annuli';
import type { LegendEntry } from '../../method.ts';
import type { Label } from '../../plots/groups.ts';
import { numbersIn } from '../../rows.ts';

export type Range = [number, number];

/** Something drawn beside the curve. */
export interface Layer {
  marks(labels: Label[]): Markish;
  legend: LegendEntry;
  note?: string;
  /** Drawn over the fitted curve, and not under it. */
  isOnTop?: boolean;
}

/** Pixels between neighbouring groups' intervals on an axis. */
export const LANE = 7;

export function extent(values: (Value | undefined)[]): Range {
  const numbers = numbersIn(values);
  return [numbers.reduce((a, b) => Math.min(a, b), Infinity), numbers.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** From 0, unless that would leave most of the plot empty. */
function domainOf([least, most]: Range): Range {
  const margin = 0.03 * (most - least || most);
  return [least < 0.45 * most ? 0 : least - margin, most + margin];
}

export function domains(result: ResultOf<'curve'>): { x: Range; y: Range } {
  const { fish, bands, estimates } = result.tables;
  const [shortest, longest] = extent(fish.map((row) => row.length));
  const others = [
    ...bands.flatMap((row) => [row.predictionLower, row.predictionUpper]),
    ...estimates.filter(({ name }) => name === 'Linf').flatMap((row) => [row.estimate, row.upper]),
  ];
  const nearby = numbersIn(others).filter((length) => length < 1.3 * longest && length > 0.7 * shortest);
  // Under selectivity the population's curve may run well outside the fish that were caught.
  const unseen = numbersIn(bands.map((row) => row.caughtMean !== undefined && row.estimate)).filter(
    (length) => length > 0 && length < 2 * longest,
  );
  const lengths = [shortest, longest, ...nearby, ...unseen];
  return { x: domainOf(extent(bands.map((row) => row.age))), y: domainOf(extent(lengths)) };
}

export const within = (value: number | null | undefined, [least, most]: Range): boolean =>
  typeof value === 'number' && value >= least && value <= most;
export const clamped = (value: number | null | undefined, open: number, [least, most]: Range): number =>
  Math.min(Math.max(value ?? open, least), most);
