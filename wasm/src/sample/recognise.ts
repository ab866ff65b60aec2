/** Finds the columns for a method's roles from their headers. */
import { type Column, entryCounts, isMostlyNumbers, tally } from '../table/column.ts';
import { headerScore, LOOSE_MATCH, plainName } from '../table/headers.ts';
import { labelKey } from '../table/labels.ts';
import type { Table } from '../table/table.ts';
import { alternatives, quoted } from '../table/wording.ts';
import type { Role, Warning } from '../types.ts';

type Named = Record<string, string | null>;

/** By its exact name, or else as the only one that differs from it in case or spaces. */
export function findColumn({ columns }: Table, name: string): Column | undefined {
  const exact = columns.find((column) => column.name === name);
  if (exact) return exact;
  const alike = columns.filter((column) => labelKey(column.name) === labelKey(name));
  return alike.length === 1 ? alike[0] : undefined;
}

/** Whether the values mostly go up by one from row to row, as fish numbered within each haul do. */
function isRunningNumber({ codes, numbers }: Column): boolean {
  let changes = 0;
  let ones = 0;
  for (let row = 1; row < Math.min(codes.length, 5000); row++) {
    const step = numbers[codes[row]] - numbers[codes[row - 1]];
    if (step) changes++;
    if (step === 1) ones++;
  }
  return ones >= 4 && ones >= 0.7 * changes;
}

/** Counts of fish by age and length are whole, repeat, and are 1 more often than anything else. */
function looksLikeCounts(column: Column): boolean {
  const counts = entryCounts(column);
  let ones = 0;
  let runnerUp = 0;
  for (let entry = 0; entry < counts.length; entry++) {
    const value = column.numbers[entry];
    if (counts[entry] > 0 && value % 1 > 0) return false;
    if (value === 1) ones += counts[entry];
    else if (value > 1) runnerUp = Math.max(runnerUp, counts[entry]);
  }
  return ones >= 3 && ones >= 1.25 * runnerUp;
}

/** Taking a fish's number for a count would weight the fit wrongly and look right, so these headers need proof. */
function recogniseCount(free: Column[], warnings: Warning[]): Column | undefined {
  const score = (column: Column) => headerScore(column.name, 'count');
  const numeric = free.filter(isMostlyNumbers);
  const plain = numeric.filter((column) => score(column) > 0).sort((a, b) => score(b) - score(a));
  const vague = numeric.filter(({ name }) =>
    /^(n|no|nr|nb|num|number|numbers|nombre|numero|qty)$/.test(plainName(name)),
  );
  const sure = plain.find((column) => !isRunningNumber(column));
  if (sure) return sure;
  const possible = vague.filter((column) => !isRunningNumber(column));
  const likely = possible.find((column) => !/^n[or]$/.test(plainName(column.name)) && looksLikeCounts(column));
  if (likely) {
    const message =
      `The column ${quoted(likely.name)} was taken as the number of fish in each row. ` +
      'If it is something else, set the column for count to none (null in a spec).';
    warnings.push({ code: 'column-chosen', message });
    return likely;
  }
  const repeats = (column: Column) => entryCounts(column).some((count, entry) => entry > 0 && count > 1);
  const passedOver = plain[0] ?? possible.find((column) => repeats(column) || plainName(column.name) === 'n');
  if (passedOver) {
    const message =
      `Each row was taken as one fish, because the column ${quoted(passedOver.name)} may only number them. ` +
      'If it says how many fish a row stands for, choose it as the column for count.';
    warnings.push({ code: 'count-not-used', message });
  }
  return undefined;
}

function recogniseRole(role: Role, free: Column[], warnings: Warning[]): Column | undefined {
  if (role.name === 'count') return recogniseCount(free, warnings);
  const score = (column: Column) => headerScore(column.name, role.name);
  const filled = (column: Column) => tally(column).numbers + (role.kind === 'number' ? 0 : tally(column).texts);
  const all = free.filter((column) => score(column) > 0).sort((a, b) => score(b) - score(a));
  const fullest = Math.max(0, ...all.map(filled));
  // A required role takes even a column without one usable value, so that the refusal can say what is wrong with it.
  const spelledOut = role.name === 'month' || role.name === 'quarter';
  const isEmpty = (column: Column) => tally(column).numbers + (spelledOut ? tally(column).texts : filled(column)) === 0;
  if (all.every(isEmpty) && (role.need !== 'required' || role.oneOf)) return undefined;
  const chosen = all.find((column) => filled(column) >= fullest / 2);
  if (!chosen) return undefined;
  const others = all.filter((column) => column !== chosen && filled(column) > 0).map(({ name }) => quoted(name));
  if (others.length > 0 || score(chosen) === LOOSE_MATCH) {
    const advice =
      others.length > 0 ? `To use ${alternatives(others)} instead, choose it` : 'If that is wrong, choose another';
    const message = `The column ${quoted(chosen.name)} was taken as the ${role.name}. ${advice} as the column for ${role.name}.`;
    warnings.push({ code: 'column-chosen', message });
  }
  return chosen;
}

/** A finer time of capture is preferred, but not if its gaps would cost over a twentieth of the rows that another has. */
function hasFullerRival(role: Role, roles: Role[], named: Named, free: Column[]): boolean {
  const rowsWith = (each: Role): number => {
    const column = recogniseRole(each, free, []);
    return column ? tally(column).numbers + tally(column).texts : 0;
  };
  const rivals = roles.filter((other) => other.oneOf === role.oneOf && named[other.name] === undefined);
  return rivals.some((rival) => rowsWith(role) < 0.95 * rowsWith(rival));
}

/** The columns named that exist, and then those recognised. Doubtful choices are added to `warnings`. */
export function assignColumns(table: Table, roles: Role[], named: Named, warnings: Warning[]): Map<Role, Column> {
  const assigned = new Map<Role, Column>();
  for (const role of roles) {
    const name = named[role.name];
    const column = typeof name === 'string' ? findColumn(table, name) : undefined;
    if (column) assigned.set(role, column);
  }
  for (const role of roles) {
    if (role.need === 'named' || named[role.name] !== undefined) continue;
    if (role.oneOf && [...assigned.keys()].some(({ oneOf }) => oneOf === role.oneOf)) continue;
    // Fish may be grouped by the column that is also their year.
    const taken = [...assigned].filter(([{ kind }]) => kind !== 'category').map(([, column]) => column);
    const free = table.columns.filter((column) => !taken.includes(column));
    if (role.oneOf && hasFullerRival(role, roles, named, free)) continue;
    const column = recogniseRole(role, free, warnings);
    if (column) assigned.set(role, column);
  }
  return new Map([...assigned].sort(([a], [b]) => roles.indexOf(a) - roles.indexOf(b)));
}

/** Role to column name, as a fit would have it. Roles without a column are absent. */
export function recogniseColumns(table: Table, roles: Role[], named: Named = {}): Record<string, string> {
  return Object.fromEntries(
    [...assignColumns(table, roles, named ?? {}, [])].map(([role, { name }]) => [role.name, name]),
  );
}
