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
