/** The lines of a table that was joined from two files. Those of the second are counted on from `joined.offset`. */
import type { SkippedRows } from '../engine/sample.ts';
import type { Table } from './table.ts';
import { listed, quoted } from './wording.ts';

/** The file that a line of the table is in, and its line there. */
export function placeOfLine({ name, joined }: Table, line: number): { file: string; line: number } {
  return joined && line > joined.offset ? { file: joined.name, line: line - joined.offset } : { file: name, line };
}

/** Each reason once for each file, so that a long list of one file's lines does not hide the other's. */
export function skippedByFile({ joined }: Table, skipped: SkippedRows[]): SkippedRows[] {
  if (!joined) return skipped;
  return skipped.flatMap((rows) =>
    [false, true].map((isSecond) => ({
      ...rows,
      lines: rows.lines.filter((line) => line > joined.offset === isSecond),
    })),
  );
}

/** "line 4" or "lines 4, 7-19 and 22", as the reader and the core write them, short of any "and 250 more". */
const LINE_LIST = /\b(line)s? (\d+(?:-\d+)?(?:(?:, | and )(?![\d,]+ more)\d+(?:-\d+)?)*)/gi;

/** The message with the lines of the second file given as that file's own. */
export function withOwnLines(table: Table, message: string): string {
  const { joined } = table;
  if (!joined) return message;
  return message.replace(LINE_LIST, (whole, noun: string, list: string) => {
    const runs = list.split(/, | and /).map((run) => run.split('-').map(Number));
    const second = runs.filter(([first]) => first > joined.offset);
    if (second.length === 0) return whole;
    const inFile = (own: number[][]) => {
      const spelled = own.map((run) => run.map((line) => placeOfLine(table, line).line).join('-'));
      const { file } = placeOfLine(table, own[0][0]);
      return `${noun}${own.flat().length > 1 ? 's' : ''} ${listed(spelled, spelled.length)} of ${quoted(file)}`;
    };
    return [runs.filter((run) => !second.includes(run)), second]
      .filter((own) => own.length > 0)
      .map(inFile)
      .join(', and ');
  });
}
