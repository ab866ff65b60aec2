/** Runs of numbered columns, such as `Age_0` to `Age_10` or `anu1` to `anu12`, and the long form made from them. */
import type { Warning } from '../../types.ts';
import { type Column, cellText, MISSING, numberAt, tally } from '../column.ts';
import type { Cell } from '../column-builder.ts';
import { headerScore, words } from '../headers.ts';
import type { Table } from '../table.ts';

export interface Series {
  /** The header's words before the number, run together in lower case. */
  stem: string;
  /** In order of their numbers. */
  columns: Column[];
  numbers: number[];
}

/** A table with several observations in each row. */
export interface WideLayout {
  kind: 'key' | 'lengths' | 'radii';
  series: Series;
  /** By role, the columns of the long form. */
  names: Record<string, string>;
  /** The table with a row for each observation. Each keeps the line of the row that it came from. */
  longForm(): { table: Table; warnings: Warning[] };
}

const FEWEST_COLUMNS = 3;
/** "anu3", "10+", "2 yr", "L4 (mm)", "125-149". */
const NUMBERED =
  /^(\D*?)(\d{1,4}(?:\.\d+)?)(?:\s*[-–]\s*[\d.]+)?\+?(\s*[([].*[)\]]|[\s_.]*(mm|cm|in|y|yrs?|years?))?$/i;

export function seriesIn({ columns }: Table): Series[] {
  const byStem = new Map<string, [number, Column][]>();
  for (const column of columns) {
    const [, before, digits] = NUMBERED.exec(column.name) ?? [];
    if (digits === undefined || tally(column).texts > tally(column).numbers) continue;
    const stem = words(before).join('');
    byStem.set(stem, [...(byStem.get(stem) ?? []), [Number(digits), column]]);
  }
  // "Column 3" is the reader's own name for a column that has none.
  byStem.delete('column');
  return [...byStem]
    .filter(([, members]) => members.length >= FEWEST_COLUMNS)
    .map(([stem, members]) => {
      members.sort(([a], [b]) => a - b);
      return { stem, columns: members.map(([, column]) => column), numbers: members.map(([number]) => number) };
    });
}

/** The column outside the series whose header best suits the role, if it holds anything. */
export function columnBeside(table: Table, { columns }: Series, role: string): Column | undefined {
  const score = ({ name }: Column) => headerScore(name, role);
  return table.columns
    .filter(
      (column) => !columns.includes(column) && score(column) > 0 && tally(column).numbers + tally(column).texts > 0,
    )
    .sort((a, b) => score(b) - score(a))[0];
}

/** The cell's number, its text if it is none, or '' if it is missing. */
export function cellAt(column: Column, row: number): Cell {
  if (column.kinds[column.codes[row]] === MISSING) return '';
  return Number.isNaN(numberAt(column, row)) ? cellText(column, row) : numberAt(column, row);
}

/** `wanted`, or something like it that no column of the table is called. */
export const freeName = (table: Table, wanted: string): string =>
  table.columns.some(({ name }) => name.toLowerCase() === wanted.toLowerCase())
    ? freeName(table, `${wanted}*`)
    : wanted;

/** Whatever stops a fit from using one of `sources` stops it from using what was made of them. */
export function madeFrom(made: Column, sources: Column[]): Column {
  const uncalculated = Uint32Array.from(sources.flatMap((source) => [...(source.uncalculated ?? [])])).sort();
  return {
    ...made,
    doubt: sources.find(({ doubt }) => doubt)?.doubt,
    ...(uncalculated.length > 0 && { uncalculated }),
  };
}

/** The rows `from` of the columns outside the series, and then the `added` columns, which replace any of their names. */
export function lengthened(table: Table, { columns }: Series, from: number[], added: Column[]): Table {
  const kept = table.columns
    .filter((column) => !columns.includes(column) && !added.some(({ name }) => name === column.name))
    .map((column) => ({ ...column, codes: Uint32Array.from(from, (row) => column.codes[row]) }));
  return {
    ...table,
    rows: from.length,
    lines: Uint32Array.from(from, (row) => table.lines[row]),
    columns: [...kept, ...added],
  };
}
