/** The length-weight relation, its outliers, and weight at age. */

import { dot, text } from '@observablehq/plot';
import type { ResultOf, Row } from 'annuli';
import { axis, capitalised, counted, estimate, level, listed, number, unit, warns } from '../../format.ts';
import { checkField } from '../../frame/fields.ts';
import type { Blocks, FigureBlock, LegendEntry, Terms, View } from '../../method.ts';
import { INK, MUTED, SURFACE, series } from '../../plots/colours.ts';
import { Groups, type Label } from '../../plots/groups.ts';
import { band, CONFIDENCE_OPACITY, curveLine, fishDots } from '../../plots/marks.ts';
import { exclusions } from '../../results/outliers.ts';
import { having, rowsWhere } from '../../rows.ts';
import { extent } from './axes.ts';
import { TERMS as CURVE_TERMS } from './terms.ts';
import { extremes, MOST_NAMED_GROUPS, who } from './words.ts';

type Result = ResultOf<'curve'>;

/** A panel names the line of one outlier for each so many pixels of its width; more would cover each other. */
const WIDTH_PER_LABEL = 180;

const TERMS: Terms = {
  // Not those of Schnute's curve, if that is the one fitted.
  a: CURVE_TERMS.a,
  b: CURVE_TERMS.b,
  weight: { label: 'Weight' },
  n: { label: 'Weighed' },
  sigma: { label: 'Sigma', help: 'The scatter of log weight at one length; 0.1 is about 10 %.' },
  observed: { label: 'Observed', help: 'The mean weight of the weighed fish of just that age.' },
  fitted: { label: 'Mean at that length' },
  residual: { label: 'Residual', help: 'The distance of log weight from the relation, in standard deviations.' },
};

const diamonds = (rows: Row[], x: string, y: string, stroke: string, fill = SURFACE) =>
  dot(rows, { x, y, symbol: 'diamond2', r: 4.5, fill, stroke, strokeWidth: 1.3 });

/** Each group's mean weight against `x`, with its band. */
const means = (rows: (Row & { group?: string })[], x: string, groups: Groups, labels: Label[]) =>
  labels.map((label) => {
    const [own, colour] = [groups.rowsOf(rows, [label]), groups.colourOf(label)];
    return [band(own, x, ['lower', 'upper'], colour, CONFIDENCE_OPACITY), curveLine(own, x, 'estimate', colour)];
  });

function legendOf(result: Result, groups: Groups, others: (colour: string) => (LegendEntry | false)[]): LegendEntry[] {
  const named = groups.legend('line');
  const colour = named.length > 0 ? MUTED : series(0);
  return [
    ...(named.length > 0 ? named : [{ label: 'Mean weight', colour, mark: 'line' as const }]),
    { label: `${level(result)} confidence`, colour, mark: 'band', opacity: CONFIDENCE_OPACITY },
    ...others(colour).filter((entry) => entry !== false),
  ];
}

function relationFigure({ result, choices, choose }: View<'curve'>, groups: Groups): FigureBlock<'curve'> {
  const { weightAtLength = [], weighedFish = [], weightOutliers = [], lengthWeight } = result.tables;
  const inLogs = choices.logWeights === true;
  const scale = (role: string) => ({
    label: axis(result, role),
    inset: 8,
    ...(inLogs && { type: 'log' as const, tickFormat: ',~g' }),
  });
  const panel = (labels: Label[], width: number) => {
    const outliers = groups.rowsOf(weightOutliers, labels);
    const halo = { fill: INK, stroke: SURFACE, strokeWidth: 3, fontSize: 11 };
    return {
      x: scale('length'),
      y: scale('weight'),
      marginLeft: 74,
      marginRight: 28,
      marks: [
        fishDots(groups.rowsOf(weighedFish, labels), { x: 'length', y: 'weight', fill: groups.colour }),
        means(weightAtLength, 'length', groups, labels),
        diamonds(outliers, 'length', 'weight', INK, 'none'),
        text(outliers.slice(0, Math.floor(width / WIDTH_PER_LABEL)), {
          x: 'length',
          y: 'weight',
          text: ({ line }) => String(line),
          dx: 8,
          textAnchor: 'start',
          ...halo,
        }),
      ],
    };
  };
  const weighed = rowsWhere(lengthWeight, 'name', 'b').reduce((sum, { n = 0 }) => sum + n, 0);
  const marked = ' Diamonds are unlikely weights. The worst have their line in the file beside them.';
  return {
    kind: 'figure',
    title: 'Weight at length',
    summary: `${counted(weighed, 'weighed fish', 'weighed fish')}, with the mean weight at each length.${weightOutliers.length > 0 ? marked : ''}`,
    rows: weightAtLength,
    source: 'weightAtLength',
    controls: checkField({
      id: 'log-weights',
      label: 'Logarithmic axes',
      value: inLogs,
      onChange: (on) => choose('logWeights', on),
    }),
    legend: legendOf(result, groups, (colour) => [
      { label: 'Fish', colour, mark: 'dot', opacity: 0.6 },
      weightOutliers.length > 0 && { label: 'Unlikely weight', colour: INK, mark: 'diamond' },
    ]),
    across: groups.areApart ? 3 : 1,
    panels: (width) => groups.panels((labels) => panel(labels, width)),
  };
}

