/** The asymptote over the years: Figures 1, 3 and 4 of Croll & van Kooten (2022). */

import { dot, line, type Markish, type PlotOptions, rect, ruleX, ruleY } from '@observablehq/plot';
import type { ResultOf, Row, RowOf } from 'annuli';
import { axis, counted, level, listed, number, withUnit } from '../../format.ts';
import type { FigureBlock, LegendEntry, View } from '../../method.ts';
import { INK, MUTED, rampScale, SEQUENTIAL, SURFACE, series } from '../../plots/colours.ts';
import { PREDICTION_OPACITY, TRUTH_STYLE, truthLegend } from '../../plots/marks.ts';
import { distinct, having, numbersIn, rowsWhere } from '../../rows.ts';
import { pooledModel, requestedModel, stepAxis } from './years.ts';

const [YEARLY, CONSTANT] = [series(0), series(1)];
const LIMITS = ['asymptote', 'lower', 'upper', 'spreadLower', 'spreadUpper'];

type Asymptote = RowOf<'cohort', 'asymptotes'>;

const known = <R extends { asymptote: number | null }>(rows: R[]): R[] => having(rows, 'asymptote');

/** Holds the usual estimates with their bands. A wild year is clipped, and does not flatten the rest. */
function domainOf(rows: Row[], keys: string[]): [number, number] {
  const values = numbersIn(rows.flatMap((row) => keys.map((key) => row[key]))).sort((a, b) => a - b);
  const [low, high] = [0.1, 0.9].map((share) => values[Math.floor(share * values.length)] ?? 0);
  const reach = 2 * (high - low) || 0.1 * high || 1;
  const [least, most] = [Math.max(values[0] ?? 0, low - reach), Math.min(values.at(-1) ?? 1, high + reach)];
  const margin = 0.05 * (most - least) || reach;
  return [least - margin, most + margin];
}

/** The limitation is the asymptote on another scale, so only the axis changes. */
export function asymptoteAxis(result: ResultOf<'cohort'>, rows: Row[], keys: string[]): PlotOptions['y'] {
  const divisor = result.spec.maxLength ?? 1;
  return {
    label: result.spec.maxLength ? 'Limitation' : axis(result, 'length', 'Asymptote'),
    domain: domainOf(rows, keys).map((end) => end / divisor),
    transform: (length) => (length === null ? Number.NaN : length / divisor),
  };
}

const frame = (result: ResultOf<'cohort'>, width: number, rows: Row[], keys = LIMITS): PlotOptions => ({
  x: stepAxis(result, width),
  y: asymptoteAxis(result, rows, keys),
});

/** A block a year wide for each row, so that a lone year shows too. */
const blocks = (rows: Asymptote[], [y1, y2]: (keyof Asymptote)[], fill: string, fillOpacity: number): Markish =>
  rect(
    rows.filter((row) => row[y1] !== null),
    { x1: (row) => row.year - 0.5, x2: (row) => row.year + 0.5, y1, y2, fill, fillOpacity, clip: true },
  );

function yearlyMarks(rows: Asymptote[], colour: string): Markish[] {
  const fill = (row: Asymptote): string => (row.status === 'common' ? SURFACE : colour);
  return [
    ruleX(known(rows), { x: 'year', y1: 'lower', y2: 'upper', stroke: colour, strokeWidth: 1.5, clip: true }),
    line(rows, { x: 'year', y: 'asymptote', stroke: colour, strokeWidth: 2, clip: true }),
    dot(known(rows), { x: 'year', y: 'asymptote', r: 3, fill, stroke: colour, clip: true }),
  ];
}

const constantMarks = (rows: Asymptote[], colour: string): Markish[] => [
  blocks(rows, ['lower', 'upper'], colour, 0.18),
  ruleY(known(rows).slice(0, 1), { y: 'asymptote', stroke: colour, strokeWidth: 2, clip: true }),
];

const spreadMarks = (rows: Asymptote[], colour: string): Markish =>
  blocks(rows, ['spreadLower', 'spreadUpper'], colour, PREDICTION_OPACITY);

const spreadLegend = (colour: string): LegendEntry => ({
  label: 'Spread between fish (± 2 SD)',
  colour,
  mark: 'band',
  opacity: PREDICTION_OPACITY + 0.04,
});

function gapNote(rows: Asymptote[]): string {
  const impossible = rowsWhere(rows, 'status', 'impossible').map(({ year }) => String(year));
  return [
    rows.some(({ status }) => status === 'common')
      ? ' Open dots share one value, for want of a sample between them.'
      : '',
    impossible.length > 0 ? ` Not drawn, for the fit is below 0: ${listed([...new Set(impossible)])}.` : '',
  ].join('');
}

