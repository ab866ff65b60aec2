import { dot, line, ruleX, ruleY } from '@observablehq/plot';
import type { ResultOf } from 'annuli';
import { axis, counted, level, number } from '../../format.ts';
import { selectField } from '../../frame/fields.ts';
import type { Blocks, FigureBlock, View } from '../../method.ts';
import { INK, MUTED, series } from '../../plots/colours.ts';
import { type Grouped, Groups } from '../../plots/groups.ts';
import { equalityLine, innerRange, zeroLine } from '../../plots/marks.ts';
import { outlierBlocks } from '../../results/outliers.ts';
import { distinct } from '../../rows.ts';
import { extent } from './growth-figure.ts';
import { curveParameters } from './parameters.ts';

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

/** With many groups, the profiles and the cloud show one at a time. */
function oneGroup({ choices, choose }: View<'curve'>, groups: Groups, id: string) {
  if (!groups.areApart) return { labels: groups.labels };
  const all = groups.labels.filter((label) => label !== undefined);
  const value = all.find((label) => label === choices.group) ?? all[0];
  return {
    labels: [value],
    controls: selectField({
      id,
      label: 'Group shown',
      value,
      choices: all,
      onChange: (label) => choose('group', label),
    }),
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

function cloudFigure(view: View<'curve'>, groups: Groups): FigureBlock<'curve'> {
  const { bootstrap = [] } = view.result.tables;
  const { labels, controls } = oneGroup(view, groups, 'cloud-group');
  const rows = groups.rowsOf(bootstrap, labels);
  const names = distinct(
    curveParameters(view.result).filter((row) => !row.fixed),
    'name',
  );
  const pairs = names.flatMap((first, index) => names.slice(index + 1).map((second) => [first, second]));
  const scale = (name: string) => ({ label: name, nice: true, domain: innerRange(rows.map((row) => row[name])) });
  const panel = ([x, y]: string[]) => ({
    height: 230,
    x: scale(x),
    y: y ? scale(y) : { axis: null },
    marks: [
      y
        ? dot(rows, { x, y, r: 1.6, fill: groups.colour, fillOpacity: 0.35, clip: true })
        : ruleX(rows, { x, stroke: groups.colour, strokeOpacity: 0.1, clip: true }),
    ],
  });
  return {
    kind: 'figure',
    title: 'Bootstrap cloud',
    summary: `The estimates of ${counted(distinct(rows, 'replicate').length, 'replicate')}, but for the outer 1 % at each end. A narrow, slanting cloud means that two parameters trade off against each other.`,
    rows: bootstrap,
    source: 'bootstrap',
    controls,
    legend: groups.legend('dot'),
    across: 3,
    panels: () => (pairs.length > 0 ? pairs : names.map((name) => [name])).map(panel),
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
    result.tables.bootstrap && cloudFigure(view, groups),
  ];
}
