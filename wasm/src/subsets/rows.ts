/** The table `subsets`. Every row has every column, so that it reads as one sheet. */
import type { Outline } from '../engine/subsets.ts';
import { bySeverity, type Finding } from '../remedy.ts';
import type { Row, TableDescription, Value } from '../types.ts';
import { type Fitted, isFitted, type Outcome } from './outcome.ts';
import { columnsFor, type EstimateColumns } from './reading.ts';

export interface Subset {
  by: string;
  outcome: Outcome;
  findings: Finding[];
}

/** More groups or predictions than this would make the table too wide to read. They stay in their own tables. */
const MOST_GROUPS = 8;
const MOST_PREDICTIONS = 12;
const PREDICTIONS = { ageAtLength: 'length', lengthAtAge: 'age', growthAtLength: 'length' };

/** The estimates of the best model that belong to no one year, age or class; and the predictions, as `ageAtLength432`. */
function mainEstimates({ tables, statistics }: Fitted, keys: string[]): Row[] {
  const isMain = (row: Row) =>
    keys.every((key) => row[key] === undefined || (key === 'model' && row[key] === statistics.best));
  const predictions = Object.entries(PREDICTIONS).flatMap(([table, at]) => {
    const rows = tables[table] ?? [];
    const areFew = new Set(rows.map((row) => row[at])).size <= MOST_PREDICTIONS;
    return areFew ? rows.map((row) => ({ ...row, name: `${table}${row[at]}` })) : [];
  });
  return [...tables.estimates.filter(isMain), ...predictions];
}

/** What differs by group in any subset has columns for each group in all, so that a column means one thing. */
function estimateColumns(estimates: Row[], groups: string[]): (EstimateColumns & { isFixed: boolean })[] {
  const byName = new Map<string, { differs: boolean; isFixed: boolean }>();
  for (const { name, group, fixed } of estimates) {
    const { differs = false, isFixed = true } = byName.get(String(name)) ?? {};
    byName.set(String(name), { differs: differs || group !== undefined, isFixed: isFixed && fixed === true });
  }
  return [...byName].flatMap(([name, { differs, isFixed }]) =>
    (differs && groups.length <= MOST_GROUPS ? groups : [undefined]).map((group) => ({
      ...columnsFor(name, group),
      isFixed,
    })),
  );
}

const asText = (value: unknown): Value =>
  value == null
    ? null
    : Array.isArray(value)
      ? value.join(', ')
      : typeof value === 'object'
        ? JSON.stringify(value)
        : String(value);

/** `varying` are the options whose defaults differ among the subsets. */
export function subsetRows(
  subsets: Subset[],
  outline: Outline,
  varying: string[],
  declared: TableDescription[],
): Row[] {
  const keys = (declared.find(({ name }) => name === 'estimates')?.columns ?? [])
    .filter(({ name, key }) => key && !['by', 'name', 'group'].includes(name))
    .map(({ name }) => name);
  const fits = subsets.map(({ outcome }) => (isFitted(outcome) ? outcome : undefined));
  const estimates = fits.map((fit) => (fit ? mainEstimates(fit, keys) : []));
  const columns = estimateColumns(estimates.flat(), [...new Set(fits.flatMap((fit) => fit?.groups ?? []))]).filter(
    ({ name, group }) =>
      group !== undefined || estimates.some((own) => own.some((row) => row.name === name && row.group === undefined)),
  );
  const statistics = [...new Set(fits.flatMap((fit) => Object.keys(fit?.statistics ?? {})))];
  const hasAges = subsets.some(({ outcome }) => outcome.census?.ages);
  const hasNames = outline.levels.some((levels) => levels.some(({ speciesName }) => speciesName));

  const findings = subsets.map(({ outcome, findings: own }, index) => {
    const [fit, worst] = [fits[index], own.toSorted(bySeverity)[0]];
    const { n = 0, ages = null, youngest = null, oldest = null } = outcome.census ?? {};
    const entries: [string, Value | undefined][] = [['n', fit?.statistics.n ?? n]];
    if (hasAges) entries.push(['ages', ages], ['youngest', youngest], ['oldest', oldest]);
    for (const column of columns) {
      const isOwn = ({ name, group }: Row) =>
        name === column.name &&
        (group === column.group || (group === undefined && fit?.groups.includes(String(column.group))));
      const row = estimates[index].find(isOwn);
      for (const part of column.isFixed ? (['estimate'] as const) : (['estimate', 'se', 'lower', 'upper'] as const))
        entries.push([column[part], row?.[part] ?? null]);
    }
    entries.push(
      ['converged', fit?.converged ?? null],
      ['severity', worst?.severity ?? null],
      ['warning', worst?.code ?? null],
      ['reason', isFitted(outcome) ? null : outcome.reason],
    );
    const row: Row = Object.fromEntries(entries);
    for (const key of statistics) if (!(key in row)) row[key] = fit?.statistics[key] ?? null;
    for (const key of varying) row[key] ??= asText(fit?.options[key]);
    return row;
  });

  // A column of the user's that is called like one of ours gets a star.
  const taken = ['by', 'speciesName', 'filter', ...Object.keys(findings[0])];
  const free = (name: string): string => (taken.includes(name) ? free(`${name}*`) : name);
  const headers = outline.names.map((name) => taken[taken.push(free(name)) - 1]);
  return subsets.map(({ by }, index) => {
    const levels = outline.levels[index];
    return {
      by,
      ...Object.fromEntries(headers.map((header, part) => [header, levels[part].label])),
      ...(hasNames && { speciesName: levels.find(({ speciesName }) => speciesName)?.speciesName ?? null }),
      ...findings[index],
      filter: JSON.stringify(Object.fromEntries(outline.names.map((name, part) => [name, levels[part].values]))),
    };
  });
}
