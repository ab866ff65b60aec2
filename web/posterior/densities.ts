/** A panel a parameter, with its posterior and, where asked for, its prior. */

import { areaY, line, type Markish, ruleX } from '@observablehq/plot';
import type { RowOf } from 'annuli';
import type { FigureBlock, LegendEntry, View } from '../method.ts';
import { MUTED, series } from '../plots/colours.ts';
import { TRUTH_STYLE, truthLegend } from '../plots/marks.ts';
import type { Bayesian } from './sampler.ts';

/** `model` is there where the result has several posteriors, and `at` where a parameter belongs to a time of year. */
type Density = RowOf<Bayesian, 'densities'> & { model?: string; at?: number };

export interface Densities<R> {
  title: string;
  summary: string;
  /** Of the table `densities`. Rows of several models are overlaid. */
  rows: R[];
  /** The field that tells the overlaid posteriors apart, if it is not `model`. */
  z?: keyof R & string;
  withPrior?: boolean;
  colour?: (row: R) => string;
  legend?: LegendEntry[];
  /** The axis label of a row's parameter. */
  label?: (row: R) => string;
}

/** A parameter's column among the draws. */
export const columnOf = (row: { name: string; column?: string }): string => row.column ?? row.name;

export function densityFigure<R extends Density>(view: View<Bayesian>, options: Densities<R>): FigureBlock<Bayesian> {
  const { title, summary, rows, z = 'model', withPrior, colour = () => series(0), label = columnOf } = options;
  const panel = (own: R[]) => {
    const priors = own.filter((row) => withPrior && row.model === own[0].model && row.prior !== undefined);
    const truths = view.truth?.truth.filter((row) => row.name === own[0].name && row.at === own[0].at) ?? [];
    const peak = own.reduce((most, row) => Math.max(most, row.posterior), 0);
    const posterior = { x: 'value', y: 'posterior', z };
    const marks: Markish[] = [
      areaY(own, { x: 'value', y1: 0, y2: 'posterior', z, fill: colour, fillOpacity: 0.18 }),
      line(own, { ...posterior, stroke: colour, strokeWidth: 1.6 }),
      line(priors, { x: 'value', y: 'prior', stroke: MUTED, strokeWidth: 1.6, clip: true }),
      ruleX(truths, { x: 'value', ...TRUTH_STYLE }),
    ];
    return {
      height: 190,
      marginLeft: 20,
      marginRight: 20,
      x: { label: label(own[0]) },
      y: { axis: null, grid: false, domain: [0, 1.1 * peak] },
      marks,
    };
  };
  const columns = [...new Set(rows.map(columnOf))];
  return {
    kind: 'figure',
    title,
    summary,
    rows,
    source: 'densities',
    across: columns.length === 4 ? 2 : Math.min(columns.length, 3),
    legend: [
      ...(options.legend ?? [{ label: 'Posterior', colour: series(0), mark: 'line' }]),
      ...(withPrior ? [{ label: 'Prior', colour: MUTED, mark: 'line' as const }] : []),
      ...truthLegend(view),
    ],
    panels: () => columns.map((column) => panel(rows.filter((row) => columnOf(row) === column))),
  };
}
