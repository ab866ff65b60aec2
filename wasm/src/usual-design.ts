import { entryCounts, entryText } from './table/column.ts';
import { datrasColumn, LENGTH_CODES } from './table/datras.ts';
import type { Table } from './table/table.ts';
import type { Spec } from './types.ts';

const USUAL_WIDTH = 10;
/** A wider class sets the bins only if this share of the rows have it, so that one rare species does not. */
const LEAST_SHARE = 0.1;

/** How the fish of a DATRAS download were sampled, as keys of a spec: by haul, and with HL records by length too. */
export function usualDesign(table: Table): Spec | undefined {
  if (!table.haulColumn) return undefined;
  const columns = { cluster: table.haulColumn };
  const code = datrasColumn(table, 'lengthCode');
  if (!table.catches || !code) return { columns };
  const widths = Array.from(entryCounts(code), (rows, entry) =>
    rows >= LEAST_SHARE * table.rows ? (LENGTH_CODES.get(entryText(code, entry))?.width ?? 0) : 0,
  );
  return { columns, subsample: { width: widths.reduce((a, b) => Math.max(a, b), USUAL_WIDTH) } };
}
