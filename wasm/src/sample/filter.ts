/** Keeps the rows that the spec's `filter` asks for. */
import { Refusal } from '../refusal.ts';
import { type Column, entryCounts, entryText, remembered, TEXT } from '../table/column.ts';
import { distinctValues } from '../table/inspect.ts';
import type { Table } from '../table/table.ts';
import { alternatives, counted, listed, quoted } from '../table/wording.ts';
import type { FilterRule, Warning } from '../types.ts';
import { type Condition, UNWANTED } from './conditions.ts';
import { type Filter, hasRange, isOfDates, match, positionsIn, unwantedEntries } from './filter-rule.ts';
import type { Selection } from './selection.ts';
import { describeSkipped, LARGE_SHARE } from './skipped.ts';

export const conditionsOf = (table: Table, filter: Filter): Condition[] =>
  filter.map(([column, rule]) => ({
    column,
    classesOf: remembered((own) =>
      Int32Array.from(unwantedEntries(table, { ...own, doubt: undefined }, rule), (is) => (is ? UNWANTED : 0)),
    ),
    wanted: 0,
  }));

/** Tells of values that no row has. A list to keep that has no others is refused. */
function checkValues(table: Table, column: Column, rule: FilterRule): Warning[] {
  return [rule.in, rule.not].flatMap((values): Warning[] => {
    const absent = values ? match(column, values).absent : [];
    if (absent.length === 0) return [];
    const present = distinctValues(table, column.name, 20);
    const labels = present.values.map(({ label }) => quoted(label));
    const message =
      `The filter ${values === rule.in ? 'asks for' : 'leaves out'} ${alternatives(absent.map((value) => quoted(String(value))))} ` +
      `in the column ${quoted(column.name)}, which no row has. It holds ${listed(labels, 20, present.total) || 'no values'}.`;
    if (values === rule.in && absent.length === values?.length) throw new Refusal(message);
    return [{ code: 'filter-unmatched', severity: 'caution', message }];
  });
}

/** Tells of the selected rows that a range cannot place. */
function checkRange(table: Table, column: Column, rule: FilterRule, selection: Selection): Warning[] {
  const positions = positionsIn(table, column, rule);
  const noun = isOfDates(rule) ? 'date' : 'number';
  if (positions.every(Number.isNaN)) {
    const text = column.kinds.indexOf(TEXT);
    throw new Refusal(
      `The filter on ${quoted(column.name)} is a range of ${noun}s, but the column holds none` +
        `${text < 0 ? '' : `, only values such as ${quoted(entryText(column, text))}`}. List the values to keep, or give ` +
        `${isOfDates(rule) ? 'numbers' : 'dates such as 2012-06-30'} as the ends.`,
    );
  }
  const lines = selection.linesWhere(column, (entry) => Number.isNaN(positions[entry]));
  if (lines.length === 0) return [];
  const message = `${describeSkipped({ reason: `have no ${noun} for ${column.name}`, lines })} The range on that column leaves such rows out of the fit.`;
  const severity = lines.length > LARGE_SHARE * selection.rows.length ? 'caution' : 'note';
  return [{ code: 'filter-on-gaps', severity, message }];
}

export function applyFilter(table: Table, filter: Filter, selection: Selection): Warning[] {
  const warnings: Warning[] = [];
  const ranges: [Column, FilterRule, Uint8Array][] = [];
  for (const [column, rule] of filter) {
    warnings.push(...checkValues(table, column, rule));
    const unwanted = unwantedEntries(table, column, rule);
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
    if (hasRange(rule)) {
      ranges.push([column, rule, unwanted]);
      continue;
    }
    const empty = entryCounts(column)[0];
    if (empty > table.rows / 2 && column.codes[0] !== 0 && unwanted[0] && rule.in) {
      const message =
        `The column ${quoted(column.name)} is empty in ${counted(empty, 'row')}, which the filter leaves out. ` +
        'If a value there is meant for the rows below it too, fill it down.';
      warnings.push({ code: 'filter-on-gaps', severity: 'caution', message });
    }
    selection.remove(column.codes, unwanted, false);
  }
  // Ranges come last, so that they tell only of rows that are wanted otherwise.
  for (const [column, rule, unwanted] of ranges) {
    warnings.push(...checkRange(table, column, rule, selection));
    selection.remove(column.codes, unwanted, false);
  }
  if (selection.rows.length === 0 && filter.length > 0) {
    const names = listed(filter.map(([{ name }]) => quoted(name)));
    throw new Refusal(
      filter.length > 1
        ? `No row passes the filters on ${names} together. Widen one of them.`
        : `No row passes the filter on ${names}. Widen it.`,
    );
  }
  return warnings;
}
