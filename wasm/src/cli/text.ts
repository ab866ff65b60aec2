/** Plain-text layout for the terminal. */
import type { ColumnDescription, Row, Value } from '../types.ts';

const WIDTH = 100;

/** Labels come from users' files, and must not carry escape sequences to the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** Breaks `text`, whose first line already stands at `indent`. */
export function wrap(text: string, indent: string): string {
  const lines = [''];
  for (const word of printable(text).split(' ')) {
    const last = lines.length - 1;
    if (lines[last] === '') lines[last] = word;
    else if (indent.length + lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.join(`\n${indent}`);
}

export function show(value: Value | undefined): string {
  if (value === undefined) return '';
  if (value === null) return 'none';
  if (typeof value !== 'number' || Number.isInteger(value)) return printable(String(value));
  const size = Math.abs(value);
  if (size < 1e-4) return value.toExponential(2);
  return size >= 1000 ? value.toFixed(2) : String(Number(value.toPrecision(5)));
}

/** The columns that say which row this is come first, with those of text. */
export function layOut(rows: Row[], declared: ColumnDescription[] = []): string {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const isNumeric = (key: string): boolean => rows.some((row) => typeof row[key] === 'number');
  const isLabel = (key: string): boolean =>
    declared.some((column) => column.name === key && (column.key || column.kind === 'text'));
  const columns = [...keys.filter(isLabel), ...keys.filter((key) => !isLabel(key))].map((key) => {
    const cells = [printable(key), ...rows.map((row) => show(row[key]))];
    const width = Math.max(...cells.map((cell) => cell.length));
    return cells.map((cell) => (isNumeric(key) ? cell.padStart(width) : cell.padEnd(width)));
  });
  return columns[0].map((_, line) => `  ${columns.map((cells) => cells[line]).join('  ')}`.trimEnd()).join('\n');
}