export function asymptoteFigure(view: View<'cohort'>): FigureBlock<'cohort'> {
  const { result, truth } = view;
  const rows = result.tables.asymptotes.filter((row) => row.class === undefined);
  const [constant, yearly] = ['constant', 'yearly'].map((model) => rowsWhere(rows, 'model', model));
  const trueRows = rowsWhere(truth?.truth, 'name', 'asymptote');
  const isYearly = yearly.length > 0;
  const marks = () => [
    spreadMarks(isYearly ? yearly : constant, isYearly ? YEARLY : CONSTANT),
    isYearly
      ? ruleY([constant[0].spreadLower, constant[0].spreadUpper], {
          stroke: CONSTANT,
          strokeDasharray: '5 3',
          clip: true,
        })
      : null,
    constantMarks(constant, CONSTANT),
    yearlyMarks(yearly, YEARLY),
    line(trueRows, { x: 'year', y: 'value', clip: true, ...TRUTH_STYLE }),
  ];
  const legend: (LegendEntry | false)[] = [
    isYearly && { label: 'Yearly', colour: YEARLY, mark: 'line' },
    spreadLegend(isYearly ? YEARLY : CONSTANT),
    { label: 'Constant', colour: CONSTANT, mark: 'line' },
    isYearly && { label: 'Its spread', colour: CONSTANT, mark: 'dashed' },
    ...truthLegend(view),
  ];
  return {
    kind: 'figure',
    title: result.spec.maxLength ? 'Growth limitation by year' : 'Asymptote by year',
    summary: `The length that fish grew toward from each survey to the next${result.spec.classes ? ', without classes' : ''}; held constant, it is ${withUnit(result, 'length', constant[0].asymptote)}${result.spec.maxLength ? `, a limitation of ${number(constant[0].limitation)}` : ''}. ${isYearly ? `Bars and the band around the constant are ${level(result)} intervals.` : `The stronger band is its ${level(result)} interval.`} The faint band is the range that single fish would reach.${gapNote(yearly)}`,
    rows,
    source: 'asymptotes',
    legend: legend.filter((entry) => entry !== false),
    panels: (width) => [{ ...frame(result, width, rows), marks: marks() }],
  };
}

export function classFigure({ result }: View<'cohort'>): FigureBlock<'cohort'> {
  const rows = rowsWhere(result.tables.asymptotes, 'model', requestedModel(result));
  const pooled = rowsWhere(result.tables.asymptotes, 'model', pooledModel(result));
  const classes = distinct(rows, 'class');
  const classMarks = result.spec.asymptote === 'yearly' ? yearlyMarks : constantMarks;
  return {
    kind: 'figure',
    title: 'The classes side by side',
    summary: `The asymptote of each of the ${classes.length} classes with its ${level(result)} interval and spread, beside the fit without classes. Classes that rise and fall together share their conditions.${gapNote(rows)}`,
    rows,
    source: 'asymptotes',
    across: classes.length === 4 ? 2 : Math.min(classes.length, 3),
    legend: [
      { label: 'The class', colour: YEARLY, mark: 'line' },
      spreadLegend(YEARLY),
      { label: 'Without classes', colour: MUTED, mark: 'line' },
    ],
    panels: (width) =>
      classes.map((name) => ({
        ...frame(result, width, [...rows, ...pooled]),
        title: name,
        height: 280,
        marks: [
          spreadMarks(rowsWhere(rows, 'class', name), YEARLY),
          line(pooled, { x: 'year', y: 'asymptote', stroke: MUTED, strokeWidth: 1.2, clip: true }),
          classMarks(rowsWhere(rows, 'class', name), YEARLY),
        ],
      })),
  };
}

export function jackknifeFigure({ result }: View<'cohort'>): FigureBlock<'cohort'> {
  const { jackknife = [], jackknifeFits = [], asymptotes } = result.tables;
  const full = rowsWhere(asymptotes, 'model', requestedModel(result));
  const isYearly = result.spec.asymptote === 'yearly';
  const [from, to] = [jackknifeFits[0].omitted, jackknifeFits[jackknifeFits.length - 1].omitted];
  const classes = result.spec.classes ? distinct(full, 'class') : [undefined];
  const ks = numbersIn(jackknifeFits.map((row) => row.K));
  const panel = (name: string | undefined, width: number): PlotOptions => {
    const [refits, own] = [rowsWhere(jackknife, 'class', name), rowsWhere(full, 'class', name)];
    const atOmitted = known(refits.filter((row) => !isYearly || row.year === row.omitted));
    const shared = frame(result, width, [...refits, ...own], LIMITS.slice(0, 3));
    return {
      ...shared,
      ...(!isYearly && { x: { ...shared.x, label: 'Year left out', domain: [from - 0.5, to + 0.5] } }),
      title: name,
      color: rampScale(SEQUENTIAL, from, to),
      marks: [
        blocks(own, ['lower', 'upper'], MUTED, 0.2),
        isYearly
          ? line(refits, { x: 'year', y: 'asymptote', z: 'omitted', stroke: 'omitted', strokeWidth: 1.1, clip: true })
          : null,
        line(own, { x: 'year', y: 'asymptote', stroke: INK, strokeWidth: 1.8, clip: true }),
        dot(atOmitted, { x: 'omitted', y: 'asymptote', fill: 'omitted', r: 3.2, clip: true }),
      ],
    };
  };
  return {
    kind: 'figure',
    title: 'Jackknife',
    summary: `${counted(jackknifeFits.length, 'refit')}, each without the year of its dot. K runs from ${number(Math.min(...ks))} to ${number(Math.max(...ks))}.${isYearly ? ' Without a survey, the steps before and after it share one value; the other years should barely move.' : ''}`,
    rows: jackknife,
    source: 'jackknife',
    across: Math.min(classes.length, 2),
    legend: [
      { label: 'All years', colour: INK, mark: 'line' },
      { label: `${level(result)} interval`, colour: MUTED, mark: 'band', opacity: 0.25 },
    ],
    ramp: { label: 'Left out', from: String(from), to: String(to), colours: SEQUENTIAL },
    panels: (width) => classes.map((name) => panel(name, width)),
  };
}
