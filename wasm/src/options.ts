import { Refusal } from './refusal.ts';
import type { Spec } from './types.ts';

/**
 * A copy of `spec` with one option changed. `key` is dotted (`predict.ages`), or a list of steps where one may hold a
 * dot. An undefined value removes the option, and any section that this leaves empty.
 */
export function withOption(spec: Spec, key: string | string[], value: unknown): Spec {
  const [first, ...rest] = typeof key === 'string' ? key.split('.') : key;
  let changed = value;
  if (rest.length > 0) {
    const inner = spec[first];
    const section = withOption(typeof inner === 'object' && inner !== null ? (inner as Spec) : {}, rest, value);
    changed = Object.keys(section).length > 0 ? section : undefined;
  }
  const { [first]: _, ...others } = spec;
  return changed === undefined ? others : { ...spec, [first]: changed };
}

/** One column's name or several, as a list. `key` is where the spec has them. */
export function checkedList(value: unknown, key: string): string[] {
  const names = [value ?? []].flat();
  if (names.every((name) => typeof name === 'string')) return [...new Set(names)];
  throw new Refusal(`"${key}" must be a column's name, a list of names, or null.`);
}
