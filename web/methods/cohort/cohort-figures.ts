/** The cohorts' curves (Figure 2 of Croll & van Kooten 2022), and the residuals of their cells. */

import { areaY, dot, line, type PlotOptions, rect } from '@observablehq/plot';
import type { ResultOf, RowOf } from 'annuli';
import { axis, capitalised, counted, number } from '../../format.ts';
import { selectField } from '../../frame/fields.ts';
import type { FigureBlock, LegendEntry, View } from '../../method.ts';
import { DIVERGING, INK, MUTED, rampScale, SEQUENTIAL, SURFACE, series } from '../../plots/colours.ts';
import { fishDots, PREDICTION_OPACITY } from '../../plots/marks.ts';
import { wholeTicks } from '../../plots/ticks.ts';
import { having, numbersIn, rowsWhere } from '../../rows.ts';
import { requestedModel } from './years.ts';

const WIDEST_RESIDUAL = 4;

type Cell = RowOf<'cohort', 'cells'>;

const span = (cells: Cell[], key: 'year' | 'age'): [number, number] => [cells[0][key], cells[cells.length - 1][key]];

function ageAxis(result: ResultOf<'cohort'>, width: number) {
  const ages = span(result.tables.cells, 'age');
  return { label: axis(result, 'age'), domain: ages, inset: 10, ...wholeTicks(...ages, width, 30) };
}

/** The requested model, and then the constant one if that is another. */
function modelsOf(result: ResultOf<'cohort'>): { name: string; cells: Cell[]; colour: string }[] {
  const { cells, constantCells } = result.tables;
  const requested = { name: capitalised(requestedModel(result)), cells, colour: series(constantCells ? 0 : 1) };
  return constantCells ? [requested, { name: 'Constant', cells: constantCells, colour: series(1) }] : [requested];
}

/** The number of fish in each cohort that has any, oldest first. */
function cohortSizes(cells: Cell[]): [number, number][] {
  const sizes = new Map<number, number>();
  for (const { cohort, n } of cells) sizes.set(cohort, (sizes.get(cohort) ?? 0) + n);
  return [...sizes].filter(([, fish]) => fish > 0).sort(([a], [b]) => a - b);
}

export function curvesFigure({ result }: View<'cohort'>): FigureBlock<'cohort'> {
  const models = modelsOf(result);
  const sizes = cohortSizes(result.tables.cells);
  const [first, last] = [sizes[0][0], sizes[sizes.length - 1][0]];
  const means = numbersIn(models.flatMap(({ cells }) => cells.map((cell) => cell.mean)));
  const domain = [Math.min(...means), Math.max(...means)];
  return {
    kind: 'figure',
    title: 'Each cohort’s growth',
    summary: `The fitted mean length of the ${counted(sizes.length, 'cohort')} born from ${first} to ${last}. Under a constant asymptote they draw together; under a yearly one, each carries the years that it lived through.`,
    rows: result.tables.cells,
    source: 'cells',
    across: models.length,
    ramp: { label: 'Born', from: String(first), to: String(last), colours: SEQUENTIAL },
    panels: (width) =>
      models.map(({ name, cells }) => ({
        title: models.length > 1 ? name : undefined,
        height: 320,
        x: ageAxis(result, width),
        y: { label: axis(result, 'length', 'Mean length'), domain, nice: true },
        color: rampScale(SEQUENTIAL, first, last),
        marks: [
          line(cells, {
            x: 'age',
            y: (cell) => cell.mean ?? Number.NaN,
            z: 'cohort',
            stroke: 'cohort',
            strokeWidth: 1.3,
          }),
        ],
      })),
  };
}

