/** Checks the parts of a spec that concern the table: `columns`, `filter` and `exclude`. */
import { Refusal } from '../refusal.ts';
import type { Column, Table } from '../table/table.ts';
import { alternatives, listed, quoted } from '../table/wording.ts';
import type { Role, Warning } from '../types.ts';
import { assignColumns, findColumn } from './recognise.ts';

export type FilterValue = string | number | boolean;

function entriesOf(value: unknown, key: string, example: string): [string, unknown][] {
  if (value === undefined || value === null) return [];
  if (typeof value !== 'object' || Array.isArray(value)) throw new Refusal(`"${key}" must be like ${example}.`);
  return Object.entries(value).filter(([, entry]) => entry !== undefined);
}

function columnList({ columns }: Table): string {
  const names = columns.map(({ name }) => quoted(name));
  const hint = columns.length === 1 ? ' If that should be several, set the option delimiter.' : '';
  return `${columns.length === 1 ? 'Its only column is' : 'Its columns are'} ${listed(names, 40)}.${hint}`;
}

/** `purpose` completes "... has no column X": "for length", "to filter on". */
export function requireColumn(table: Table, name: string, purpose: string): Column {
  const column = findColumn(table, name);
  if (!column) throw new Refusal(`The table has no column ${quoted(name)} ${purpose}. ${columnList(table)}`);
  return column;
}

export function checkedNames(table: Table, roles: Role[], columns: unknown): Record<string, string | null> {
  const named: Record<string, string | null> = {};
  for (const [role, name] of entriesOf(columns, 'columns', '{"age": "Age", "length": "TL"}')) {
    if (!roles.some((known) => known.name === role)) {
      const known = listed(roles.map((one) => one.name));
      throw new Refusal(`"columns" names the role ${quoted(role)}, which this method lacks. Its roles are ${known}.`);
    }
    if (name !== null && typeof name !== 'string')
      throw new Refusal(`"columns.${role}" must be a column's name, or null.`);
    if (name !== null) requireColumn(table, name, `for ${role}`);
    named[role] = name;
  }
  return named;
}

/** Every role's column, or a refusal if one that the method needs has none. */
export function requireRoles(table: Table, roles: Role[], named: Record<string, string | null>, warnings: Warning[]) {
  const assigned = assignColumns(table, roles, named, warnings);
  for (const role of roles) {
    const peers = roles.filter((other) => other === role || (role.oneOf && other.oneOf === role.oneOf));
    const used = peers.filter((peer) => assigned.has(peer)).map(({ name }) => name);
    if (used.length > 1) throw new Refusal(`"columns" names ${listed(used)}, but only one of them can be used.`);
    if (used.length === 0 && role.need === 'required') {
      const wanted = alternatives(peers.map(({ name }) => name));
      throw new Refusal(
        `The table has no column that is recognised as the ${wanted}, so choose one. ${columnList(table)}`,
      );
    }
  }
  const measures = [...assigned].filter(([{ kind }]) => kind !== 'category');
  for (const [role, column] of measures) {
    const twin = measures.find(([other, same]) => other !== role && same === column)?.[0];
    // A count of fish can be their sampling weight too, but one column is never both age and length.
    if (twin && [role, twin].some(({ name }) => name === 'age' || name === 'length')) {
      throw new Refusal(`The column ${quoted(column.name)} cannot be both the ${role.name} and the ${twin.name}.`);
    }
  }
  return assigned;
}

export function checkedFilter(table: Table, filter: unknown): [Column, FilterValue[]][] {
  return entriesOf(filter, 'filter', '{"Year": [2012, 2013]}').map(([name, values]) => {
    const column = requireColumn(table, name, 'to filter on');
    const isValue = (value: unknown) => ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);
    if (!Array.isArray(values) || values.length === 0 || !values.every(isValue)) {
      throw new Refusal(`The filter on ${quoted(name)} must be a list of one or more values to keep.`);
    }
    return [column, values];
  });
}

export function checkedExclude(exclude: unknown): number[] {
  if (exclude === undefined || exclude === null) return [];
  if (!Array.isArray(exclude) || !exclude.every((line) => Number.isInteger(line) && line > 0)) {
    throw new Refusal('"exclude" must be a list of line numbers, such as [14, 203].');
  }
  return exclude;
}
