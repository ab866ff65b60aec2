import type { Labels } from '../../labels.ts';

export const LABELS: Labels = {
  categories: 'Numbers that are labels',
  correlated: 'Estimate their correlations',
  'validate.replicates': 'Replicates',
  curve: 'Growth curve',
  'predict.ages': 'Length of every fish at age',
  listedFish: 'Most fish listed',
  integration: 'Integration',
  predictors: 'Model',
  'predictors.*': '* depends on',
  random: 'Each fish has its own',
  validate: 'Test on held-out fish',
  candidates: 'Rank candidate models',
  'candidates.curves': 'Curves to try',
  'candidates.only': 'Model shown',
  'candidates.predictors': 'Rank candidate models',
  'candidates.*': 'Try for *',
  predict: 'Prediction',
  'predict.tags': 'Tag',
};
