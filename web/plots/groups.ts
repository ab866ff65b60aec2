/** How groups are told apart in the plots. */

import type { Markish, PlotOptions } from '@observablehq/plot';
import type { RowOf } from 'annuli';
import type { LegendEntry } from '../method.ts';
import { distinct } from '../rows.ts';
import { series } from './colours.ts';
import { fishDots } from './marks.ts';

/** More curves than this are a tangle, and get a panel each. */
const MOST_TOGETHER = 5;
const DODGE = 4;
export const MOST_PANELS = 48;

export type Label = string | undefined;
export type Grouped = { group?: string };

export class Groups {
  /** One undefined label when the fish are not grouped. */
  readonly labels: Label[];

  constructor(result: { tables: { bands: Grouped[] } }) {
    const labels = distinct(result.tables.bands, 'group');
    this.labels = labels.length > 0 ? labels : [undefined];
  }

  get areApart(): boolean {
    return this.labels.length > MOST_TOGETHER;
  }

  colourOf(label: Label): string {
    return series(this.areApart ? 0 : this.labels.indexOf(label));
  }

  readonly colour = (row: Grouped): string => this.colourOf(row.group);

  /** A row with no group is common to all. */
  rowsOf<R extends Grouped>(rows: R[], labels: Label[]): R[] {
    return rows.filter(({ group }) => group === undefined || labels.includes(group));
  }

  legend(mark: LegendEntry['mark']): LegendEntry[] {
    if (this.areApart) return [];
    return this.labels
      .filter((label) => label !== undefined)
      .map((label) => ({ label, colour: this.colourOf(label), mark }));
  }

  /** The fish of several groups, a few pixels apart so that one group does not hide another of the same age. */
  dots(fish: RowOf<'curve', 'fish'>[], labels: Label[], y = 'length'): Markish[] {
    if (labels.length === 1 || this.areApart) return [fishDots(this.rowsOf(fish, labels), { y, fill: this.colour })];
    return labels.map((label) =>
      fishDots(this.rowsOf(fish, [label]), { y, fill: this.colour, dx: this.dodge(label, labels) }),
    );
  }

  /** The pixels by which a group's marks are moved aside, among the groups of one panel. */
  dodge(label: Label, labels: Label[]): number {
    return DODGE * (labels.indexOf(label) - (labels.length - 1) / 2);
  }

  /** All groups in one panel, or a panel each. */
  panels(draw: (labels: Label[]) => PlotOptions): PlotOptions[] {
    if (!this.areApart) return [draw(this.labels)];
    return this.labels.slice(0, MOST_PANELS).map((label) => ({ ...draw([label]), title: label, height: 200 }));
  }
}
