import type { Labels } from '../../labels.ts';
import { SAMPLING_LABELS } from '../../sampling/labels.ts';

export const LABELS: Labels = {
  ...SAMPLING_LABELS,
  'classes.bounds': 'Class bounds',
  minAge: 'Youngest age',
  maxAge: 'Oldest age',
  asymptote: 'Asymptote',
  shrink: 'Cohorts may shrink',
  maxLength: 'Greatest asymptote',
  covariateYear: 'Covariate of',
  jackknife: 'Jackknife',
  classes: 'Classes',
  'classes.by': 'Separate asymptotes',
};
