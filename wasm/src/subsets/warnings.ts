/** The warnings of a result with `by`. */
import { type Finding, type Fix, publicRemedy } from '../remedy.ts';
import { counted, listed } from '../table/wording.ts';
import type { Remedy, Row, Spec, Warning } from '../types.ts';
import type { Fitted } from './outcome.ts';
import { subsetName, subsetSpec } from './reading.ts';
import type { Subset } from './rows.ts';

export const notFitted = (reason: string): Finding => ({
  code: 'subset-not-fitted',
  severity: 'caution',
  message: `It was not fitted. ${reason}`,
});

/** `fullest` is the subset with the most fish. */
export function varyingWarnings(keys: string[], fullest: Fitted): Finding[] {
  return keys.map((key) => ({
    code: 'defaults-differ',
    severity: 'caution',
    message:
      `The default of the option "${key}" follows the data, and differs among the subsets. Estimates that depend on ` +
      'it mean something else in each, so set it before you compare them.',
    fix: { label: 'Use that of the largest subset in all', changes: { [key]: fullest.options[key] ?? null } },
  }));
}

export function leftOutWarnings(fits: Fitted[]): Finding[] {
  const names = [...new Set(fits.flatMap(({ leftOut }) => leftOut))];
  if (names.length === 0) return [];
  const message =
    `To save memory, ${counted(fits.filter(({ leftOut }) => leftOut.length > 0).length, 'subset')} left rows out of the ` +
    `plots' tables: ${listed(names)}. No estimate is affected, and a subset that is fitted alone has them all.`;
  return [{ code: 'tables-left-out', severity: 'note', message }];
}

/** By code, the remedy that several subsets ask for and none differs on. */
function commonFixes(subsets: Subset[]): Map<string, Fix> {
  const byCode = new Map<string, Fix[]>();
  for (const { code, fix } of subsets.flatMap(({ findings }) => findings))
    if (fix && !byCode.get(code)?.push(fix)) byCode.set(code, [fix]);
  const isCommon = (fixes: Fix[]) =>
    fixes.length > 1 && new Set(fixes.map(({ changes }) => JSON.stringify(changes))).size === 1;
  return new Map([...byCode].filter(([, fixes]) => isCommon(fixes)).map(([code, [fix]]) => [code, fix]));
}

/** A subset's remedy fits it alone, for it may not suit the others. One that they agree on is offered for all too. */
export function subsetWarnings(subsets: Subset[], rows: Row[], spec: Spec): Warning[] {
  const common = commonFixes(subsets);
  return subsets.flatMap(({ by, findings }, index) =>
    findings.map(({ fix, otherFixes = [], ...warning }): Warning => {
      if (!fix) return { by, ...warning };
      const alone = ({ label, changes }: Fix): Remedy => {
        if (changes.by) return publicRemedy(spec, { label, changes });
        const { remedy } = publicRemedy(spec, { label, changes });
        const { filter } = subsetSpec({ ...spec, ...remedy }, rows[index]);
        const inFull = spec.detail === undefined ? {} : { detail: null };
        return {
          remedy: { ...remedy, by: null, filter, ...inFull },
          remedyLabel: `${label}, in ${subsetName(rows[index])} alone`,
        };
      };
      const shared = fix.changes.by ? undefined : common.get(warning.code);
      const otherRemedies = [
        ...(shared ? [publicRemedy(spec, { ...shared, label: `${shared.label}, in every subset` })] : []),
        ...otherFixes.map(alone),
      ];
      return { by, ...warning, ...alone(fix), ...(otherRemedies.length > 0 && { otherRemedies }) };
    }),
  );
}
