/** What the page calls the growth curves, their forms and their parameters. */
import { capitalised } from './format.ts';
import type { Terms } from './method.ts';

/** The three that have Linf, K and a location. */
export const CURVES: Record<string, string> = {
  vonBertalanffy: 'von Bertalanffy',
  gompertz: 'Gompertz',
  logistic: 'logistic',
};

/** As a control lists them. */
export const CURVE_LABELS = { ...CURVES, logistic: capitalised(CURVES.logistic) };

/** Every curve of the core's table, as a sentence names it. */
export const ALL_CURVES: Record<string, string> = {
  vonBertalanffy: CURVES.vonBertalanffy,
  somers: 'Somers',
  gompertz: CURVES.gompertz,
  logistic: CURVES.logistic,
  richards: 'Richards',
  schnute: 'Schnute',
  cessation: 'growth cessation',
  lester: 'Lester',
};

export const ALL_CURVE_LABELS: Record<string, string> = {
  ...ALL_CURVES,
  ...CURVE_LABELS,
  somers: 'Somers (seasonal)',
  cessation: 'Growth cessation',
  lester: 'Lester (biphasic)',
};

/** The parameters of the two curves with two phases. */
export const TWO_PHASE_TERMS: Terms = {
  rMax: { label: 'rMax', help: 'The speed of growth before it begins to stop.' },
  steepness: { label: 'steepness', help: 'How abruptly growth stops.' },
  t50: { label: 't50', help: 'The age at which growth has slowed to half of rMax.' },
  h: { label: 'h', help: 'The steady growth of immature fish.' },
  t1: { label: 't1', help: 'The age at which their line, extended backwards, has length 0.' },
  T: { label: 'T', help: 'The age at which fish begin to invest in reproduction, as judged from growth alone.' },
  g: { label: 'g', help: 'That investment, as a share of body weight.' },
};

export const curveName = (curve: string): string => ALL_CURVES[curve] ?? curve;
export const locationOf = (curve: string): string => (curve === 'vonBertalanffy' ? 't0' : 'ti');
