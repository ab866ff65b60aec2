import type { SampleColumn } from './engine/sample.ts';
import { compiledCore, optionsJson } from './methods.ts';
import { Refusal } from './refusal.ts';
import type { Table } from './table/table.ts';
import type { Result, ResultOf } from './types.ts';
import { withWorker } from './workers/pool.ts';

export interface RoleValues {
  /** For a category, indices into `labels`. */
  values: Float64Array;
  labels: string[];
}

export interface FittedSample {
  lines: Uint32Array;
  roles: Record<string, RoleValues>;
  /** By the names in `ageingError.readings`, with NaN for a gap. */
  readings: Record<string, Float64Array>;
  /** With `subsample`, the fish that were measured. docs/library.md lists their roles. */
  measured?: { lines: Uint32Array; roles: Record<string, RoleValues> };
}

const byRole = (columns: SampleColumn[]): Record<string, RoleValues> =>
  Object.fromEntries(columns.map(({ key, values, labels }) => [key, { values, labels }]));

/** Whether the core's gear can catch a fish. Between two of the `lengths`, it can unless both values are 0. */
function isCatchable(length: number, gear: ResultOf<'curve'>['spec']['selectivity']): boolean {
  if (length < (gear?.minLength ?? length) || length > (gear?.maxLength ?? length)) return false;
  const { lengths, values } = gear ?? {};
  if (!lengths?.length || !values) return true;
  const below = lengths.filter((knot) => knot < length).length;
  const upTo = lengths.filter((knot) => knot <= length).length;
  return values[Math.max(upTo - 1, 0)] > 0 || values[Math.min(below, values.length - 1)] > 0;
}

/** A line of a wide table holds several fish, so a skipped line does not say which of them `curve` left out. */
function fittedByCurve({ spec, tables }: ResultOf<'curve'>, roles: Record<string, RoleValues>) {
  const { length, group } = roles;
  const groups = new Set(tables.bands.map((row) => row.group));
  return (row: number): boolean =>
    (spec.errors === 'normal' || length.values[row] > 0) &&
    isCatchable(length.values[row], spec.selectivity) &&
    (!group || groups.has(group.labels[group.values[row]]));
}

/** The values behind a result, by role: filtered, parsed, and without the rows that it skipped. */
export async function sampleOf(table: Table, result: Result): Promise<FittedSample> {
  const { method, spec, tables } = result;
  if (tables.subsets)
    throw new Refusal('sampleOf takes the result of one fit, not of several subsets. Fit one with subsetSpec first.');
  const { columns, filter, exclude, units: _units, method: _method, ...options } = spec;
  const request = {
    core: await compiledCore(method),
    table,
    selection: { columns, filter, exclude },
    options: optionsJson(options),
  };
  const { sample, reasons } = await withWorker(undefined, (worker) => worker.call('sample', request));
  const skippedByMethod = new Set<number>();
  for (const { reason, firstLine, lastLine } of tables.skipped ?? []) {
    if (reasons.includes(String(reason))) continue;
    for (let line = Number(firstLine); line <= Number(lastLine); line++) skippedByMethod.add(line);
  }
  const isKept =
    method === 'curve'
      ? fittedByCurve(result as unknown as ResultOf<'curve'>, byRole(sample.roles))
      : (row: number) => !skippedByMethod.has(sample.lines[row]);
  const isFitted = (_: number, row: number): boolean => isKept(row);
  const fitted = <T extends Float64Array | Uint32Array>(values: T): T =>
    skippedByMethod.size > 0 ? (values.filter(isFitted) as T) : values;
  const names = (options.ageingError as { readings?: string[] } | undefined)?.readings ?? [];
  const readings = sample.extras.filter(({ key }) => names.includes(key));
  const { measured } = sample;
  return {
    lines: fitted(sample.lines),
    roles: byRole(sample.roles.map((role) => ({ ...role, values: fitted(role.values) }))),
    readings: Object.fromEntries(readings.map(({ key, values }) => [key, fitted(values)])),
    ...(measured &&
      Boolean(options.subsample) && { measured: { lines: measured.lines, roles: byRole(measured.roles) } }),
  };
}
