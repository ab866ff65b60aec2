/** Which form of a table a fit takes, as read or long, and the names that its columns have. */
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { labelKey } from '../table/labels.ts';
import type { Table } from '../table/table.ts';
import { longForm, wideLayout } from '../table/wide/layout.ts';
import { columnBeside, type WideLayout } from '../table/wide/series.ts';
import { quoted } from '../table/wording.ts';
import type { Role } from '../types.ts';
import { assignColumns, findColumn, followsFish, type Named } from './recognise.ts';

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

export function formFor(table: Table, roles: Role[], named: Named): Form {
  const layout = wideLayout(table);
  if (!layout) return { table, named, warnings: [] };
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

/** The names that `columns` in a spec can use: the table's own, and those that its long form adds. */
export const columnNames = (table: Table): string[] => [
  ...new Set([...table.columns.map(({ name }) => name), ...Object.values(wideLayout(table)?.names ?? {})]),
];

/** Role to column name, as a fit would have it. Roles without a column are absent. */
export function recogniseColumns(table: Table, roles: Role[], named: Named = {}): Record<string, string> {
  let form = { table, named: named ?? {} };
  try {
    form = formFor(table, roles, form.named);
  } catch (error) {
    // The fit says why there is no long form.
    if (!(error instanceof Refusal)) throw error;
  }
  const { columns } = assignColumns(form.table, roles, form.named);
  return Object.fromEntries(Object.entries(columns).map(([role, { name }]) => [role, name]));
}
