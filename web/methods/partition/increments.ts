/** Expected increments against length for fish that differ in k: Figure 2 of Shelton & Mangel (2012). */

import { line } from '@observablehq/plot';
import { axis, level, number, rounded, unit } from '../../format.ts';
import type { FigureBlock, View } from '../../method.ts';
import { MUTED, series } from '../../plots/colours.ts';
import { DASHES } from '../../plots/legend.ts';
import { band, zeroLine } from '../../plots/marks.ts';
import { rowsWhere } from '../../rows.ts';

const FISH = [
  { percentile: 10, name: 'Low k', mark: 'dashed', colour: series(1) },
  { percentile: 50, name: 'Median k', mark: 'line', colour: series(0) },
  { percentile: 90, name: 'High k', mark: 'dotted', colour: series(2) },
] as const;
/** Fainter than other intervals, for the three overlap. */
const BAND_OPACITY = 0.18;

export function incrementFigure({ result }: View<'partition'>): FigureBlock<'partition'> {
  const { increments, years } = result.tables;
  const fish = FISH.map((style) => ({ ...style, rows: rowsWhere(increments, 'percentile', style.percentile) }));
  const [low, , high] = fish.map(({ rows }) => rows[0]);
  const length = (value: number | null): string =>
    `${value === null ? number(value) : rounded(value, 3)} ${unit(result, 'length')}`.trim();
  return {
    kind: 'figure',
    title: 'Growth increments by length',
    summary: `What one step of age adds${years ? ' in a usual year' : ''}, with average luck, for fish at the 10th, 50th and 90th percentiles of k. From a length of ${length(low.length)}, the low k adds ${length(low.increment)} and the high k ${length(high.increment)}. A line meets 0 at that fish’s asymptote. Where two lines cross, the fish with the lower k starts to grow faster.`,
    rows: increments,
    source: 'increments',
    legend: [
      ...fish.map(({ name, mark, colour, rows }) => ({ label: `${name} (${number(rows[0].k)})`, mark, colour })),
      { label: `${level(result)} intervals`, colour: MUTED, mark: 'band', opacity: BAND_OPACITY },
    ],
    panels: () => [
      {
        height: 320,
        x: { label: axis(result, 'length', 'Length before the step'), nice: true },
        y: {
          label: axis(result, 'length', 'Expected increment'),
          domain: [0, Math.max(...increments.map(({ incrementUpper }) => incrementUpper ?? 0))],
          nice: true,
        },
        marks: [
          fish.map(({ rows, colour }) =>
            band(rows, 'length', ['incrementLower', 'incrementUpper'], colour, BAND_OPACITY),
          ),
          zeroLine(),
          fish.map(({ rows, colour, mark }) =>
            line(rows, { x: 'length', y: 'increment', stroke: colour, strokeWidth: 2, strokeDasharray: DASHES[mark] }),
          ),
        ],
      },
    ],
  };
}
