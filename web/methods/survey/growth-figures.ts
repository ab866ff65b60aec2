/** The curves with the fish at their inferred ages (Figure 3 of Spence & Turtle 2017), and what goes with them. */

import { areaY, line, ruleX } from '@observablehq/plot';
import type { ResultOf, RowOf } from 'annuli';
import { dayOf, yearAxis } from '../../calendar.ts';
import { axis, counted, level, number, rounded } from '../../format.ts';
import type { FigureBlock, LegendEntry, View } from '../../method.ts';
import { MUTED, series } from '../../plots/colours.ts';
import {
  band,
  CONFIDENCE_OPACITY,
  curveLine,
  fishDots,
  PREDICTION_OPACITY,
  trueCurve,
  truthLegend,
} from '../../plots/marks.ts';
import { distinct, numbersIn, rowsWhere } from '../../rows.ts';
import { colourIn, focusIn, modelLegend, modelPicker, modelsIn, rowsOf } from './models.ts';

/** Up to this many, each time of capture is a survey. */
const FEW_TIMES = 6;

export const surveyTimes = ({ statistics, tables }: ResultOf<'survey'>): number[] =>
  statistics.times > FEW_TIMES ? [] : distinct(tables.fish, 'time').sort((a, b) => a - b);

export const ageAxis = (result: ResultOf<'survey'>): string =>
  axis(result, 'age', result.statistics.times === 0 ? 'Age' : 'Effective age');

export function growthFigure(view: View<'survey'>): FigureBlock<'survey'> {
  const { result } = view;
  const { statistics, tables } = result;
  const curves = tables.growthCurves;
  const colour = colourIn(result);
  const focus = focusIn(view, curves);
  const fish = rowsOf(tables.fish, focus);
  const own = colour({ model: focus });
  const models = [...modelsIn(curves).filter((model) => model !== focus), focus];
  const longest = Math.max(...fish.map((row) => row.length));
  const highest = Math.max(
    longest,
    ...numbersIn(curves.map((row) => (row.model === focus ? row.predictiveUpper : row.upper))).map((upper) =>
      Math.min(upper, 1.3 * longest),
    ),
  );
  const several = models.length > 1;
  const legend: LegendEntry[] = [
    ...(several ? modelLegend(result, curves) : [{ label: 'Fitted curve', colour: own, mark: 'line' as const }]),
    { label: 'Fish', colour: MUTED, mark: 'dot', opacity: 0.6 },
    { label: `${level(result)} credible`, colour: own, mark: 'band', opacity: CONFIDENCE_OPACITY + PREDICTION_OPACITY },
    { label: `${level(result)} predictive`, colour: own, mark: 'band', opacity: PREDICTION_OPACITY + 0.03 },
    ...truthLegend(view),
  ];
  const notes = [
    `${counted(statistics.n, 'fish', 'fish')}${statistics.times === 0 ? '' : `, at the ages that model ${focus} gives them`}.`,
    several && 'Each model counts age in its own way, so part of the gap between curves is a shift along the age axis.',
    `The credible band is for the curve, and the predictive band for single fish${several ? ` under model ${focus}` : ''}.`,
    fish.some((row) => row.count !== 1) && 'A larger dot stands for more fish.',
    statistics.cellsShown !== statistics.cells && 'Neighbouring fish are drawn as one dot.',
  ];
  return {
    kind: 'figure',
    title: 'Length at age',
    summary: notes.filter(Boolean).join(' '),
    rows: curves,
    source: 'growthCurves',
    legend,
    controls: modelPicker(view, curves, 'growth-model', 'Fish and predictive band from'),
    panels: () => [
      {
        x: { label: ageAxis(result), domain: [0, curves[curves.length - 1].age] },
        y: { label: axis(result, 'length'), domain: [0, 1.03 * highest] },
        marks: [
          band(rowsOf(curves, focus), 'age', ['predictiveLower', 'predictiveUpper'], own, PREDICTION_OPACITY),
          fishDots(fish, { x: 'effectiveAge', fill: MUTED }),
          models.map((model) => [
            band(rowsOf(curves, model), 'age', ['lower', 'upper'], colour({ model }), CONFIDENCE_OPACITY),
            curveLine(rowsOf(curves, model), 'age', 'length', colour({ model })),
          ]),
          trueCurve(view),
        ],
      },
    ],
  };
}

const SURVEY_STYLE = { stroke: MUTED, strokeDasharray: '2 3', strokeWidth: 1.4 };

export function spawningFigure({ result }: View<'survey'>, rows: RowOf<'survey', 'spawning'>[]): FigureBlock<'survey'> {
  const { mu, weeks } = result.statistics;
  const times = surveyTimes(result);
  const shape = { x: 'time', y: 'density' };
  return {
    kind: 'figure',
    title: 'Spawning season',
    half: true,
    summary: `As you gave it: a peak on ${dayOf(mu)}, with 95 % of spawning in ${number(weeks && rounded(weeks, 2))} weeks.`,
    rows,
    source: 'spawning',
    legend: [
      { label: 'Spawning', colour: series(0), mark: 'line' },
      ...(times.length > 0 ? [{ label: 'Surveys', colour: MUTED, mark: 'dashed' as const }] : []),
    ],
    panels: (width) => [
      {
        x: { ...yearAxis('Time of year', width), inset: 6 },
        y: { label: 'Density', zero: true },
        marks: [
          areaY(rows, { ...shape, fill: series(0), fillOpacity: 0.18 }),
          line(rows, { ...shape, stroke: series(0), strokeWidth: 2 }),
          ruleX(times, SURVEY_STYLE),
        ],
      },
    ],
  };
}

export function seasonFigure(view: View<'survey'>, rows: RowOf<'survey', 'season'>[]): FigureBlock<'survey'> {
  const { result } = view;

  const colour = colourIn(result);
  const focus = focusIn(view, rows);
  const [autumn] = rowsWhere(rowsOf(rows, focus), 'time', 0.75);
  return {
    kind: 'figure',
    title: 'Growth through the year',
    half: true,
    summary: `Under model ${focus}, ${Math.round(100 * autumn.share)} % of the year’s growth is done by 1 October, against 75 % for even growth. Bands are ${level(result)} credible.`,
    rows,
    source: 'season',
    legend: [...modelLegend(result, rows), { label: 'Even', colour: MUTED, mark: 'dashed' }],
    panels: (width) => [
      {
        x: yearAxis('Time of year', width),
        y: { label: 'Share of the year’s growth', domain: [0, 1] },
        marks: [
          line(
            [
              [0, 0],
              [1, 1],
            ],
            SURVEY_STYLE,
          ),
          areaY(rows, {
            x: 'time',
            y1: 'lower',
            y2: 'upper',
            z: 'model',
            fill: colour,
            fillOpacity: CONFIDENCE_OPACITY,
          }),
          line(rows, { x: 'time', y: 'share', z: 'model', stroke: colour, strokeWidth: 2 }),
        ],
      },
    ],
  };
}
