import type { Terms } from '../../method.ts';
import { SAMPLING_TERMS } from '../../sampling/terms.ts';

export const TERMS: Terms = {
  ...SAMPLING_TERMS,
  K: { label: 'K', help: 'How quickly a cohort closes on the year’s asymptote, per year.' },
  asymptote: { label: 'Asymptote', help: 'The length that fish grew toward between this year’s survey and the next.' },
  asymptoteVariance: {
    label: 'Asymptote variance',
    help: 'How much the conditions that single fish met varied, in length squared times years.',
  },
  limitation: {
    label: 'Limitation',
    help: 'The asymptote as a share of the species’ greatest: 1 is unlimited growth.',
  },
  limitationVariance: { label: 'Limitation variance', help: 'The asymptote variance on the scale of the limitation.' },
  startMean: { label: 'Starting mean', help: 'A cohort’s mean length at the youngest age, or in the first year.' },
  startVariance: { label: 'Starting variance', help: 'The variance of length at that start.' },
  status: {
    label: 'Status',
    help: '“common”: shared by years that the data cannot tell apart. “bound”: at the edge of its range. “borrowed”: set to the typical value. “unknown”: no fish inform it. “impossible”: the best fit has a value that no fish could, which is withheld.',
  },
  class: { label: 'Class' },
  cohort: { label: 'Cohort', help: 'The year of birth: the survey year less the age.' },
  spread: { label: 'Spread', help: 'The standard deviation that lengths would reach if such years went on.' },
  spreadLower: { label: 'Less 2 SD', help: 'With the next column, the range of about 95 % of single fish.' },
  spreadUpper: { label: 'Plus 2 SD' },
  observedMean: { label: 'Observed mean' },
  observedSd: { label: 'Observed SD' },
  mean: { label: 'Fitted mean' },
  variance: { label: 'Fitted variance' },
  sd: { label: 'Fitted SD', help: 'The standard deviation of length in that year and age.' },
  residual: { label: 'Residual', help: 'The observed mean less the fitted one, in standard errors.' },
  basis: {
    label: 'Basis',
    help: 'Whether the cell was sampled, or its length follows from earlier or later fish of its cohort.',
  },
  years: { label: 'Years', help: 'The years with a survey.' },
  dispersion: {
    label: 'Dispersion',
    help: 'Near 1 if the means miss the fit by chance alone.',
  },
  deltaAic: { label: 'ΔAIC', help: 'The distance from the best model; under 2 is about as good.' },
  against: { label: 'Tested against' },
  chiSquared: {
    label: 'χ²',
    help: 'Twice the gain in log-likelihood over that simpler model, scaled for any sampling design.',
  },
  df: { label: 'df', help: 'The parameters that it adds.' },
  approximate: {
    label: 'Approximate',
    help: 'Sampling weights or length classes make AIC and the test a rough guide.',
  },
  converged: { label: 'Converged' },
  varianceWithoutClasses: { label: 'Without classes', help: 'The asymptote variance of the fit that has no classes.' },
  varianceRatio: {
    label: 'Ratio',
    help: 'Below 1 if the fish of a class meet more alike conditions than all fish do.',
  },
  omitted: { label: 'Year left out' },
  distance: { label: 'Distance', help: 'From the mean for that year and age, in standard deviations.' },
  ages: { label: 'Oldest age' },
  recruitLength: { label: 'Length at age 1' },
  recruitSpread: { label: 'Spread at age 1' },
  recruitVariation: { label: 'Cohort variation' },
};
