/** Each parameter across the subsets, and Linf against K. */
import { dot, frame, line, type Markish, type PlotOptions, pointer, text, tip } from '@observablehq/plot';
import { type Row, subsetName } from 'annuli';
import { level } from '../format.ts';
import type { FigureBlock, LegendEntry } from '../method.ts';
import { MUTED, SURFACE, series } from '../plots/colours.ts';
import { fitted, textWidth } from '../plots/svg.ts';
import { type Estimate, estimateIn, limits, plainName, type Quantity, short } from './estimates.ts';
import type { Divided } from './presentation.ts';
import { clamped, type Range, scaleOf } from './scale.ts';

/** More subsets than this have no room for their names, and are drawn in order of size. */
const MOST_NAMED = 40;
const MOST_LABELLED = 16;
const LINE_HEIGHT = 19;
const WIDEST_NAME = 130;

interface Point {
  of: Estimate;
  x: number;
  y: number;
  isOff: boolean;
  title: string;
}

/** The colours of groups, which are the same in every figure. */
export class GroupColours {
  constructor(readonly groups: string[]) {}

  readonly of = (group?: string): string => series(this.groups.indexOf(group ?? ''));

  legend(label: string, mark: LegendEntry['mark']): LegendEntry[] {
    if (this.groups.length === 0) return [{ label, colour: series(0), mark }];
    return this.groups.map((group) => ({ label: group, colour: this.of(group), mark }));
  }
}

const estimatesOf = (subsets: Row[], { columns }: Quantity): Estimate[] =>
  subsets.flatMap((row) => columns.map((own) => estimateIn(row, own))).filter(({ estimate }) => estimate !== null);

const isOutside = (value: number | null, range: Range): boolean => clamped(Number(value), range) !== value;
const nameOf = ({ subset, group }: Estimate): string => [subsetName(subset), group ?? []].flat().join(', ');
const shortName = (row: Row): string => fitted(plainName(row), WIDEST_NAME);
const inWords = (label: string, one: Estimate): string => `${label}: ${short(one.estimate)} (${limits(one)})`;

/** One path for all the segments of a colour, for thousands of separate lines are slow to draw. */
function segments(points: Point[], ends: (point: Point) => number[][], colours: GroupColours): Markish[] {
  const kinds = new Map<string, number[][]>();
  for (const point of points) {
    const stroke = point.of.isDoubtful ? MUTED : colours.of(point.of.group);
    if (!kinds.has(stroke)) kinds.set(stroke, []);
    kinds.get(stroke)?.push(...ends(point), [Number.NaN, Number.NaN]);
  }
  const strokeOpacity = points.length > 4 * MOST_NAMED ? 0.25 : 0.7;
  return [...kinds].map(([stroke, path]) =>
    line(path, { stroke, strokeWidth: stroke === MUTED ? 0.7 : 1.3, strokeOpacity }),
  );
}

function pointMarks(points: Point[], colours: GroupColours): Markish[] {
  const r = points.length > 1000 ? 1.3 : points.length > 4 * MOST_NAMED ? 2 : 3.2;
  const colour = ({ of }: Point): string => colours.of(of.group);
  const those = (test: (point: Point) => boolean) => points.filter(test);
  const at = { x: 'x', y: 'y' };
  return [
    dot(
      those(({ of, isOff }) => !of.isDoubtful && !isOff),
      { ...at, r, fill: colour, fillOpacity: r < 2 ? 0.6 : 1 },
    ),
    dot(
      those(({ of, isOff }) => of.isDoubtful && !isOff),
      { ...at, r, symbol: 'diamond2', fill: SURFACE, stroke: MUTED, strokeWidth: 1 },
    ),
    dot(
      those(({ isOff }) => isOff),
      { ...at, r: 4, symbol: 'times', stroke: MUTED },
    ),
    frame({ fill: SURFACE, fillOpacity: 0 }),
    tip(points, pointer({ ...at, title: 'title', maxRadius: 20 })),
  ];
}

function legendOf(points: Point[], colours: GroupColours): LegendEntry[] {
  const has = (test: (point: Point) => boolean, entry: LegendEntry) => (points.some(test) ? [entry] : []);
  return [
    ...colours.legend('Estimate', 'dot'),
    ...has(({ of, isOff }) => of.isDoubtful && !isOff, { label: 'Doubtful', colour: MUTED, mark: 'diamond' }),
    ...has(({ isOff }) => isOff, { label: 'Off the scale', colour: MUTED, mark: 'cross' }),
  ];
}

const offNote = (points: Point[]): string =>
  points.some(({ isOff }) => isOff) ? ' Estimates far from the rest stand at the edge.' : '';

export interface Drawing {
  result: Divided;
  colours: GroupColours;
  open(row: Row): void;
}

const shared = ({ result, open }: Drawing) => ({
  kind: 'figure' as const,
  rows: result.tables.subsets,
  source: [],
  pick: (point: Row) => open((point as unknown as Point).of.subset),
});

