/** Takes out the rows that are not fish: totals, notes below the data, repeated headers and any second table. */
import { Refusal } from '../refusal.ts';
import type { Severity } from '../types.ts';
import {
  type Column,
  cellText,
  entryCounts,
  isMostlyNumbers,
  MISSING,
  NUMBER,
  rowsWhere,
  spelling,
  TEXT,
  tally,
} from './column.ts';
import { headerScore, measuresNamed } from './headers.ts';
import type { Table } from './table.ts';
import { lineList, tidy } from './wording.ts';

const SUMMARY_WORD =
  '(grand |sub-? ?)?(totals?|totaux|totale|totalt|totaal|sum|summe|somme|suma|summa|gesamt(ergebnis)?|итого|合計|' +
  'mean|average|avg|median|mittelwert|moyenne|promedio)';
const SUMMARY = new RegExp(`^(${SUMMARY_WORD}( (of|all|fish|n ?=)\\b.*| ?[:(=].*)?|.+ (total|average))$`, 'i');
/** These could be site codes, so they count only below another summary. */
const FURTHER_SUMMARY =
  /^(n|count|min(imum)?|max(imum)?|s\.?[de]\.?|cv|st(d|andard)?\.? ?(dev|err)\w*|var(iance)?):?$/i;

const kindAt = (column: Column, row: number) => column.kinds[column.codes[row]];
const firstFilled = ({ columns }: Table, row: number) => columns.find((column) => kindAt(column, row) !== MISSING);

/** Rows that hold the name of an age or a length where that column has numbers, and no number at all. */
function headerRows(table: Table): number[] {
  const numeric = table.columns.filter(isMostlyNumbers);
  const rows = numeric.flatMap((column) =>
    rowsWhere(column, (entry) => {
      if (column.kinds[entry] !== TEXT) return false;
      const text = tidy(spelling(column, entry));
      return text === column.name || (!/\d/.test(text) && measuresNamed([text]) > 0);
    }),
  );
  return [...new Set(rows)]
    .filter((row) => numeric.every((column) => kindAt(column, row) !== NUMBER))
    .sort((a, b) => a - b);
}

function repeatsHeader({ columns }: Table, row: number): boolean {
  return columns.every(({ name }, index) => {
    const text = tidy(cellText(columns[index], row)).toLowerCase();
    return text === '' || [name, name.replace(/ \(\d+\)$/, '')].some((header) => header.toLowerCase() === text);
  });
}

/** "Total" can also be a value, as of a column that tells total from fork length. Such rows are many, and complete. */
function labelledSummaries(table: Table): number[] {
  const full = table.columns.filter((column) => tally(column).numbers + tally(column).texts > 0.7 * table.rows);
  return table.columns.flatMap((column) => {
    const counts = entryCounts(column);
    const amongNumbers = tally(column).numbers > table.rows / 2 || measuresNamed([column.name]) > 0;
    const isLabel = (entry: number) =>
      column.kinds[entry] === TEXT && counts[entry] < table.rows / 2 && SUMMARY.test(spelling(column, entry));
    const rows = rowsWhere(column, isLabel);
    if (amongNumbers) return rows;
    const hasGap = (row: number) => full.some((other) => !isMostlyNumbers(other) && other.codes[row] === 0);
    const values = new Set(rows.filter((row) => !hasGap(row)).map((row) => column.codes[row]));
    const isValue = (entry: number) => counts[entry] > 1 && values.has(entry);
    return rows.filter((row) => firstFilled(table, row) === column && !isValue(column.codes[row]));
  });
}

function isNote(table: Table, row: number): boolean {
  const numeric = table.columns.filter(isMostlyNumbers);
  const first = firstFilled(table, row);
  if (!first || kindAt(first, row) !== TEXT || numeric.length === 0) return false;
  if (numeric.includes(first) && !numeric.some((column) => kindAt(column, row) === NUMBER)) return true;
  const filled = table.columns.filter((column) => cellText(column, row) !== '').length;
  if (filled === 2 && cellText(first, row).endsWith(':')) return true;
  return filled === 1 && entryCounts(first)[first.codes[row]] === 1;
}

