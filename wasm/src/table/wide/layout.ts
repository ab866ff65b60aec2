/** Finds whether a table holds several observations in each row. It stays as read; a fit may take its long form. */
import { remembered } from '../column.ts';
import type { Table } from '../table.ts';
import { keyLayout } from './key.ts';
import { ringLayout } from './rings.ts';
import { seriesIn, type WideLayout } from './series.ts';

export const wideLayout = remembered((table: Table): WideLayout | undefined => {
  const all = seriesIn(table);
  const found = all.flatMap((series) => keyLayout(table, series) ?? ringLayout(table, series, all.length === 1) ?? []);
  // Lengths that the user has back-calculated come before the radii beside them.
  return found.find(({ kind }) => kind !== 'radii') ?? found[0];
});

export const longForm = remembered((layout: WideLayout) => layout.longForm());

/** What a table holds across its columns, if anything, and the names of those columns. */
export function shapeOf(table: Table): { kind: WideLayout['kind']; columns: string[] } | undefined {
  const layout = wideLayout(table);
  return layout && { kind: layout.kind, columns: layout.series.columns.map(({ name }) => name) };
}