export function acrossFigure(drawing: Drawing, quantities: Quantity[]): FigureBlock {
  const { result, colours } = drawing;
  const subsets = result.tables.subsets.filter(({ reason }) => !reason);
  const areNamed = subsets.length <= MOST_NAMED;
  const panels = quantities.map((quantity) => {
    const estimates = estimatesOf(subsets, quantity);
    const range = scaleOf(estimates, true);
    const lanes = quantity.columns.map(({ group }) => group);
    const dodge = ({ group }: Estimate) => (0.6 * (lanes.indexOf(group) - (lanes.length - 1) / 2)) / lanes.length;
    const points = (areNamed ? estimates : estimates.toSorted((a, b) => Number(a.estimate) - Number(b.estimate))).map(
      (of, rank): Point => {
        const [value, place] = [
          clamped(Number(of.estimate), range),
          areNamed ? subsets.indexOf(of.subset) + dodge(of) : rank + 1,
        ];
        const title = `${nameOf(of)}\n${inWords(quantity.label, of)}`;
        return {
          of,
          x: areNamed ? value : place,
          y: areNamed ? place : value,
          isOff: isOutside(of.estimate, range),
          title,
        };
      },
    );
    return { label: quantity.label, range, points };
  });

  const draw = ({ label, range, points }: (typeof panels)[number]): PlotOptions => {
    const ends = ({ of, x, y }: Point) =>
      [of.lower ?? range[0], of.upper ?? range[1]].map((end) =>
        areNamed ? [clamped(end, range), y] : [x, clamped(end, range)],
      );
    const marks = [segments(points, ends, colours), pointMarks(points, colours)];
    if (!areNamed) {
      const x = { label: 'In order of size', domain: [0, points.length + 1], ticks: 4 };
      return { x, y: { label, domain: range }, height: 260, marks };
    }
    const names = subsets.map((row) => shortName(row));
    return {
      height: 60 + subsets.length * Math.max(LINE_HEIGHT, 9 * colours.groups.length),
      marginLeft: 16 + Math.max(...names.map(textWidth)),
      x: { label, domain: range, grid: true, tickSpacing: 55 },
      y: {
        label: null,
        domain: [subsets.length - 0.5, -0.5],
        ticks: [...names.keys()],
        tickFormat: (at: number) => names[at],
      },
      marks,
    };
  };
  const all = panels.flatMap(({ points }) => points);
  return {
    ...shared(drawing),
    title: 'Across the subsets',
    summary: `Each subset’s estimates, with their ${level(result)} intervals as lines${areNamed ? '' : ', from the least to the greatest'}. A line that reaches the edge goes on beyond it.${offNote(all)}`,
    legend: legendOf(all, colours),
    across: panels.length === 4 ? 2 : Math.min(panels.length, 3),
    panels: () => panels.map(draw),
  };
}

export function tradeOffFigure(drawing: Drawing, quantities: Quantity[]): FigureBlock | undefined {
  const { result, colours } = drawing;
  const [asymptote, rate] = [['Linf', 'asymptote'], ['K']].map((names) =>
    quantities.find(({ name }) => names.includes(name)),
  );
  if (!asymptote || !rate) return undefined;
  const groups = (asymptote.columns.length > rate.columns.length ? asymptote : rate).columns.map(({ group }) => group);
  const own = (row: Row, { columns }: Quantity, group?: string) =>
    estimateIn(row, columns.find((column) => column.group === group) ?? columns[0]);
  const pairs = result.tables.subsets
    .flatMap((row) => groups.map((group) => ({ group, x: own(row, rate, group), y: own(row, asymptote, group) })))
    .filter(({ x, y }) => x.estimate !== null && y.estimate !== null);
  if (pairs.length < 2) return undefined;
  const [xs, ys] = (['x', 'y'] as const).map((side) =>
    scaleOf(
      pairs.map((pair) => pair[side]),
      false,
    ),
  );
  const points = pairs.map(({ group, x, y }): Point => {
    const of = { ...y, group, isDoubtful: x.isDoubtful || y.isDoubtful };
    return {
      of,
      x: clamped(Number(x.estimate), xs),
      y: clamped(Number(y.estimate), ys),
      isOff: isOutside(x.estimate, xs) || isOutside(y.estimate, ys),
      title: [nameOf(of), inWords(asymptote.label, y), inWords(rate.label, x)].join('\n'),
    };
  });
  const label = ({ of }: Point): string => shortName(of.subset);
  return {
    ...shared(drawing),
    title: 'Linf against K',
    summary: `A mark a subset. A fit that overestimates Linf underestimates K, so some of any downward trend is error and not biology.${offNote(points)}`,
    legend: legendOf(points, colours),
    panels: (width) => [
      {
        height: Math.min(380, Math.max(260, 0.5 * width)),
        marginTop: 22,
        marginRight: 36,
        x: { label: rate.label, domain: xs },
        y: { label: asymptote.label, domain: ys },
        marks: [
          points.length <= MOST_LABELLED
            ? text(points, { x: 'x', y: 'y', text: label, dy: -11, fill: MUTED, fontSize: 11 })
            : null,
          pointMarks(points, colours),
        ],
      },
    ],
  };
}
