/** The keys of a spec that say how the fish were sampled. */
import { type MethodDescription, type Spec, withOption } from 'annuli';
import { sectionOf } from '../frame/form.ts';

export const DESIGN_ROLES = ['cluster', 'samplingWeight'];
export const DESIGN_KEYS = [
  ...DESIGN_ROLES.map((role) => `columns.${role}`),
  'subsample',
  'selectivity',
  'ageingError',
];

const valueAt = (spec: Spec, key: string): unknown =>
  key.split('.').reduce<unknown>((section, step) => sectionOf(section)[step], spec) ?? undefined;

/** Null, an empty list and an empty section declare nothing. */
export const declares = (spec: Spec, key: string): boolean => Object.keys(valueAt(spec, key) ?? {}).length > 0;

export const hasDesign = (spec: Spec): boolean => DESIGN_KEYS.some((key) => declares(spec, key));

export const takes = ({ roles, options }: MethodDescription, key: string): boolean =>
  roles.some(({ name }) => `columns.${name}` === key) || options.some((option) => option.key.split('.')[0] === key);

/** `spec` with these keys as `source` has them, and without those that it lacks. */
export const withKeysOf = (spec: Spec, source: Spec, keys: string[]): Spec =>
  keys.reduce((next, key) => withOption(next, key, valueAt(source, key)), spec);

/** "loc / sex", as the reader names the column that it makes of them. */
export const joinedName = (value: unknown): string => namesIn(value).join(' / ');

/** Of an option or role that takes one column or a list of them. */
export const namesIn = (value: unknown): string[] => [value ?? []].flat().map(String);