function ageFigure(result: Result, groups: Groups): FigureBlock<'curve'> | false {
  const { weightAtAge = [] } = result.tables;
  const [rows, observed] = [having(weightAtAge, 'estimate'), having(weightAtAge, 'observed')];
  const panel = (labels: Label[]) => ({
    height: 300,
    marginLeft: 74,
    x: { label: axis(result, 'age'), inset: 8 },
    y: { label: axis(result, 'weight'), zero: true, nice: true },
    marks: [
      means(rows, 'age', groups, labels),
      labels.map((label) => diamonds(groups.rowsOf(observed, [label]), 'age', 'observed', groups.colourOf(label))),
    ],
  });
  const [youngest, oldest] = extent(rows.map(({ age }) => age));
  return (
    rows.length > 0 && {
      kind: 'figure',
      title: 'Weight at age',
      summary: `The mean weight from age ${number(youngest)} to ${number(oldest)}, from the growth curve and the length-weight relation together.${observed.length > 0 ? ' Diamonds are the means of the weighed fish, however few.' : ''}`,
      rows: weightAtAge,
      source: 'weightAtAge',
      terms: TERMS,
      legend: legendOf(result, groups, (colour) => [
        observed.length > 0 && { label: 'Observed mean', colour, mark: 'diamond' },
      ]),
      across: groups.areApart ? 3 : 1,
      panels: () => groups.panels(panel),
    }
  );
}

function weightFinding(result: Result): string {
  const { lengthWeight } = result.tables;
  const powers = rowsWhere(lengthWeight, 'name', 'b');
  const own = (name: string, group?: string) =>
    rowsWhere(lengthWeight, 'name', name).find((row) => row.group === group);
  const isUnseen = warns(result, 'no-asymptote') || warns(result, 'asymptote-extrapolated');
  const phrases = extremes(powers).map((b) => {
    const [a, asymptote] = [own('a', b.group), own('Winf', b.group)];
    const limit =
      isUnseen || asymptote?.estimate == null ? '' : `, and level off at ${estimate(result, asymptote, 'weight')}`;
    return `${who(result, b)} weigh ${number(a?.estimate, a?.se)} × length to the power ${number(b.estimate, b.se)}${limit}`;
  });
  const among = powers.length > MOST_NAMED_GROUPS ? `at the extremes of b among ${powers.length} groups, ` : '';
  return `${capitalised(among + phrases.join('; '))}.`;
}

export function weightBlocks(view: View<'curve'>): Blocks<'curve'> {
  const { result, form } = view;
  const { lengthWeight = [], weightAtAge, weightOutliers } = result.tables;
  const groups = new Groups(result);
  const units = ['weight', 'length'].map((role) => `${role} in ${unit(result, role) || 'the unit of the file'}`);
  return [
    { kind: 'heading', text: 'How much do they weigh?' },
    { kind: 'sentence', text: weightFinding(result) },
    relationFigure(view, groups),
    {
      kind: 'table',
      title: 'Length-weight relation',
      note: `${level(result)} intervals, with ${listed(units)}. To compute weights, take a and b from the CSV, which has all their digits.`,
      rows: ['a', 'b', 'Winf'].flatMap((name) => rowsWhere(lengthWeight, 'name', name)),
      source: 'lengthWeight',
      terms: TERMS,
    },
    weightOutliers && {
      kind: 'table',
      title: 'Unlikely weights',
      note: 'Check each against your records. Excluding a line takes its fish out of the growth curve too; to keep it there, empty the weight in your file.',
      rows: weightOutliers,
      source: 'weightOutliers',
      terms: TERMS,
      actions: exclusions(form, weightOutliers),
    },
    ageFigure(result, groups),
    weightAtAge && {
      kind: 'table',
      title: axis(result, 'weight', 'Mean weight at age'),
      note: `${level(result)} intervals. The mean is over all lengths of an age, so it is a little above the weight at the mean length.`,
      rows: weightAtAge,
      source: 'weightAtAge',
      terms: TERMS,
    },
  ];
}