export function oneCohortFigure({ result, choices, choose }: View<'cohort'>): FigureBlock<'cohort'> {
  const sizes = cohortSizes(result.tables.cells);
  const largest = sizes.filter(([, fish]) => fish === Math.max(...sizes.map(([, each]) => each)));
  const [born, fish] = sizes.find(([year]) => year === choices.cohort) ?? largest[Math.floor(largest.length / 2)];
  const models = modelsOf(result).map((model) => ({ ...model, cells: rowsWhere(model.cells, 'cohort', born) }));
  const [own, constant] = models;
  const sampled = own.cells.filter(({ basis }) => basis === 'sampled');
  const legend: LegendEntry[] = [
    ...models.map(({ name, colour }): LegendEntry => ({ label: `${name}, ± 2 SD`, colour, mark: 'line' })),
    { label: 'Fish', colour: MUTED, mark: 'dot', opacity: 0.6 },
    { label: 'Their mean', colour: INK, mark: 'dot' },
  ];
  const panel = (width: number): PlotOptions => ({
    height: 340,
    x: ageAxis(result, width),
    y: { label: axis(result, 'length'), nice: true },
    marks: [
      areaY(own.cells, {
        x: 'age',
        y1: 'spreadLower',
        y2: 'spreadUpper',
        fill: own.colour,
        fillOpacity: PREDICTION_OPACITY,
      }),
      constant &&
        ['spreadLower', 'spreadUpper'].map((y) =>
          line(constant.cells, { x: 'age', y, stroke: constant.colour, strokeWidth: 1, strokeDasharray: '5 3' }),
        ),
      fishDots(rowsWhere(result.tables.fish, 'cohort', born), { fill: MUTED }),
      models.map(({ cells, colour }) => line(cells, { x: 'age', y: 'mean', stroke: colour, strokeWidth: 2 })).reverse(),
      dot(sampled, { x: 'age', y: 'observedMean', r: 3.5, fill: INK, stroke: SURFACE }),
    ],
  });
  return {
    kind: 'figure',
    title: 'One cohort with its fish',
    summary: `The ${counted(fish, 'fish', 'fish')} of the cohort of ${born}, caught in ${counted(sampled.length, 'survey')}. Fish of about one length share a dot, which is larger for more of them.`,
    rows: own.cells,
    source: 'cells',
    legend,
    controls: selectField({
      id: 'cohort-shown',
      label: 'Cohort born in',
      value: String(born),
      choices: sizes.map(([year]) => String(year)),
      onChange: (year) => choose('cohort', Number(year)),
    }),
    panels: (width) => [panel(width)],
  };
}

export function residualFigure({ result }: View<'cohort'>): FigureBlock<'cohort'> {
  const { cells } = result.tables;
  const rows = having(cells, 'residual');
  const [years, ages] = [span(cells, 'year'), span(cells, 'age')];
  const far = rows.filter(({ residual }) => Math.abs(residual) > 2);
  const worst = rows.reduce((a, b) => (Math.abs(b.residual) > Math.abs(a.residual) ? b : a));
  const height = Math.min(90 + 24 * (ages[1] - ages[0] + 1), 480);
  const square = {
    x1: (row: Cell) => row.year - 0.5,
    x2: (row: Cell) => row.year + 0.5,
    y1: (row: Cell) => row.age - 0.5,
    y2: (row: Cell) => row.age + 0.5,
  };
  return {
    kind: 'figure',
    title: 'Residuals by year and age',
    summary: `Observed less fitted mean length, in standard errors. ${far.length} of ${counted(rows.length, 'cell')} are beyond ±2, where chance gives up to 1 in 20; the furthest is age ${worst.age} in ${worst.year}, at ${number(worst.residual)}. A diagonal streak is a cohort, a column a survey, and a row an age that the curve misses. Blank cells have no fish.`,
    rows,
    source: 'cells',
    ramp: {
      label: 'Residual',
      from: `−${WIDEST_RESIDUAL} (shorter)`,
      to: `+${WIDEST_RESIDUAL}`,
      colours: DIVERGING,
    },
    panels: (width) => [
      {
        height,
        x: { label: 'Year', ...wholeTicks(...years, width), domain: [years[0] - 0.5, years[1] + 0.5] },
        y: {
          label: axis(result, 'age'),
          grid: false,
          ...wholeTicks(...ages, height + 20, 18),
          domain: [ages[0] - 0.5, ages[1] + 0.5],
        },
        color: rampScale(DIVERGING, -WIDEST_RESIDUAL, WIDEST_RESIDUAL),
        marks: [rect(rows, { ...square, fill: 'residual', inset: 0.5 })],
      },
    ],
  };
}
