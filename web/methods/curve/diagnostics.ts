import { dot, line, ruleY } from '@observablehq/plot';
import type { ResultOf } from 'annuli';
import { axis, level, number } from '../../format.ts';
import type { Blocks, FigureBlock, View } from '../../method.ts';
import { INK, MUTED, series } from '../../plots/colours.ts';
import { type Grouped, Groups } from '../../plots/groups.ts';
import { equalityLine, zeroLine } from '../../plots/marks.ts';
import { outlierBlocks } from '../../results/outliers.ts';
import { distinct } from '../../rows.ts';
import { extent } from './axes.ts';
import { oneGroup } from './one-group.ts';
import { partsOf } from './parts.ts';

const RESIDUAL_AXIS = { label: 'Residual (standard deviations)', nice: true };

function residualFigure(result: ResultOf<'curve'>, groups: Groups): FigureBlock<'curve'> {
  const { fish, quantiles } = result.tables;
  const [least, most] = extent(quantiles.map((row) => row.residual));
  return {
    kind: 'figure',
    half: true,
    title: 'Residuals against age',
    summary: `Residuals run from ${number(least)} to ${number(most)}. They should form an even band about 0: a bend suggests another curve, and a funnel lognormal or CV errors.`,
    rows: fish,
    source: 'fish',
    legend: groups.legend('dot'),
    panels: () => [
      {
        x: { label: axis(result, 'age'), inset: 8 },
        y: RESIDUAL_AXIS,
        marks: [zeroLine(), groups.dots(fish, groups.labels, 'residual')],
      },
    ],
  };
}

function quantileFigure({ tables: { quantiles } }: ResultOf<'curve'>): FigureBlock<'curve'> {
  const ends = extent(quantiles.map((row) => row.expected));
  const marks = [
    equalityLine(ends),
    dot(quantiles, { x: 'expected', y: 'residual', r: 2.2, fill: series(0), fillOpacity: 0.6 }),
  ];
  return {
    kind: 'figure',
    half: true,
    title: 'Normal quantile plot',
    summary: `Normal scatter would follow the line, out to ±${number(ends[1])}. Ends that bend away mean more, or fewer, extreme fish than the prediction band assumes.`,
    rows: quantiles,
    source: 'quantiles',
    panels: () => [{ x: { label: 'Normal quantile', inset: 8 }, y: RESIDUAL_AXIS, marks }],
  };
}

function profileFigure(view: View<'curve'>, groups: Groups): FigureBlock<'curve'> {
  const { result } = view;
  const { labels, controls } = oneGroup(view, groups, 'profile-group');
  const { profiles = [] } = result.tables;
  const rows = groups.rowsOf(profiles, labels);
  const { critical } = result.statistics;
  const stroke = (row: Grouped): string => (row.group === undefined && labels.length > 1 ? INK : groups.colour(row));
  const names = distinct(rows, 'name');
  const panel = (name: string) => ({
    height: 200,
    x: { label: name, inset: 4 },
    y: { label: 'Profile statistic', domain: [0, 1.4 * critical] },
    marks: [
      ruleY([critical], { stroke: MUTED, strokeDasharray: '5 3' }),
      line(
        rows.filter((row) => row.name === name),
        { x: 'value', y: 'statistic', z: (row: Grouped) => row.group ?? '', stroke, strokeWidth: 1.8, clip: true },
      ),
    ],
  });
  return {
    kind: 'figure',
    title: 'Profiles',
    summary: `How much worse the fit gets as each parameter is moved from its estimate. The ${level(result)} limits are where the statistic reaches ${number(critical)}. A straight V means a symmetric interval; a side that never gets there has no limit.`,
    rows: profiles,
    source: 'profiles',
    controls,
    legend: [...groups.legend('line'), { label: `${level(result)} limit`, colour: MUTED, mark: 'dashed' }],
    across: names.length === 4 ? 2 : 3,
    panels: () => names.map(panel),
  };
}

export function diagnosticBlocks(view: View<'curve'>): Blocks<'curve'> {
  const { result } = view;
  const groups = new Groups(result);
  return [
    { kind: 'heading', text: 'Checks of the fit' },
    residualFigure(result, groups),
    quantileFigure(result),
    ...outlierBlocks(view),
    result.tables.profiles && profileFigure(view, groups),
    partsOf(result).cloud?.cloudFigure(view, groups),
  ];
}
