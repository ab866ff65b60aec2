/** Sweeps of a simulator's setting, and the sample size that a precision needs. docs/sweeps.md describes them. */
export { type Axis, usualValues } from './axes.ts';
export { type FitSweepOptions, sweepFromFit } from './from-fit.ts';
export { quantityLabel } from './quantities.ts';
export { isSampleSize, type Precision, type SampleSize, sampleSize } from './sample-size.ts';
export type { Scale } from './scale.ts';
export { type FittedStock, settingsFromFit } from './stock/stock.ts';
export { type Sweep, type SweepOptions, type SweepProgress, sweep, usualRepeats } from './sweep.ts';
