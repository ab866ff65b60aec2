/** A category that several columns make together, such as the group "1 / female". */
import { labelledColumn } from '../table/column-builder.ts';
import { allRows, combinations, joinedLabels } from '../table/combinations.ts';
import type { Column, Table } from '../table/table.ts';
import { freeName, madeFrom } from '../table/wide/series.ts';
import type { Named } from './recognise.ts';
import { requireColumn } from './request.ts';
import type { Selection } from './selection.ts';
import { categoryReader } from './values.ts';

/** It is empty in a row where any of its parts is of no use. */
function joinedColumn(table: Table, name: string, parts: Column[], isTag: boolean): Column {
  const found = combinations(
    [{ columns: parts, rows: allRows(table.rows) }],
    parts.map(() => isTag),
  );
  const column = labelledColumn(freeName(table, name), joinedLabels(found.parts), found.codes[0]);
  for (const part of parts) {
    const { fault } = categoryReader(part, isTag);
    const isFaulty = part.kinds.map((_, entry) => Number(fault(entry) !== undefined));
    for (let row = 0; row < table.rows; row++) if (isFaulty[part.codes[row]]) column.codes[row] = 0;
  }
  return { ...madeFrom(column, parts), parts };
}

/** The table with a further column for each role in `lists`, and `named` with those columns' names. */
export function withJoinedRoles(
  table: Table,
  named: Named,
  lists: Record<string, string[]>,
): { table: Table; named: Named } {
  return Object.entries(lists).reduce(
    (form, [role, names]) => {
      const parts = names.map((name) => requireColumn(table, name, `for ${role}`));
      const column = joinedColumn(form.table, parts.map(({ name }) => name).join(' / '), parts, role === 'id');
      return {
        table: { ...form.table, columns: [...form.table.columns, column] },
        named: { ...form.named, [role]: column.name },
      };
    },
    { table, named },
  );
}

/** So that the reason names the column that is at fault. */
export function skipFaultyParts(selection: Selection, role: string, { parts = [] }: Column): void {
  for (const part of parts) selection.skipEntries(part, categoryReader(part, role === 'id').fault);
}
