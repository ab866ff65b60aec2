/** The two layouts of tagging data: pairs, with a row for each recapture, and histories, with a row for each capture. */
import type { Column, Table } from '../table/table.ts';
import { PAIR_ROLES } from '../table/tag-headers.ts';
import type { Role } from '../types.ts';
import { pairColumns } from './pair-columns.ts';
import { type Assignment, assignColumns, findColumn, type Named } from './recognise.ts';

export type TagLayout = 'pairs' | 'histories';

export interface TagAssignment extends Assignment {
  layout: TagLayout;
}

/** The roles that only one layout has. */
const OWN_ROLES: Record<TagLayout, string[]> = {
  pairs: [...PAIR_ROLES, 'age', 'count'],
  histories: ['id', 'date', 'year'],
};

const HISTORY_ROLES: Role[] = [
  { name: 'id', kind: 'category', need: 'required', help: '' },
  { name: 'length', kind: 'number', need: 'required', help: '' },
  { name: 'date', kind: 'date', need: 'required', help: '', oneOf: 'time' },
  { name: 'year', kind: 'number', need: 'required', help: '', oneOf: 'time' },
  { name: 'group', kind: 'category', need: 'named', help: '' },
];

export const takesTags = (roles: Role[]): boolean => roles.some(({ name }) => name === 'releaseLength');

export const rolesNamed = (layout: TagLayout, named: Named): string[] =>
  OWN_ROLES[layout].filter((role) => typeof named[role] === 'string');

/** What the layout needs and has no column for, in words. */
export function lackingIn({ layout, columns }: TagAssignment): string[] {
  const unless = (column: Column | undefined, what: string) => (column ? [] : [what]);
  if (layout === 'histories')
    return [
      ...unless(columns.id, 'id'),
      ...unless(columns.length, 'length'),
      ...unless(columns.date ?? columns.year, 'date or year'),
    ];
  const dates = [...unless(columns.releaseDate, 'releaseDate'), ...unless(columns.recaptureDate, 'recaptureDate')];
  return [
    ...unless(columns.releaseLength, 'releaseLength'),
    ...unless(columns.recaptureLength, 'recaptureLength'),
    ...(columns.timeAtLiberty ? [] : dates.length === 2 ? ['time between them'] : dates),
  ];
}

/** The layout of the roles named, or else pairs if their lengths are recognised. It may lack columns. */
export function assignTagColumns(table: Table, named: Named = {}, roles: Role[] = []): TagAssignment {
  const asHistories = (): TagAssignment => ({ ...assignColumns(table, HISTORY_ROLES, named), layout: 'histories' });
  const namesPairs = rolesNamed('pairs', named).length > 0 || table.joined !== undefined;
  if (!namesPairs && rolesNamed('histories', named).length > 0) return asHistories();

  // An age is of no use without a length, so turning either off turns off both.
  const unused = ['cluster', ...OWN_ROLES.histories];
  if (named.age === null || named.length === null) unused.push('age', 'length');
  const given: Assignment['columns'] = {};
  for (const [role, name] of Object.entries(named)) {
    const column = typeof name === 'string' && !unused.includes(role) && findColumn(table, name);
    if (column) given[role] = column;
  }
  const isIdle = (role: string) => roles.some(({ name, need }) => name === role && need === 'named');
  const isOpen = (role: string) => named[role] === undefined && !unused.includes(role) && !isIdle(role);
  const pairs: TagAssignment = { ...pairColumns(table, given, isOpen), layout: 'pairs' };
  if (namesPairs || (pairs.columns.releaseLength && pairs.columns.recaptureLength)) return pairs;
  const histories = asHistories();
  const isPartOfPair = pairs.columns.releaseLength ?? pairs.columns.recaptureLength;
  return isPartOfPair && lackingIn(histories).length > 0 ? pairs : histories;
}
