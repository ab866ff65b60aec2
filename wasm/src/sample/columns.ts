/** Which form of a table a fit takes, as read or long, and the names that its columns have. */
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { labelKey } from '../table/labels.ts';
import type { Table } from '../table/table.ts';
import { longForm, wideLayout } from '../table/wide/layout.ts';
import { columnBeside, type WideLayout } from '../table/wide/series.ts';
import { quoted } from '../table/wording.ts';
import type { Role } from '../types.ts';
import { type Assignment, assignColumns, findColumn, followsFish, type Named } from './recognise.ts';
import { ringRuns } from './ring-runs.ts';
import { assignTagColumns, takesTags } from './tag-layout.ts';

interface Form {
  table: Table;
  /** The user's, and those that the long form settles. */
  named: Named;
  warnings: Finding[];
}

function takesLongForm(table: Table, layout: WideLayout, roles: Role[], named: Named): boolean {
  const asked = [named.age, named.length].filter((name) => typeof name === 'string');
  const isOfLongForm = (name: string) => Object.values(layout.names).some((own) => labelKey(own) === labelKey(name));
  if (asked.some((name) => isOfLongForm(name) && !findColumn(table, name))) return true;
  if (layout.kind === 'key') return asked.every(isOfLongForm);
  const hasCaptures = ['age', 'length'].every((role) => columnBeside(table, layout.series, role));
  return asked.length === 0 && (followsFish(roles) || !hasCaptures);
}

/** The methods that only check for repeats can do with an id that is used again, and notice a second reading by it. */
function withRingRuns(table: Table, roles: Role[], named: Named): Form {
  const runs = ringRuns(table);
  const isWanted = named.id === undefined ? !runs?.id || followsFish(roles) : named.id === runs?.name;
  if (!runs || !isWanted || !roles.some(({ name }) => name === 'id')) return { table, named, warnings: [] };
  const message = runs.id
    ? `The rings start again several times under one ${quoted(runs.id.name)}, so each run of rings was taken as another fish, ` +
      'named by its first line. If they are second readings of the same fish, filter to keep one reading.'
    : 'No column is recognised as the id, so each run of rings was taken as one fish, named by its first line.';
  const warnings: Finding[] = [{ code: 'column-chosen', severity: runs.id ? 'caution' : 'note', message }];
  return { table: runs.table, named: { ...named, id: runs.name }, warnings };
}

export function formFor(table: Table, roles: Role[], named: Named): Form {
  const layout = wideLayout(table);
  if (!layout) return withRingRuns(table, roles, named);
  if (takesLongForm(table, layout, roles, named)) {
    const own = Object.entries(layout.names).filter(([role]) => roles.some(({ name }) => name === role));
    return { ...longForm(layout), named: { ...Object.fromEntries(own), ...named } };
  }
  if (layout.kind === 'key') return { table, named, warnings: [] };
  const { names, series } = layout;
  const message =
    `The columns from ${quoted(series.columns[0].name)} on hold each fish's rings, which this fit does not use. For the ` +
    `lengths at the rings, choose ${quoted(names.age)} as the age and ${quoted(names.length)} as the length; the mixed ` +
    'method does so unasked.';
  const changes = Object.fromEntries(Object.entries(names).map(([role, name]) => [`columns.${role}`, name]));
  const fix = { label: 'Fit the lengths at the rings', changes };
  return {
    table,
    named,
    warnings: [{ code: 'rings-unused', severity: followsFish(roles) ? 'caution' : 'note', message, fix }],
  };
}

/** The names that `columns` in a spec can use: the table's own, and those that the reader adds. */
export const columnNames = (table: Table): string[] => [
  ...new Set([
    ...(ringRuns(table)?.table ?? table).columns.map(({ name }) => name),
    ...Object.values(wideLayout(table)?.names ?? {}),
  ]),
];

/** Role to column name, as a fit would have it. Roles without a column are absent, and a list gives its last. */
export function recogniseColumns(
  table: Table,
  roles: Role[],
  given: Record<string, string | string[] | null> = {},
): Record<string, string> {
  const named: Named = Object.fromEntries(
    Object.entries(given ?? {}).map(([role, name]) => [role, Array.isArray(name) ? (name.at(-1) ?? null) : name]),
  );
  const names = ({ columns }: Assignment) =>
    Object.fromEntries(Object.entries(columns).map(([role, { name }]) => [role, name]));
  if (takesTags(roles)) return names(assignTagColumns(table, named, roles));
  let form = { table, named };
  try {
    form = formFor(table, roles, form.named);
  } catch (error) {
    // The fit says why there is no long form.
    if (!(error instanceof Refusal)) throw error;
  }
  return names(assignColumns(form.table, roles, form.named));
}
