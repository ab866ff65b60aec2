/** Which of the simulator's settings matter, and which options of the fit outlast a change of them. */
import type { OptionDescription, Spec } from 'annuli';
import { ALL_CURVE_LABELS } from '../../curves.ts';
import { formsOf } from './parameters.ts';

/** A setting follows the one that brings it, so that no control moves while it is in use. */
export function shownSettings(settings: OptionDescription[], chosen: Spec): OptionDescription[] {
  const named = (key: string): OptionDescription[] => settings.filter((setting) => setting.key === key);
  const value = (key: string): unknown => chosen[key] ?? named(key)[0]?.default;
  const own = formsOf(String(value('curve'))).typical;
  const scatter = value('errors') === 'cvLinear' ? ['cvYoung', 'cvOld'] : ['scatter'];
  const first = ['fish', 'curve', ...own, 'errors', ...scatter];
  const scale = value('errors') === 'normal' && !own.includes('Linf') ? named('Linf') : [];
  const unused = [
    ...Object.keys(ALL_CURVE_LABELS).flatMap((curve) => (curve === 'schnute' ? [] : formsOf(curve).typical)),
    ...['scatter', 'cvYoung', 'cvOld'],
    ...(Number(value('groups')) > 1 ? [] : ['groupGap', 'groupScatter']),
    ...(Number(value('weighed')) > 0 ? [] : ['a', 'b', 'weightScatter']),
  ];
  return [
    ...first.flatMap(named),
    ...scale.map((setting) => ({
      ...setting,
      help: 'With this curve, only the length of which the scatter is a share.',
    })),
    // The range of a spans seven powers of ten, so it is typed.
    ...settings
      .filter(({ key }) => !first.includes(key) && !unused.includes(key))
      .map((setting) => (setting.key === 'a' ? { ...setting, most: undefined } : setting)),
  ];
}

/** The simulator's own spec names its curve and, with groups, a parameter of that curve that differs. */
export function optionsAfter(setting: string, options: Spec): Spec {
  const { curve, form, fixed, byGroup: _, ...others } = options;
  if (setting === 'curve') return others;
  if (setting !== 'groups' && setting !== 'groupScatter') return options;
  return curve || form || fixed ? { ...options, byGroup: null } : others;
}
