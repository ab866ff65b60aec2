import type { ResultOf } from 'annuli';
import { CURVES, locationOf } from '../../curves.ts';
import type { Terms } from '../../method.ts';

export const parametersOf = (result: ResultOf<'mixed'>): string[] => ['Linf', 'K', locationOf(result.statistics.curve)];

const correlation = (first: string, second: string) => ({
  label: `Correlation of ${first} and ${second}`,
  help: `Above 0, a fish with a high ${first} tends to have a high ${second}.`,
});

export const TERMS: Terms = {
  ...Object.fromEntries(Object.entries(CURVES).map(([key, label]) => [key, { label }])),
  sdLinf: { label: 'SD of log Linf', help: 'How much fish differ in Linf: 0.1 is about 10 %.' },
  sdK: { label: 'SD of log K', help: 'How much fish differ in K: 0.1 is about 10 %.' },
  sdT0: { label: 'SD of t0', help: 'How much fish differ in t0, in units of age.' },
  sdTi: { label: 'SD of ti', help: 'How much fish differ in their age of fastest growth.' },
  corLinfK: correlation('Linf', 'K'),
  corLinfT0: correlation('Linf', 't0'),
  corLinfTi: correlation('Linf', 'ti'),
  corKT0: correlation('K', 't0'),
  corKTi: correlation('K', 'ti'),
  sigma: {
    label: 'Sigma',
    help: 'The scatter of a fish’s lengths about its own curve: measuring error, and good or bad years.',
  },
  supported: { label: 'Supported', help: 'Whether the data determine this value. Do not quote one that they do not.' },
  lengths: { label: 'Lengths', help: 'The number of measurements.' },
  recaptured: { label: 'Recaptured', help: 'The number of fish measured more than once.' },
  fish: { label: 'Fish' },
  parameter: { label: 'Parameter' },
  term: {
    label: 'Predictor',
    help: 'The intercept is the baseline: the level with most lengths, at the mean of any numbers.',
  },
  centre: { label: 'Holds at', help: 'The mean of each numeric predictor. Its slope counts from here, not from 0.' },
  level: {
    label: 'Level',
    help: 'Its estimate is the difference from the baseline; on a log scale, 0.1 is about 10 %.',
  },

  id: { label: 'Tag' },
  captures: { label: 'Captures' },
  LinfSe: { label: 'SE of Linf', help: 'Each SE allows for both the fish’s few lengths and the uncertain population.' },
  KSe: { label: 'SE of K' },
  t0Se: { label: 'SE of t0' },
  tiSe: { label: 'SE of ti' },
  fitted: { label: 'Fitted', help: 'The length on the fish’s own curve.' },
  measuredLower: { label: 'Measured, lower', help: 'With the upper, the interval for a new measurement of this fish.' },
  measuredUpper: { label: 'Measured, upper' },
  future: { label: 'Future', help: 'Whether the age is past the last capture.' },
  fishLower: { label: 'Short fish', help: 'With Long fish, the lengths between which 95 % of the fish lie.' },
  fishUpper: { label: 'Long fish' },
  from: { label: 'From' },
  to: { label: 'To' },
  correlation: { label: 'Correlation', help: 'Of the fitted values of single fish.' },
  note: { label: 'Note' },
  laterAge: { label: 'Later age' },
  rankCorrelation: {
    label: 'Rank correlation',
    help: '1 if fish keep their order of size exactly, 0 if it is shuffled.',
  },
  stillLarge: {
    label: 'Still large',
    help: 'The share of the longest quarter of fish that is still in the longest quarter.',
  },

  validationR2: { label: 'Prediction R²', help: 'The share of the variance of held-out lengths that is predicted.' },
  validationR2Sd: { label: 'SD of R²', help: 'How much that varies between replicates.' },
  validationGroupR2: {
    label: 'R² without the fish',
    help: 'The same from the group’s curve, ignoring the first length.',
  },
  validationRmse: { label: 'RMSE', help: 'The typical error of a predicted length.' },
  validationGroupRmse: { label: 'RMSE without the fish', help: 'The typical error of the group’s curve.' },
  validationLargestError: { label: 'Largest error', help: 'The worst prediction in any replicate.' },
  validationCoverage: { label: 'Coverage', help: 'The share of held-out lengths inside their prediction intervals.' },
  replicate: { label: 'Replicate' },
  replicates: { label: 'Replicates', help: 'The validation fits that converged.' },
  firstAge: { label: 'First age' },
  firstLength: { label: 'First length', help: 'All that the model was told of this fish’s growth.' },
  observed: { label: 'Observed' },
  predicted: { label: 'Predicted' },
  error: { label: 'Error', help: 'Observed less predicted.' },

  rank: { label: 'Rank' },
  curve: { label: 'Curve' },
  location: { label: 't0 or ti' },
  deltaAic: { label: 'ΔAIC', help: 'The distance from the best model; under 2 is about as good.' },
  predictionRank: { label: 'Prediction rank', help: 'The model’s place by prediction R².' },
  converged: { label: 'Converged', help: 'Whether the fit settled at a maximum.' },
  optima: { label: 'Peaks', help: 'The number of peaks of the likelihood found; the highest is used.' },
  integration: { label: 'Integration', help: 'How the single fish were integrated out of the likelihood.' },
  unsupported: { label: 'Unsupported', help: 'Terms that the data cannot determine for some level.' },
  otherCurve: { label: 'Other curve' },
  otherLinf: { label: 'Other Linf' },
  otherPredicted: { label: 'Other prediction' },
  LinfCorrelation: { label: 'Correlation of Linf', help: 'Between the two curves, fish by fish.' },
  predictionCorrelation: {
    label: 'Correlation of predictions',
    help: 'Of each fish’s length one interval after its last capture.',
  },
  predictionDifference: { label: 'Difference', help: 'How far apart those predictions typically are.' },
};
