import type { Labels } from '../../labels.ts';

export const LABELS: Labels = {
  models: 'Models to fit',
  season: 'Seasonal growth',
  spawning: 'Spawning season',
  'spawning.peak': 'Peak day',
  'spawning.weeks': 'Length in weeks',
  'spawning.mu': 'Or mu',
  'spawning.tau': 'Or tau',
  'spawning.yearClass': 'One age is',
  yield: 'Yield per recruit',
  'yield.a': 'Weight, a',
  'yield.b': 'Weight, b',
  'yield.oldest': 'Oldest age',
  'yield.mortality': 'Natural mortality',
  'yield.selectivity': 'Selectivity',
  fish: 'When two fish were spawned',
  'fish.*': 'Fish *',
};
