/** The fish, each group's curve and bands, and intervals on the axes: Figure 2 of Ogle & Isermann (2017). */

import { dot, type Markish, ruleX, ruleY, text } from '@observablehq/plot';
import type { Row, RowOf } from 'annuli';
import { curveName } from '../../curves.ts';
import { axis, counted, level, number } from '../../format.ts';
import type { FigureBlock, LegendEntry, View } from '../../method.ts';
import { INK, MUTED, series } from '../../plots/colours.ts';
import { Groups, type Label, MOST_PANELS } from '../../plots/groups.ts';
import { band, CONFIDENCE_OPACITY, curveLine, PREDICTION_OPACITY, trueCurve, truthLegend } from '../../plots/marks.ts';
import { clamped, domains, extent, LANE, type Range, within } from './axes.ts';
import { meanLayer } from './means.ts';
import { partsOf } from './parts.ts';
import { type AgeAtLength, agesAtLength } from './words.ts';

const MOST_MARKED_LENGTHS = 3;

function asymptoteMarks(
  rows: RowOf<'curve', 'estimates'>[],
  groups: Groups,
  { x, y }: { x: Range; y: Range },
): Markish[] {
  const shown = rows.filter((row) => within(row.estimate, y) || within(row.lower, y));
  const bars = shown.map((row, lane) => {
    const style = { x: x[1], dx: 8 + LANE * lane };
    const colour = row.group === undefined && groups.labels.length > 1 ? MUTED : groups.colour(row);
    const [y1, y2] = row.fixed
      ? [row.estimate, row.estimate]
      : [clamped(row.lower, y[0], y), clamped(row.upper, y[1], y)];
    return [
      ruleX([row], { ...style, y1, y2, stroke: colour, strokeWidth: 5, strokeLinecap: row.fixed ? 'round' : 'butt' }),
      dot(
        [row].filter(() => within(row.estimate, y)),
        { ...style, y: 'estimate', r: 1.3, fill: INK },
      ),
    ];
  });
  const top = clamped(extent(shown.map((row) => row.upper ?? (row.fixed ? row.estimate : y[1])))[1], y[1], y);
  const middle = 8 + (LANE * (shown.length - 1)) / 2;
  return [
    bars,
    shown.length > 0 ? text(['Linf'], { x: x[1], y: top, dx: middle, dy: -9, fill: MUTED, fontSize: 11 }) : null,
  ];
}

function ageMarks(rows: AgeAtLength[], groups: Groups, labels: Label[], { x, y }: { x: Range; y: Range }): Markish[] {
  const guide = { stroke: MUTED, strokeDasharray: '2 3' };
  return rows
    .filter((row) => within(row.estimate, x) && within(row.length, y))
    .map((row) => {
      const style = { y: y[0], dy: -5 - LANE * Math.max(labels.indexOf(row.group), 0) };
      const stroke = groups.colour(row);
      return [
        ruleY([row], { y: 'length', x1: x[0], x2: 'estimate', ...guide }),
        ruleX([row], { x: 'estimate', y1: y[0], y2: 'length', ...guide }),
        ruleY([row], {
          ...style,
          x1: clamped(row.lower, x[0], x),
          x2: clamped(row.upper, x[1], x),
          stroke,
          strokeWidth: 5,
        }),
        dot([row], { ...style, x: 'estimate', r: 1.3, fill: INK }),
      ];
    });
}

export function growthFigure(view: View<'curve'>): FigureBlock<'curve'> {
  const { result } = view;
  const { fish, bands, estimates } = result.tables;
  const groups = new Groups(result);
  const domain = domains(result);
  const lengths = [...new Set(agesAtLength(result).map((row) => row.length))].slice(0, MOST_MARKED_LENGTHS);
  const ages = agesAtLength(result).filter((row) => lengths.includes(row.length));
  const asymptotes = estimates.filter(({ name }) => name === 'Linf');
  const { sampling, phases } = partsOf(result);
  const layers = [
    ...(sampling?.samplingLayers(result, groups) ?? []),
    meanLayer(result, groups),
    phases?.turnLayer(result, groups, domain),
  ].filter((layer) => !!layer);

  const panel = (labels: Label[]) => {
    const each = (mark: (rows: Row[], colour: string) => Markish): Markish[] =>
      labels.map((label) => mark(groups.rowsOf(bands, [label]), groups.colourOf(label)));
    return {
      marginRight: 18 + LANE * labels.length,
      marginTop: 16,
      x: { label: axis(result, 'age'), domain: domain.x },
      y: { label: axis(result, 'length'), domain: domain.y },
      marks: [
        each((rows, colour) => band(rows, 'age', ['predictionLower', 'predictionUpper'], colour, PREDICTION_OPACITY)),
        groups.dots(fish, labels),
        each((rows, colour) => band(rows, 'age', ['lower', 'upper'], colour, CONFIDENCE_OPACITY)),
        layers.map((layer) => (layer.isOnTop ? null : layer.marks(labels))),
        each((rows, colour) => curveLine(rows, 'age', 'estimate', colour)),
        layers.map((layer) => (layer.isOnTop ? layer.marks(labels) : null)),
        trueCurve(view, ({ group }) => group === undefined || labels.some((label) => label === group)),
        asymptoteMarks(groups.rowsOf(asymptotes, labels), groups, domain),
        ageMarks(groups.rowsOf(ages, labels), groups, labels, domain),
      ],
    };
  };

  const colour = groups.legend('line').length > 0 ? MUTED : series(0);
  const legend: LegendEntry[] = [
    ...(colour === MUTED ? groups.legend('line') : [{ label: 'Fitted curve', colour, mark: 'line' as const }]),
    { label: result.spec.columns?.sd ? 'Mean length' : 'Fish', colour, mark: 'dot', opacity: 0.6 },
    { label: `${level(result)} confidence`, colour, mark: 'band', opacity: CONFIDENCE_OPACITY + PREDICTION_OPACITY },
    { label: `${level(result)} prediction`, colour, mark: 'band', opacity: PREDICTION_OPACITY + 0.03 },
    ...layers.map((layer) => layer.legend),
    ...truthLegend(view),
  ];
  const [youngest, oldest] = extent(bands.map((row) => row.age));
  const notes = [
    `${counted(result.statistics.n, 'fish', 'fish')} of ages ${number(youngest)} to ${number(oldest)}, with the ${curveName(result.spec.curve)} curve.`,
    'The confidence band is for the curve, and the prediction band for single fish.',
    fish.some((row) => row.count !== 1) && 'A larger dot stands for more fish.',
    ...layers.map((layer) => layer.note),
    colour === MUTED && 'The groups’ dots are set slightly apart.',
    (asymptotes.length > 0 || ages.length > 0) && 'Bars at the edges are intervals.',
    groups.labels.length > MOST_PANELS && `The first ${MOST_PANELS} groups are drawn; the table has all.`,
  ];
  return {
    kind: 'figure',
    title: 'Length at age',
    summary: notes.filter(Boolean).join(' '),
    rows: bands,
    source: 'bands',
    legend,
    across: groups.areApart ? 4 : 1,
    panels: () => groups.panels(panel),
  };
}
