/** The three growth curves that have Linf, K and a location. */
import { capitalised } from './format.ts';

export const CURVES: Record<string, string> = {
  vonBertalanffy: 'von Bertalanffy',
  gompertz: 'Gompertz',
  logistic: 'logistic',
};

/** As a control lists them. */
export const CURVE_LABELS = { ...CURVES, logistic: capitalised(CURVES.logistic) };

export const curveName = (curve: string): string => CURVES[curve];
export const locationOf = (curve: string): string => (curve === 'vonBertalanffy' ? 't0' : 'ti');
