/** The finding and the methods paragraph. */
import type { ResultOf } from 'annuli';
import { counted, listed, number, percent, warns } from '../../format.ts';
import { priorInWords } from '../../posterior/priors.ts';
import { samplerSentence } from '../../posterior/sampler.ts';
import { OTHER_SPREADS } from './terms.ts';

export const otherSpreadsIn = ({ tables }: ResultOf<'partition'>) =>
  OTHER_SPREADS.filter(({ column }) => column in tables.ages[0]);

export function finding(result: ResultOf<'partition'>): string {
  const { share, shareLower, shareUpper, separation } = result.statistics;
  const range = `${percent(shareLower)} to ${percent(shareUpper)}`;
  const others = listed(otherSpreadsIn(result).map(({ words }) => words));
  const leftOut = others && ` That is after taking out ${others}.`;
  if (share === null) return 'The share of the variance that is due to individuals could not be computed.';
  if (separation === 'assumed') {
    return `With one source fixed at 0, all of the spread is put down to ${share > 0.5 ? 'individuals' : 'luck'}. That is an assumption, not a finding.${leftOut}`;
  }
  if (separation === 'none') {
    return `These data cannot tell individuals from luck: lasting differences between fish could explain anything from ${range} of the variance in length at age.${leftOut}`;
  }
  const psi = result.tables.estimates.find(({ name, fixed }) => name === 'psi' && fixed);
  const conditions = [
    psi && `psi is ${number(psi.estimate)}`,
    warns(result, 'lack-of-fit') && 'the model holds, which is doubtful here',
    warns(result, 'no-asymptote') && 'growth levels off, which these fish do not show',
  ];
  const given = listed(conditions.filter((condition) => typeof condition === 'string'));
  return `${given ? `If ${given}, these` : 'These'} data tell the two sources apart ${separation === 'clear' ? 'well' : 'only roughly'}: lasting differences between fish explain ${percent(share)} of the variance in length at age (${range}) over the sampled ages, and luck the rest.${leftOut}`;
}

const priorsSentence = ({ spec, tables }: ResultOf<'partition'>): string =>
  spec.priors === 'published'
    ? 'Priors were those of their Table 1.'
    : `Priors were: ${tables.priors?.map(priorInWords).join('; ') ?? 'none, for every parameter was fixed'}.`;

export function methodsParagraph(result: ResultOf<'partition'>): string {
  const { spec, statistics, tables } = result;
  const ages = tables.ages.filter(({ n }) => n > 0);
  const fixed = tables.estimates.filter((row) => row.fixed).map((row) => `${row.name} at ${number(row.estimate)}`);
  const others = otherSpreadsIn(result).map(({ name, words }) => `${words} (with the standard deviation ${name})`);
  const sentences = [
    `We partitioned the variance in length of ${counted(statistics.n, 'fish', 'fish')} of ages ${ages[0].age} to ${ages[ages.length - 1].age} with the growth model of Shelton and Mangel (2012), in which each fish keeps a gamma-distributed growth coefficient for life and each step has independent gamma-distributed luck.`,
    spec.likelihood === 'mixture'
      ? 'Given its growth coefficient, a fish’s length was taken as gamma, with the model’s mean and variance, and this density was integrated over the growth coefficient by quadrature.'
      : `Lengths at an age were taken as ${spec.likelihood}, with the model’s mean and variance integrated over the growth coefficient by quadrature.`,
    others.length > 0 &&
      `The variance also included ${listed(others)}, which we left out of the share due to individuals.`,
    spec.environment === 'yearly'
      ? 'Each calendar year had its own environment, shared by all cohorts and drawn from a common lognormal distribution.'
      : 'The environment was taken as constant.',
    fixed.length > 0 && `We fixed ${listed(fixed)}.`,
    tables.priors && priorsSentence(result),
    samplerSentence(result),
  ];
  return sentences.filter(Boolean).join(' ');
}
