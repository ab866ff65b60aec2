/** The regression of the yearly asymptotes on a covariate: its figure and tables. */

import { areaY, dot, line, type PlotOptions, ruleX } from '@observablehq/plot';
import type { ResultOf, RowOf } from 'annuli';
import { level } from '../../format.ts';
import type { Blocks, FigureBlock, LegendEntry, View } from '../../method.ts';
import { SURFACE, series } from '../../plots/colours.ts';
import { wholeTicks } from '../../plots/ticks.ts';
import { numbersIn, rowsWhere } from '../../rows.ts';
import { asymptoteAxis } from './asymptote-figures.ts';
import { isTrend, pairing } from './covariate-words.ts';

const [YEARLY, FITTED] = [series(0), series(2)];
const BAND_OPACITY = 0.18;

type Point = RowOf<'cohort', 'covariateYears'>;

const isCommon = ({ year, endYear }: Point): boolean => endYear > year + 1;

function covariateFigure(result: ResultOf<'cohort'>): FigureBlock<'cohort'> {
  const { covariateFit = [], covariateYears = [], covariateLine = [] } = result.tables;
  const { covariate } = result.spec.columns;
  const values = numbersIn(covariateYears.map((row) => row.covariate));
  const domain = [Math.min(...values), Math.max(...values)];
  const common: LegendEntry[] = covariateYears.some(isCommon)
    ? [{ label: 'Common to several years', colour: YEARLY, mark: 'diamond' }]
    : [];
  const panel = (name: string | undefined, width: number): PlotOptions => {
    const [points, fitted] = [rowsWhere(covariateYears, 'class', name), rowsWhere(covariateLine, 'class', name)];
    const at = { x: 'covariate', y: 'asymptote', clip: true };
    const limits = { x: 'covariate', y1: 'lower', y2: 'upper', clip: true };
    return {
      title: name,
      height: name ? 280 : Math.min(Math.max(0.5 * width, 280), 400),
      x: { label: covariate, domain, inset: 12, ...(isTrend(result) && wholeTicks(domain[0], domain[1], width)) },
      y: asymptoteAxis(result, [...covariateYears, ...covariateLine], ['asymptote', 'lower', 'upper']),
      marks: [
        areaY(fitted, { ...limits, fill: FITTED, fillOpacity: BAND_OPACITY }),
        line(fitted, { ...at, stroke: FITTED, strokeWidth: 2 }),
        ruleX(points, { ...limits, stroke: YEARLY, strokeWidth: 1.2 }),
        dot(
          points.filter((point) => !isCommon(point)),
          { ...at, r: 3.2, fill: YEARLY },
        ),
        dot(points.filter(isCommon), { ...at, r: 3.6, symbol: 'diamond2', fill: SURFACE, stroke: YEARLY }),
      ],
    };
  };
  const reading = isTrend(result)
    ? 'A trend says when growth changed, not why.'
    : `It is paired with ${pairing(result)}.`;
  return {
    kind: 'figure',
    title: `${result.spec.maxLength ? 'Growth limitation' : 'Asymptote'} against ${covariate}`,
    summary: `Each dot is the growth from one survey to the next. ${reading} Bars and band are ${level(result)} intervals. The band counts years as the replicates, not fish.`,
    rows: covariateYears,
    source: 'covariateYears',
    across: covariateFit.length === 4 ? 2 : Math.min(covariateFit.length, 3),
    legend: [
      { label: 'One year', colour: YEARLY, mark: 'dot' },
      ...common,
      { label: 'Regression', colour: FITTED, mark: 'line' },
      { label: `Its ${level(result)} interval`, colour: FITTED, mark: 'band', opacity: BAND_OPACITY + 0.04 },
    ],
    panels: (width) => covariateFit.map((row) => panel(row.class, width)),
  };
}

export function covariateBlocks({ result }: View<'cohort'>): Blocks<'cohort'> {
  const { covariateEffect, covariateFit } = result.tables;
  if (!covariateEffect || !covariateFit) return [];
  return [
    {
      kind: 'heading',
      text: isTrend(result) ? 'Is there a trend?' : `Does ${result.spec.columns.covariate} explain the years?`,
    },
    covariateFigure(result),
    {
      kind: 'table',
      title: 'Effect of the covariate',
      note: `${level(result)} intervals.`,
      rows: covariateEffect,
      source: 'covariateEffect',
    },
    { kind: 'table', title: 'Variation between years', rows: covariateFit, source: 'covariateFit' },
  ];
}
