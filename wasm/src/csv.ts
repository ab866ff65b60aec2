/** Writes CSV that Excel opens correctly: UTF-8 with a mark, CRLF, and no label that would run as a formula. */
import { entryText, MISSING, NUMBER } from './table/column.ts';
import type { Table } from './table/table.ts';
import type { Row, Value } from './types.ts';

const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i;

function field(value: Value | undefined): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : '';
  let text = String(value ?? '');
  if (FORMULA.test(text) && !NEGATIVE_NUMBER.test(text)) text = `'${text}`;
  // Where Excel splits at semicolons, quotes do not protect a field in mid-line, so what follows one could start a cell.
  text = text.replace(/([;\t\r\n])(?=[ "]*[=+\-@])/g, "$1'");
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function headerLine(names: string[]): string {
  // Excel takes a file that opens with the letters ID for its SYLK format.
  return `\uFEFF${names
    .map(field)
    .join(',')
    .replace(/^ID[^,]*/, '"$&"')}\r\n`;
}

/** The columns are all the keys that any row has, in order of appearance. */
export function toCsv(rows: Row[]): string {
  const keys = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) keys.add(key);
  const names = [...keys];
  const line = (row: Row) => names.map((name) => (Object.hasOwn(row, name) ? field(row[name]) : '')).join(',');
  return headerLine(names) + rows.map((row) => `${line(row)}\r\n`).join('');
}

/** Numbers get a decimal point, missing values an empty cell, and a header its unit if it does not show it. */
export function tableToCsv(table: Table): string {
  const fields = table.columns.map((column) =>
    Array.from(column.kinds, (kind, entry) => {
      if (kind === MISSING) return '';
      const text = entryText(column, entry);
      // A plain number stays as written, for tag 007 is not tag 7, nor station 1.10 station 1.1.
      const isPlain = Number(text) === column.numbers[entry] && !text.startsWith('+') && !text.startsWith('-');
      return field(kind === NUMBER && !column.doubt && !isPlain ? column.numbers[entry] : text);
    }),
  );
  const names = table.columns.map(({ name, unit }) => (unit && !name.includes(unit) ? `${name} (${unit})` : name));
  const blocks = [headerLine(names)];
  for (let first = 0; first < table.rows; first += 4096) {
    const lines: string[] = [];
    for (let row = first; row < Math.min(first + 4096, table.rows); row++) {
      lines.push(table.columns.map(({ codes }, index) => fields[index][codes[row]]).join(','));
    }
    blocks.push(`${lines.join('\r\n')}\r\n`);
  }
  return blocks.join('');
}
