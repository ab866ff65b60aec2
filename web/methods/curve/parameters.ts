import type { ResultOf, RowOf } from 'annuli';

/** The estimates without `cvAge`, which describes the readers and not the curve. */
export const curveParameters = (result: ResultOf<'curve'> | undefined): RowOf<'curve', 'estimates'>[] =>
  (result?.tables.estimates ?? []).filter(({ name }) => name !== 'cvAge');
