/** `--filter`: lists such as `Year=2012,2013`, ranges such as `age>=1`, and exceptions such as `loc!=3`. */
import { withOption } from '../options.ts';
import { Refusal } from '../refusal.ts';
import { findColumn } from '../sample/recognise.ts';
import { distinctValues } from '../table/inspect.ts';
import { labelKey } from '../table/labels.ts';
import type { Table } from '../table/table.ts';
import type { FilterRule, Spec } from '../types.ts';
import { asList, asNumber, type Flag, valueOfFlag } from './flags.ts';

const KEYS = { '>=': 'min', '<=': 'max', '!=': 'not', '=': 'in', '>': 'above', '<': 'below' } as const;

/** A header may hold a sign itself, as "Depth<10" does, so the longest that the table has is taken. */
function split(flag: Flag, table: Table): { column: string; sign: keyof typeof KEYS; text: string } {
  const whole = valueOfFlag(flag);
  const ways = [...whole.matchAll(/(?<=.)(>=|<=|!=|=|>|<)/gs)].map(({ 0: sign, index }) => ({
    column: whole.slice(0, index).trim(),
    sign: sign as keyof typeof KEYS,
    text: whole.slice(index + sign.length),
  }));
  const way = ways.findLast(({ column }) => findColumn(table, column)) ?? ways[0];
  if (way) return way;
  throw new Refusal(
    `The flag --filter takes COLUMN=VALUE, or a sign such as >= or != in place of =, not "${whole}". Put it in ` +
      "quotes, as in 'age>=1', or the shell takes > and < for its own.",
  );
}

/** A comma parts values, unless the column holds the text whole, as in "2,5" or "North, upper". */
function valuesIn(text: string, table: Table, column: string): string[] {
  const header = findColumn(table, column)?.name ?? column;
  const isAlike = ({ label }: { label: string }) => label.toLowerCase() === text.trim().toLowerCase();
  return text.includes(',') && distinctValues(table, header, table.rows).values.some(isAlike) ? [text] : asList(text);
}

/** The flags on one column add up, and take the place of the spec's filter on it. */
export function withFilters(spec: Spec, flags: Flag[], table: Table): Spec {
  const rules = new Map<string, FilterRule>();
  const spellings = Object.keys(spec.filter ?? {});
  for (const flag of flags.filter(({ name }) => name === 'filter')) {
    const { column, sign, text } = split(flag, table);
    const isSame = (name: string) =>
      labelKey(name) === labelKey(column) && findColumn(table, name) === findColumn(table, column);
    const name = [...spellings, ...rules.keys()].find(isSame) ?? column;
    const rule = rules.get(name) ?? {};
    rules.set(name, rule);
    const key = KEYS[sign];
    if (key === 'in') rule.in = [...(rule.in ?? []), ...valuesIn(text, table, column)];
    else if (key === 'not') rule.not = [...(rule.not ?? []), ...(text === '' ? [null] : valuesIn(text, table, column))];
    else if (rule[key] === undefined) rule[key] = asNumber(text.trim());
    else throw new Refusal(`The flag --filter gives ${column}${sign} twice. Keep one.`);
  }
  return [...rules].reduce(
    (next, [name, rule]) => withOption(next, ['filter', name], (Object.keys(rule).length === 1 && rule.in) || rule),
    spec,
  );
}
