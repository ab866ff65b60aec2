/** Tells the fish of a table with a row a ring apart by where their rings start again, when no id does. */
import { type Column, entryCounts, numberAt, remembered } from '../table/column.ts';
import { columnOf } from '../table/column-builder.ts';
import { shareOf } from '../table/evidence.ts';
import type { Table } from '../table/table.ts';
import { freeName } from '../table/wide/series.ts';
import { asAges, bestOf, byHeader } from './candidates.ts';
import { ringNumbers } from './ring-rows.ts';

export interface RingRuns {
  /** The table with one more column, `name`, which holds the first line of each row's fish. */
  table: Table;
  name: string;
  /** The table's own id, which then names several fish alike. */
  id?: Column;
}

const ROWS_LOOKED_AT = 2000;

/** Undefined if the rows are no runs of rings, or if the table's own id tells the runs apart. */
export const ringRuns = remembered((table: Table): RingRuns | undefined => {
  const rows = Array.from({ length: Math.min(table.rows, ROWS_LOOKED_AT) - 1 }, (_, index) => index + 1);
  const id = bestOf(byHeader(table.columns, 'id', true))?.column;
  const constants = id ? [id] : byHeader(table.columns, 'length').map(({ column }) => column);
  const goesOn = (ring: Column, row: number) => numberAt(ring, row) === numberAt(ring, row - 1) + 1;
  const ring = ringNumbers(table.columns)
    .map(asAges)
    .find((column) => {
      const within = rows.filter((row) => goesOn(column, row));
      const starts = rows.filter((row) => !goesOn(column, row));
      const isConstant = ({ codes }: Column) => shareOf(within, (row) => codes[row] === codes[row - 1]) >= 0.95;
      return (
        within.length >= 0.4 * rows.length &&
        starts.length >= 3 &&
        shareOf(starts, (row) => numberAt(column, row) <= 1) >= 0.95 &&
        constants.some(isConstant)
      );
    });
  if (!ring) return undefined;

  // A missing ring leaves a gap, and starts no new fish.
  let [first, fish] = [0, 0];
  const firstLines = table.lines.map((line, row) => {
    const isNew = row === 0 || numberAt(ring, row) <= numberAt(ring, row - 1) || id?.codes[row] !== id?.codes[row - 1];
    if (isNew) [first, fish] = [line, fish + 1];
    return first;
  });
  if (id && entryCounts(id).filter((count) => count > 0).length >= 0.95 * fish) return undefined;
  const name = freeName(table, 'First line');
  return { table: { ...table, columns: [...table.columns, columnOf(name, firstLines)] }, name, id };
});
