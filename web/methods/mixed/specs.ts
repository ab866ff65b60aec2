/** Reading and changing the parts of the spec that belong together. */

import type { ResultOf, Spec, SpecOf } from 'annuli';
import { locationOf } from '../../curves.ts';
import { type Form, sectionOf } from '../../frame/form.ts';
import { rowsWhere } from '../../rows.ts';
import { joinedName } from '../../sampling/design.ts';

/** The predictors of Linf, K and the location, in that order. */
export type Predictors = string[][];

export const termOf = (column: string): string => column.replaceAll(':', '\\:');
export const columnsOf = (term: string): string[] => term.split(/(?<!\\):/).map((name) => name.replaceAll('\\:', ':'));
export const termLabel = (term: string): string => columnsOf(term).join(' × ');

const threeOf = (section: unknown): unknown[] => {
  const { Linf, K, t0, ti } = sectionOf(section);
  return [Linf, K, t0 ?? ti];
};
const names = (value: unknown): string[] => (Array.isArray(value) ? value : [value ?? []].flat()).map(String);

export function predictorsOf({ predictors, columns }: Spec): Predictors {
  const group = predictors === undefined && joinedName(columns?.group);
  return threeOf(predictors).map((terms) => (group ? [termOf(group)] : names(terms)));
}

/** The sets of predictors to try for each parameter. Without candidates, that is the one set of `predictors`. */
export function choicesOf(spec: Spec): Predictors[] {
  const nested = threeOf(sectionOf(spec.candidates).predictors);
  return threeOf(spec.candidates).map((direct, index) => {
    const sets = direct ?? nested[index];
    return Array.isArray(sets) ? sets.map(names) : [predictorsOf(spec)[index]];
  });
}

export const ofStocks = (spec: Spec): boolean => spec.subjects === 'stocks';

/** Drops the options that the other kind of subject refuses. */
export function changeSubjects(form: Form<'mixed'>, subjects: string): void {
  const dropped = subjects === 'stocks' ? ['validate', 'predict.tags', 'integration'] : ['columns.count'];
  if (subjects === 'stocks' && curveOf(form.spec) === 'richards') dropped.push('curve');
  if (subjects === 'stocks' && form.spec.candidates && curvesOf(form.spec).includes('richards'))
    dropped.push('candidates.curves');
  form.setAll({ subjects, ...Object.fromEntries(dropped.map((key) => [key, undefined])) });
}

export const curveOf = (spec: Spec): string => String(spec.curve ?? 'vonBertalanffy');
export const curvesOf = (spec: Spec): string[] => names(sectionOf(spec.candidates).curves ?? curveOf(spec));

/** As indices of the three parameters. */
export const randomOf = ({ random }: Spec): number[] =>
  random === undefined ? [0, 1, 2] : names(random).map((name) => ({ Linf: 0, K: 1 })[name] ?? 2);

/** The present curve and the paper's two, each parameter with and without its present predictors. */
export const firstCandidates = (spec: Spec): NonNullable<ModelChange['candidates']> => ({
  curves: [...new Set([curveOf(spec), 'vonBertalanffy', 'gompertz'])],
  choices: predictorsOf(spec).map((terms) => (terms.length > 0 ? [[], terms] : [[]])),
});

export interface ModelChange {
  curve?: string;
  predictors?: Predictors;
  random?: number[];
  /** Null ends the ranking. */
  candidates?: { curves: string[]; choices: Predictors[] } | null;
}

/** The location is t0 or ti according to the curve, wherever it is named, so all of these are written together, with any `others`. */
export function changeModel(form: Form<'mixed'>, change: ModelChange, others: Spec = {}): void {
  const { spec } = form;
  const kept = spec.candidates ? { curves: curvesOf(spec), choices: choicesOf(spec) } : null;
  const { curve = curveOf(spec), random = randomOf(spec), candidates = kept } = change;
  const predictors = change.predictors ?? (spec.predictors ? predictorsOf(spec) : undefined);
  const keys = ['Linf', 'K', locationOf(candidates?.curves[0] ?? curve)];
  const keyed = (three: unknown[]): Spec => Object.fromEntries(keys.map((key, index) => [key, three[index]]));
  form.setAll({
    ...others,
    curve,
    predictors: predictors && keyed(predictors),
    random: random.length === 3 ? undefined : random.map((index) => keys[index]),
    candidates: candidates ? { curves: candidates.curves, ...keyed(candidates.choices) } : undefined,
  });
}

/** The predictors of the candidate with this number, or without candidates those of the one model. */
export function predictorsOfModel({ spec, tables }: ResultOf<'mixed'>, model: number | undefined): Predictors {
  if (model === undefined) return predictorsOf(spec);
  const terms = rowsWhere(tables.modelTerms, 'model', model);
  return ['Linf', 'K', 'location'].map((parameter) => rowsWhere(terms, 'parameter', parameter).map(({ term }) => term));
}

/** The spec of the reported model alone, on the same fish, for the curve and the paths of one tag. */
export function specForTag({ spec, statistics }: ResultOf<'mixed'>, tag: string): SpecOf<'mixed'> {
  const { validate, candidates, ...rest } = spec;
  return {
    ...rest,
    ...(candidates && { candidates: { ...candidates, only: statistics.model } }),
    // This skips an attempt by the Laplace approximation that is known to fail.
    ...(!candidates && statistics.integration === 'quadrature' && { integration: 'quadrature' }),
    listedFish: 0,
    predict: { tags: [tag] },
  };
}
