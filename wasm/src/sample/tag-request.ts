/** Checks that a spec and a table give one whole layout of tagging data. */
import { Refusal } from '../refusal.ts';
import type { Table } from '../table/table.ts';
import { alternatives, listed, quoted } from '../table/wording.ts';
import type { Role } from '../types.ts';
import type { Named } from './recognise.ts';
import { columnList, requireColumn } from './request.ts';
import { assignTagColumns, lackingIn, rolesNamed, type TagAssignment } from './tag-layout.ts';

const NEEDS =
  'Pairs, with a row for each recapture, need the columns releaseLength and recaptureLength, and either releaseDate ' +
  'with recaptureDate or timeAtLiberty. Capture histories, with a row for each capture, need id, length, and date or year.';

function checkNamed(table: Table, named: Named): void {
  for (const [role, name] of Object.entries(named)) if (name !== null) requireColumn(table, name, `for ${role}`);
  const [ofPairs, ofHistories] = [rolesNamed('pairs', named), rolesNamed('histories', named)];
  if (ofHistories.length > 0 && table.joined) {
    throw new Refusal(
      `The aged fish of ${quoted(table.joined.name)} can go only with pairs, but "columns" names ` +
        `${listed(ofHistories)}, of capture histories. ${NEEDS}`,
    );
  }
  if (ofHistories.length > 0 && ofPairs.length > 0) {
    throw new Refusal(
      `"columns" names ${listed(ofPairs)}, of pairs, and ${listed(ofHistories)}, of capture histories. ` +
        `Name those of one layout. ${NEEDS}`,
    );
  }
  for (const rivals of [
    ['recaptureDate', 'timeAtLiberty'],
    ['date', 'year'],
  ]) {
    if (rivals.every((role) => typeof named[role] === 'string'))
      throw new Refusal(`"columns" names ${listed(rivals)}, but only one of them can be used.`);
  }
}

export function requireTagRoles(table: Table, roles: Role[], named: Named): TagAssignment {
  checkNamed(table, named);
  const assignment = assignTagColumns(table, named, roles);
  const { layout, columns } = assignment;
  const lacking = lackingIn(assignment);
  if (lacking.length > 0) {
    const deciding = rolesNamed(layout, named);
    const kind = layout === 'pairs' ? 'pairs' : 'capture histories';
    const opening =
      deciding.length > 0
        ? `"columns" names ${listed(deciding)}, of ${kind}, but no column is recognised as the ${alternatives(lacking)}.`
        : layout === 'pairs' || columns.id
          ? `Taken as ${kind}, the table has no column that is recognised as the ${alternatives(lacking)}.`
          : 'The table is recognised neither as pairs nor as capture histories.';
    throw new Refusal(`${opening} ${NEEDS} Choose them. ${columnList(table)}`);
  }
  const measures = Object.entries(columns).filter(([role]) => role !== 'group' && role !== 'id');
  for (const [role, column] of measures) {
    const twin = measures.find(([other, its]) => other !== role && its === column);
    if (twin) throw new Refusal(`The column ${quoted(column.name)} cannot be both the ${role} and the ${twin[0]}.`);
  }
  if (layout === 'pairs' && Boolean(columns.age) !== Boolean(columns.length)) {
    const [has, lacks] = columns.age ? ['age', 'length'] : ['length', 'age'];
    throw new Refusal(
      `"columns" names the ${has} of aged fish, but no column is recognised as their ${lacks}. Choose one that is no ` +
        `part of the pairs, or set the column for ${has} to none. ${columnList(table)}`,
    );
  }
  return assignment;
}
