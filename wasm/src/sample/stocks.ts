/** Where the id names stocks, notices fish that have several rows by another column. No row is dropped for it. */
import type { Finding } from '../remedy.ts';
import type { Column, Table } from '../table/table.ts';
import { quoted } from '../table/wording.ts';
import { checkRepeats } from './repeats.ts';
import type { Selection } from './selection.ts';

export function checkStockFish(
  table: Table,
  selection: Selection,
  fishId: Column | undefined,
  { age, length }: Record<string, Column>,
): Finding[] {
  if (!fishId || table.datras) return [];
  const repeats = checkRepeats(table, selection.copy(), { id: fishId, age, length }, false);
  if (repeats.every(({ severity }) => severity === 'note')) return [];
  const message =
    `By the column ${quoted(fishId.name)}, many fish have several rows. Each row counts as another fish, so the ` +
    'intervals of single stocks are too narrow. Keep one row a fish.';
  return [{ code: 'repeated-measures', severity: 'caution', message }];
}
