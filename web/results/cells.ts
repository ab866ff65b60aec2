/** How a value is written, by the kind of its column. */
import type { MethodDescription, Row } from 'annuli';
import { number } from '../format.ts';
import type { ColumnFormat, Source } from '../method.ts';

const LEAST_PROBABILITY = 1e-4;

export const formatsOf = (source: Source, { tables }: MethodDescription): ColumnFormat[] =>
  typeof source === 'string' ? (tables.find(({ name }) => name === source)?.columns ?? []) : source;

export function cellText(row: Row, key: string, formats: ColumnFormat[]): string {
  const value = row[key];
  if (value === undefined && key === 'se' && row.fixed) return 'fixed';
  if (typeof value !== 'number') return number(value);
  const format = formats.find(({ name }) => name === key) ?? formats.find(({ name }) => name === '*');
  if (format?.kind === 'year' || format?.kind === 'index') return String(value);
  if (format?.kind === 'probability' && value < LEAST_PROBABILITY) return `< ${LEAST_PROBABILITY}`;
  return number(value, format?.estimate && row.se);
}
