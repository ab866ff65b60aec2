/** The curves that the methods share, and Richards's, which only tagged fish can have. */
import { CURVE_LABELS, CURVES } from '../../curves.ts';

export const CURVE_NAMES: Record<string, string> = { ...CURVES, richards: 'Richards' };

export const curveName = (curve: string): string => CURVE_NAMES[curve];

export const curveLabels = (areStocks: boolean): Record<string, string> =>
  areStocks ? CURVE_LABELS : { ...CURVE_LABELS, richards: CURVE_NAMES.richards };
