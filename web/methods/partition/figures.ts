/** Length at age as distributions and as moments: Figures 5 and 7 of Shelton & Mangel (2012). */

import { areaX, dot, line, type Markish, type PlotOptions, rect, ruleX, ruleY } from '@observablehq/plot';
import type { ResultOf, RowOf } from 'annuli';
import { axis, capitalised, counted, level, number, percent } from '../../format.ts';
import type { FigureBlock, LegendEntry, View } from '../../method.ts';
import { INK, MUTED, series } from '../../plots/colours.ts';
import { band, CONFIDENCE_OPACITY, trueCurve, truthLegend } from '../../plots/marks.ts';
import { wholeTicks } from '../../plots/ticks.ts';
import { having, rowsWhere } from '../../rows.ts';
import { otherSpreadsIn } from './words.ts';

const [FITTED, PREDICTED] = [series(0), series(1)];
/** The least width in pixels for one age's pair of distributions. */
const LEAST_SLOT = 24;

const oldestSeen = ({ tables: { ages } }: ResultOf<'partition'>): number =>
  Math.max(...ages.filter(({ n }) => n > 0).map(({ age }) => age));

function ageAxis(result: ResultOf<'partition'>, width: number, margin = 0.3) {
  const last = result.tables.ages.length;
  return { label: axis(result, 'age'), domain: [1 - margin, last + margin], ...wholeTicks(1, last, width, 26) };
}

/** The bars to the left of the age and the fitted density to its right, on one scale. */
function distributionMarks(result: ResultOf<'partition'>, age: number, halfWidth: number): Markish[] {
  const bars = rowsWhere(result.tables.histogram, 'age', age);
  const curve = having(rowsWhere(result.tables.distributions, 'age', age), 'density');
  const scale = halfWidth / Math.max(...[...bars, ...curve].map(({ density }) => density));
  const colour = bars.length > 0 ? FITTED : PREDICTED;
  const right = (row: { density: number }): number => age + scale * row.density;
  const left = (row: { density: number }): number => age - scale * row.density;
  return [
    rect(bars, { x1: left, x2: age, y1: 'from', y2: 'to', fill: MUTED, fillOpacity: 0.6 }),
    areaX(curve, { x1: age, x2: right, y: 'length', fill: colour, fillOpacity: 0.4 }),
    line(curve, { x: right, y: 'length', stroke: colour, strokeWidth: 1.2 }),
  ];
}

export function distributionFigure(view: View<'partition'>): FigureBlock<'partition'> {
  const { result } = view;
  const { ages, distributions } = result.tables;
  const isPredicted = ages.some(({ n }) => n === 0);
  const legend: (LegendEntry | false)[] = [
    { label: 'Observed', colour: MUTED, mark: 'band', opacity: 0.6 },
    { label: 'Fitted', colour: FITTED, mark: 'band', opacity: 0.55 },
    isPredicted && { label: 'Predicted, no fish', colour: PREDICTED, mark: 'band', opacity: 0.55 },
    ...truthLegend(view),
  ];
  const panel = (width: number): PlotOptions => {
    const every = Math.ceil((ages.length * LEAST_SLOT) / (width - 70));
    const shown = ages.filter((_, index) => index % every === 0);
    return {
      x: ageAxis(result, width, 0.55 * every),
      y: { label: axis(result, 'length'), zero: true, nice: true },
      marks: [
        shown.map(({ age }) => distributionMarks(result, age, 0.45 * every)),
        line(ages, {
          x: 'age',
          y: result.tables.years ? 'sampledMean' : 'mean',
          stroke: FITTED,
          strokeWidth: 1.2,
          curve: 'monotone-x',
        }),
        trueCurve(view, ({ age }) => typeof age === 'number' && age > 0),
      ],
    };
  };
  return {
    kind: 'figure',
    title: 'Length distributions by age',
    summary: `${counted(result.statistics.n, 'fish', 'fish')} up to age ${oldestSeen(result)}: at each age, the observed lengths to the left and the fitted ${result.spec.likelihood} distribution to the right${ages.length > oldestSeen(result) ? `, continued to age ${ages.length}${result.tables.years ? ' for usual years' : ''}` : ''}. The line is the fitted mean. Where ages crowd, only some are drawn.`,
    rows: distributions,
    source: 'distributions',
    legend: legend.filter((entry) => entry !== false),
    panels: (width) => [panel(width)],
  };
}

/** The posterior mean of `key` with its band, dashed past the oldest fish. */
function fittedMarks(result: ResultOf<'partition'>, key: string): Markish[] {
  const { ages } = result.tables;
  const oldest = oldestSeen(result);
  const style = { x: 'age', y: key, stroke: FITTED, strokeWidth: 2, curve: 'monotone-x' } as const;
  return [
    band(ages, 'age', [`${key}Lower`, `${key}Upper`], FITTED, CONFIDENCE_OPACITY),
    line(ages.slice(0, oldest), style),
    line(ages.slice(oldest - 1), { ...style, strokeDasharray: '4 4' }),
  ];
}

const fittedLegend = (result: ResultOf<'partition'>): LegendEntry[] => [
  { label: 'Fitted', colour: FITTED, mark: 'line' },
  ...(result.spec.extraAges ? [{ label: 'Past the oldest fish', colour: FITTED, mark: 'dashed' as const }] : []),
  { label: `${level(result)} interval`, colour: FITTED, mark: 'band', opacity: CONFIDENCE_OPACITY },
];

