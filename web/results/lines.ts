/** Lines as the user's files number them. Those of a second file are offset in results. */
import { placeOfLine, type Table } from 'annuli';

/** The line alone for a table of one file, and otherwise with its file. */
export const placeOf = (table: Table | undefined, line: number): { file?: string; line: number } =>
  table?.joined ? placeOfLine(table, line) : { line };

/** "7", or "7 of otoliths.csv" */
export function lineName(table: Table | undefined, offsetLine: number): string {
  const { file, line } = placeOf(table, offsetLine);
  return file ? `${line} of ${file}` : String(line);
}
