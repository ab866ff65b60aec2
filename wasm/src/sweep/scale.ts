/**
 * The simulators work in their own units. Simulated fish are brought to the user's before they are fitted, so that the
 * user's options and the estimates need no conversion.
 */
import type { SimulatedTable } from '../engine/simulating.ts';
import { withOption } from '../options.ts';
import type { Column } from '../table/column.ts';
import { tableFromColumns } from '../table/table.ts';
import type { OptionDescription, Spec } from '../types.ts';

/** A user's length is `length` times the simulator's, and a user's age is `origin` plus `age` times the simulator's. */
export interface Scale {
  length: number;
  age: number;
  origin: number;
}

export const UNSCALED: Scale = { length: 1, age: 1, origin: 0 };

export type Dimension = 'length' | 'area' | 'age' | 'rate' | 'none';

/** Of the true values that are no setting, or whose description does not give their unit. */
const DIMENSIONS: Record<string, Dimension> = {
  Linf: 'length',
  x0: 'length',
  s: 'length',
  gAlpha: 'length',
  gBeta: 'length',
  asymptoteVariance: 'area',
  ageAtLength: 'age',
  t1: 'age',
};

/** The options in a simulator's own spec that are lengths. */
const LENGTH_OPTIONS = [
  'subsample.width',
  'selectivity.minLength',
  'selectivity.l50',
  'selectivity.l95',
  'predict.lengths',
  'referenceLengths',
  'fixed.x0',
];

/** Of a setting, or of a true value that is named as one, by the unit in its description. */
export function dimensionOf(name: string, settings: OptionDescription[]): Dimension {
  if (Object.hasOwn(DIMENSIONS, name)) return DIMENSIONS[name];
  const { help = '' } = settings.find(({ key }) => key === name) ?? {};
  if (/\b[mc]m\b/.test(help)) return 'length';
  if (/^The (youngest |oldest )?age\b/.test(help)) return 'age';
  return /, (per|a) year\b/.test(help) ? 'rate' : 'none';
}

function factorOf(dimension: Dimension, { length, age }: Scale): number {
  return { length, area: length ** 2, age, rate: 1 / age, none: 1 }[dimension];
}

export const toUser = (value: number, dimension: Dimension, scale: Scale): number =>
  value * factorOf(dimension, scale) + (dimension === 'age' ? scale.origin : 0);

export const toSimulator = (value: number, dimension: Dimension, scale: Scale): number =>
  (value - (dimension === 'age' ? scale.origin : 0)) / factorOf(dimension, scale);

export const optionAt = (spec: Spec, key: string): unknown =>
  key.split('.').reduce((section: unknown, step) => (section as Spec | undefined)?.[step], spec);

export const numbersOf = ({ codes, numbers }: Column): number[] => Array.from(codes, (code) => numbers[code]);

/** The fish, their truth and the spec that fits them, in the user's units. */
export function inUserUnits(table: SimulatedTable, scale: Scale, settings: OptionDescription[]): SimulatedTable {
  const length = (value: unknown): number => toUser(Number(value), 'length', scale);
  const age = (value: unknown): number => toUser(Number(value), 'age', scale);
  const columns = table.columns.map((column) => {
    const convert = /length$/i.test(column.name) ? length : column.name === 'age' ? age : undefined;
    if (!convert || (convert(0) === 0 && convert(1) === 1)) return column;
    const values = numbersOf(column).map((value) => (Number.isNaN(value) ? null : convert(value)));
    return tableFromColumns(table.name, [{ name: column.name, values }]).columns[0];
  });
  const { simulation } = table;
  const spec = LENGTH_OPTIONS.reduce((all, key) => {
    const value = optionAt(all, key);
    return value === undefined ? all : withOption(all, key, Array.isArray(value) ? value.map(length) : length(value));
  }, simulation.spec);
  const truth = simulation.truth.map((row) => ({
    ...row,
    ...(row.length !== undefined && { length: length(row.length) }),
    value: toUser(Number(row.value), dimensionOf(String(row.name ?? row.table), settings), scale),
  }));
  const curve = simulation.curve.map((row) => ({ ...row, age: age(row.age), length: length(row.length) }));
  return { ...table, columns, simulation: { ...simulation, spec, truth, curve } };
}
