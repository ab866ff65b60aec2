import { compiledCore } from './methods.ts';
import type { Table } from './table/table.ts';
import type { Result } from './types.ts';
import { withWorker } from './workers/pool.ts';

export interface RoleValues {
  /** For a category, indices into `labels`. */
  values: Float64Array;
  labels: string[];
}

/** The values behind a result, by role: filtered, parsed, and without the rows that it skipped. */
export async function sampleOf(
  table: Table,
  { method, spec, tables }: Result,
): Promise<{ lines: Uint32Array; roles: Record<string, RoleValues> }> {
  const request = {
    core: await compiledCore(method),
    table,
    selection: { columns: spec.columns, filter: spec.filter, exclude: spec.exclude },
  };
  const { sample, reasons } = await withWorker(undefined, (worker) => worker.call('sample', request));
  const skippedByMethod = new Set<number>();
  for (const { reason, firstLine, lastLine } of tables.skipped ?? []) {
    if (reasons.includes(String(reason))) continue;
    for (let line = Number(firstLine); line <= Number(lastLine); line++) skippedByMethod.add(line);
  }
  const isFitted = (_: number, row: number): boolean => !skippedByMethod.has(sample.lines[row]);
  const fitted = (values: Float64Array | Uint32Array) => (skippedByMethod.size > 0 ? values.filter(isFitted) : values);
  const roles = sample.roles.map(({ key, values, labels }) => [key, { values: fitted(values), labels }]);
  return { lines: fitted(sample.lines) as Uint32Array, roles: Object.fromEntries(roles) };
}
