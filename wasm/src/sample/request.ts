/** Checks the parts of a spec that concern the table: `columns`, `filter` and `exclude`. */
import { checkedList } from '../options.ts';
import { Refusal } from '../refusal.ts';
import { entryCounts, isMostlyNumbers } from '../table/column.ts';
import { headerScore, plainName } from '../table/headers.ts';
import type { Column, Table } from '../table/table.ts';
import { alternatives, listed, quoted } from '../table/wording.ts';
import type { Role } from '../types.ts';
import { looksLikeAges } from './candidates.ts';
import { holdsTags } from './holds-tags.ts';
import { type Assignment, assignColumns, findColumn, type Named } from './recognise.ts';
import { describeRingRows } from './ring-rows.ts';

export function entriesOf(value: unknown, key: string, example: string): [string, unknown][] {
  if (value === undefined || value === null) return [];
  if (typeof value !== 'object' || Array.isArray(value)) throw new Refusal(`"${key}" must be like ${example}.`);
  return Object.entries(value).filter(([, entry]) => entry !== undefined);
}

export function columnList({ columns }: Table): string {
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

/** The cluster stands apart. Any other category with several columns is in `lists`, and `named` has its joined name. */
export function checkedNames(roles: Role[], columns: unknown) {
  const named: Named = {};
  const lists: Record<string, string[]> = {};
  let cluster: string[] = [];
  for (const [role, name] of entriesOf(columns, 'columns', '{"age": "Age", "length": "TL"}')) {
    const kind = roles.find((known) => known.name === role)?.kind;
    if (!kind) {
      const known = listed(roles.map((one) => one.name));
      throw new Refusal(`"columns" names the role ${quoted(role)}, which this method lacks. Its roles are ${known}.`);
    }
    if (role === 'cluster') cluster = checkedList(name, 'columns.cluster');
    else if (name === null || typeof name === 'string') named[role] = name;
    else if (kind === 'category') {
      const names = checkedList(name, `columns.${role}`);
      named[role] = names.length > 0 ? names.join(' / ') : null;
      if (names.length > 1) lists[role] = names;
    } else throw new Refusal(`"columns.${role}" must be a column's name, or null.`);
  }
  return { named, lists, cluster };
}

/** Says what kind of table this is, or asks which of the columns that could be ages is. */
function noAge(table: Table, length: Column): Refusal | undefined {
  const isWhole = ({ numbers }: Column) => !numbers.some((value) => value % 1 > 0);
  const isCount = ({ name }: Column) =>
    headerScore(name, 'count') > 0 || /^(n|no|num|numbers?|total|\d{4})$/.test(plainName(name));
  const others = table.columns.filter((column) => column !== length && isMostlyNumbers(column));
  const isMeasure = ({ name }: Column) => headerScore(name, 'length') + headerScore(name, 'id') > 0;
  const possible = others.filter(
    (column) => !isCount(column) && !isMeasure(column) && isWhole(column) && looksLikeAges(column, length),
  );
  if (possible.length > 0) {
    const names = possible.map(({ name }) => name);
    return new Refusal(
      `No header names the age, but the values of ${alternatives(names.map(quoted))} could be ages. Choose the column for age.`,
      { about: 'columns', key: 'age', answers: names.map((name) => ({ label: name, value: name })) },
    );
  }
  const isClassed = entryCounts(length).every((rows) => rows <= 1);
  if (
    !others.some(isCount) &&
    !(isClassed && others.length > 0 && others.every(isWhole) && !others.some(isMeasure)) &&
    table.columns.length > 1
  )
    return undefined;
  return new Refusal(
    `This is a table of length frequencies: it has lengths in ${quoted(length.name)}, and no ages. A growth curve needs ` +
      'the ages of at least some of the fish, and Annuli does not estimate growth from length frequencies alone.',
  );
}

function noColumn(table: Table, wanted: string[], { columns, rings }: Assignment): Refusal {
  const isMeasure = wanted.includes('age') || wanted.includes('length');
  if (wanted.includes('age') && holdsTags(table)) {
    return new Refusal(
      'This is a table of tagged fish, with no column that is recognised as the age. The increment method fits their ' +
        `growth without ages. For this method, choose the column for age. ${columnList(table)}`,
    );
  }
  if (rings && isMeasure) {
    return new Refusal(
      `${describeRingRows(rings)} A ring's age goes only with the length at that ring, and the length at capture only ` +
        `with the age at capture, but no ${wanted[0]} was found to make such a pair. Choose or add one. ${columnList(table)}`,
    );
  }
  return (
    (wanted.includes('age') && columns.length ? noAge(table, columns.length) : undefined) ??
    new Refusal(
      `The table has no column that is recognised as the ${alternatives(wanted)}, so choose one. ${columnList(table)}`,
    )
  );
}

/** Every role's column, or a refusal if one that the method needs has none. */
export function requireRoles(table: Table, roles: Role[], named: Named): Assignment {
  for (const [role, name] of Object.entries(named)) if (name !== null) requireColumn(table, name, `for ${role}`);
  const assignment = assignColumns(table, roles, named);
  const { columns } = assignment;
  // The age comes first, for a table without one is of no use to any method.
  for (const role of roles.toSorted((a, b) => Number(b.name === 'age') - Number(a.name === 'age'))) {
    const peers = roles
      .filter((other) => other === role || (role.oneOf && other.oneOf === role.oneOf))
      .map(({ name }) => name);
    const used = peers.filter((name) => columns[name]);
    if (used.length > 1) throw new Refusal(`"columns" names ${listed(used)}, but only one of them can be used.`);
    if (used.length === 0 && role.need === 'required') throw noColumn(table, peers, assignment);
  }
  const measures = roles.filter(({ name, kind }) => kind !== 'category' && columns[name]).map(({ name }) => name);
  for (const role of measures) {
    const twin = measures.find((other) => other !== role && columns[other] === columns[role]);
    // A count of fish can be their sampling weight too, but one column is never both age and length.
    if (twin && [role, twin].some((name) => name === 'age' || name === 'length')) {
      throw new Refusal(`The column ${quoted(columns[role].name)} cannot be both the ${role} and the ${twin}.`);
    }
  }
  return assignment;
}

export function checkedExclude(exclude: unknown): number[] {
  if (exclude === undefined || exclude === null) return [];
  if (!Array.isArray(exclude) || !exclude.every((line) => Number.isInteger(line) && line > 0)) {
    throw new Refusal('"exclude" must be a list of line numbers, such as [14, 203].');
  }
  return exclude;
}
