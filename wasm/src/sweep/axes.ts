/** What a sweep varies, and the settings and spec at each of its points. */
import { withOption } from '../options.ts';
import { Refusal } from '../refusal.ts';
import { alternatives } from '../table/wording.ts';
import type { MethodDescription, OptionDescription, Row, Spec, Value } from '../types.ts';
import { dimensionOf, type Scale, toSimulator, toUser } from './scale.ts';
import { significant } from './statistics.ts';

export interface Axis {
  /** A setting of the simulator, or `fit.` and an option of the fit: `fish`, `fit.interval`, `fit.fixed.psi`. */
  key: string;
  /** If absent, `usualValues`. */
  values?: Value[];
  /** Settings that change in proportion to this one, as `fish` does when hauls keep their size. */
  inProportion?: string[];
}

export type FilledAxis = Axis & { values: Value[] };

export interface Point {
  /** The columns that say which point a row belongs to. */
  where: Row;
  settings: Spec;
  spec: Spec;
}

const FIT = 'fit.';
const MOST_VALUES = 50;
/** Beyond this, lines cannot be told apart. */
const MOST_LINES = 8;
/** The usual sample sizes, as multiples of the present one. */
const MULTIPLES = [0.25, 0.5, 1, 2, 4];

export const optionOfAxis = (key: string): string | undefined =>
  key.startsWith(FIT) ? key.slice(FIT.length) : undefined;

function describedAs(key: string, { name, settings, options }: MethodDescription): OptionDescription {
  const option = optionOfAxis(key);
  const found = option
    ? (options.find((each) => each.key === option) ??
      options.find((each) => each.type === 'json' && option.startsWith(`${each.key}.`)))
    : settings.find((each) => each.key === key && key !== 'seed');
  if (found) return found;
  if (option) throw new Refusal(`A sweep cannot vary "${key}", for the ${name} method has no option "${option}".`);
  const keys = settings.map((each) => each.key).filter((each) => each !== 'seed');
  throw new Refusal(
    `A sweep cannot vary "${key}". It takes ${alternatives(keys)}; or an option of the fit, such as fit.level.`,
  );
}

/** Every choice; or five numbers, around the `present` value or, if that is not positive, across the middle of the range. */
export function usualValues(setting: OptionDescription, present: unknown = setting.default): Value[] {
  const { type, choices = [], least = -Infinity, most = Infinity } = setting;
  if (type === 'flag') return [false, true];
  if (choices.length > 0 || typeof present !== 'number') return choices;
  const [from, to] = [least / 2, Math.min(most / 2, 40)];
  const values = MULTIPLES.map((multiple, at) => (present > 0 ? multiple * present : from + ((to - from) * at) / 4));
  const inRange = values.map((value) => Math.min(Math.max(significant(value, 3), least), most));
  return [...new Set(inRange.filter(Number.isFinite).map((value) => (type === 'integer' ? Math.round(value) : value)))];
}

/** The axis with its values: each once, and numbers in rising order. */
export function filledAxis(axis: Axis, settings: Spec, description: MethodDescription, scale: Scale): FilledAxis {
  if (typeof axis?.key !== 'string') throw new Refusal('A sweep needs a setting to vary, such as {"key": "fish"}.');
  const described = describedAs(axis.key, description);
  const dimension = dimensionOf(axis.key, description.settings);
  const usual = usualValues(described, settings[axis.key]).map((value) =>
    typeof value === 'number' && dimension !== 'none' ? significant(toUser(value, dimension, scale), 6) : value,
  );
  const given = axis.values ?? usual;
  if (!Array.isArray(given) || given.length < 1 || given.length > MOST_VALUES)
    throw new Refusal(`A sweep needs from 1 to ${MOST_VALUES} values of "${axis.key}".`);
  const values = [...new Set(given)];
  return {
    ...axis,
    values: values.every((value) => typeof value === 'number') ? values.sort((a, b) => a - b) : values,
  };
}

/** A number in the user's units, as the simulator takes it. One out of range is refused in the user's units too. */
function scaledSetting(setting: OptionDescription, value: number, { settings }: MethodDescription, scale: Scale) {
  const { key, type, least = -Infinity, most = Infinity } = setting;
  const dimension = dimensionOf(key, settings);
  const exact = toSimulator(value, dimension, scale);
  if (exact === value) return value;
  const scaled = type === 'integer' ? Math.round(exact) : exact;
  if (scaled >= least && scaled <= most) return scaled;
  const [from, to] = [least, most].map((end) => significant(toUser(end, dimension, scale), 3));
  throw new Refusal(`For these fish the setting "${key}" must be from ${from} to ${to}, not ${value}.`);
}

function moved(point: Point, axis: Axis, value: Value, description: MethodDescription, scale: Scale): Point {
  const described = describedAs(axis.key, description);
  const option = optionOfAxis(axis.key);
  if (option) {
    const isList = described.type === 'names' || described.type === 'numbers';
    // Last among the keys, which are applied in order.
    return { ...point, spec: { ...withOption(point.spec, [option], undefined), [option]: isList ? [value] : value } };
  }
  const scaled = typeof value === 'number' ? scaledSetting(described, value, description, scale) : value;
  const settings = { ...point.settings, [axis.key]: scaled };
  const present = (key: string): number => Number(point.settings[key] ?? describedAs(key, description).default);
  for (const key of axis.inProportion ?? []) {
    if (!(present(axis.key) > 0)) throw new Refusal(`"${key}" cannot be in proportion to "${axis.key}", which is 0.`);
    const grown = (present(key) * Number(scaled)) / present(axis.key);
    settings[key] = describedAs(key, description).type === 'integer' ? Math.ceil(significant(grown, 12)) : grown;
  }
  return { ...point, settings };
}

/** Line by line, and within a line by value. */
export function pointsOf(
  start: Point,
  [vary, lines]: [FilledAxis, FilledAxis?],
  description: MethodDescription,
  scale: Scale,
): Point[] {
  if (lines?.key === vary.key) throw new Refusal(`"${vary.key}" cannot be both what is varied and the lines.`);
  if (lines && lines.values.length > MOST_LINES) throw new Refusal(`A sweep may have at most ${MOST_LINES} lines.`);
  return (lines?.values ?? [null]).flatMap((line) => {
    const onLine = lines ? moved(start, lines, line, description, scale) : start;
    return vary.values.map((value) => ({
      ...moved(onLine, vary, value, description, scale),
      where: { setting: vary.key, value, ...(lines && { lineSetting: lines.key, line }) },
    }));
  });
}
