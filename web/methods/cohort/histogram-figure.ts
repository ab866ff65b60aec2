/** Lengths under the fitted normals (Figure A3 of Croll & van Kooten 2022), for one year or one age at a time. */

import { line, type PlotOptions, rect, ruleY, text } from '@observablehq/plot';
import type { ResultOf, RowOf } from 'annuli';
import { axis, capitalised, counted, number } from '../../format.ts';
import { selectField } from '../../frame/fields.ts';
import type { FigureBlock, View } from '../../method.ts';
import { MUTED, series } from '../../plots/colours.ts';
import { distinct, having, rowsWhere } from '../../rows.ts';

type Bar = RowOf<'cohort', 'histograms'>;
type Cell = RowOf<'cohort', 'cells'>;

/** A row or a column of the grid of years and ages. */
interface Slice {
  key: 'year' | 'age';
  value: number;
  name: string;
  cells: Cell[];
  fish: number;
}

const BAR_OPACITY = 0.45;
/** The share of its row's height that a histogram fills. */
const PEAK = 0.88;
/** Bars with less of their cell do not widen the axis, so that a mistyped length does not flatten the rest. */
const LEAST_SHARE = 0.005;
/** In pixels: the height that the rows share, and the least and most for one. */
const [USUAL_HEIGHT, LOWEST_ROW, TALLEST_ROW] = [520, 32, 70];

const shareOf = ({ observedShare, fittedShare }: Bar): number => Math.max(observedShare ?? 0, fittedShare ?? 0);

function slicesOf(result: ResultOf<'cohort'>, key: Slice['key']): Slice[] {
  const sampled = result.tables.cells.filter(({ n }) => n > 0);
  return distinct(sampled, key)
    .sort((a, b) => a - b)
    .map((value) => {
      const cells = rowsWhere(sampled, key, value);
      return {
        key,
        value,
        name: `${capitalised(key)} ${value}`,
        cells,
        fish: cells.reduce((sum, { n }) => sum + n, 0),
      };
    });
}

/** The histograms stand one under another on a shared axis of length. The row of index i has its base at y = i. */
function panel(result: ResultOf<'cohort'>, { key, cells }: Slice, bars: Bar[], domain: number[]): PlotOptions {
  const other = key === 'year' ? 'age' : 'year';
  const rows = new Map(
    cells.map((cell, base) => {
      const peak = Math.max(...rowsWhere(bars, other, cell[other]).map(shareOf));
      return [cell[other], { base, peak }];
    }),
  );
  const y = (bar: Bar, share: number | null): number => {
    const { base = 0, peak = 1 } = rows.get(bar[other]) ?? {};
    return base - (PEAK * (share ?? 0)) / peak;
  };
  const bases = [...cells.keys()];
  const rowHeight = Math.min(Math.max(USUAL_HEIGHT / cells.length, LOWEST_ROW), TALLEST_ROW);
  return {
    height: Math.round(68 + rowHeight * cells.length),
    marginTop: 24,
    marginRight: 44,
    marginLeft: other === 'year' ? 60 : 46,
    x: { label: axis(result, 'length'), domain, grid: true, tickSpacing: 55 },
    y: {
      label: other === 'year' ? 'Year' : axis(result, 'age'),
      domain: [cells.length - 1, -1],
      grid: false,
      ticks: bases,
      tickFormat: (base: number) => String(cells[base][other]),
    },
    marks: [
      ruleY(bases, { stroke: MUTED, strokeOpacity: 0.4 }),
      rect(bars, {
        x1: 'from',
        x2: 'to',
        y1: (bar: Bar) => y(bar, 0),
        y2: (bar: Bar) => y(bar, bar.observedShare),
        fill: MUTED,
        fillOpacity: BAR_OPACITY,
        insetRight: 0.5,
        clip: true,
      }),
      line(having(bars, 'fittedShare'), {
        x: ({ from, to }: Bar) => (from + to) / 2,
        y: (bar: Bar) => y(bar, bar.fittedShare),
        z: other,
        stroke: series(result.tables.constantCells ? 0 : 1),
        strokeWidth: 1.6,
        curve: 'catmull-rom',
        clip: true,
      }),
      text(['Fish', ...cells.map(({ n }) => number(n))], {
        y: (_, index) => index - 1,
        frameAnchor: 'right',
        textAnchor: 'end',
        dx: 42,
        dy: -6,
        fill: MUTED,
      }),
    ],
  };
}

export function histogramFigure({ result, choices, choose }: View<'cohort'>): FigureBlock<'cohort'> {
  const years = slicesOf(result, 'year');
  const slices = [...years, ...slicesOf(result, 'age')];
  const slice =
    slices.find(({ name }) => name === choices.histograms) ?? years.reduce((a, b) => (b.fish > a.fish ? b : a));
  const bars = rowsWhere(result.tables.histograms, slice.key, slice.value);
  const notable = bars.filter((bar) => shareOf(bar) >= LEAST_SHARE);
  const domain = [Math.min(...notable.map(({ from }) => from)), Math.max(...notable.map(({ to }) => to))];
  const { subsample, columns } = result.spec;
  const sentences = [
    `The ${counted(slice.fish, 'fish', 'fish')} of ${slice.key === 'year' ? `${slice.value}, by age` : `age ${slice.value}, by year`}${subsample || columns.samplingWeight ? ', weighted as in the fit' : ''}.`,
    'Each row is scaled to its own peak. Bars that lean to one side, have two humps or stop short suggest selective gear, mixed stocks or misread ages.',
    bars.some(({ from, to, observedShare }) => observedShare && (to <= domain[0] || from >= domain[1])) &&
      'A few fish lie beyond the axis.',
    bars.some(({ fittedShare }) => fittedShare === null) && 'A row without a curve has too few fish for one.',
  ];
  return {
    kind: 'figure',
    title: 'Lengths under the fitted normals',
    summary: sentences.filter(Boolean).join(' '),
    rows: bars,
    source: 'histograms',
    legend: [
      { label: 'Share of the fish', colour: MUTED, mark: 'band', opacity: BAR_OPACITY },
      { label: 'Fitted normal', colour: series(result.tables.constantCells ? 0 : 1), mark: 'line' },
    ],
    controls: selectField({
      id: 'histograms-shown',
      label: 'Year or age shown',
      value: slice.name,
      choices: slices.map(({ name }) => name),
      onChange: (name) => choose('histograms', name),
    }),
    panels: () => [panel(result, slice, bars, domain)],
  };
}
