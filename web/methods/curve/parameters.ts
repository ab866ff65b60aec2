/** Which parameters each curve has in each of its forms, and their units. */
import type { ResultOf, RowOf } from 'annuli';
import { unit } from '../../format.ts';
import type { Terms } from '../../method.ts';
import { SHARED_TERMS } from '../../terms.ts';
import { SCHNUTE_TERMS, TERMS } from './terms.ts';

type Result = ResultOf<'curve'>;
export type Estimate = RowOf<'curve', 'estimates'>;

const TYPICAL: Record<string, string[]> = {
  vonBertalanffy: ['Linf', 'K', 't0'],
  somers: ['Linf', 'K', 't0', 'C', 'ts'],
  gompertz: ['Linf', 'K', 'ti'],
  logistic: ['Linf', 'K', 'ti'],
  richards: ['Linf', 'K', 'ti', 'shape'],
  schnute: ['L1', 'L2', 'a', 'b'],
  cessation: ['L0', 'rMax', 'steepness', 't50'],
  lester: ['h', 't1', 'T', 'g'],
};

/** By form. The Ogle form has both tr and Lr, one of which is given. */
export function formsOf(curve: string): Record<string, string[]> {
  const typical = Object.hasOwn(TYPICAL, curve) ? TYPICAL[curve] : [];
  const through = (...point: string[]): string[] => typical.toSpliced(2, 1, ...point);
  const points = { typical, original: through('L0'), ogle: through('tr', 'Lr') };
  if (curve !== 'vonBertalanffy') return typical.includes('ti') ? points : { typical };
  return { ...points, gallucciQuinn: ['omega', 'K', 't0'], francis: ['L1', 'L2', 'L3'] };
}

/** Rows of `estimates` that describe how fish scatter about the curve. */
export const isScatter = ({ name }: Estimate): boolean => ['sigma', 'cvYoung', 'cvOld'].includes(name);

/** The estimates without those of the scatter and of the readers' error. */
export const curveParameters = (result: Result | undefined): Estimate[] =>
  (result?.tables.estimates ?? []).filter((row) => !isScatter(row) && row.name !== 'cvAge');

/** The curve's parameters that differ between the groups. */
export const differingIn = ({ statistics: { byGroup = 'none' } }: Result): string[] =>
  byGroup.split(', ').filter((name) => name !== 'none' && name !== 'sigma');

export const hasOwnSigmas = ({ tables }: Result): boolean =>
  tables.estimates.some((row) => isScatter(row) && row.group !== undefined);

/** "mm", "years", "mm a year" or "per year", as far as the units are known. */
export function unitOf(result: Result, name: string): string {
  const [length, age] = [unit(result, 'length'), unit(result, 'age')];
  const period = age.replace(/s$/, '');
  if (name.startsWith('L') || (name === 'sigma' && result.spec.errors === 'normal')) return length;
  if (['t0', 'ti', 'tr', 't50', 't1', 'T'].includes(name)) return age;
  if (['omega', 'rMax', 'h'].includes(name)) return `${length} a ${period || 'unit of age'}`.trim();
  return period && ['steepness', 'g', 'a'].includes(name) ? `per ${period}` : '';
}

/** The terms of this result's parameters, with their units. */
export function parameterTerms(result: Result): Terms {
  const terms = { ...SHARED_TERMS, ...TERMS, ...SCHNUTE_TERMS };
  return Object.fromEntries(
    result.tables.estimates.map(({ name }) => {
      const [term, inUnit] = [terms[name], unitOf(result, name)];
      return [name, inUnit ? { ...term, help: `${term.help} Unit: ${inUnit.replace(/^a /, 'length a ')}.` } : term];
    }),
  );
}
