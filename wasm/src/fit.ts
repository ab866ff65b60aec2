import { unpack } from './engine/packed.ts';
import { filledSpec } from './filled-spec.ts';
import { openSpec, optionsJson } from './methods.ts';
import { checkedList } from './options.ts';
import { Refusal } from './refusal.ts';
import { publicWarnings } from './remedy.ts';
import { withOwnLines } from './table/joined-lines.ts';
import type { Table } from './table/table.ts';
import type { FitResult, MethodName, Result, RunOptions, Spec, SpecOf, SubsetsResult } from './types.ts';
import { withWorker } from './workers/pool.ts';
import { Team } from './workers/team.ts';

function checkUnits(units: unknown): void {
  const isUnit = ([role, unit]: [string, unknown]): boolean =>
    ['age', 'length', 'weight'].includes(role) && typeof unit === 'string';
  if (units == null || (typeof units === 'object' && Object.entries(units).every(isUnit))) return;
  throw new Refusal(
    'The option "units" must give the unit of age, length or weight as text, such as {"length": "mm"}.',
  );
}

/** Only a value of the type `any`, as from JSON.parse, passes for this. Its method is not known. */
type Untyped = { untyped: never };

/** Fits `spec` to `table` in workers. Rejects with a `Refusal` for bad input, and with the signal's reason on abort. */
export function fit(table: Table, spec: Untyped, options?: RunOptions): Promise<Result>;
export function fit<M extends MethodName = 'curve'>(
  table: Table,
  spec: SpecOf<M> & { by: string | string[] },
  options?: RunOptions,
): Promise<SubsetsResult<M>>;
export function fit<M extends MethodName = 'curve'>(
  table: Table,
  spec?: SpecOf<M>,
  options?: RunOptions,
): Promise<FitResult<M>>;
export function fit(table: Table, spec?: Spec, options?: RunOptions): Promise<Result>;
export async function fit(table: Table, spec: Spec = {}, options: RunOptions = {}): Promise<Result> {
  if (!Array.isArray(table?.columns))
    throw new Refusal('fit needs a table from readTable, simulate or tableFromColumns.');
  const { core, rest } = await openSpec(spec);
  const { columns, filter, exclude, units, by: given, ...methodOptions } = rest;
  checkUnits(units);
  const by = checkedList(given, 'by');
  const request = {
    core,
    table,
    selection: { columns, filter, exclude, units, by },
    options: optionsJson(methodOptions),
  };
  const inOwnLines = (error: unknown): never => {
    throw error instanceof Refusal && table.joined
      ? new Refusal(withOwnLines(table, error.message), error.question)
      : error;
  };
  if (by.length > 0) return (await import('./subsets/fit.ts')).fitEach(request, options).catch(inOwnLines);
  const packed = await withWorker(options.signal, (worker) => new Team(request, options).lead(worker)).catch(
    inOwnLines,
  );
  const findings = packed.warnings.map((finding) => ({ ...finding, message: withOwnLines(table, finding.message) }));

  const { method } = core;
  const tables = Object.fromEntries(Object.entries(packed.tables).map(([name, rows]) => [name, unpack(rows)]));
  const filled = filledSpec(request, packed);
  return {
    format: 1,
    method,
    spec: filled,
    converged: packed.converged,
    units: { ...packed.units, ...units },
    statistics: packed.statistics,
    tables: packed.skipped.length > 0 ? { ...tables, skipped: packed.skipped } : tables,
    warnings: publicWarnings(findings, filled),
  };
}
