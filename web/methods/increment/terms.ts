import type { Terms } from '../../method.ts';

export const MODELS = {
  francis: 'Francis: growth at two lengths',
  fabens: 'Fabens: least squares',
  laslett: 'Laslett: each fish its own Linf',
};

/** The optional terms of Francis's model, as they read within a sentence. */
export const FRANCIS_TERMS: Record<string, string> = {
  nu: 'variation in growth',
  m: 'bias of measurement',
  p: 'outliers',
  season: 'seasonal growth',
};

export const TERMS: Terms = {
  ...Object.fromEntries(Object.entries(MODELS).map(([key, label]) => [key, { label }])),
  asymptotes: { label: 'Each has its own Linf' },
  increments: { label: 'They scatter about one curve' },
  Linf: { label: 'Linf', help: 'The length at which the average fish stops growing; “none” if growth does not slow.' },
  K: { label: 'K', help: 'How quickly growth slows as a fish nears Linf, per year.' },
  gAlpha: { label: 'gAlpha', help: 'A year’s growth from the shorter reference length.' },
  gBeta: { label: 'gBeta', help: 'A year’s growth from the longer reference length.' },
  s: { label: 's', help: 'The error in a measured increment, as a standard deviation.' },
  nu: { label: 'nu', help: 'How much fish of one length differ in growth: 0.3 is 30 % of the expected growth.' },
  m: { label: 'm', help: 'How much longer a fish measures at recapture without growing; negative if it shrinks.' },
  p: { label: 'p', help: 'The share of the records that are outliers, such as misread tags.' },
  u: { label: 'u', help: 'The strength of the season: at 0 there is none, and at 1 growth stops once a year.' },
  w: { label: 'w', help: 'When growth is fastest, as a share of the year: 0.5 is the start of July.' },
  cvLinf: { label: 'CV of Linf', help: 'How much fish differ in their own Linf: 0.1 is 10 %.' },
  sigma: { label: 'Sigma', help: 'The scatter of a measured length that the model leaves, as a standard deviation.' },
  meanLogAge: {
    label: 'Mean log age',
    help: 'The log of the typical age at release, inferred from the lengths. For von Bertalanffy it counts from t0.',
  },
  sdLogAge: { label: 'SD of log age', help: 'How much the ages at release differ: 0.4 is about 40 %.' },
  pairs: { label: 'Pairs', help: 'Lengths at release with a length at recapture.' },
  aged: { label: 'Aged fish', help: 'Fish with an age and one length.' },
  clusters: { label: 'Clusters', help: 'The independent units behind the intervals.' },
  terms: { label: 'Terms' },
  chosen: { label: 'Shown' },
  chiSquared: { label: 'χ²', help: 'How much better the fit is when growth differs by group.' },
  df: { label: 'df', help: 'The parameters that the groups add.' },
  pValue: { label: 'p', help: 'The chance of a difference this large if there were really none.' },
  releaseLength: { label: 'At release' },
  recaptureLength: { label: 'At recapture' },
  releaseDate: { label: 'Released' },
  timeAtLiberty: { label: 'Years at liberty' },
  increment: { label: 'Growth' },
  fitted: { label: 'Expected' },
  residual: { label: 'Residual', help: 'Measured less expected, in standard deviations.' },
  outlier: { label: 'Outlier' },
  outlierProbability: { label: 'Chance of outlier' },
  releaseAge: { label: 'Age at release', help: 'Inferred from both lengths.' },
  curveAge: { label: 'Start on the curve' },
  time: { label: 'Time of year' },
  rate: { label: 'Relative growth rate' },
};
