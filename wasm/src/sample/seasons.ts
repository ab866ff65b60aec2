/** A method that steps from year to year takes each year's fish as caught at one time. */
import { entryText, MISSING } from '../table/column.ts';
import { headerScore } from '../table/headers.ts';
import type { Table } from '../table/table.ts';
import { quoted } from '../table/wording.ts';
import type { Warning } from '../types.ts';
import type { Selection } from './selection.ts';

export function checkSeasons(table: Table, selection: Selection): Warning[] {
  const column = table.columns.find(({ name }) => headerScore(name, 'quarter') > 0);
  if (!column) return [];
  const used = Array.from(selection.counts(column), (rows, entry) =>
    rows > 0 && column.kinds[entry] !== MISSING ? entryText(column, entry) : '',
  );
  const quarters = [...new Set(used)].filter(Boolean).sort();
  if (quarters.length < 2 || quarters.length > 4) return [];
  const message =
    `The fish come from quarters ${quarters.join(', ')} of ${quoted(column.name)}, but were fitted as one survey a year. ` +
    'Growth between the quarters then passes for differences between fish and years, and biases K. ' +
    'Filter to one quarter, or use the survey method.';
  return [{ code: 'several-seasons', message }];
}
