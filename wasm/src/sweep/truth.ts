/** The spec that fits a simulated sample, and true values for what that spec reports beyond the simulator's parameters. */
import { fitOrRefusal } from '../coverage.ts';
import type { SimulatedTable } from '../engine/simulating.ts';
import { withOption } from '../options.ts';
import { Refusal } from '../refusal.ts';
import { tableFromColumns } from '../table/table.ts';
import type { Row, Spec } from '../types.ts';
import { quantityOf } from './quantities.ts';
import { optionAt, type Scale, toUser } from './scale.ts';
import { groupedBy } from './statistics.ts';

/** A curve passes through exact points if it misses them by less than this share of the longest. */
const EXACT = 1e-3;

/** The simulator's own spec with `options`. A dotted key changes one option of a section, and null removes one. */
export function specOf({ simulation }: SimulatedTable, options: Spec, scale: Scale): Spec {
  const spec = Object.entries(options).reduce(
    (all, [key, value]) => withOption(all, key, value ?? undefined),
    simulation.spec,
  );
  if (spec.referenceAges || (spec.form !== 'francis' && spec.curve !== 'schnute')) return spec;
  // Left to each sample's own ages, these would change what is estimated.
  const { youngest, oldest } = simulation.settings;
  return { ...spec, referenceAges: [youngest, oldest].map((age) => toUser(Number(age), 'age', scale)) };
}

/** What `curve` reports under `spec` for exact `points` of age and length, as true values; none if it misses them. */
export async function readOffCurve(points: Row[], spec: Spec, signal?: AbortSignal): Promise<Row[]> {
  const kept = points.filter(({ age, length }) => Number(age) >= 0 && Number(length) > 0);
  const [ages, lengths] = ['age', 'length'].map((name) => kept.map((row) => Number(row[name])));
  const table = tableFromColumns('curve', [
    { name: 'age', values: ages },
    { name: 'length', values: lengths },
  ]);
  const { curve, form, fixed, referenceAges, predict } = spec;
  const result = await fitOrRefusal(table, { curve, form, fixed, referenceAges, predict, interval: 'wald' }, signal);
  if (result instanceof Refusal || !(Number(result.statistics.sigma) < EXACT * Math.max(...lengths))) return [];
  return ['estimates', 'lengthAtAge', 'ageAtLength'].flatMap((name) =>
    (result.tables[name] ?? [])
      .filter(({ estimate }) => estimate !== null)
      .map((row) => ({
        ...(name === 'estimates' ? { name: row.name } : { table: name, age: row.age, length: row.length }),
        value: row.estimate,
      })),
  );
}

/** From tags: a year's growth from L is (Linf − L)(1 − e^−K), and the length at age t is Linf (1 − e^(−K (t − t0))). */
function growthTruth(truth: Row[], spec: Spec): Row[] {
  const [asymptote, rate, t0] = ['Linf', 'K', 't0'].map((key) => Number(truth.find(({ name }) => name === key)?.value));
  const list = (key: string): number[] => [optionAt(spec, key) ?? []].flat().map(Number);
  const growth = (length: number): number => (asymptote - length) * -Math.expm1(-rate);
  const lengthAt = (age: number): number => asymptote * -Math.expm1(-rate * (age - t0));
  return [
    ...list('referenceLengths').map((length, at) => ({ name: at === 0 ? 'gAlpha' : 'gBeta', value: growth(length) })),
    ...list('predict.lengths').map((length) => ({ table: 'growthAtLength', length, value: growth(length) })),
    ...list('predict.ages').map((age) => ({ table: 'lengthAtAge', age, value: lengthAt(age) })),
  ].filter(({ value }) => Number.isFinite(value));
}

/** The simulator's truth, with the parameters of another form of the curve and any predictions. */
export async function truthOf({ simulation }: SimulatedTable, spec: Spec, signal?: AbortSignal): Promise<Row[]> {
  const { truth, curve, settings } = simulation;
  const lacking = (rows: Row[], known: Row[]): Row[] => {
    const keys = new Set(known.map((row) => JSON.stringify(quantityOf(row))));
    return rows.filter((row) => !keys.has(JSON.stringify(quantityOf(row))));
  };
  if (settings.method === 'increment' && (settings.curve ?? 'vonBertalanffy') === 'vonBertalanffy') {
    const growth = growthTruth(truth, spec);
    return [...lacking(truth, growth), ...growth];
  }
  if (settings.method !== 'curve') return truth;
  const further: Row[] = [];
  for (const points of groupedBy(curve, ({ group }) => group)) {
    further.push(...(await readOffCurve(points, spec, signal)).map((row) => ({ ...row, group: points[0].group })));
  }
  return [...truth, ...lacking(further, truth)];
}
