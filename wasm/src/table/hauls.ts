/** Names the haul of each record in a DATRAS download. */
import type { Column } from './column.ts';
import { labelledColumn } from './column-builder.ts';
import { allRows, combinations, joinedLabel } from './combinations.ts';
import { datrasColumn } from './datras.ts';
import { labelKey } from './labels.ts';
import type { Table } from './table.ts';

const PARTS = ['survey', 'year', 'quarter', 'country', 'ship', 'gear', 'station', 'haulNumber'] as const;
const NEEDED = ['year', 'ship', 'haulNumber'] as const;

const namesHauls = (table: Table): boolean => NEEDED.every((part) => datrasColumn(table, part));

/** Adds the column "Haul" to the aged fish and to the HH and HL records. One haul has the same entry in all three. */
export function withHauls(table: Table): Table {
  const { catches, ...fish } = table;
  if (!table.datras || !namesHauls(table)) return fish;
  const others = catches ? [catches.hauls, catches.lengths] : [];
  const tables = others.every(namesHauls) ? [fish, ...others] : [fish];
  const shared = PARTS.filter((part) => tables.every((one) => datrasColumn(one, part)));
  const { parts, codes } = combinations(
    tables.map((one) => ({
      columns: shared.map((part) => datrasColumn(one, part) as Column),
      rows: allRows(one.rows),
    })),
  );
  const labels = parts.map(joinedLabel);
  const taken = new Set(tables.flatMap(({ columns }) => columns.map(({ name }) => labelKey(name))));
  let name = 'Haul';
  for (let copy = 2; taken.has(labelKey(name)); copy++) name = `Haul (${copy})`;
  const [aged, hauls, lengths] = tables.map((one, index) => ({
    ...one,
    columns: [...one.columns, labelledColumn(name, labels, codes[index])],
    haulColumn: name,
  }));
  return hauls ? { ...aged, catches: { hauls, lengths } } : aged;
}

export const haulColumn = (table: Table): Column | undefined =>
  table.columns.find(({ name }) => name === table.haulColumn);
