/** Finds the columns for a method's roles from their headers. */
import type { Table } from '../table/table.ts';
import type { Role } from '../types.ts';

/** Role to column name: those in `named` that exist, and those recognised. */
export function recogniseColumns(
  table: Table,
  roles: Role[],
  named: Record<string, string | null> = {},
): Record<string, string> {
  const found: Record<string, string> = {};
  for (const { name: role, need } of roles) {
    const pattern = new RegExp(role === 'length' ? '^(len|tl|fl)' : `^${role}`, 'i');
    const guess = need === 'named' ? undefined : table.columns.find(({ name }) => pattern.test(name))?.name;
    const name = role in named ? named[role] : guess;
    if (name) found[role] = name;
  }
  return found;
}
