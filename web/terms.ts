import type { Terms } from './method.ts';

/** A method's own terms override these. */
export const SHARED_TERMS: Terms = {
  name: { label: 'Parameter' },
  group: { label: 'Group' },
  model: { label: 'Model' },
  year: { label: 'Year' },
  age: { label: 'Age' },
  length: { label: 'Length' },
  count: { label: 'Fish' },
  file: { label: 'File' },
  line: { label: 'Line' },
  estimate: { label: 'Estimate' },
  se: { label: 'SE', help: 'Standard error: how much estimates vary between samples.' },
  lower: {
    label: 'Lower',
    help: 'With Upper, the interval; “none” if the data set no limit.',
  },
  upper: { label: 'Upper' },
  truth: { label: 'Truth', help: 'The value from which the fish were simulated.' },
  covers: { label: 'Covers', help: 'Whether the interval holds the truth.' },
  Linf: { label: 'Linf', help: 'The length that the curve approaches at old age.' },
  K: { label: 'K', help: 'How quickly the curve approaches Linf, per unit of age.' },
  t0: { label: 't0', help: 'The age at which the curve, extended backwards, has length 0.' },
  ti: { label: 'ti', help: 'The age of fastest growth.' },
  n: { label: 'Fish', help: 'The number of fish in the fit.' },
  parameters: { label: 'Parameters', help: 'The number of values estimated from the data.' },
  logLik: { label: 'Log-likelihood', help: 'How probable the lengths are under the model; higher is better.' },
  aic: { label: 'AIC', help: 'Fit with a penalty for each parameter; lower is better.' },
  aicc: { label: 'AICc', help: 'AIC corrected for sample size; lower is better.' },
  delta: { label: 'Δ', help: 'The distance from the best model; under 2 is about as good.' },
  weight: { label: 'Weight', help: 'The share of the evidence that goes to this model, among those listed.' },
  p: { label: 'p', help: 'The chance of a difference this large if there were really none.' },
  // The columns of a table that has one for each age.
  ...Object.fromEntries(Array.from({ length: 201 }, (_, age) => [`age${age}`, { label: `Age ${age}` }])),
};
