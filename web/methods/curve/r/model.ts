/** The unknowns of the fit in R, and how a formula refers to them. */
import type { ResultOf } from 'annuli';
import { distinct, rowsWhere } from '../../../rows.ts';
import { curveParameters, type Estimate, isScatter } from '../parameters.ts';
import { formulaOf } from './formulas.ts';
import { vector } from './syntax.ts';

type Curve = ResultOf<'curve'>;

export interface Model {
  /** The rows of `estimates` that R searches for, in the order of `start`. */
  free: Estimate[];
  /** Those that Annuli estimated, and that R holds at their values. */
  held: Estimate[];
  /** Writes the names in a formula as constants, or indexed by group. */
  written(formula: string): string;
  /** The mean length. */
  mean: string;
  start: string;
}

/** Whether this is Lester's T, on a sampled age. The likelihood has a corner there. */
export function isOnCorner({ tables }: Curve, { name, estimate, group, fixed }: Estimate): boolean {
  // R's differences for the curvature reach this far, as a share of the age.
  const near = 3e-4;
  const isAt = (fish: { age: number; group?: string }): boolean =>
    (group === undefined || fish.group === group) && Math.abs(fish.age - Number(estimate)) <= near * fish.age;
  return name === 'T' && !fixed && tables.fish.some(isAt);
}

/** Least squares maximises the scatter out; a fit `byLikelihood` has it among its unknowns. */
export function modelOf(result: Curve, byLikelihood: boolean): Model {
  const { spec, tables } = result;
  const unknowns = (byLikelihood ? tables.estimates : curveParameters(result)).filter((row) => !row.fixed);
  const lacksInterval = (row: Estimate): boolean => (isScatter(row) || row.name === 'cvAge') && row.se == null;
  const held = unknowns.filter((row) => lacksInterval(row) || (byLikelihood && isOnCorner(result, row)));
  const free = unknowns.filter((row) => !held.includes(row));
  const [young, old] = spec.referenceAges ?? [];
  const constants = new Map(Object.entries({ young, old, ...spec.fixed }));

  const term = (word: string): string => {
    const constant = constants.get(word);
    if (constant != null) return constant < 0 ? `(${constant})` : String(constant);
    const [all, own] = [rowsWhere(unknowns, 'name', word), rowsWhere(free, 'name', word)];
    if (all.length === own.length) return all.length > 1 ? `${word}[group]` : word;
    const values = all.map((row) => (own.includes(row) ? `${word}[${own.indexOf(row) + 1}]` : String(row.estimate)));
    return all.length > 1 ? `${vector(values)}[group]` : values[0];
  };
  const written = (formula: string): string => formula.replace(/\w+/g, term);
  const starts = distinct(free, 'name').map((name) => {
    const values = rowsWhere(free, 'name', name).map((row) => row.estimate ?? 'NA');
    return `${name} = ${values.length > 1 ? vector(values) : values[0]}`;
  });
  const mean = written(formulaOf(spec.curve, spec.form));
  return { free, held, written, mean, start: `start <- list(${starts.join(', ')})` };
}
