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
  const exclude = (tables.skipped ?? []).flatMap(({ firstLine, lastLine }) =>
    Array.from({ length: Number(lastLine) - Number(firstLine) + 1 }, (_, offset) => Number(firstLine) + offset),
  );
  const request = {
    core: await compiledCore(method),
    table,
    selection: { columns: spec.columns, filter: spec.filter, exclude },
  };
  const { lines, roles } = await withWorker(undefined, (worker) => worker.call('sample', request));
  return { lines, roles: Object.fromEntries(roles.map(({ key, values, labels }) => [key, { values, labels }])) };
}
