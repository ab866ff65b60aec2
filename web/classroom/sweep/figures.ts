/** Bias, width and coverage against the setting, with a panel for each quantity. */
import { dot, line, type Markish, type PlotOptions, ruleX, ruleY } from '@observablehq/plot';
import { isSampleSize, type Precision, quantityLabel, type Row, type Sweep } from 'annuli';
import type { LoadedMethod } from '../../catalogue.ts';
import { capitalised, number, percent, rounded } from '../../format.ts';
import type { FigureBlock, LegendEntry } from '../../method.ts';
import { INK, MUTED, SURFACE, series } from '../../plots/colours.ts';
import { TRUTH_STYLE } from '../../plots/marks.ts';
import { distinct, having, numbersIn } from '../../rows.ts';
import { axisLabel, quantitiesOf, quantityTitle, valueLabel } from './terms.ts';

export interface Plotted {
  sweep: Sweep;
  method: LoadedMethod;
  isRelative: boolean;
  precision?: Precision;
}

type Measure = 'bias' | 'width' | 'coverage';

const RELATIVE = { bias: 'relativeBias', width: 'relativeWidth', coverage: 'coverage' };
/** The bars reach this many Monte Carlo errors each way. */
const ERRORS = 2;
/** Lines are set apart by so many pixels, so that their bars do not hide each other. */
const DODGE = 3;
/** The room that a number on the axis needs, and what a panel's margins take, in pixels. */
const [TICK_ROOM, MARGINS] = [44, 81];

/** These have no natural zero, so a share of them means nothing. */
const UNSHAREABLE = /^(t0|ti|ts|w|m|meanLogAge|cor[A-Z].*)$/;
/** The axis of coverage goes at least this low, in per cent, lest chance look like a trend. */
const LOW_COVERAGE = 80;

function seriesLabel({ sweep, method }: Plotted, { line, model }: Row): string {
  const { lines, tables } = sweep;
  if (lines?.key === 'fit.models') return `Model ${model}`;
  const setting = lines && typeof line !== 'string' ? `${axisLabel(lines.key, method)} ` : '';
  const hasModels = distinct(tables.summary, 'model').length > 1 && sweep.vary.key !== 'fit.models';
  return [lines && setting + valueLabel(line, method), hasModels && `Model ${model}`].filter(Boolean).join(', ');
}

function isInPercent({ sweep, isRelative }: Plotted, measure: Measure, { name }: Row): boolean {
  const isZero = sweep.tables.summary.some((row) => row.name === name && row.truth === 0);
  return measure === 'coverage' || (isRelative && !isZero && !UNSHAREABLE.test(String(name)));
}

function xScale({ sweep, method }: Plotted, width: number): PlotOptions['x'] {
  const { key, values } = sweep.vary;
  const label = axisLabel(key, method);
  const numbers = numbersIn(values);
  if (numbers.length < values.length || numbers.length === 1)
    return { label, type: 'point', domain: values, tickFormat: (value) => valueLabel(value, method) };
  const domain = [numbers[0], numbers[numbers.length - 1]];
  if (!isSampleSize(key) || domain[0] <= 0) return { label, domain, inset: 10 };
  const pixels = (from: number, to: number): number =>
    ((width - MARGINS) * Math.log(to / from)) / Math.log(domain[1] / domain[0]);
  const ticks: number[] = [];
  for (const size of numbers)
    if (ticks.length === 0 || pixels(ticks[ticks.length - 1], size) >= TICK_ROOM) ticks.push(size);
  return { label: `${label} (log scale)`, type: 'log', domain, ticks, tickFormat: (size) => number(size), inset: 10 };
}

/** What is drawn besides the lines: the value to aim at, and the user's own width. */
function references(plotted: Plotted, measure: Measure, quantity: Row) {
  const { sweep, precision } = plotted;
  const isRelative = isInPercent(plotted, measure, quantity);
  const isThis = (row: Row): boolean => quantityLabel(row) === quantityLabel(quantity);
  if (measure === 'bias') return { aim: 0, own: [] };
  if (measure === 'coverage') return { aim: sweep.level === null ? undefined : 100 * sweep.level, own: [] };
  const unit = isRelative ? 100 : 1;
  const own = having(sweep.tables.check?.filter(isThis) ?? [], isRelative ? 'ownRelativeWidth' : 'ownWidth').map(
    (row) => ({
      value: row.value,
      y: unit * Number(isRelative ? row.ownRelativeWidth : row.ownWidth),
    }),
  );
  const isAimed = precision && isThis({ name: precision.name, at: precision.at }) && !precision.absolute === isRelative;
  return { aim: isAimed && precision.within > 0 ? 2 * unit * precision.within : undefined, own };
}

