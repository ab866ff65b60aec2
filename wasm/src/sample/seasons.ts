/** What a method that steps from year to year takes for granted: ages in years, and one time of capture a year. */
import type { Finding } from '../remedy.ts';
import { type Column, entryText, MISSING, remembered } from '../table/column.ts';
import { headerScore } from '../table/headers.ts';
import type { Table } from '../table/table.ts';
import { quoted } from '../table/wording.ts';
import type { Selection } from './selection.ts';

export function checkAgeUnit({ name, unit = 'years' }: Column): Finding[] {
  if (!['months', 'weeks', 'days'].includes(unit)) return [];
  const message =
    `The ages in ${quoted(name)} are in ${unit}, but this fit joins them to years or times of year, and so takes them ` +
    'as years. Convert them, or use the curve method.';
  return [{ code: 'age-not-in-years', severity: 'serious', message }];
}

const quarterColumn = remembered(({ columns }: Table) => columns.find(({ name }) => headerScore(name, 'quarter') > 0));

/** `filter` is the spec's. */
export function checkSeasons(table: Table, selection: Selection, filter: object): Finding[] {
  const column = quarterColumn(table);
  if (!column) return [];
  const counts = selection.counts(column);
  const used = Array.from(counts, (rows, entry) =>
    rows > 0 && column.kinds[entry] !== MISSING ? entryText(column, entry) : '',
  );
  const quarters = [...new Set(used)].filter(Boolean).sort();
  if (quarters.length < 2 || quarters.length > 4) return [];
  const message =
    `The fish come from quarters ${quarters.join(', ')} of ${quoted(column.name)}, but were fitted as one survey a year. ` +
    'Growth between the quarters then passes for differences between fish and years, and biases K. ' +
    'Filter to one quarter, or use the survey method.';
  const rowsIn = (quarter: string) =>
    counts.reduce((sum, rows, entry) => sum + (used[entry] === quarter ? rows : 0), 0);
  const [fullest] = quarters.toSorted((a, b) => rowsIn(b) - rowsIn(a));
  const fix = { label: `Keep quarter ${fullest}`, changes: { filter: { ...filter, [column.name]: [fullest] } } };
  return [{ code: 'several-seasons', severity: 'serious', message, fix }];
}