export function shareFigure({ result }: View<'partition'>): FigureBlock<'partition'> {
  const { ages } = result.tables;
  const [first, last] = [ages[0], ages[oldestSeen(result) - 1]];
  const at = (row: RowOf<'partition', 'ages'>): string =>
    `${percent(row.share)} (${percent(row.shareLower)} to ${percent(row.shareUpper)}) at age ${row.age}`;
  return {
    kind: 'figure',
    title: 'Share of the variance due to individuals',
    summary: `Lasting differences between fish explain ${at(first)} and ${at(last)}${otherSpreadsIn(result).length > 0 ? ', of the variance that comes from growth' : ''}. The rest is luck.`,
    rows: ages,
    source: 'ages',
    legend: fittedLegend(result),
    panels: (width) => [
      {
        height: 280,
        x: ageAxis(result, width),
        y: { label: 'Due to individuals (%)', domain: [0, 100], percent: true },
        marks: fittedMarks(result, 'share'),
      },
    ],
  };
}

export function otherSpreadFigure({ result }: View<'partition'>): FigureBlock<'partition'> | false {
  const { ages } = result.tables;
  const others = otherSpreadsIn(result);
  const [first, last] = [ages.find(({ n }) => n > 0) ?? ages[0], ages[oldestSeen(result) - 1]];
  const parts = others.map(
    ({ words, column }) =>
      `${words} makes ${percent(first[column])} at age ${first.age} and ${percent(last[column])} at age ${last.age}`,
  );
  return (
    others.length > 0 && {
      kind: 'figure',
      title: 'Share of the variance that is not growth',
      summary: `Of the whole variance in length, ${parts.join('; ')}. That is left out of the split between individuals and luck.`,
      rows: ages,
      source: 'ages',
      across: others.length,
      legend: fittedLegend(result),
      panels: (width) =>
        others.map(({ words, column }) => ({
          title: capitalised(words),
          height: 250,
          x: ageAxis(result, width),
          y: { label: 'Of the whole variance (%)', domain: [0, 100], percent: true },
          marks: fittedMarks(result, column),
        })),
    }
  );
}

export function momentFigure({ result }: View<'partition'>): FigureBlock<'partition'> {
  const { ages, years } = result.tables;
  const last = ages[oldestSeen(result) - 1];
  const measures = [
    ['mean', 'observedMean', axis(result, 'length', 'Mean length'), 'sampledMean'],
    ['sd', 'observedSd', axis(result, 'length', 'SD of length'), 'sampledSd'],
    ['skewness', 'observedSkewness', 'Skewness'],
  ];
  return {
    kind: 'figure',
    title: 'Mean and spread by age',
    summary: `At age ${last.age}, the fitted mean is ${number(last.mean)} and the standard deviation ${number(last.sd)}${years ? ', after usual years' : ''}. The split is read from how the spread changes with age, so the dots should follow ${years ? 'the rings, which allow for the years that these fish met' : 'that line'}. ${result.spec.likelihood === 'mixture' ? 'The mixture reads it from the skewness too.' : 'Skewness is not fitted: it is a check of the model.'}`,
    rows: ages,
    source: 'ages',
    across: 3,
    legend: [
      { label: 'Observed', colour: INK, mark: 'dot' },
      ...fittedLegend(result),
      ...(years ? [{ label: 'Fitted to the years sampled', colour: PREDICTED, mark: 'dot' as const }] : []),
    ],
    panels: (width) =>
      measures.map(([key, observed, label, sampled]) => ({
        height: 250,
        x: ageAxis(result, width),
        y: { label, zero: true, nice: true },
        marks: [
          fittedMarks(result, key),
          years && sampled ? dot(ages, { x: 'age', y: sampled, r: 4.5, stroke: PREDICTED }) : null,
          dot(ages, { x: 'age', y: observed, r: 3, fill: INK }),
        ],
      })),
  };
}

export function environmentFigure(
  { result }: View<'partition'>,
  years: RowOf<'partition', 'years'>[],
): FigureBlock<'partition'> {
  const ranked = having(years, 'environment').sort((a, b) => a.environment - b.environment);
  const inWords = (row: RowOf<'partition', 'years'>): string => `${number(row.environment)} in ${row.year}`;
  const range = ranked.length > 0 ? `: from ${inWords(ranked[0])} to ${inWords(ranked[ranked.length - 1])}` : '';
  const [from, to] = [years[0].year, years[years.length - 1].year];
  return {
    kind: 'figure',
    title: 'The environment by year',
    summary: `Each year’s gamma over that of a usual year, with its ${level(result)} interval${range}. Years before the first survey are known only through the old fish in it.`,
    rows: years,
    source: 'years',
    panels: (width) => [
      {
        height: 280,
        x: { label: 'Year in which the step starts', inset: 10, ...wholeTicks(from, to, width) },
        y: { label: 'Environment (usual = 1)', nice: true },
        marks: [
          ruleY([1], { stroke: MUTED }),
          ruleX(years, { x: 'year', y1: 'environmentLower', y2: 'environmentUpper', stroke: FITTED, strokeWidth: 1.5 }),
          line(years, { x: 'year', y: 'environment', stroke: FITTED, strokeWidth: 2 }),
          dot(years, { x: 'year', y: 'environment', r: 3, fill: FITTED }),
        ],
      },
    ],
  };
}
