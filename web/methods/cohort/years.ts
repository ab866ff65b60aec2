/** What the figures over the years share. */

import type { ResultOf } from 'annuli';
import { wholeTicks } from '../../plots/ticks.ts';
import { distinct } from '../../rows.ts';

/** The name of the model that `estimates` describes, and of the one without classes. */
export const requestedModel = (result: ResultOf<'cohort'>): string =>
  distinct(result.tables.asymptotes, 'model').at(-1) ?? pooledModel(result);
export const pooledModel = (result: ResultOf<'cohort'>): string => result.spec.asymptote;

export function stepAxis({ tables: { asymptotes } }: ResultOf<'cohort'>, width: number) {
  const [from, to] = [asymptotes[0].year, asymptotes[asymptotes.length - 1].year];
  return { label: 'Year in which the step starts', domain: [from - 0.5, to + 0.5], ...wholeTicks(from, to, width) };
}
