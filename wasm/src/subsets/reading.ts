/** For programs and screens that show a result with `by`. */
import { labelKey } from '../table/labels.ts';
import { counted } from '../table/wording.ts';
import type { Result, Row, Spec, Warning } from '../types.ts';

/** The spec of one subset alone and in full. `subset` is its row in the table `subsets`. */
export function subsetSpec({ by: _by, detail: _detail, ...spec }: Spec, subset: Row): Spec {
  const own = JSON.parse(String(subset.filter));
  const replaced = Object.keys(own).map(labelKey);
  const others = Object.entries(spec.filter ?? {}).filter(([name]) => !replaced.includes(labelKey(name)));
  return { ...spec, filter: { ...Object.fromEntries(others), ...own } };
}

/** "164744 (haddock)" */
export const subsetName = ({ by, speciesName }: Row): string => (speciesName ? `${by} (${speciesName})` : String(by));

/** The columns of `subsets` that hold one estimate. */
export interface EstimateColumns {
  name: string;
  group?: string;
  estimate: string;
  se: string;
  lower: string;
  upper: string;
}

/** `Linf`, `LinfSe` and so on; for a group, `Linf (F)` and `LinfSe (F)`. */
export function columnsFor(name: string, group?: string): EstimateColumns {
  const [estimate, se, lower, upper] = ['', 'Se', 'Lower', 'Upper'].map(
    (part) => `${name}${part}${group === undefined ? '' : ` (${group})`}`,
  );
  return { name, group, estimate, se, lower, upper };
}

/** What the table `subsets` holds estimates of. A fixed parameter is none. */
export const subsetEstimates = (subsets: Row[]): EstimateColumns[] =>
  Object.keys(subsets[0] ?? {}).flatMap((key) => {
    const [, name, group] = /^([\w.]+)Se(?: \((.*)\))?$/s.exec(key) ?? [];
    return name && columnsFor(name, group).lower in subsets[0] ? columnsFor(name, group) : [];
  });

const MOST_NAMED = 5;

/**
 * The result's warnings, with one for each code and severity among the subsets. It names a few of them and quotes the
 * first. Its remedies are those for all subsets, or failing those the first subset's own.
 */
export function gatheredWarnings({ warnings, tables }: Pick<Result, 'warnings' | 'tables'>): Warning[] {
  const names = new Map(tables.subsets?.map((row) => [row.by, subsetName(row)]));
  const alike = new Map<string, Warning[]>();
  for (const [index, warning] of warnings.entries()) {
    const key = warning.by === undefined ? String(index) : `${warning.severity} ${warning.code}`;
    if (!alike.get(key)?.push(warning)) alike.set(key, [warning]);
  }
  return Array.from(alike.values(), (all): Warning => {
    const [{ by, code, severity, message, remedy, remedyLabel = '', otherRemedies = [] }] = all;
    if (by === undefined) return all[0];
    const subsets = [...new Set(all.map((warning) => names.get(warning.by)))];
    const more = subsets.length > MOST_NAMED ? `; and ${(subsets.length - MOST_NAMED).toLocaleString('en')} more` : '';
    const opening =
      subsets.length > 1
        ? `In ${counted(subsets.length, 'subset')}: ${subsets.slice(0, MOST_NAMED).join('; ')}${more}. In the first`
        : `In ${subsets[0]}`;
    const own = remedy ? [{ remedy, remedyLabel }, ...otherRemedies] : [];
    const ofAll = own.filter((one) => one.remedy.by !== null);
    const [first, ...others] = ofAll.length > 0 ? ofAll : own;
    return {
      code,
      severity,
      message: `${opening}: ${message}`,
      ...first,
      ...(others.length > 0 && { otherRemedies: others }),
    };
  });
}
