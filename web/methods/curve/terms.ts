import type { Terms } from '../../method.ts';
import { SAMPLING_TERMS } from '../../sampling/terms.ts';

export const CURVES: Record<string, string> = {
  vonBertalanffy: 'von Bertalanffy',
  somers: 'Somers (seasonal)',
  gompertz: 'Gompertz',
  logistic: 'Logistic',
  richards: 'Richards',
  schnute: 'Schnute',
  cessation: 'Growth cessation',
  lester: 'Lester (biphasic)',
};

/** As it stands within a sentence. */
export const curveName = (curve: string): string =>
  CURVES[curve].replace(/^(Logistic|Growth)/, (word) => word.toLowerCase());

export const ERRORS = { cv: 'Constant CV', cvLinear: 'CV changing with length' };

/** Elsewhere a and b are those of the length-weight relation. */
export const SCHNUTE_TERMS: Terms = {
  a: { label: 'a', help: 'How quickly growth slows; at 0 or below there is no asymptote.' },
  b: { label: 'b', help: 'The shape: 1 gives von Bertalanffy, 0 Gompertz, −1 the logistic.' },
};

export const TERMS: Terms = {
  ...SAMPLING_TERMS,
  ...Object.fromEntries(Object.entries({ ...CURVES, ...ERRORS }).map(([name, label]) => [name, { label }])),
  L0: { label: 'L0', help: 'The length at age 0, as at birth.' },
  tr: { label: 'tr', help: 'The age at which the mean length is Lr.' },
  Lr: { label: 'Lr', help: 'The mean length at age tr.' },
  omega: { label: 'omega', help: 'K times Linf: the speed of growth of the youngest fish.' },
  L1: { label: 'L1', help: 'The mean length at the younger reference age.' },
  L2: { label: 'L2', help: 'The mean length midway between the reference ages; in Schnute’s curve, at the older one.' },
  L3: { label: 'L3', help: 'The mean length at the older reference age.' },
  C: { label: 'C', help: 'The strength of the seasons: 0 is none, and at 1 growth just stops once a year.' },
  ts: { label: 'ts', help: 'The time of fastest growth, as a share of the year of age.' },
  shape: { label: 'shape', help: 'Where growth is fastest: −1 gives von Bertalanffy, 0 Gompertz, 1 the logistic.' },
  rMax: { label: 'rMax', help: 'The speed of growth before it begins to stop.' },
  steepness: { label: 'steepness', help: 'How abruptly growth stops.' },
  t50: { label: 't50', help: 'The age at which growth has slowed to half of rMax.' },
  h: { label: 'h', help: 'The steady growth of immature fish.' },
  t1: { label: 't1', help: 'The age at which their line, extended backwards, has length 0.' },
  T: { label: 'T', help: 'The age at which fish begin to invest in reproduction, as judged from growth alone.' },
  g: { label: 'g', help: 'That investment, as a share of body weight.' },
  cvYoung: { label: 'cvYoung', help: 'The scatter of fish at the younger reference age, as a share of their length.' },
  cvOld: { label: 'cvOld', help: 'The same at the older reference age.' },
  a: { label: 'a', help: 'Mean weight is a × length to the power b.' },
  b: { label: 'b', help: 'At 3, fish keep their shape as they grow; above 3 they get plumper.' },
  Winf: { label: 'Winf', help: 'The mean weight of a fish of the asymptotic length.' },
  weightAtAge: { label: 'Weight at age' },
  cvAge: { label: 'cvAge', help: 'The error of one reading, as a share of the true age. It is no part of the curve.' },
  plain: { label: 'Plain estimate', help: 'From a fit that ignores how the fish were sampled and aged.' },
  plainSe: { label: 'Plain SE' },
  meanAge: { label: 'Mean age' },
  effectiveFish: { label: 'Effective fish', help: 'The fish drawn at random that would give a mean as precise.' },
  sd: { label: 'SD', help: 'The standard deviation of length.' },
  share: { label: 'Share', help: 'The part of the catch, or in a key of the length bin, that is of this age.' },
  stratum: { label: 'Stratum' },
  aged: { label: 'Aged' },
  raised: { label: 'Raised', help: 'The measured fish that the aged ones stand for.' },
  reader: { label: 'Reader' },
  caughtMean: { label: 'Catchable mean', help: 'The mean length of the fish of that age that can be caught.' },
  caughtShare: { label: 'Catchable share' },
  ageAtLength: { label: 'Age at length', help: 'The age at which the curve reaches the length.' },
  sigma: {
    label: 'Sigma',
    help: 'The scatter of fish about the curve; a share of length with lognormal or CV errors.',
  },
  rss: { label: 'RSS', help: 'The sum of squared residuals, which the fit makes least.' },
  parameters: { label: 'Parameters', help: 'The number of values estimated, sigma included.' },
  replicatesFailed: { label: 'Failed replicates', help: 'Bootstrap samples that could not be fitted.' },
  replicatesNoAsymptote: { label: 'Without asymptote', help: 'Bootstrap samples whose growth does not level off.' },
  step: { label: 'Step' },
  parameter: { label: 'Tested', help: 'The parameter that the test makes common; “all” is one curve for every group.' },
  F: { label: 'F', help: 'The loss of fit, relative to the scatter; Rao and Scott’s F under a sampling design.' },
  df1: { label: 'df1', help: 'The parameters saved; under a sampling design, their effective number.' },
  df2: { label: 'df2', help: 'The fish, or under a sampling design the clusters, left to measure the scatter.' },
  chiSquared: { label: 'χ²', help: 'The likelihood-ratio statistic for the same question.' },
  pLikelihoodRatio: { label: 'p (χ²)' },
  madeCommon: { label: 'Made common' },
  byGroup: { label: 'Differ' },
  chosen: { label: 'Shown' },
  curve: { label: 'Curve' },
  fitted: { label: 'Curve’s length' },
  residual: { label: 'Residual', help: 'The distance from the curve, in standard deviations.' },
  expected: { label: 'Normal quantile', help: 'Where this residual would lie if the scatter were normal.' },
  value: { label: 'Value' },
  statistic: {
    label: 'Profile statistic',
    help: 'How much worse the best fit with this value is, in standard errors.',
  },
  replicate: { label: 'Replicate' },
  predictionLower: { label: 'Prediction lower', help: 'With Prediction upper, the range in which single fish fall.' },
  predictionUpper: { label: 'Prediction upper' },
};
