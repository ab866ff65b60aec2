/** Finds the columns for a method's roles, from their headers and their values. */
import type { Finding } from '../remedy.ts';
import { type Column, tally } from '../table/column.ts';
import { LOOSE_MATCH } from '../table/headers.ts';
import { labelKey } from '../table/labels.ts';
import type { Table } from '../table/table.ts';
import { wideLayout } from '../table/wide/layout.ts';
import { alternatives, quoted } from '../table/wording.ts';
import type { Role } from '../types.ts';
import { ageCandidates, bestOf, byHeader, type Candidate } from './candidates.ts';
import { recogniseCount, sdColumn } from './counts.ts';
import { describeRingRows, type Measures, pairedMeasures, type RingRows, ringRows } from './ring-rows.ts';

export type Named = Record<string, string | null>;

export interface Assignment {
  /** By role. */
  columns: Record<string, Column>;
  /** The choices that were in doubt. */
  warnings: Finding[];
  rings?: RingRows;
  fishId?: Column;
}

/** Whether the method takes the rows of one id as one fish's growth. The others only check ids for repeats. */
export const followsFish = (roles: Role[]): boolean =>
  roles.some(({ name, need }) => name === 'id' && need === 'required');

/** Whether the id names a lake or other stock, which no header gives away. The fish's own id is then `fishId`. */
export const namesStocks = (roles: Role[]): boolean => roles.some(isStockRole);
export const isStockRole = ({ name, need }: Role): boolean => name === 'id' && need === 'named';

/** By its exact name, or else as the only one that differs from it in case or spaces. */
export function findColumn({ columns }: Table, name: string): Column | undefined {
  const exact = columns.find((column) => column.name === name);
  if (exact) return exact;
  const alike = columns.filter((column) => labelKey(column.name) === labelKey(name));
  return alike.length === 1 ? alike[0] : undefined;
}

export function choiceNote(role: string, chosen: Candidate, all: Candidate[]): Finding[] {
  const others = all.filter((other) => other !== chosen && other.filled > 0);
  if (others.length === 0 && chosen.score > LOOSE_MATCH) return [];
  const names = others.map(({ column }) => quoted(column.name));
  const advice =
    others.length > 0 ? `To use ${alternatives(names)} instead, choose it` : 'If that is wrong, choose another';
  const message = `The column ${quoted(chosen.column.name)} was taken as the ${role}. ${advice} as the column for ${role}.`;
  const isToss = others.some(({ score }) => score >= chosen.score);
  return [{ code: 'column-chosen', severity: isToss ? 'caution' : 'note', message }];
}

function recogniseRole(role: Role, free: Column[], warnings: Finding[]): Column | undefined {
  const all = byHeader(free, role.name, role.kind !== 'number');
  // A required role takes even a column without one usable value, so that the refusal can say what is wrong with it.
  const spelledOut = role.name === 'month' || role.name === 'quarter';
  const isEmpty = ({ column, filled }: Candidate) => filled + (spelledOut ? tally(column).texts : 0) === 0;
  if (all.every(isEmpty) && (role.need !== 'required' || role.oneOf)) return undefined;
  const chosen = bestOf(all);
  if (chosen) warnings.push(...choiceNote(role.name, chosen, all));
  return chosen?.column;
}

/** A finer time of capture is preferred, but not if its gaps would cost over a twentieth of the rows that another has. */
function hasFullerRival(role: Role, roles: Role[], named: Named, free: Column[]): boolean {
  const rowsWith = (each: Role): number => {
    const column = recogniseRole(each, free, []);
    return column ? tally(column).numbers + tally(column).texts : 0;
  };
  const rivals = roles.filter((other) => other.oneOf === role.oneOf && named[other.name] === undefined);
  return rivals.some((rival) => rowsWith(role) < 0.95 * rowsWith(rival));
}

