/** Joins the sheets of one layout into one table, with the sheet's name as a further column. */
import { type Column, MISSING, rawSpelling } from '../column.ts';
import { columnOf } from '../column-builder.ts';
import { labelKey } from '../labels.ts';
import { parseColumns } from '../numbers.ts';
import { checkShape } from '../options.ts';
import type { Table } from '../table.ts';
import { freeName } from '../wide/series.ts';
import { listed, quoted } from '../wording.ts';

const twinIn = (table: Table, { name }: Column): Column | undefined =>
  table.columns.find((column) => labelKey(column.name) === labelKey(name));

const haveOneLayout = ([first, ...others]: Table[]): boolean =>
  others.every(
    (table) =>
      table.columns.length === first.columns.length &&
      first.columns.every((column) => twinIn(table, column)?.unit === column.unit && twinIn(table, column)),
  );

function cellOf(column: Column, row: number): string | number {
  const entry = column.codes[row];
  return column.kinds[entry] === MISSING ? '' : rawSpelling(column, entry) || column.numbers[entry];
}

/** Whether one sheet mostly repeats another, as a cleaned copy or an extract does. Stacking would count its fish twice. */
function holdCopies(tables: Table[]): boolean {
  // Single rows of an age and a length can agree by chance, but hardly three in a row.
  const run = Math.min(tables[0].columns.length > 3 ? 2 : 3, ...tables.map(({ rows }) => rows));
  const runs = tables.map((table) => {
    const columns = tables[0].columns.map((column) => twinIn(table, column) as Column);
    const rows = Array.from({ length: Math.min(table.rows, 20_000) }, (_, row) =>
      columns.map((column) => cellOf(column, row)).join('\t'),
    );
    return new Set(rows.slice(run - 1).map((_, first) => rows.slice(first, first + run).join('\n')));
  });
  const isMostlyIn = (own: Set<string>, other: Set<string>) =>
    [...own].filter((one) => other.has(one)).length > own.size / 3;
  return runs.some((own) => runs.some((other) => other !== own && isMostlyIn(own, other)));
}

/** Undefined unless the tables can be stacked. Each has its name in `options.sheet`. */
export function stacked(tables: Table[]): Table | undefined {
  if (!haveOneLayout(tables) || holdCopies(tables)) return undefined;
  const [first] = tables;
  const names = tables.map(({ options }) => String(options.sheet));
  const rows = tables.reduce((sum, table) => sum + table.rows, 0);
  checkShape(rows, first.columns.length + 1);
  // Row 7 of the third sheet is line 3007, so that a line still says where to look.
  const step = 10 ** Math.max(3, String(Math.max(...tables.map(({ lines }) => lines[lines.length - 1]))).length);
  const renumbered = (linesOf: (table: Table) => Uint32Array | undefined) =>
    Uint32Array.from(
      tables.flatMap((table, index) => Array.from(linesOf(table) ?? [], (line) => (index + 1) * step + line)),
    );

  const columns = first.columns.map((model): Column => {
    const cells = tables.flatMap((table) => {
      const column = twinIn(table, model) as Column;
      return Array.from(table.lines, (_, row) => cellOf(column, row));
    });
    const uncalculated = renumbered((table) => twinIn(table, model)?.uncalculated);
    return { ...columnOf(model.name, cells, model.unit), ...(uncalculated.length > 0 && { uncalculated }) };
  });
  const sheetColumn = freeName(first, 'Sheet');
  columns.push(
    columnOf(
      sheetColumn,
      tables.flatMap((table, index) => Array<string>(table.rows).fill(names[index])),
    ),
  );
  parseColumns(
    columns,
    tables.every(({ options }) => options.decimal === first.options.decimal) ? first.options.decimal : undefined,
  );

  const message =
    `The sheets ${listed(names.map(quoted))} have one layout, and were stacked. The column ${quoted(sheetColumn)} names ` +
    `each row's sheet, and line ${2 * step + 7} is row 7 of the second. The option sheet reads one alone.`;
  const ofSheets = tables.flatMap(({ warnings }, index) =>
    warnings.map((warning) => ({ ...warning, message: `In the sheet ${quoted(names[index])}: ${warning.message}` })),
  );
  const { sheet: _, headerLine: __, ...options } = first.options;
  const warnings: Table['warnings'] = [{ code: 'sheets-stacked', severity: 'note', message }, ...ofSheets];
  return { ...first, rows, lines: renumbered(({ lines }) => lines), columns, options, sheetColumn, warnings };
}
