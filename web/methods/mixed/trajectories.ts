/** Each group's tagged fish under its curve: Figure 1 of Vincenzi et al. (2020), with the model laid over it. */
import { dot, line } from '@observablehq/plot';
import type { RowOf } from 'annuli';
import { axis, counted, level } from '../../format.ts';
import type { FigureBlock, View } from '../../method.ts';
import { MUTED, series } from '../../plots/colours.ts';
import { band, CONFIDENCE_OPACITY, curveLine, PREDICTION_OPACITY, trueCurve, truthLegend } from '../../plots/marks.ts';
import { curveName } from './curves.ts';
import { groupsOf, type Label, rangeOf, rowsOf, thinned } from './groups.ts';

/** More lines than this in a panel are a solid mass. */
const MOST_FISH = 250;

type Capture = RowOf<'mixed', 'lengths'>;

function byFish(lengths: Capture[]): Capture[][] {
  const fish = new Map<string, Capture[]>();
  for (const row of lengths) fish.get(row.id)?.push(row) ?? fish.set(row.id, [row]);
  return [...fish.values()];
}

/** The captures of each fish that has several. */
export const seenAgain = (lengths: Capture[]): Capture[][] => byFish(lengths).filter((rows) => rows.length > 1);

export function trajectoryFigure(view: View<'mixed'>): FigureBlock<'mixed'> {
  const { result } = view;
  const { bands, lengths, groups: sizes } = result.tables;
  const groups = groupsOf(result);
  const count = groups.labels.length;
  const drawn = groups.labels.map((label) => {
    const fish = byFish(rowsOf(lengths, label));
    const [once, again] = [fish.filter((rows) => rows.length === 1), fish.filter((rows) => rows.length > 1)];
    const isThinned = Math.max(once.length, again.length) > MOST_FISH;
    return { once: thinned(once, MOST_FISH).flat(), again: thinned(again, MOST_FISH).flat(), isThinned };
  });
  const all = [...bands, ...drawn.flatMap(({ once, again }) => [...once, ...again])];
  const [, longest] = rangeOf(all, 'length', ...(count > 8 ? [] : ['fishUpper']));
  const panel = (label: Label, index: number) => {
    const [curve, colour, { once, again }] = [rowsOf(bands, label), groups.colourOf(label), drawn[index]];
    const faint = again.length > 300 ? 0.3 : 0.5;
    return {
      ...(label !== undefined && { title: `${label}: ${counted(rowsOf(sizes, label)[0].fish, 'fish', 'fish')}` }),
      ...(count > 4 && { height: 210 }),
      x: { label: axis(result, 'age'), domain: rangeOf(bands, 'age') },
      y: { label: axis(result, 'length'), domain: [0, longest] },
      marks: [
        band(curve, 'age', ['fishLower', 'fishUpper'], colour, PREDICTION_OPACITY + 0.03),
        line(again, { x: 'age', y: 'length', z: 'id', stroke: MUTED, strokeWidth: 0.7, strokeOpacity: faint }),
        dot(once, { x: 'age', y: 'length', r: 1.5, fill: MUTED, fillOpacity: 0.45 }),
        band(curve, 'age', ['lower', 'upper'], colour, CONFIDENCE_OPACITY),
        curveLine(curve, 'age', 'length', colour),
        trueCurve(view, ({ group }) => label === undefined || group === undefined || group === label),
      ],
    };
  };
  const colour = groups.legend('line').length > 0 ? MUTED : series(0);
  const notes = [
    `${counted(result.statistics.n, 'fish', 'fish')}, of which ${result.statistics.recaptured?.toLocaleString('en')} have more than one length, under the ${curveName(result.statistics.curve)} curve of a typical fish.`,
    drawn.some(({ isThinned }) => isThinned) && `A panel draws an even sample of ${MOST_FISH} of each kind at most.`,
  ];
  return {
    kind: 'figure',
    title: 'Growth trajectories',
    summary: notes.filter(Boolean).join(' '),
    rows: bands,
    source: 'bands',
    across: count > 9 ? 4 : count > 4 ? 3 : Math.min(count, 2),
    legend: [
      { label: 'Typical fish', colour, mark: 'line' },
      { label: `${level(result)} confidence`, colour, mark: 'band', opacity: CONFIDENCE_OPACITY + PREDICTION_OPACITY },
      { label: '95 % of fish', colour, mark: 'band', opacity: PREDICTION_OPACITY + 0.05 },
      { label: 'Fish seen again', colour: MUTED, mark: 'line', opacity: 0.4 },
      { label: 'Seen once', colour: MUTED, mark: 'dot', opacity: 0.5 },
      ...truthLegend(view),
    ],
    panels: () => groups.labels.map(panel),
  };
}