/** The age and the length are found together, for each is judged by the other. */
function recogniseMeasures(free: Column[], all: Column[], roles: Role[], named: Named, found: Assignment): Measures {
  const isOpen = (role: string) => named[role] === undefined && roles.some(({ name }) => name === role);
  const given: Measures = { age: found.columns.age, length: found.columns.length };

  const lengths = isOpen('length') ? byHeader(free, 'length') : [];
  const length = given.length ?? bestOf(lengths)?.column;
  const ages = isOpen('age')
    ? ageCandidates(
        free.filter((column) => column !== length),
        length,
      )
    : [];
  const guessed = { age: given.age ?? bestOf(ages)?.column, length };

  const { id } = found.columns;
  found.fishId = namesStocks(roles) ? byHeader(free, 'id', true).find(({ column }) => column !== id)?.column : id;
  found.rings = ringRows(all, found.fishId, given);
  const paired = found.rings ? pairedMeasures(found.rings, given, guessed, followsFish(roles)) : guessed;
  const measures = {
    age: isOpen('age') ? paired.age : given.age,
    length: isOpen('length') ? paired.length : given.length,
  };
  if (found.rings && measures.age && measures.length && (isOpen('age') || isOpen('length'))) {
    const message = `${describeRingRows(found.rings)} The age ${quoted(measures.age.name)} was paired with the length ${quoted(measures.length.name)}.`;
    found.warnings.push({ code: 'column-chosen', severity: 'note', message });
    return measures;
  }
  for (const [role, candidates] of Object.entries({ age: ages, length: lengths })) {
    const chosen = bestOf(candidates);
    if (chosen) found.warnings.push(...choiceNote(role, chosen, candidates));
  }
  return measures;
}

/** The columns named that exist, and then those recognised. */
export function assignColumns(table: Table, roles: Role[], named: Named): Assignment {
  const found: Assignment = { columns: {}, warnings: [] };
  const { columns, warnings } = found;
  const assign = (role: string, column: Column | undefined): void => {
    if (column) columns[role] = column;
  };
  for (const { name } of roles) {
    const header = named[name];
    if (typeof header === 'string') assign(name, findColumn(table, header));
  }
  const all = table.columns.filter((column) => !wideLayout(table)?.series.columns.includes(column));
  // Fish may be grouped by the column that is also their year.
  const free = () =>
    all.filter((column) => !roles.some(({ name, kind }) => kind !== 'category' && columns[name] === column));
  // A column headed "weight" may as well hold sampling weights.
  const open = roles.filter(({ name, need }) => need !== 'named' && name !== 'weight' && named[name] === undefined);
  const isOpen = (role: string) => open.some(({ name }) => name === role);

  const id = open.find(({ name }) => name === 'id');
  if (id) assign('id', recogniseRole(id, free(), id.need === 'required' ? warnings : []));
  const { age, length } = recogniseMeasures(free(), all, roles, named, found);
  assign('age', age);
  assign('length', length);

  const sd = columns.sd ?? (isOpen('sd') && length ? sdColumn(all, length) : undefined);
  if (isOpen('count'))
    assign('count', recogniseCount(free(), { columns: all, age, length, hasSd: sd !== undefined }, warnings));
  if (columns.count) assign('sd', sd);

  for (const role of open.filter(({ name }) => !['id', 'age', 'length', 'count', 'sd'].includes(name))) {
    const hasRival = role.oneOf && roles.some(({ name, oneOf }) => oneOf === role.oneOf && columns[name]);
    if (hasRival || (role.oneOf && hasFullerRival(role, roles, named, free()))) continue;
    // The year may be its own covariate.
    const shared = role.name === 'year' && columns.covariate ? [columns.covariate] : [];
    assign(role.name, recogniseRole(role, [...free(), ...shared], warnings));
  }
  found.columns = Object.fromEntries(roles.flatMap(({ name }) => (columns[name] ? [[name, columns[name]]] : [])));
  return found;
}
