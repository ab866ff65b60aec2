/** The result in sentences. */

import type { ResultOf } from 'annuli';
import { capitalised, estimate, interval, listed, number, unit, warns, withUnit } from '../../format.ts';
import type { Grouped } from '../../plots/groups.ts';
import { having, rowsWhere } from '../../rows.ts';
import { joinedName } from '../../sampling/design.ts';
import { differingIn, type Estimate, unitOf } from './parameters.ts';

export const MOST_NAMED_GROUPS = 4;
const SEXES: Record<string, string> = { f: 'females', female: 'females', m: 'males', male: 'males' };

export type AgeAtLength = Omit<Estimate, 'name'> & { length: number };

export const named = (result: ResultOf<'curve'>, name: string): Estimate[] =>
  rowsWhere(result.tables.estimates, 'name', name);
const isKnown = (row: Omit<Estimate, 'name'>): boolean => row.estimate !== null && !row.fixed;

/** "females", or the label itself where it is not a sex. */
export function who(result: ResultOf<'curve'>, { group }: Grouped): string {
  if (group === undefined) return 'fish';
  const isSex = /sex|gender/i.test(joinedName(result.spec.columns.group));
  const key = group.toLowerCase();
  return isSex && Object.hasOwn(SEXES, key) ? SEXES[key] : `fish of ${joinedName(result.spec.columns.group)} ${group}`;
}

/** The Ogle form's tr, then the ages that were asked for. */
export function agesAtLength(result: ResultOf<'curve'>): AgeAtLength[] {
  const length = result.spec.fixed?.Lr ?? undefined;
  const own =
    length === undefined
      ? []
      : named(result, 'tr')
          .filter((row) => !row.fixed)
          .map((row) => ({ ...row, length }));
  return [...own, ...(result.tables.ageAtLength ?? []).filter((row) => own.length === 0 || row.length !== length)];
}

/** Of many groups, the two extremes. */
export function extremes<R extends Omit<Estimate, 'name'>>(rows: R[]): R[] {
  if (rows.length <= MOST_NAMED_GROUPS) return rows;
  const sorted = having(rows.filter(isKnown), 'estimate').sort((a, b) => a.estimate - b.estimate);
  return sorted.filter((_, index) => index === 0 || index === sorted.length - 1);
}

function reaching(result: ResultOf<'curve'>, all: AgeAtLength[]): string {
  const length = unit(result, 'length')
    ? withUnit(result, 'length', all[0].length)
    : `a length of ${number(all[0].length)}`;
  const rows =
    result.statistics.groups !== 1 && differingIn(result).length === 0
      ? [{ ...all[0], group: undefined }]
      : extremes(all);
  const phrases = rows.map((row, index) => {
    if (!isKnown(row))
      return `the curve${row.group === undefined ? '' : ` of ${who(result, row)}`} gives no age for ${length}`;
    const isFirst = !rows.slice(0, index).some(isKnown);
    return isFirst
      ? `${who(result, row)} reach ${length} at ${estimate(result, row, 'age')}`
      : `${who(result, row)} at ${estimate(result, row)}`;
  });
  return phrases.join(', ');
}

/** "560 mm (540 to 580)", for each group that has its own. Undefined unless all have a value. */
export function valuesOf(result: ResultOf<'curve'>, name: string): string | undefined {
  const all = named(result, name);
  const rows = extremes(all);
  if (rows.length === 0 || rows.some((row) => row.estimate === null)) return undefined;
  const value = (row: Estimate): string =>
    `${`${number(row.estimate)} ${unitOf(result, name)}`.trim()} (${row.fixed ? 'fixed' : interval(row)})`;
  return listed(rows.map((row) => value(row) + (all.length > 1 ? ` for ${who(result, row)}` : '')));
}

function levelling(result: ResultOf<'curve'>): string | undefined {
  const rows = extremes(named(result, 'Linf'));
  if (warns(result, 'no-growth') && !result.statistics.groups)
    return 'length does not increase with age in this sample';
  if (warns(result, 'no-asymptote') && (rows.length < 2 || !rows.every(isKnown))) {
    const least =
      rows.length === 1 && rows[0].lower != null
        ? ` (Linf is at least ${withUnit(result, 'length', rows[0].lower)})`
        : '';
    return `these data do not show where growth levels off${least}`;
  }
  const isFar = result.warnings.some(
    ({ code, severity }) => code === 'asymptote-extrapolated' && severity === 'serious',
  );
  if (isFar) return `growth has hardly begun to level off: ${growing(result)}`;
  const asymptotes = valuesOf(result, 'Linf');
  if (!asymptotes || rows.length > 1) return asymptotes && `growth levels off at ${asymptotes}`;
  const [rate, ...otherRates] = named(result, 'K');
  const pace = rate && isKnown(rate) && otherRates.length === 0 ? `, with K ${estimate(result, rate)}` : '';
  return `growth levels off at Linf ${asymptotes}${pace}`;
}

export function growing(result: ResultOf<'curve'>): string {
  const { bands } = result.tables;
  const ends = bands.filter((row, index) => index === bands.length - 1 || bands[index + 1].group !== row.group);
  const phrases = (differingIn(result).length > 0 ? extremes(ends) : ends.slice(0, 1)).map((last) => {
    const first = bands.find(({ group }) => group === last.group) ?? last;
    return `${who(result, first)} grow from ${withUnit(result, 'length', first.estimate)} at age ${number(first.age)} to ${withUnit(result, 'length', last.estimate)} (${interval(last)}) at age ${number(last.age)}`;
  });
  return listed(phrases);
}

/** The length through which the original form, or the Ogle form with a given age, is written. */
function lengthAtGivenAge(result: ResultOf<'curve'>): string | undefined {
  const { form, fixed } = result.spec;
  const [name, age] = form === 'original' ? ['L0', 0] : ['Lr', fixed?.tr];
  const lengths = age == null ? undefined : valuesOf(result, name);
  return lengths && `the length at age ${number(age)} is ${lengths}`;
}

/** `phases` is the finding of a curve that has two. */
export function finding(result: ResultOf<'curve'>, phases?: string): string {
  const ages = agesAtLength(result);
  const atFirstLength = ages.filter((row) => row.length === ages[0].length);
  const reach = ages.length > 0 ? reaching(result, atFirstLength) : undefined;
  const { groups = 1 } = result.statistics;
  const isCompared = groups > 1 && differingIn(result).length > 0;
  const level = levelling(result);
  const shape = phases && !warns(result, 'no-growth') ? [phases, level] : [level ?? growing(result)];
  const parts = isCompared && reach ? [phases, reach] : [...shape, lengthAtGivenAge(result), reach];
  const lead = groups > 1 && !isCompared ? 'one curve serves all groups: ' : '';
  const among = isCompared && groups > MOST_NAMED_GROUPS ? `at the extremes of the ${groups} groups, ` : '';
  return `${capitalised((result.converged ? '' : 'in a fit that did not converge, ') + lead + among + parts.filter(Boolean).join('; '))}.`;
}
