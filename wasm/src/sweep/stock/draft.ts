/** A simulator's settings as they are read off a fit, in the user's units and not yet held to any range. */
import { Refusal } from '../../refusal.ts';
import type { FittedSample } from '../../sample-of.ts';
import { listed } from '../../table/wording.ts';
import type { MethodDescription, Result, Row, Spec, Value } from '../../types.ts';
import type { Scale } from '../scale.ts';
import { groupedBy, mean } from '../statistics.ts';

export interface Draft {
  result: Result;
  sample: FittedSample;
  description: MethodDescription;
  /** The rows of `estimates` that are the truth. */
  estimates: Row[];
  settings: Record<string, Value>;
  /** The options of the fit. Null removes one from the simulator's own spec. */
  spec: Spec;
  /** What could not be carried over, a sentence each. */
  losses: string[];
  /** The roles and the estimates that were carried over under other names. */
  carried: string[];
  /** True values that the simulator cannot match. */
  omit: string[];
  /** How the simulator's whole ages map to the user's. */
  ages?: Omit<Scale, 'length'>;
  /** With a subsample, the aged fish to aim at. */
  aged?: number;
  perGroup?: true;
}

export const noTruth = (reason: string): Refusal =>
  new Refusal(`This fit cannot be the truth of a simulation: ${reason}`);

export const numbersIn = (rows: Row[], key: string): number[] =>
  rows.map((row) => row[key]).filter((value) => typeof value === 'number');

/** One for each group or year that has its own. */
export const valuesOf = ({ estimates }: Pick<Draft, 'estimates'>, name: string): number[] =>
  numbersIn(
    estimates.filter((row) => row.name === name),
    'estimate',
  );

export const settingOf = ({ description }: Draft, key: string) =>
  description.settings.find((setting) => setting.key === key);

/** Each estimate that is named as a setting becomes it; where groups differ, their mean does. */
export function carryEstimates(draft: Draft, estimates = draft.estimates): void {
  for (const rows of groupedBy(estimates, ({ name }) => name)) {
    const name = String(rows[0].name);
    if (settingOf(draft, name)?.type !== 'number') continue;
    const values = numbersIn(rows, 'estimate');
    if (values.length === 0) throw noTruth(`it has no estimate of ${name}. See its warnings.`);
    draft.settings[name] = mean(values);
  }
}

/** The fit's options, but for those that need the user's own columns or only add to the output. */
export function dropOptions(draft: Draft, keys: string[]): void {
  for (const key of keys) delete draft.spec[key];
}

export const differing = (draft: Draft): string[] =>
  [...new Set(draft.estimates.map(({ name }) => String(name)))].filter(
    (name) => new Set(valuesOf(draft, name)).size > 1,
  );

/** Says which parameters lose their differences between groups. */
export function noteAveraged(draft: Draft, names: string[]): void {
  if (names.length > 0)
    draft.losses.push(`Your groups differ in ${listed(names)}, but the simulated ones all have the mean.`);
}

/** For a simulator without so many groups. */
export function asOneGroup(draft: Draft, groups: number): void {
  draft.perGroup = true;
  draft.settings.fish = Number(draft.settings.fish) / groups;
  draft.losses.push(
    `Your ${groups} groups cannot be simulated together. One average group stands for them, so sizes are for each ` +
      'group, and what groups gain by sharing parameters is missed.',
  );
}

/** The fish in each row of the sample. */
export const countsOf = ({ sample: { roles, lines } }: Draft): number[] =>
  roles.count ? [...roles.count.values] : Array(lines.length).fill(1);

/** `y` at `x`, along straight lines between rows in rising order of x, and level beyond them. */
export function lineThrough(rows: Row[], x: string, y: string): (at: number) => number {
  const known = rows.filter((row) => typeof row[y] === 'number');
  const [xs, ys] = [numbersIn(known, x), numbersIn(known, y)];
  return (at) => {
    const next = xs.findIndex((each) => each >= at);
    if (next <= 0) return ys[next === 0 ? 0 : ys.length - 1];
    return ys[next - 1] + ((ys[next] - ys[next - 1]) * (at - xs[next - 1])) / (xs[next] - xs[next - 1]);
  };
}
