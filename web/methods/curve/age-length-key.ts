/** The age-length key of a length-stratified subsample. */

import { rect } from '@observablehq/plot';
import type { ResultOf, Row, RowOf } from 'annuli';
import { axis, counted, withUnit } from '../../format.ts';
import type { Blocks } from '../../method.ts';
import { rampScale } from '../../plots/colours.ts';
import { wholeTicks } from '../../plots/ticks.ts';
import { distinct } from '../../rows.ts';
import { extent } from './axes.ts';
import { SHADES, split } from './matrices.ts';

const MOST_KEYS = 12;

type Cell = RowOf<'curve', 'ageLengthKey'>;

/** A row a length bin, and a column an age. */
function wideRows(keys: Cell[][], ages: number[]): Row[] {
  const bins = keys.flatMap((key) => split(key, ({ length }) => [length]).sort(([a], [b]) => a.length - b.length));
  return bins.map((bin) => {
    const [{ stratum, group, length }] = bin;
    return {
      ...(stratum !== undefined && { stratum }),
      ...(group !== undefined && { group }),
      length,
      aged: bin.reduce((sum, { aged }) => sum + aged, 0),
      ...Object.fromEntries(ages.map((age) => [`age${age}`, bin.find((cell) => cell.age === age)?.share ?? 0])),
    };
  });
}

export function keyBlocks(result: ResultOf<'curve'>): Blocks<'curve'> {
  const { ageLengthKey: cells } = result.tables;
  const width = result.spec.subsample?.width;
  if (!cells || !width) return [];
  const keys = split(cells, ({ stratum, group }) => [stratum, group]);
  const ages = distinct(cells, 'age').sort((a, b) => a - b);
  const [youngest, oldest] = extent(ages);
  const [shortest, longest] = extent(cells.map(({ length }) => length));
  const panel = (key: Cell[], panelWidth: number) => ({
    title: [key[0].stratum, key[0].group].filter((part) => part !== undefined).join(', '),
    height: keys.length > 1 ? 260 : 340,
    x: {
      label: axis(result, 'age'),
      domain: [youngest - 0.5, oldest + 0.5],
      ...wholeTicks(youngest, oldest, panelWidth, 30),
    },
    y: { label: axis(result, 'length'), domain: [shortest, longest + width] },
    color: rampScale(SHADES, 0, 1),
    marks: [
      rect(key, {
        x1: ({ age }: Cell) => age - 0.46,
        x2: ({ age }: Cell) => age + 0.46,
        y1: 'length',
        y2: ({ length }: Cell) => length + width,
        fill: 'share',
        shapeRendering: 'crispEdges',
      }),
    ],
  });
  const cut = keys.length > MOST_KEYS ? ` The first ${MOST_KEYS} of ${counted(keys.length, 'key')} are drawn.` : '';
  return [
    {
      kind: 'figure',
      title: 'Age-length key',
      summary: `The share of each age among the fish of a length bin. The bin width is ${withUnit(result, 'length', width)}.${cut}`,
      rows: cells,
      source: 'ageLengthKey',
      ramp: { label: 'Share of the bin', from: '0', to: '1', colours: SHADES },
      across: Math.min(keys.length, keys.length === 4 ? 2 : 3),
      panels: (panelWidth) => keys.slice(0, MOST_KEYS).map((key) => panel(key, panelWidth)),
    },
    {
      kind: 'table',
      title: 'Shares of ages in each length bin',
      note: 'A row is a length bin, named by its lower edge.',
      rows: wideRows(keys, ages),
      source: [],
    },
  ];
}
