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

export function describeSkipped({ reason, lines }: SkippedRows): string {
  const because = lines.length === 1 ? singular(reason) : reason;
  return `${counted(lines.length, 'row')} ${because}: ${lineList(Uint32Array.from(lines).sort())}.`;
}

export function skippedWarnings(skipped: SkippedRows[]): Warning[] {
  return skipped
    .filter(({ lines }) => lines.length > 0)
    .map((rows) => ({
      code: 'rows-skipped',
      message: `${describeSkipped(rows)} ${rows.lines.length === 1 ? 'It is' : 'They are'} not in the fit.`,
    }));
}