function figureOf(plotted: Plotted, measure: Measure, title: string, words: string, aimLabel: string): FigureBlock {
  const { sweep, method } = plotted;
  const { vary, lines, tables } = sweep;
  const all = tables.summary.map((row) => {
    const inPercent = isInPercent(plotted, measure, row);
    const column = inPercent ? RELATIVE[measure] : measure;
    const [y, se] = [row[column], row[`${column}Se`]].map((value) =>
      typeof value === 'number' ? (inPercent ? 100 : 1) * value : null,
    );
    return { row, label: seriesLabel(plotted, row), y, se, inPercent };
  });
  type Mark = (typeof all)[number];
  const labels = distinct(all, 'label');
  const quantities = [...quantitiesOf(tables.summary)].map(([key, quantity]) => ({
    title: quantityTitle(quantity, method),
    marks: all.filter(({ row }) => quantityLabel(row) === key),
    ...references(plotted, measure, quantity),
  }));
  const drawn = quantities.filter(({ marks }) => marks.some(({ y }) => y !== null));
  const [floor, ceiling] = { bias: [-Infinity, Infinity], width: [0, Infinity], coverage: [0, 100] }[measure];
  const end =
    (side: number) =>
    ({ y, se }: Mark) =>
      Math.min(Math.max(Number(y) + side * ERRORS * Number(se), floor), ceiling);

  const lineMarks = (marks: Mark[], label: string, at: number): Markish[] => {
    const own = marks.filter((mark) => mark.label === label);
    const shared = { x: ({ row }: Mark) => row.value, dx: DODGE * (at - (labels.length - 1) / 2) };
    const isOrdered = typeof vary.values[0] === 'number';
    return [
      ruleX(having(own, 'se'), { ...shared, y1: end(-1), y2: end(1), stroke: series(at), strokeOpacity: 0.55 }),
      isOrdered ? line(own, { ...shared, y: 'y', stroke: series(at), strokeWidth: 1.8 }) : null,
      dot(having(own, 'y'), { ...shared, y: 'y', fill: series(at), r: 3 }),
    ];
  };
  const panel = ({ title, marks, aim, own }: (typeof drawn)[number], width: number): PlotOptions => ({
    title,
    height: 215,
    x: xScale(plotted, width),
    y:
      measure === 'coverage'
        ? {
            label: 'Coverage, %',
            domain: [Math.min(LOW_COVERAGE, ...having(marks, 'y').map(end(-1))), 100],
            nice: true,
          }
        : { label: `${capitalised(measure)}${marks[0].inPercent ? ', % of truth' : ''}`, nice: true, zero: true },
    marks: [
      aim === undefined ? null : ruleY([aim], TRUTH_STYLE),
      ...labels.flatMap((label, at) => lineMarks(marks, label, at)),
      dot(own, { x: 'value', y: 'y', symbol: 'diamond2', r: 4.5, fill: SURFACE, stroke: INK }),
    ],
  });

  const legend: (LegendEntry | false)[] = [
    ...labels.map((label, at): LegendEntry => ({ label: label || 'Simulated', colour: series(at), mark: 'dot' })),
    {
      label: `Bars: ±${ERRORS} Monte Carlo errors`,
      colour: labels.length > 1 ? MUTED : series(0),
      mark: 'line',
      opacity: 0.55,
    },
    drawn.some(({ aim }) => aim !== undefined) && { label: aimLabel, colour: INK, mark: 'dashed' },
    drawn.some(({ own }) => own.length > 0) && { label: 'Your own fit', colour: INK, mark: 'diamond' },
  ];
  const text = ({ y, inPercent }: Mark): string =>
    y === null ? 'none' : `${valueLabel(rounded(y, 3), method)}${inPercent ? ' %' : ''}`;
  const ends = drawn.map(({ title, marks }) => {
    const first = marks.filter(({ label }) => label === marks[0].label);
    return `${title} ${text(first[0])} to ${text(first[first.length - 1])}`;
  });
  const [from, to] = [vary.values[0], vary.values.at(-1)].map((value) => valueLabel(value, method));
  const absent = quantities.filter((each) => !drawn.includes(each)).map(({ title }) => title);
  return {
    kind: 'figure',
    title,
    summary: `${words} From ${from} to ${to}${labels.length > 1 ? `, for ${labels[0]}` : ''}: ${ends.join('; ')}.${absent.length > 0 ? ` There is none to draw for ${absent.join(', ')}.` : ''}`,
    rows: all.map(({ row, label, y, se, inPercent }) => ({
      quantity: `${quantityTitle(row, method)}${inPercent && measure !== 'coverage' ? ', % of truth' : ''}`,
      ...((lines || label) && { series: label }),
      value: row.value,
      [measure]: y,
      [`${measure}Se`]: se,
      ...(measure === 'width' && { open: 100 * Number(row.open) }),
      ...(tables.points.some(({ refused }) => refused) && { refused: row.refused }),
      ...(tables.points.some(({ notConverged }) => notConverged) && { notConverged: row.notConverged }),
    })),
    source: [],
    across: drawn.length === 4 ? 2 : Math.min(drawn.length, 3),
    legend: legend.filter((entry) => entry !== false),
    panels: (width) => drawn.map((each) => panel(each, width)),
  };
}

export function sweepFigures(plotted: Plotted): FigureBlock[] {
  const { level, tables } = plotted.sweep;
  const pooled = tables.summary.some((row) => Number(row.pooled) > 1) ? ' Years or groups are pooled.' : '';
  const gaps = tables.summary.some(({ width }) => width === null)
    ? ' There is no point where half of the intervals are open.'
    : '';
  const intervals = level === null ? 'intervals' : `${percent(level, 2)} intervals`;
  return [
    figureOf(
      plotted,
      'width',
      `Width of the ${intervals}`,
      `The median of upper less lower limit.${gaps}${pooled}`,
      'Width wanted: twice the ±',
    ),
    figureOf(plotted, 'bias', 'Bias of the estimates', 'The mean estimate less the truth.', 'No bias'),
    figureOf(plotted, 'coverage', `Coverage of the ${intervals}`, 'The share that hold the truth.', 'Stated level'),
  ];
}
