/** An axis that one wild estimate cannot flatten. */
import type { Estimate } from './estimates.ts';

export type Range = [number, number];

/** A value is off the scale when it is this many typical distances from the middle one, and over half of that. */
const REACH = 8;
/** A cod is not wild among herring, so a sound estimate may be this many times the middle one away. */
const SOUND_REACH = 3;
const FEWEST_SOUND = 3;
const MARGIN = 0.05;

const middleOf = (values: number[]): number => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1] ?? 0;

/** It holds the estimates and sound limits that lie near the rest. Doubtful estimates have no say in what is near. */
export function scaleOf(estimates: Estimate[], withLimits: boolean): Range {
  const known = estimates.filter(({ estimate }) => estimate !== null);
  const sound = known.filter(({ isDoubtful }) => !isDoubtful);
  const judges = sound.length >= FEWEST_SOUND ? sound : known;
  const middle = middleOf(judges.map(({ estimate }) => Number(estimate)));
  const distance = middleOf(judges.map(({ estimate }) => Math.abs(Number(estimate) - middle)));
  const halfWidth = middleOf(sound.map(({ lower, upper }) => (Number(upper) - Number(lower)) / 2));
  const reach = Math.max(REACH * Math.max(distance, halfWidth), Math.abs(middle) / 2);
  const within = (most: number) => (value: number) => Math.abs(value - middle) <= most;
  const kept = sound.filter(({ estimate }) =>
    within(Math.max(reach, SOUND_REACH * Math.abs(middle)))(Number(estimate)),
  );
  const others = [
    ...known.map(({ estimate }) => estimate),
    ...(withLimits ? sound.flatMap(({ lower, upper }) => [lower, upper]) : []),
  ];
  const near = [...kept.map(({ estimate }) => Number(estimate)), ...others.map(Number).filter(within(reach))];
  const [least, most] = [near.reduce((a, b) => Math.min(a, b), middle), near.reduce((a, b) => Math.max(a, b), middle)];
  const margin = MARGIN * (most - least || Math.abs(most) || 1);
  return [least - margin, most + margin];
}

export const clamped = (value: number, [least, most]: Range): number => Math.min(Math.max(value, least), most);
