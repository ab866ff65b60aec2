import type { FitRequest, PackedResult } from './engine/fitting.ts';
import type { Spec } from './types.ts';

/** The spec with the columns that the reader found and the options that the core filled in. */
export function filledSpec({ core, selection }: FitRequest, found: Pick<PackedResult, 'columns' | 'options'>): Spec {
  const { columns, filter, exclude, units } = selection;
  const unrecognised = Object.entries(columns ?? {}).filter(([, name]) => name === null);
  return {
    method: core.method,
    // `Spec` types every role as one name, though a category may be a list.
    columns: { ...found.columns, ...Object.fromEntries(unrecognised) } as Spec['columns'],
    ...(filter && { filter }),
    ...(exclude && { exclude }),
    ...(units && { units }),
    ...found.options,
  };
}
