/** Brings a draft's settings into the simulator's units and ranges. */
import type { OptionDescription, Spec } from '../../types.ts';
import { dimensionOf, type Scale, toSimulator, toUser } from '../scale.ts';
import { best, significant, steps, sum } from '../statistics.ts';
import { type Draft, noTruth, settingOf } from './draft.ts';

const ASYMPTOTES = ['Linf', 'asymptote'];
/** With another value of these it would be another stock. */
const ESSENTIAL = [...ASYMPTOTES, 'K'];
/** In choosing the unit of length: what a setting out of range costs against an asymptote far from the usual one. */
const COSTS = { essential: 1e6, other: 1e3, rounding: 10, notPowerOfTwo: 2 };

const clamped = (value: number, { least = -Infinity, most = Infinity }: OptionDescription): number =>
  Math.min(Math.max(value, least), most);

/**
 * The user's length for one of the simulator's. It keeps the lengths in range, and then the asymptote near the
 * simulator's usual one, where its rounding is negligible. A power of two converts exactly, so bins keep their edges.
 */
function lengthUnit(draft: Draft): number {
  const lengths = draft.description.settings
    .filter(({ key }) => draft.settings[key] && dimensionOf(key, draft.description.settings) === 'length')
    .map((setting) => ({ setting, value: Number(draft.settings[setting.key]) }));
  const cost = (power: number): number =>
    (Number.isInteger(power) ? 0 : COSTS.notPowerOfTwo) +
    sum(
      lengths.map(({ setting, value }) => {
        const scaled = value / 2 ** power;
        const outside = Math.abs(Math.log(clamped(scaled, setting) / scaled));
        if (!ASYMPTOTES.includes(setting.key))
          return (setting.key === 'rounding' ? COSTS.rounding : COSTS.other) * outside;
        return COSTS.essential * outside + Math.abs(Math.log(scaled / Number(setting.default)));
      }),
    );
  return 2 ** best(steps(-24, 24, 1 / 16), cost);
}

/** Adds to the draft's losses each setting that had to be moved. */
export function inRange(draft: Draft): { settings: Spec; scale: Scale } {
  const scale = { length: lengthUnit(draft), age: 1, origin: 0, ...draft.ages };
  const settings: Spec = { method: draft.result.method };
  for (const [key, value] of Object.entries(draft.settings)) {
    const setting = settingOf(draft, key) as OptionDescription;
    if (typeof value !== 'number') {
      if (setting.choices?.length && !setting.choices.includes(String(value)))
        throw noTruth(`the simulator has no ${key} "${value}".`);
      settings[key] = value;
      continue;
    }
    if (!Number.isFinite(value)) throw noTruth(`it does not tell the simulator's setting "${key}". See its warnings.`);
    const dimension = dimensionOf(key, draft.description.settings);
    const exact = toSimulator(value, dimension, scale);
    const wanted = setting.type === 'integer' ? Math.round(exact) : significant(exact, 6);
    const allowed = clamped(wanted, setting);
    settings[key] = allowed;
    if (allowed === wanted) continue;
    const [own, nearest] = [value, toUser(allowed, dimension, scale)].map((each) => significant(each, 3));
    if (ESSENTIAL.includes(key))
      throw noTruth(`its ${key} is ${own}, and the simulator goes no further than ${nearest}.`);
    if (own !== nearest) draft.losses.push(`Your ${key} is ${own}, but the simulator goes no further than ${nearest}.`);
  }
  return { settings, scale };
}
