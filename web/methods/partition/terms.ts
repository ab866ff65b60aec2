import type { Terms } from '../../method.ts';
import { POSTERIOR_TERMS } from '../../posterior/terms.ts';

/** A fitted column with the two limits of its interval. */
const banded = (key: string, label: string, help: string): Terms => ({
  [key]: { label, help },
  [`${key}Lower`]: { label: `${label}, lower` },
  [`${key}Upper`]: { label: `${label}, upper` },
});

/** The choices of the option `terms`: spread that is not growth, with its share's column in the table `ages`. */
export const OTHER_SPREADS = [
  { name: 'sdMeasurement', words: 'error of measurement', column: 'measurementShare' },
  { name: 'sdX0', words: 'variation in starting length', column: 'startShare' },
] as const;

export const TERMS: Terms = {
  ...POSTERIOR_TERMS,
  K: { label: 'K', help: 'The mean of the fish’s own growth coefficients k, per step of age.' },
  Linf: { label: 'Linf', help: 'The length that a fish with the mean k approaches.' },
  cvK: { label: 'cvK', help: 'Individuals: how much k differs between fish, as a share of its mean.' },
  cvW: { label: 'cvW', help: 'Luck: how much one step’s gain varies by chance, as a share of its mean.' },
  psi: {
    label: 'psi',
    help: 'How far an active fish also gets more food. At 0 a high k ends in a small fish; at 1 all share Linf.',
  },
  x0: { label: 'x0', help: 'The length at age 0.' },
  sdYear: { label: 'sdYear', help: 'How much the environment varies between years: the SD of log gamma.' },
  sdMeasurement: { label: 'sdMeasurement', help: 'The SD of the error in a measured length.' },
  sdX0: { label: 'sdX0', help: 'How much the length at age 0 differs between fish: its SD.' },
  gamma: { label: 'gamma', help: 'The paper’s measure of the environment: Linf K^(1 − psi) in a usual year.' },
  ...banded('share', 'Share', 'The part of the variance from growth that is due to individuals, from 0 to 1.'),
  ...banded('measurementShare', 'Measurement', 'The part of the whole variance that is error of measurement.'),
  ...banded('startShare', 'Starting length', 'The part of the whole variance that is left from the length at age 0.'),
  ...banded('increment', 'Increment', 'What one step of age is expected to add.'),
  percentile: { label: 'Percentile of k', help: 'This many fish in a hundred have a lower k.' },
  k: { label: 'k', help: 'One fish’s own growth coefficient.' },
  ...banded('mean', 'Mean', 'The fitted mean length.'),
  ...banded('sd', 'SD', 'The fitted standard deviation of length.'),
  ...banded('skewness', 'Skewness', 'Below 0, lengths have a longer tail of small fish than of large ones.'),
  ...banded('environment', 'Environment', 'The year’s gamma over that of a usual year.'),
  observedMean: { label: 'Observed mean' },
  sampledMean: { label: 'Mean, these years', help: 'Fitted to the years that the sampled fish lived through.' },
  sampledSd: { label: 'SD, these years' },
  observedSd: { label: 'Observed SD' },
  observedSkewness: { label: 'Observed skewness' },
  density: { label: 'Density', help: 'The share of that age’s fish for each unit of length.' },
  ages: { label: 'Oldest age' },
};
