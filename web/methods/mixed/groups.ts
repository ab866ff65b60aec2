/** The groups of a result, and how they are told apart. */

import type { ResultOf, Row } from 'annuli';
import type { LegendEntry } from '../../method.ts';
import { SERIES_COUNT, series } from '../../plots/colours.ts';
import { distinct } from '../../rows.ts';

export type Label = string | undefined;
type Grouped = { group?: string };

export interface Groups {
  /** One undefined label when all fish are one group. */
  labels: Label[];
  colourOf(label: Label): string;
  colour(row: Grouped): string;
  legend(mark: LegendEntry['mark']): LegendEntry[];
}

export function groupsOf(result: ResultOf<'mixed'>): Groups {
  const labels = distinct(result.tables.bands, 'group');
  const isColoured = labels.length > 1 && labels.length <= SERIES_COUNT;
  const colourOf = (label: Label): string => series(isColoured && label !== undefined ? labels.indexOf(label) : 0);
  return {
    labels: labels.length > 0 ? labels : [undefined],
    colourOf,
    colour: (row) => colourOf(row.group),
    legend: (mark) => (isColoured ? labels.map((label) => ({ label, colour: colourOf(label), mark })) : []),
  };
}

export const rowsOf = <R extends Grouped>(rows: R[], label: Label): R[] => rows.filter(({ group }) => group === label);

/** At most `most` of the items, evenly spread. */
export const thinned = <T>(items: T[], most: number): T[] =>
  items.length <= most ? items : Array.from({ length: most }, (_, k) => items[Math.floor((k * items.length) / most)]);

/** The range of these fields, with a margin. */
export function rangeOf(rows: Row[], ...keys: string[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const row of rows) {
    for (const key of keys) {
      const value = row[key];
      if (typeof value === 'number') [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
  }
  const margin = 0.04 * (most - least || Math.abs(most) || 1);
  return [least - margin, most + margin];
}
