/** Reading and changing the parts of the spec that belong together. */
import { placeOfLine, type Spec, type Table, withOption } from 'annuli';
import { locationOf } from '../../curves.ts';
import { type Form, sectionOf } from '../../frame/form.ts';
import { namesIn } from '../../sampling/design.ts';

const AGED_COLUMNS = ['columns.age', 'columns.length'];

const without = (spec: Spec, keys: string[]): Spec =>
  keys.reduce((next, key) => withOption(next, key, undefined), spec);

export const hasAgedFish = ({ table, result }: Form<'increment'>): boolean =>
  Boolean(result ? result.spec.columns?.age : table?.joined);

/** The user's choice, or else the default for these fish. */
export const modelOf = (form: Form<'increment'>): string =>
  String(form.spec.model ?? (hasAgedFish(form) ? 'laslett' : 'francis'));

export const takesCurve = (model: string, hasAged: boolean): boolean =>
  model === 'fabens' || (model === 'laslett' && hasAged);

export function fixable(model: string, curve: string, hasAged: boolean): string[] {
  if (model === 'francis') return ['gAlpha', 'gBeta', 's', 'nu', 'm', 'p', 'u', 'w'];
  if (model === 'fabens') return ['Linf', 'K'];
  return ['Linf', 'K', ...(hasAged ? [locationOf(curve)] : []), 'cvLinf', 'sigma', 'meanLogAge', 'sdLogAge'];
}

/** Without the options that this model lacks, which have no control and would be refused. */
export function suitedTo(spec: Spec, model: string, hasAged: boolean): Spec {
  const next = without(spec, [
    ...(model === 'francis' ? [] : ['terms', 'referenceLengths']),
    ...(takesCurve(model, hasAged) ? [] : ['curve']),
    ...(model === 'laslett' && hasAged ? [] : ['predict.ages']),
  ]);
  const own = fixable(model, String(next.curve ?? 'vonBertalanffy'), hasAged);
  const foreign = Object.keys(sectionOf(spec.fixed)).filter((name) => !own.includes(name));
  return without(
    next,
    foreign.map((name) => `fixed.${name}`),
  );
}

/** For the tags with a second file. Only Laslett's model uses its fish, and that is then the default. */
export const withSecondFile = (spec: Spec): Spec =>
  suitedTo(without(spec, ['model', ...AGED_COLUMNS]), 'laslett', true);

/** For the tags alone again: nothing may name a line or a column of the second file. */
export function withoutSecondFile(spec: Spec, table: Table): Spec {
  const lost = table.joined?.onlyInSecond ?? [];
  // The joined count may be one that the tags lack. If it is their own, it is recognised again.
  const isLost = (name: unknown): boolean =>
    namesIn(name).some((each) => lost.includes(each) || each === table.joined?.roles.count);
  const roles = Object.entries(spec.columns ?? {}).flatMap(([role, name]) => (isLost(name) ? `columns.${role}` : []));
  const exclude = spec.exclude?.filter((line) => placeOfLine(table, line).line === line);
  let next = withOption(without(spec, [...AGED_COLUMNS, ...roles]), 'exclude', exclude?.length ? exclude : undefined);
  for (const name of lost) next = withOption(next, ['filter', name], undefined);
  const by = namesIn(spec.by).filter((name) => !lost.includes(name));
  return suitedTo(withOption(next, 'by', by.length > 0 ? by : undefined), String(spec.model ?? 'francis'), false);
}
