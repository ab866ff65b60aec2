/** The sample of tagging data. Its rows may have gaps, for the core sorts them into pairs and aged fish. */
import type { SampleColumn } from '../engine/sample.ts';
import type { Finding } from '../remedy.ts';
import { MISSING, nameInSpec } from '../table/column.ts';
import type { Column, Table } from '../table/table.ts';
import { libertyUnit } from '../table/tag-headers.ts';
import type { Role } from '../types.ts';
import { askedRows, checkSheets, pickedColumns, refuseEmpty, refuseUncalculated, skipExcluded } from './asked-rows.ts';
import { asAges } from './candidates.ts';
import { clusterEntry, columnsOf, designOf, designRoles } from './design.ts';
import { checkedFilter } from './filter-rule.ts';
import { skipFaultyParts, withJoinedRoles } from './joined-roles.ts';
import { LENGTH_ROLES, toOneLengthUnit } from './length-units.ts';
import type { AskedRows, PreparedSample, SamplePlan, SampleRequest } from './prepared.ts';
import { checkedNames } from './request.ts';
import { checkAgeUnit } from './seasons.ts';
import { checkSizeLimits } from './size-limits.ts';
import { mergedSkipped } from './skipped.ts';
import { checkSpecies } from './species.ts';
import { suspectsIn } from './suspects.ts';
import { requireTagRoles } from './tag-request.ts';
import { type ColumnReader, numberReader, roleReader } from './values.ts';

const WITHOUT_GAPS = ['group', 'count'];
/** A time at liberty below 0 is more likely a slip in a date than a code, unless it is one of these. */
const LIBERTY_CODES = [-9, -99, -999, -9999];

function libertyReader(column: Column): ColumnReader {
  const [signed, unsigned] = [numberReader(column), numberReader(column, 'timeAtLiberty')];
  return {
    fault: (entry) => (LIBERTY_CODES.includes(column.numbers[entry]) ? unsigned : signed).fault(entry),
    take: signed.take,
  };
}

function readerFor(table: Table, role: Role, column: Column): ColumnReader {
  const reader =
    role.name === 'timeAtLiberty'
      ? libertyReader(column)
      : roleReader(table, LENGTH_ROLES.includes(role.name) ? { ...role, name: 'length' } : role, column);
  if (WITHOUT_GAPS.includes(role.name)) return reader;
  return { ...reader, fault: (entry) => (column.kinds[entry] === MISSING ? undefined : reader.fault(entry)) };
}

export function planTags(asRead: Table, request: SampleRequest): SamplePlan {
  const { named, lists, cluster } = checkedNames(request.roles, request.columns);
  const { table, named: settled } = withJoinedRoles(asRead, named, lists);
  const { columns: found, warnings: ofTable } = requireTagRoles(table, request.roles, settled);
  const used: Record<string, Column> = { ...found, ...(found.age && { age: asAges(found.age) }) };
  const design = designOf(table, cluster, null, found);
  const filter = checkedFilter(table, request.filter);
  const chosen = [...pickedColumns(table, filter, request), ...Object.values(used), ...(used.group?.parts ?? [])];
  const { asked, excluded } = askedRows(table, table, filter, request.exclude, ofTable);
  ofTable.push(...checkSizeLimits(table, filter, used, request));
  const readers = request.roles
    .filter(({ name }) => used[name])
    .map((role) => ({ key: role.name, column: used[role.name], reader: readerFor(table, role, used[role.name]) }));

  function take({ selection }: AskedRows): PreparedSample {
    const rowsAsked = selection.rows.length;
    const warnings: Finding[] = [];
    skipExcluded(table, selection, excluded);
    refuseUncalculated(table, [...chosen, ...columnsOf(design.cluster)], selection);
    if (used.group) skipFaultyParts(selection, 'group', used.group);
    for (const { column, reader } of readers) selection.skipEntries(column, reader.fault);
    for (const { column, fault } of design.cluster) selection.skipEntries(column, fault);
    refuseEmpty(selection);

    const roles = readers.map(({ key, column, reader }): SampleColumn => {
      const unit = key === 'timeAtLiberty' ? libertyUnit(column) : (request.units?.[key] ?? column.unit);
      return { key, name: column.name, ...reader.take(selection, warnings), unit };
    });
    const lengths = toOneLengthUnit(roles, used);
    for (const role of roles) if (LENGTH_ROLES.includes(role.key)) role.unit = request.units?.length ?? lengths.unit;
    const takesGroup = !used.group;
    warnings.push(
      ...lengths.warnings,
      ...checkSpecies(table, selection, { roles, extras: [] }, chosen, request, takesGroup),
      ...checkSheets(table, selection, chosen, request, takesGroup),
      ...(used.age ? checkAgeUnit(used.age) : []),
    );
    const counts = roles.find(({ key }) => key === 'count')?.values;
    const looksForClusters = request.notices && cluster.length === 0;
    return {
      sample: {
        lines: selection.lines(),
        roles: [...roles, ...designRoles(design, selection, used).roles],
        extras: [],
        suspects: looksForClusters ? suspectsIn(table, selection, Object.values(used), counts) : [],
      },
      columns: {
        ...Object.fromEntries(readers.map(({ key, column }) => [key, nameInSpec(column)])),
        ...clusterEntry(design),
      },
      units: { ...(used.age?.unit && { age: used.age.unit }), ...(lengths.unit && { length: lengths.unit }) },
      skipped: mergedSkipped(selection.skipped),
      rowsAsked,
      warnings,
    };
  }
  return { table, asked, warnings: ofTable, take };
}
