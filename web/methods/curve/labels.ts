import type { Labels } from '../../labels.ts';
import { SAMPLING_LABELS } from '../../sampling/labels.ts';

export const LABELS: Labels = {
  ...SAMPLING_LABELS,
  curve: 'Growth curve',
  form: 'Form',
  referenceAges: 'Reference ages',
  errors: 'Errors',
  resample: 'Resample',
  replicates: 'Replicates',
  interval: 'Interval method',
  'predict.lengths': 'Age at length',
  'predict.ages': 'Length at age',
  curves: 'Curves to rank',
  byGroup: 'Parameters that differ',
  fixed: 'Fixed parameters',
  'fixed.Lr': 'Length, Lr',
  'fixed.tr': 'Age, tr',
  predict: 'Read off the curve',
};
