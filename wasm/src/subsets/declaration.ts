/** What `by` adds to every method's declared statistics and tables. */
import type { CoreDescription } from '../engine/core.ts';
import type { ColumnDescription, ColumnKind, MethodDescription } from '../types.ts';

const column = (name: string, kind: ColumnKind, meaning: string, traits?: Partial<ColumnDescription>) => ({
  name,
  kind,
  meaning,
  ...traits,
});

const BY = column('by', 'text', 'The subset: its values, joined by " / ".', { key: true });
const OR_NULL = { nullable: true } as const;
const AT_TIMES = { optional: true, nullable: true } as const;

const STATISTICS: ColumnDescription[] = [
  column('n', 'count', 'The fish of the fitted subsets.'),
  column('subsets', 'count', 'The subsets.'),
  column('subsetsFitted', 'count', 'Those that were fitted.'),
  column('subsetsSerious', 'count', 'Those of them with a serious warning.'),
  column('species', 'count', 'The species among them, where a column tells.', { optional: true }),
];

const COLUMNS: ColumnDescription[] = [
  BY,
  column('speciesName', 'text', 'Where a value is a code, its species.', AT_TIMES),
  column('n', 'count', 'Its fish.'),
  column('ages', 'count', 'How many different ages they have.', AT_TIMES),
  column('youngest', 'age', 'The least.', AT_TIMES),
  column('oldest', 'age', 'The greatest.', AT_TIMES),
  column('converged', 'flag', 'Null if it was not fitted.', OR_NULL),
  column('severity', 'text', 'That of its worst warning.', OR_NULL),
  column('warning', 'text', 'The code of that warning.', OR_NULL),
  column('reason', 'text', 'Why it was not fitted.', OR_NULL),
  column('filter', 'text', 'The filter that keeps just this subset, as JSON.'),
  column(
    '*',
    'parameter',
    'The value of each `by` column; estimates, as `Linf`, `LinfSe`, `LinfLower` and `LinfUpper`; the method’s statistics; and defaults that differ.',
    OR_NULL,
  ),
];

export function withSubsets(description: CoreDescription): MethodDescription {
  const tables = description.tables.map((table) => ({
    ...table,
    columns: [{ ...BY, optional: true as const }, ...table.columns],
  }));
  const subsets = {
    name: 'subsets',
    meaning: 'One subset, with `by`.',
    columns: COLUMNS,
    optional: true,
    summary: true,
  } as const;
  return { ...description, subsetStatistics: STATISTICS, tables: [...tables, subsets] };
}
