/** Growth against length, the curve, and the season. */
import { line, link, ruleY } from '@observablehq/plot';
import { dayOf, yearAxis } from '../../calendar.ts';
import { curveName } from '../../curves.ts';
import { axis, counted, level, number, unit } from '../../format.ts';
import type { FigureBlock, LegendEntry, View } from '../../method.ts';
import { INK, MUTED, series } from '../../plots/colours.ts';
import { Groups, type Label } from '../../plots/groups.ts';
import {
  band,
  CONFIDENCE_OPACITY,
  curveLine,
  fishDots,
  innerRange,
  trueCurve,
  truthLegend,
  zeroLine,
} from '../../plots/marks.ts';
import { having, numbersIn } from '../../rows.ts';

/** In years. Over a shorter time, an increment per year is mostly error of measurement. */
const SHORTEST_LIBERTY = 0.25;
/** More segments than this in a panel are a solid mass. */
const MOST_SEGMENTS = 600;
/** Multiples of the time by which 90 % of the segments end: an axis longer than the first is cut to the second. */
const [LONGEST_AXIS, CUT_AXIS] = [2.5, 1.5];

const plainColour = (groups: Groups): string => (groups.legend('line').length > 0 ? MUTED : series(0));

function fitLegend({ result }: View<'increment'>, groups: Groups, label: string): LegendEntry[] {
  const colour = plainColour(groups);
  return [
    ...(colour === MUTED ? groups.legend('line') : [{ label, colour, mark: 'line' } as const]),
    { label: `${level(result)} confidence`, colour, mark: 'band', opacity: CONFIDENCE_OPACITY },
  ];
}

type Estimated = { group?: string; estimate: number | null };

const fitMarks = (rows: Estimated[], x: string, groups: Groups, labels: Label[]) =>
  labels.flatMap((label) => [
    band(groups.rowsOf(rows, [label]), x, ['lower', 'upper'], groups.colourOf(label), CONFIDENCE_OPACITY),
    curveLine(groups.rowsOf(rows, [label]), x, 'estimate', groups.colourOf(label)),
  ]);

export function growthFigure(view: View<'increment'>): FigureBlock<'increment'> {
  const { result } = view;
  const { growthBands, fish } = result.tables;
  const groups = new Groups(result);
  const drawn = fish
    .filter(({ timeAtLiberty }) => timeAtLiberty >= SHORTEST_LIBERTY)
    .map((row) => ({ ...row, perYear: row.increment / row.timeAtLiberty }));
  const heights = numbersIn([
    0,
    ...innerRange(drawn.map(({ perYear }) => perYear)),
    ...growthBands.map(({ estimate }) => estimate),
  ]);
  const [least, most] = [Math.min(...heights), Math.max(...heights)];
  const domain = [least - 0.15 * (most - least) * Math.sign(-least), most + 0.15 * (most - least)];
  const shown = drawn.filter(({ perYear }) => perYear >= domain[0] && perYear <= domain[1]);
  const perYear = unit(result, 'length') ? `Growth (${unit(result, 'length')} a year)` : 'Growth in a year';
  const notes = [
    'The line is a year’s growth from each length.',
    drawn.length > 0 &&
      'A dot is one fish’s growth divided by its years at liberty; growth slows, so fish that were out for several years lie lower.',
    drawn.length < fish.length &&
      `${counted(fish.length - drawn.length, 'pair')} under three months apart ${fish.length - drawn.length === 1 ? 'is' : 'are'} in the fit but not drawn.`,
    shown.length < drawn.length && `${counted(drawn.length - shown.length, 'dot lies', 'dots lie')} beyond the axis.`,
  ];
  return {
    kind: 'figure',
    title: 'Growth in a year, by length',
    summary: notes.filter(Boolean).join(' '),
    rows: growthBands,
    source: 'growthBands',
    across: groups.areApart ? 3 : 1,
    legend: [
      ...fitLegend(view, groups, 'Expected growth'),
      { label: 'Tagged fish', colour: plainColour(groups), mark: 'dot', opacity: 0.5 },
    ],
    panels: () =>
      groups.panels((labels) => ({
        x: { label: axis(result, 'length', 'Length at release'), inset: 8 },
        y: { label: perYear, domain, insetBottom: 6 },
        marks: [
          zeroLine(),
          fishDots(groups.rowsOf(shown, labels), { x: 'releaseLength', y: 'perYear', fill: groups.colour }),
          fitMarks(growthBands, 'length', groups, labels),
        ],
      })),
  };
}

/** The simulator's curve is by age only if its own model takes the aged fish, and the fit's options can differ. */
function withComparableTruth(view: View<'increment'>): View<'increment'> {
  const { model, aged } = view.truth?.settings ?? {};
  const isByAge = model === 'laslett' && Number(aged) > 0;
  return isByAge === view.result.statistics.aged > 0 ? view : { ...view, truth: undefined };
}

