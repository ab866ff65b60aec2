/** What the figures over the years share. */
import type { Result, Row, Value } from 'annuli';
import { distinct } from '../../format.ts';
import { wholeTicks } from '../../plots/ticks.ts';

export const rowsWhere = (rows: Row[] | undefined, key: string, value: Value | undefined): Row[] =>
  (rows ?? []).filter((row) => row[key] === value);

/** The name of the model that `estimates` describes, and of the one without classes. */
export const requestedModel = (result: Result): Value => distinct(result.tables.asymptotes, 'model').at(-1) ?? null;
export const pooledModel = (result: Result): Value => String(result.spec.asymptote);

export function stepAxis({ tables: { asymptotes } }: Result, width: number) {
  const [from, to] = [Number(asymptotes[0].year), Number(asymptotes.at(-1)?.year)];
  return { label: 'Year in which the step starts', domain: [from - 0.5, to + 0.5], ...wholeTicks(from, to, width) };
}
