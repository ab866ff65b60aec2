/** What the spec's `filter` asks of each column, and which of the column's entries that leaves out. */
import { Refusal } from '../refusal.ts';
import { type Column, entryCounts, entryText, MISSING } from '../table/column.ts';
import { labelKey } from '../table/labels.ts';
import { parseNumber } from '../table/numbers.ts';
import type { Table } from '../table/table.ts';
import { quoted } from '../table/wording.ts';
import type { FilterRule } from '../types.ts';
import { asAges } from './candidates.ts';
import { isoDate, readDates } from './dates.ts';
import { entriesOf, requireColumn } from './request.ts';

export type FilterValue = string | number | boolean;
/** A plain list is the rule `in`. */
export type Filter = [Column, FilterRule][];

const ENDS = ['min', 'max', 'above', 'below'] as const;

/** NaN also for numbers so long, like some tags, that different ones would round to the same. */
function exactNumber(value: FilterValue): number {
  // "1,250" is matched by its spelling alone, for it may be either of two numbers.
  const number = typeof value === 'number' ? value : parseNumber(String(value).trim().replace(',', 'x'), 'point');
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : Number.NaN;
}

const isDate = (end: unknown): boolean => typeof end === 'string' && isoDate(end) > 0;
const endsOf = (rule: FilterRule) => ENDS.flatMap((key) => rule[key] ?? []);
export const hasRange = (rule: FilterRule): boolean => endsOf(rule).length > 0;
export const isOfDates = (rule: FilterRule): boolean => endsOf(rule).some(isDate);

function checkedRule(name: string, given: unknown): FilterRule {
  const refusal = (problem: string) => new Refusal(`The filter on ${quoted(name)} ${problem}.`);
  const isValue = (value: unknown) => ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);
  const parts = Object.entries<unknown>(
    Array.isArray(given) ? { in: given } : typeof given === 'object' ? { ...given } : {},
  );
  const set = parts.filter(([, value]) => value != null);
  if (set.length === 0)
    throw refusal('must be a list of values to keep, a range such as {"min": 1, "max": 8}, or {"not": [3]}');
  for (const [key, value] of set) {
    if (key === 'in' || key === 'not') {
      const isAllowed = (item: unknown) => isValue(item) || (item === null && key === 'not');
      if (!Array.isArray(value) || value.length === 0 || !value.every(isAllowed))
        throw refusal(`must be a list of one or more values to ${key === 'in' ? 'keep' : 'leave out'}`);
    } else if (!ENDS.some((end) => end === key)) {
      throw refusal(`has the key ${quoted(key)}. Its keys are ${ENDS.join(', ')}, not and in`);
    } else if (!isDate(value) && !(isValue(value) && Number.isFinite(exactNumber(value as FilterValue)))) {
      throw refusal(
        `needs a number, or a date such as 2012-06-30, as the end of a range, not ${quoted(String(value))}`,
      );
    }
  }
  const rule: FilterRule = Object.fromEntries(set);
  if (isOfDates(rule) && !endsOf(rule).every(isDate)) throw refusal('has a date at one end and a number at the other');
  return rule;
}

export const checkedFilter = (table: Table, filter: unknown): Filter =>
  entriesOf(filter, 'filter', '{"Year": [2012, 2013]}').map(([name, given]) => [
    requireColumn(table, name, 'to filter on'),
    checkedRule(name, given),
  ]);

/** For each entry, whether it is among the values; and the values that no row has. Null stands for any missing value. */
export function match(column: Column, values: (FilterValue | null)[]): { isListed: Uint8Array; absent: FilterValue[] } {
  const wanted = values
    .filter((value) => value !== null)
    .map((value) => ({ value, key: labelKey(String(value)), number: exactNumber(value) }));
  const numbers = new Set(wanted.map(({ number }) => number).filter((number) => !Number.isNaN(number)));
  const keys = new Set(wanted.map(({ key }) => key));
  if (column.doubt && numbers.size > 0) throw new Refusal(column.doubt.message, column.doubt.question);
  const found = new Set<string | number>();
  const counts = entryCounts(column);
  const takesGaps = values.includes(null);
  const isListed = column.kinds.map((kind) => Number(takesGaps && kind === MISSING));
  for (let entry = 0; entry < counts.length; entry++) {
    if (counts[entry] === 0) continue;
    const number = column.numbers[entry];
    if (numbers.has(number)) {
      found.add(number);
      isListed[entry] = 1;
    }
    if (!Number.isNaN(number) && numbers.size === keys.size) continue;
    const key = labelKey(entryText(column, entry));
    if (keys.has(key) && (Number.isNaN(number) || Number.isNaN(exactNumber(key)))) {
      found.add(key);
      isListed[entry] = 1;
    }
  }
  return {
    isListed,
    absent: wanted.filter(({ key, number }) => !found.has(key) && !found.has(number)).map((w) => w.value),
  };
}

/** For each entry, the number or date by which a range judges it; NaN if it has none. */
export function positionsIn(table: Table, column: Column, rule: FilterRule): Float64Array {
  if (isOfDates(rule)) return readDates(column, table.options.dateOrder, []);
  if (column.doubt) throw new Refusal(column.doubt.message, column.doubt.question);
  return asAges(column).numbers;
}

/** An open end is infinite. */
export function rangeOf(rule: FilterRule): Record<(typeof ENDS)[number], number> {
  const at = (end: number | string | null | undefined, open: number) =>
    end == null ? open : isDate(end) ? isoDate(String(end)) : exactNumber(end);
  return {
    min: at(rule.min, -Infinity),
    above: at(rule.above, -Infinity),
    max: at(rule.max, Infinity),
    below: at(rule.below, Infinity),
  };
}

export function unwantedEntries(table: Table, column: Column, rule: FilterRule): Uint8Array {
  const [kept, excepted] = [rule.in, rule.not].map((values) => values && match(column, values).isListed);
  const positions = hasRange(rule) ? positionsIn(table, column, rule) : undefined;
  const { min, max, above, below } = rangeOf(rule);
  const isInside = (at: number) => at >= min && at <= max && at > above && at < below;
  return column.kinds.map((_, entry) =>
    Number(kept?.[entry] === 0 || excepted?.[entry] === 1 || (positions !== undefined && !isInside(positions[entry]))),
  );
}
