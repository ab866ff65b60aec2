/** What the page calls each option, on its control and in the library's messages, which use the spec's keys. */
import { READ_OPTIONS } from 'annuli';
import { capitalised } from './format.ts';

/** By dotted key. `section.*` serves any key of that section, which takes the place of the label's own `*`. */
export type Labels = Record<string, string>;

/** A method's own labels override these. */
export const SHARED_LABELS: Labels = {
  level: 'Interval level',
  'fixed.*': 'Fix * at',
  priors: 'Priors',
  'priors.*': 'Prior of *',
  draws: 'Draws',
  chains: 'Chains',
  warmup: 'Warm-up',
  acceptance: 'Acceptance',
  seed: 'Seed',
};

/** "headerLine" gives "Header line". */
export const inWords = (key: string): string =>
  capitalised(key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));

export const READ_LABELS: Labels = Object.fromEntries(READ_OPTIONS.map(({ key }) => [key, inWords(key)]));

export function labelOf(labels: Labels, key: string): string | undefined {
  if (Object.hasOwn(labels, key)) return labels[key];
  const [section, name] = key.split('.');
  return name && labels[`${section}.*`]?.replace('*', name);
}

/** The message with each option called as on the page. */
export const inPageWords = (message: string, labels: Labels = {}): string =>
  message.replace(/\b([Ss]et )?([Tt]he) option (?:"([\w.]+)"|(\w+))/g, (whole, verb, article, key, readKey) => {
    const label = key ? labelOf(labels, key) : labelOf(READ_LABELS, readKey);
    return label ? `${verb ?? `${article} setting `}“${label}”` : whole;
  });
