import type { Labels } from '../labels.ts';

export const SAMPLING_LABELS: Labels = {
  'columns.cluster': 'Column of the haul or set',
  'columns.samplingWeight': 'Column of weights',
  subsample: 'Only some were aged in each length bin',
  'subsample.width': 'Bin width',
  'subsample.within': 'Chosen separately in each',
  'subsample.balanceAges': 'Balance the ages',
  selectivity: 'There was a size limit, or selective gear',
  'selectivity.minLength': 'Minimum length',
  'selectivity.maxLength': 'Maximum length',
  'selectivity.l50': 'L50',
  'selectivity.l95': 'L95',
  'selectivity.lengths': 'Lengths of the dome',
  'selectivity.values': 'Chances of the dome',
  ageingError: 'Ages may be misread',
  'ageingError.readings': 'Ages by one reader',
  'ageingError.cv': 'Known CV of a reading',
};

/** The simulator's settings that say how its fish are sampled. */
export const SAMPLING_SETTINGS: Labels = {
  hauls: 'Hauls',
  haulEffect: 'Difference between hauls',
  agedPerBin: 'Aged in each bin',
  binWidth: 'Width of a bin',
  minLength: 'Size limit',
  l50: 'L50 of the gear',
  readingCv: 'Reading error',
  corrected: 'Correct the fit',
};
