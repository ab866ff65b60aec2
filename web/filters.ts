/** The spec's filters, as the page reads and words them. */
import type { FilterRule, Spec } from 'annuli';

/** A plain list is the rule `in`. */
export const ruleOf = (given: unknown): FilterRule =>
  Array.isArray(given) ? { in: given } : typeof given === 'object' ? { ...given } : {};

/** "age at least 1 and at most 8", "loc other than 3" */
export const filterPhrases = ({ filter }: Spec): string[] =>
  Object.entries(filter ?? {}).map(([column, given]) => {
    const { in: kept, not, min, max, above, below } = ruleOf(given);
    const ends = Object.entries({ 'at least': min, above, 'at most': max, below }).filter(([, end]) => end != null);
    const parts = [
      kept?.join(' or '),
      ...ends.map((end) => end.join(' ')),
      not && `other than ${not.map((value) => value ?? 'missing').join(' or ')}`,
    ];
    return `${column} ${parts.filter(Boolean).join(' and ')}`;
  });
