/** Tells the user which rows were left out of a fit. */
import type { SkippedRows } from '../engine/sample.ts';
import { counted, lineList } from '../table/wording.ts';
import type { Warning } from '../types.ts';

const IRREGULAR: Record<string, string> = { have: 'has', are: 'is', were: 'was', do: 'does', cannot: 'cannot' };

/** Reasons open with a plural verb: "have no value for Sex". */
function singular(reason: string): string {
  return reason.replace(/^[a-z]+/, (verb) => {
    if (Object.hasOwn(IRREGULAR, verb)) return IRREGULAR[verb];
    if (/(ed|ould)$/.test(verb)) return verb;
    return /(s|sh|ch|x)$/.test(verb) ? `${verb}es` : `${verb.replace(/([^aeiou])y$/, '$1ie')}s`;
  });
}

/** Skipping more than this share of the rows can change who is in the sample. */
export const LARGE_SHARE = 0.1;
const ASKED_FOR = /by you$|the chosen range/;

/** The rows of a long form share their lines. */
const distinctLines = ({ lines }: SkippedRows): Uint32Array =>
  Uint32Array.from(lines)
    .sort()
    .filter((line, index, sorted) => line !== sorted[index - 1]);

export function describeSkipped(rows: SkippedRows): string {
  const lines = distinctLines(rows);
  return `${counted(lines.length, 'row')} ${lines.length === 1 ? singular(rows.reason) : rows.reason}: ${lineList(lines)}.`;
}

/** One item for each reason. */
export function mergedSkipped(skipped: SkippedRows[]): SkippedRows[] {
  const byReason = new Map<string, SkippedRows>();
  for (const rows of skipped) {
    const earlier = byReason.get(rows.reason);
    byReason.set(
      rows.reason,
      earlier ? { ...rows, lines: Uint32Array.from([...earlier.lines, ...rows.lines]).sort() } : rows,
    );
  }
  return [...byReason.values()];
}

/** `rowsAsked` is the number of rows that pass the filter. */
export function skippedWarnings(skipped: SkippedRows[], rowsAsked = Number.POSITIVE_INFINITY): Warning[] {
  return skipped
    .filter(({ lines, isExplained }) => lines.length > 0 && !isExplained)
    .map((rows) => ({
      code: 'rows-skipped',
      severity: rows.lines.length > LARGE_SHARE * rowsAsked && !ASKED_FOR.test(rows.reason) ? 'caution' : 'note',
      message: `${describeSkipped(rows)} ${rows.lines.every((line) => line === rows.lines[0]) ? 'It is' : 'They are'} not in the fit.`,
    }));
}
