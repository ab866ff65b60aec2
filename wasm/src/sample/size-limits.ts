/** A range on length chooses fish by the very thing that is fitted. */
import type { Finding } from '../remedy.ts';
import { headerScore } from '../table/headers.ts';
import type { Column, Table } from '../table/table.ts';
import { quoted } from '../table/wording.ts';
import { applyFilter } from './filter.ts';
import { type Filter, hasRange, positionsIn, rangeOf } from './filter-rule.ts';
import type { SampleRequest } from './prepared.ts';
import { Selection } from './selection.ts';

/** `used` is by role. Growth from tags is taken as given the length at release, so a range on that does no harm. */
export function checkSizeLimits(
  table: Table,
  filter: Filter,
  { length, releaseLength, recaptureLength }: Record<string, Column>,
  { selectivity }: SampleRequest,
): Finding[] {
  return filter.flatMap(([column, rule]): Finding[] => {
    const isLength = column === length || column === recaptureLength || headerScore(column.name, 'length') > 0;
    if (!hasRange(rule) || !isLength || column === releaseLength) return [];
    const others = new Selection(table);
    applyFilter(
      table,
      filter.filter(([other]) => other !== column),
      others,
    );
    const positions = positionsIn(table, column, rule);
    const lengths = others.entries(column).entries.map((entry) => positions[entry]);
    const { min, max, above, below } = rangeOf(rule);
    const [least, most] = [Math.max(min, above), Math.min(max, below)];
    const known = column === length ? selectivity : undefined;
    const cutsShort = lengths.some((at) => at > 0 && (at < min || at <= above)) && !((known?.minLength ?? 0) >= least);
    const cutsLong = lengths.some((at) => at > max || at >= below) && !((known?.maxLength ?? Infinity) <= most);
    if (!cutsShort && !cutsLong) return [];
    const effects = [
      cutsShort && 'of the young fish only the fast growers are left, so they look too long',
      cutsLong && 'of the old fish only the slow growers are left, so they look too short',
    ];
    const message =
      `The range on ${quoted(column.name)} is a size limit, which biases the curve: ${effects.filter(Boolean).join('; and ')}. ` +
      (known
        ? 'Declare it in the option "selectivity", and the fit allows for it.'
        : 'If you can, filter by age instead.');
    const changes = {
      ...(cutsShort && { 'selectivity.minLength': least }),
      ...(cutsLong && { 'selectivity.maxLength': most }),
      // A filled spec resamples residuals, which selectivity rules out.
      resample: null,
    };
    const fix = known && { label: 'Allow for the size limit', changes };
    return [{ code: 'filter-on-length', severity: 'caution', message, fix }];
  });
}
