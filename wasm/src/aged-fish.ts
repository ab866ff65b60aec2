/** Joins a table of aged fish to a table of tagged ones, for the `increment` method. */
import { Refusal } from './refusal.ts';
import { formFor } from './sample/columns.ts';
import { checkMeans } from './sample/counts.ts';
import { findColumn } from './sample/recognise.ts';
import { checkRepeats } from './sample/repeats.ts';
import { checkedNames, requireRoles } from './sample/request.ts';
import { Selection, skipDatrasRows } from './sample/selection.ts';
import { assignTagColumns } from './sample/tag-layout.ts';
import { columnOf } from './table/column-builder.ts';
import { inFile, joinTables, type Parts } from './table/join.ts';
import type { Column, Table } from './table/table.ts';
import { quoted } from './table/wording.ts';
import type { Role } from './types.ts';

/** Columns of the aged fish's own table, where they are not to be recognised. */
export interface AgedColumns {
  age?: string;
  length?: string;
  count?: string | null;
  id?: string | null;
}

const ROLES: Role[] = [
  { name: 'age', kind: 'number', need: 'required', help: '' },
  { name: 'length', kind: 'number', need: 'required', help: '' },
  { name: 'count', kind: 'number', need: 'recognised', help: '' },
  { name: 'id', kind: 'category', need: 'recognised', help: '' },
];

/** The table as a fit of ages and lengths would take it. Rows that such a fit would not count are marked to be skipped. */
function asAgedFish(asRead: Table, names: AgedColumns): { table: Table; columns: Record<string, Column> } {
  const form = formFor(asRead, ROLES, checkedNames(ROLES, names).named);
  const { table } = form;
  const { columns, warnings } = requireRoles(table, ROLES, form.named);
  const { id, ...measures } = columns;
  const { age, length, count } = measures;
  for (const { doubt } of Object.values(measures)) if (doubt) throw new Refusal(doubt.message, doubt.question);
  const selection = new Selection(table);
  if (table.datras) skipDatrasRows(table, selection);
  else if (id && !count) warnings.push(...checkRepeats(table, selection, { id, age, length }, false));
  warnings.push(...checkMeans(table.columns, selection, measures, false));
  return {
    table: {
      ...table,
      warnings: [...table.warnings, ...form.warnings, ...warnings],
      misaligned: [...(table.misaligned ?? []), ...selection.skipped],
    },
    columns: measures,
  };
}

const ones = ({ rows }: Table, { name }: Column): Column => columnOf(name, new Uint8Array(rows).fill(1));

/**
 * One table with the pairs of `tags`, and below them the fish of `aged`. Columns with one name in both, such as a sex,
 * become one. The `question` of a refusal is about `aged`: its read options, or `columns`.
 */
export function withAgedFish(tags: Table, aged: Table, columns: AgedColumns = {}): Table {
  if (![tags, aged].every((table) => Array.isArray(table?.columns)))
    throw new Refusal('withAgedFish needs two tables from readTable, simulate or tableFromColumns.');
  const pairs = assignTagColumns(tags);
  const ofPairs = pairs.layout === 'pairs' ? pairs.columns : {};
  if (ofPairs.age || aged.joined) {
    const { name } = ofPairs.age ? tags : aged;
    throw new Refusal(`${quoted(name)} holds both pairs and aged fish already. Put all the aged fish in one file.`);
  }
  let fish: ReturnType<typeof asAgedFish>;
  try {
    fish = asAgedFish(aged, columns);
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(inFile(aged, error.message), error.question) : error;
  }

  const { age, length, count } = fish.columns;
  const left = new Set(fish.table.columns.filter((column) => ![age, length, count].includes(column)));
  const roles: Record<string, Parts> = { age: [undefined, age], length: [undefined, length] };
  const parts = tags.columns.map((column): Parts => {
    if (column === ofPairs.count) {
      roles.count = [column, count ?? ones(fish.table, column)];
      return roles.count;
    }
    const twin = Object.values(ofPairs).includes(column) ? undefined : findColumn(fish.table, column.name);
    return [column, twin && left.delete(twin) ? twin : undefined];
  });
  parts.push(roles.age, roles.length);
  if (count && !roles.count) {
    roles.count = [ones(tags, count), count];
    parts.push(roles.count);
  }
  parts.push(...Array.from(left, (column): Parts => [undefined, column]));
  // A fit of the joined table does not look for a count again, so any doubt about it is told here.
  const aboutCounts = pairs.warnings
    .filter(({ fix }) => fix && 'columns.count' in fix.changes)
    .map(({ code, severity, message }) => ({ code, severity, message }));
  return joinTables({ ...tags, warnings: [...tags.warnings, ...aboutCounts] }, fish.table, parts, roles);
}
