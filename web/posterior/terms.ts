import type { Terms } from '../method.ts';

/** For the tables of docs/sampling.md. */
export const POSTERIOR_TERMS: Terms = {
  estimate: { label: 'Estimate', help: 'The mean of the posterior.' },
  se: { label: 'SD', help: 'The standard deviation of the posterior.' },
  lower: { label: 'Lower', help: 'With Upper, the credible interval.' },
  rhat: { label: 'R-hat', help: 'Near 1 when the chains agree; above 1.01 they do not.' },
  ess: { label: 'ESS', help: 'Effective sample size: how many independent draws these are worth.' },
  essTail: { label: 'Tail ESS', help: 'The same, for the limits of the interval.' },
  priorOverlap: { label: 'Overlap', help: 'The area shared by posterior and prior; near 1, the data add nothing.' },
  column: { label: 'Column', help: 'The parameter’s name among the draws.' },
  converged: { label: 'Converged' },
  chain: { label: 'Chain' },
  chains: { label: 'Chains', help: 'Independent runs of the sampler.' },
  draw: { label: 'Draw' },
  draws: { label: 'Draws', help: 'Sets of parameter values drawn from the posterior, over all chains.' },
  divergences: { label: 'Divergences', help: 'Draws in which the sampler lost its way; there should be none.' },
  value: { label: 'Value' },
  posterior: { label: 'Posterior', help: 'How plausible the value is, given the data.' },
  prior: { label: 'Prior', help: 'How plausible the value was taken to be before the data.' },
};
