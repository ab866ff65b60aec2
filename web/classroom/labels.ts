/** What the page calls a setting of a simulator. */
import type { LoadedMethod } from '../catalogue.ts';
import { inWords, type Labels } from '../labels.ts';
import { termFor } from '../results/grid.ts';
import { SAMPLING_SETTINGS } from '../sampling/labels.ts';

const SETTING_LABELS: Labels = { fish: 'Sample size', ...SAMPLING_SETTINGS };

export function settingLabel(key: string, { labels, terms }: Pick<LoadedMethod, 'labels' | 'terms'>): string {
  return (
    labels[`simulator.${key}`] ??
    SETTING_LABELS[key] ??
    (key.length < 3 ? key : (termFor(terms, key)?.label ?? inWords(key)))
  );
}
