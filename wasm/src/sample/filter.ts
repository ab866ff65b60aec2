/** Keeps the rows that the spec's `filter` asks for. */
import { Refusal } from '../refusal.ts';
import { type Column, entryCounts, entryText } from '../table/column.ts';
import { distinctValues } from '../table/inspect.ts';
import { labelKey } from '../table/labels.ts';
import { parseNumber } from '../table/numbers.ts';
import type { Table } from '../table/table.ts';
import { alternatives, counted, listed, quoted } from '../table/wording.ts';
import type { Warning } from '../types.ts';
import type { FilterValue } from './request.ts';
import type { Selection } from './selection.ts';

/** NaN also for numbers so long, like some tags, that different ones would round to the same. */
function exactNumber(value: FilterValue): number {
  // "1,250" is matched by its spelling alone, for it may be either of two numbers.
  const number = typeof value === 'number' ? value : parseNumber(String(value).trim().replace(',', 'x'), 'point');
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : Number.NaN;
}

/** For each entry, whether it is unwanted; and the values that no row has. */
function match(column: Column, values: FilterValue[]): { unwanted: Uint8Array; absent: FilterValue[] } {
  const wanted = values.map((value) => ({ value, key: labelKey(String(value)), number: exactNumber(value) }));
  const numbers = new Set(wanted.map(({ number }) => number).filter((number) => !Number.isNaN(number)));
  const keys = new Set(wanted.map(({ key }) => key));
  if (column.doubt && numbers.size > 0) throw new Refusal(column.doubt.message, column.doubt.question);
  const found = new Set<string | number>();
  const counts = entryCounts(column);
  const unwanted = new Uint8Array(counts.length).fill(1);
  for (let entry = 0; entry < counts.length; entry++) {
    if (counts[entry] === 0) continue;
    const number = column.numbers[entry];
    if (numbers.has(number)) {
      found.add(number);
      unwanted[entry] = 0;
    }
    if (!Number.isNaN(number) && numbers.size === keys.size) continue;
    const key = labelKey(entryText(column, entry));
    if (keys.has(key) && (Number.isNaN(number) || Number.isNaN(exactNumber(key)))) {
      found.add(key);
      unwanted[entry] = 0;
    }
  }
  return {
    unwanted,
    absent: wanted.filter(({ key, number }) => !found.has(key) && !found.has(number)).map((w) => w.value),
  };
}

export const unwantedEntries = (column: Column, values: FilterValue[]): Uint8Array => match(column, values).unwanted;

export function applyFilter(table: Table, filter: [Column, FilterValue[]][], selection: Selection): Warning[] {
  const warnings: Warning[] = [];
  for (const [column, values] of filter) {
    const { unwanted, absent } = match(column, values);
    if (absent.length > 0) {
      const present = distinctValues(table, column.name, 20);
      const labels = present.values.map(({ label }) => quoted(label));
      const message =
        `The filter asks for ${alternatives(absent.map((value) => quoted(String(value))))} in the column ` +
        `${quoted(column.name)}, which no row has. It holds ${listed(labels, 20, present.total) || 'no values'}.`;
      if (absent.length === values.length) throw new Refusal(message);
      warnings.push({ code: 'filter-unmatched', severity: 'caution', message });
    }
    const { joined } = table;
    const isOfSecond = joined?.onlyInSecond.includes(column.name);
    if (joined && (isOfSecond || joined.onlyInFirst.includes(column.name))) {
      const [has, lacks] = (isOfSecond ? [joined.name, table.name] : [table.name, joined.name]).map(quoted);
      const message =
        `Only ${has} has the column ${quoted(column.name)}, so the filter on it leaves out no row of ${lacks}. ` +
        'To filter both files, give both that column.';
      warnings.push({ code: 'filter-on-one-file', severity: 'caution', message });
      selection.keep((row) => table.lines[row] > joined.offset !== isOfSecond || !unwanted[column.codes[row]]);
      continue;
    }
    const empty = entryCounts(column)[0];
    if (empty > table.rows / 2 && column.codes[0] !== 0 && unwanted[0]) {
      const message =
        `The column ${quoted(column.name)} is empty in ${counted(empty, 'row')}, which the filter leaves out. ` +
        'If a value there is meant for the rows below it too, fill it down.';
      warnings.push({ code: 'filter-on-gaps', severity: 'caution', message });
    }
    selection.remove(column.codes, unwanted, false);
  }
  if (selection.rows.length === 0 && filter.length > 0) {
    const names = listed(filter.map(([{ name }]) => quoted(name)));
    throw new Refusal(`No row passes the filters on ${names} together. Widen one of them.`);
  }
  return warnings;
}
