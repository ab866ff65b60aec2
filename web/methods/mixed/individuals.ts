/** How the fish differ, and whether the differences last. */
import { dot, line, rectY } from '@observablehq/plot';
import type { ResultOf, RowOf } from 'annuli';
import { axis, counted, number, percent, withUnit } from '../../format.ts';
import type { Blocks, FigureBlock, View } from '../../method.ts';
import { excludedTable, exclusions } from '../../results/outliers.ts';
import { pathFigure } from './across-models.ts';
import { groupsOf, rangeOf, rowsOf, thinned } from './groups.ts';
import { tagActions, tagFigure } from './tag.ts';

const MOST_DOTS = 2500;

function asymptoteFigure(result: ResultOf<'mixed'>): FigureBlock<'mixed'> {
  const { asymptotes } = result.tables;
  const groups = groupsOf(result);
  const bars = rectY(asymptotes, { x1: 'from', x2: 'to', y: 'fish', fill: groups.colour, insetLeft: 0.5 });
  const [least, most] = [Math.min(...asymptotes.map(({ from }) => from)), Math.max(...asymptotes.map(({ to }) => to))];
  return {
    kind: 'figure',
    half: true,
    title: 'Linf of single fish',
    summary: `Fitted values lie between ${number(least)} and ${withUnit(result, 'length', most)}${groups.labels.length > 1 ? '; groups are stacked' : ''}. Fish with few lengths are pulled towards their group, so the true spread is wider: see the SD of log Linf.`,
    rows: asymptotes,
    source: 'asymptotes',
    legend: groups.legend('band'),
    panels: () => [{ x: { label: axis(result, 'length', 'Linf'), inset: 6 }, y: { label: 'Fish' }, marks: [bars] }],
  };
}

function scatterFigure(result: ResultOf<'mixed'>): FigureBlock<'mixed'> {
  const { fish, estimates } = result.tables;
  const groups = groupsOf(result);
  const rows = thinned(fish, MOST_DOTS);
  const estimated = estimates.find(({ name }) => name === 'corLinfK')?.estimate;
  const reading =
    typeof estimated === 'number'
      ? `The model estimates their correlation within a group at ${number(estimated)}.`
      : 'A slope within a group mostly shows how fitted values are pulled together. For the real correlation, have the model estimate it.';
  const marks = [
    dot(rows, { x: 'K', y: 'Linf', r: rows.length > 800 ? 1.5 : 2.2, fill: groups.colour, fillOpacity: 0.45 }),
  ];
  return {
    kind: 'figure',
    half: true,
    title: 'Linf against K',
    summary: `The fitted values of ${counted(rows.length, 'fish', 'fish')}. ${reading}`,
    rows: fish,
    source: 'fish',
    legend: groups.legend('dot'),
    panels: () => [
      {
        x: { label: 'K', domain: spanning(rangeOf(rows, 'K')) },
        y: { label: axis(result, 'length', 'Linf'), domain: spanning(rangeOf(rows, 'Linf')) },
        marks,
      },
    ],
  };
}

/** A parameter that does not vary would otherwise have its rounding errors spread over the axis. */
const spanning = ([least, most]: [number, number]): number[] =>
  most - least > 0.02 * most ? [least, most] : [0.95 * least, 1.05 * most];

function rankFigure(result: ResultOf<'mixed'>, ranks: RowOf<'mixed', 'ranks'>[]): FigureBlock<'mixed'> {
  const groups = groupsOf(result);
  // From each group's first age, at which the correlation with itself is 1.
  const paths = groups.labels.map((label) => {
    const rows = rowsOf(ranks, label).filter(({ age }, _, [first]) => age === first.age);
    return rows.length > 0 ? [{ ...rows[0], laterAge: rows[0].age, rankCorrelation: 1 }, ...rows] : [];
  });
  const longest = paths.reduce((a, b) => (b.length > a.length ? b : a));
  const end = longest[longest.length - 1];
  const style = { x: 'laterAge', y: 'rankCorrelation' };
  return {
    kind: 'figure',
    title: 'Do large fish stay large?',
    summary: `${end.group === undefined ? 'Of' : `In ${end.group}, of`} the longest quarter at age ${number(end.age)}, ${percent(end.stillLarge)} are still in the longest quarter at age ${number(end.laterAge)}; chance alone would leave 25 %. This is the model’s view of true lengths, if all survived.`,
    rows: ranks,
    source: 'ranks',
    legend: groups.legend('line'),
    panels: () => [
      {
        height: 250,
        x: { label: axis(result, 'age'), inset: 8 },
        y: {
          label: 'Rank correlation with first age',
          domain: [Math.min(0, rangeOf(ranks, 'rankCorrelation')[0]), 1],
          nice: true,
        },
        marks: paths.map((rows) => [
          line(rows, { ...style, stroke: groups.colour, strokeWidth: 1.8 }),
          dot(rows, { ...style, fill: groups.colour, r: 2.5 }),
        ]),
      },
    ],
  };
}

/** Usually one capture of an unusual fish is at fault, so they are not to be excluded all at once. */
function unusualBlocks(view: View<'mixed'>): Blocks<'mixed'> {
  const { unusualFish = [] } = view.result.tables;
  return [
    unusualFish.length > 0 && {
      kind: 'table',
      title: 'Unusual fish',
      note: 'Every capture of the fish that the model cannot explain, the strangest first.',
      rows: unusualFish,
      source: 'unusualFish',
      actions: exclusions(view.form, unusualFish),
    },
    excludedTable(view),
  ];
}

export function individualBlocks(view: View<'mixed'>): Blocks<'mixed'> {
  const { result } = view;
  const { fish, ranks, fittedCorrelations, predictions } = result.tables;
  return [
    { kind: 'heading', text: 'Single fish' },
    tagFigure(view),
    pathFigure(view),
    ...unusualBlocks(view),
    predictions && {
      kind: 'table',
      title: axis(result, 'length', 'Length of each fish at age'),
      rows: predictions,
      source: 'predictions',
    },
    fish.length > 0 && {
      kind: 'table',
      title: 'Parameters of each fish',
      rows: fish,
      source: 'fish',
      actions: tagActions(view, fish),
    },
    { kind: 'heading', text: 'How the fish differ' },
    asymptoteFigure(result),
    fish.length > 0 && scatterFigure(result),
    ranks && rankFigure(result, ranks),
    fittedCorrelations && {
      kind: 'table',
      title: 'Correlations of fitted values',
      note: 'As Vincenzi et al. give them. They mostly show how fish with few lengths are pulled towards their group, and say little of biology.',
      rows: fittedCorrelations,
      source: 'fittedCorrelations',
      columns: ['name', 'group', 'correlation'],
    },
  ];
}
