/** Groups that are codes of species, by their names. */
import { type Result, type Row, speciesNames, type Table } from 'annuli';
import type { AnyResult } from '../method.ts';
import { namesIn } from '../sampling/design.ts';

/** The result with "164744 (haddock)" for each such group. */
export function withSpeciesNames(result: AnyResult, table: Table): AnyResult {
  const { spec, tables }: Result = result;
  const names = namesIn(spec.columns?.group).map((column) => speciesNames(table, column));
  if (names.every(({ size }) => size === 0)) return result;
  const named = (row: Row): Row => {
    if (typeof row.group !== 'string') return row;
    const name = row.group
      .split(' / ')
      .map((part, index) => names[index]?.get(part))
      .find(Boolean);
    return name ? { ...row, group: `${row.group} (${name})` } : row;
  };
  const entries = Object.entries(tables).map(([name, rows]) => [name, rows.map(named)]);
  return { ...result, tables: Object.fromEntries(entries) };
}
