import type { Labels } from '../../labels.ts';

export const LABELS: Labels = {
  environment: 'Environment',
  likelihood: 'Likelihood',
  terms: 'Allow for',
  extraAges: 'Ages to predict',
  fixed: 'Fixed parameters',
};
