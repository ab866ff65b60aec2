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

export function skippedWarnings(skipped: SkippedRows[]): Warning[] {
  return skipped
    .filter(({ lines }) => lines.length > 0)
    .map(({ reason, lines }) => {
      const [because, outcome] = lines.length === 1 ? [singular(reason), 'It is'] : [reason, 'They are'];
      const where = lineList(Uint32Array.from(lines).sort());
      return {
        code: 'rows-skipped',
        message: `${counted(lines.length, 'row')} ${because}: ${where}. ${outcome} not in the fit.`,
      };
    });
}