/** A row of sums or means without a label, judged by the ages and lengths above it. */
function isBareSummary(table: Table, row: number, dropped: Set<number>): boolean {
  const measures = table.columns.filter(
    (column) => kindAt(column, row) === NUMBER && headerScore(column.name, 'age') + headerScore(column.name, 'length'),
  );
  if (measures.length < 2 || row < 4) return false;
  const hasGap = table.columns.some((column) => column.codes[row] === 0 && column.codes[row - 1] !== 0);
  return measures.every(({ codes, numbers }) => {
    let sum = 0;
    let count = 0;
    for (let above = 0; above < row; above++) {
      if (Number.isNaN(numbers[codes[above]]) || (dropped.size > 0 && dropped.has(above))) continue;
      sum += numbers[codes[above]];
      count++;
    }
    const value = numbers[codes[row]];
    const equals = (expected: number) => expected > 0 && Math.abs(value - expected) <= 1e-6 * expected;
    return count >= 4 && (equals(sum) || (equals(sum / count) && (hasGap || !Number.isInteger(value))));
  });
}

function withoutRows(table: Table, end: number, dropped: Set<number>): Table {
  const gaps = [...dropped].filter((row) => row < end).sort((a, b) => a - b);
  const rows = end - gaps.length;
  if (rows === 0) throw new Refusal('The table has a header but no rows of data.');
  const close = <T extends Column['codes']>(values: T): T => {
    gaps.forEach((gap, index) => {
      values.copyWithin(gap - index, gap + 1, gaps[index + 1] ?? end);
    });
    return values.slice(0, rows) as T;
  };
  const columns = table.columns.map((column) => ({ ...column, codes: close(column.codes) }));
  return { ...table, rows, lines: close(table.lines), columns };
}

/** The table passed in is used up. */
export function dropStrayRows(table: Table): Table {
  const warn = (code: string, message: string, severity: Severity = 'note') =>
    table.warnings.push({ code, severity, message });
  const linesOf = (rows: Iterable<number>) => lineList(Uint32Array.from(rows, (row) => table.lines[row]).sort());

  const headers = headerRows(table);
  const startsTable = (row: number) =>
    !repeatsHeader(table, row) &&
    row + 1 < table.rows &&
    table.columns.some((column) => kindAt(column, row + 1) === NUMBER) &&
    measuresNamed(table.columns.map((column) => cellText(column, row))) === 2;
  const end = headers.find(startsTable) ?? table.rows;
  const repeats = headers.filter((row) => row < end && repeatsHeader(table, row));

  const dropped = new Set(labelledSummaries(table).filter((row) => row < end));
  for (const row of dropped) {
    const label = row + 1 < end ? firstFilled(table, row + 1) : undefined;
    if (label && FURTHER_SUMMARY.test(cellText(label, row + 1)) && entryCounts(label)[label.codes[row + 1]] === 1) {
      dropped.add(row + 1);
    }
  }
  for (let row = end - 1; row > Math.max(0, end - 50); row--) {
    if (!dropped.has(row) && !isNote(table, row) && !isBareSummary(table, row, dropped)) break;
    dropped.add(row);
  }

  if (dropped.size > 0) warn('rows-ignored', `Totals or notes were not read as data: ${linesOf(dropped)}.`, 'caution');
  if (repeats.length > 0) warn('rows-ignored', `The header appears again, and was passed over: ${linesOf(repeats)}.`);
  if (end < table.rows) {
    const line = table.lines[end];
    warn(
      'second-table',
      `A table with other headers starts on line ${line}, and nothing from there on was read. ` +
        `To read it instead, set the option headerLine to ${line}.`,
      'caution',
    );
  }
  if (end === table.rows && dropped.size + repeats.length === 0) return table;
  return withoutRows(table, end, new Set([...dropped, ...repeats]));
}
