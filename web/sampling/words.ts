/** What the methods that take a sampling design say of it. */
import type { ResultOf } from 'annuli';
import { counted, listed, percent, withUnit } from '../format.ts';
import { namesIn } from './design.ts';

type Sampled = ResultOf<'curve' | 'cohort'>;

/** "40 clusters of setID" */
export const clustersOf = ({ spec, statistics }: Sampled): string =>
  `${counted(statistics.clusters ?? 0, 'cluster')} of ${listed(namesIn(spec.columns.cluster))}`;

/** For the methods paragraph. `always` names the strata that the method or the file implies. */
export function raisingSentences(result: Sampled, always: string[]): string | undefined {
  const { subsample } = result.spec;
  const { measured = 0, movedShare = 0 } = result.statistics;
  if (!subsample) return undefined;
  const within = [...always, ...namesIn(subsample.within)];
  return [
    `Ages came from a length-stratified subsample of ${counted(measured, 'measured fish', 'measured fish')}, so we weighted each aged fish by the number measured over the number aged in its length bin (of width ${withUnit(result, 'length', subsample.width)})${within.length > 0 ? `, separately by ${listed(within)}` : ''}.`,
    movedShare > 0 &&
      `Bins with no aged fish, which held ${movedShare < 0.001 ? 'under 0.1 %' : percent(movedShare, 1)} of the measured fish, joined the nearest bin with some.`,
    subsample.balanceAges && 'We rescaled the weights so that each age counted as its number of aged fish.',
  ]
    .filter(Boolean)
    .join(' ');
}