export function curveFigure(given: View<'increment'>): FigureBlock<'increment'> {
  const view = withComparableTruth(given);
  const { result } = view;
  const { bands, fish, agedFish = [] } = result.tables;
  const groups = new Groups(result);
  const isByAge = agedFish.length > 0;
  const placed = having(fish, 'curveAge');
  const every = Math.ceil(placed.length / MOST_SEGMENTS);
  const segments = placed
    .filter((_, index) => index % every === 0)
    .map((row) => ({ ...row, end: row.curveAge + row.timeAtLiberty }));
  const ages = [...bands.map(({ age }) => age), ...segments.map(({ curveAge }) => curveAge)];
  // A fish released just short of Linf starts decades along the curve, and would squeeze all the others.
  const ends = segments.map(({ end }) => end).sort((a, b) => a - b);
  const usualEnd = ends[Math.floor(0.9 * ends.length)] ?? Infinity;
  const oldest = Math.max(...ages);
  const last = isByAge || oldest <= LONGEST_AXIS * usualEnd ? oldest : CUT_AXIS * usualEnd;
  const beyond = segments.filter(({ curveAge }) => curveAge > last).length;
  const isEachApart = result.spec.model === 'laslett' && groups.labels.length > 1;
  const start =
    result.spec.model === 'laslett' ? 'where both its lengths place it' : 'where the curve has its length at release';
  const notes = [
    `The ${curveName(result.spec.curve)} curve${isByAge ? `, with ${counted(result.statistics.aged, 'aged fish', 'aged fish')}` : `, from the shortest fish released${isEachApart ? ' in each group' : ''}: tags alone give no ages`}.`,
    `Each tagged fish is a segment that starts ${start}.`,
    every > 1 && `One in ${every} is drawn.`,
    beyond > 0 && `${counted(beyond, 'segment lies', 'segments lie')} beyond the axis.`,
    placed.length < fish.length &&
      `${counted(fish.length - placed.length, 'fish is', 'fish are')} not drawn, for the curve never reaches such a length.`,
  ];
  return {
    kind: 'figure',
    title: isByAge ? 'Length at age' : 'The growth curve',
    summary: notes.filter(Boolean).join(' '),
    rows: bands,
    source: 'bands',
    across: groups.areApart ? 3 : 1,
    legend: [
      ...fitLegend(view, groups, 'Mean length'),
      { label: 'Release to recapture', colour: MUTED, mark: 'line', opacity: 0.4 },
      ...(isByAge ? [{ label: 'Aged fish', colour: plainColour(groups), mark: 'dot', opacity: 0.5 } as const] : []),
      ...truthLegend(view),
    ],
    panels: () =>
      groups.panels((labels) => ({
        x: {
          label: isByAge ? 'Age (years)' : 'Years from the shortest release length',
          domain: [Math.min(0, ...ages), last],
          insetRight: 6,
        },
        y: { label: axis(result, 'length'), nice: true },
        marks: [
          link(groups.rowsOf(segments, labels), {
            x1: 'curveAge',
            y1: 'releaseLength',
            x2: 'end',
            y2: 'recaptureLength',
            stroke: labels.length > 1 ? groups.colour : MUTED,
            strokeWidth: 0.8,
            strokeOpacity: segments.length > 200 ? 0.3 : 0.5,
            clip: true,
          }),
          fishDots(groups.rowsOf(agedFish, labels), { fill: groups.colour }),
          fitMarks(bands, 'age', groups, labels),
          trueCurve(view),
        ],
      })),
  };
}

export function seasonFigure({ result }: View<'increment'>): FigureBlock<'increment'> | undefined {
  const { season, estimates } = result.tables;
  const [strength, peak] = ['u', 'w'].map((wanted) => estimates.find(({ name }) => name === wanted)?.estimate);
  if (!season || peak == null) return undefined;
  return {
    kind: 'figure',
    title: 'Growth through the year',
    summary: `Growth is fastest around ${dayOf(peak)} and slowest around ${dayOf(peak + 0.5)}. The strength of the season, u, is ${number(strength)}. The year’s mean rate is 1.`,
    rows: season,
    source: 'season',
    panels: (width) => [
      {
        height: 240,
        x: yearAxis('Time of year', width),
        y: { label: 'Relative growth rate', domain: [0, 2], insetTop: 4 },
        marks: [
          ruleY([1], { stroke: INK, strokeOpacity: 0.6 }),
          line(season, { x: 'time', y: 'rate', stroke: series(0), strokeWidth: 2 }),
        ],
      },
    ],
  };
}
