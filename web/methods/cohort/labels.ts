import type { Labels } from '../../labels.ts';

export const LABELS: Labels = {
  'classes.bounds': 'Class bounds',
  minAge: 'Youngest age',
  maxAge: 'Oldest age',
  asymptote: 'Asymptote',
  shrink: 'Cohorts may shrink',
  maxLength: 'Greatest asymptote',
  jackknife: 'Jackknife',
  classes: 'Classes',
  'classes.by': 'Separate asymptotes',
};
