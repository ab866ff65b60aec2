/** Predictions against held-out lengths, models against each other, and one curve against another. */

import { dot, type PlotOptions } from '@observablehq/plot';
import type { ResultOf, Row } from 'annuli';
import { axis, capitalised, counted, level, number, percent, withUnit } from '../../format.ts';
import type { Block, Blocks, View } from '../../method.ts';
import { INK } from '../../plots/colours.ts';
import { equalityLine } from '../../plots/marks.ts';
import { distinct, numbersIn } from '../../rows.ts';
import { asymptotesFigure } from './across-models.ts';
import { curveName } from './curves.ts';
import { groupsOf, rangeOf } from './groups.ts';
import { changeModel, predictorsOfModel } from './specs.ts';
import { tagActions } from './tag.ts';
import { rankingVerdict } from './words.ts';

type Named = [key: string, label: string];

/** Two fields on one scale, about the line on which they are equal. */
function againstEachOther(result: ResultOf<'mixed'>, rows: Row[], [x, xLabel]: Named, [y, yLabel]: Named): PlotOptions {
  const domain = rangeOf(rows, x, y);
  return {
    x: { label: axis(result, 'length', xLabel), domain },
    y: { label: axis(result, 'length', yLabel), domain },
    marks: [
      equalityLine(domain),
      dot(rows, { x, y, r: rows.length > 800 ? 1.6 : 2.4, fill: groupsOf(result).colour, fillOpacity: 0.4 }),
    ],
  };
}

export function validationBlocks(view: View<'mixed'>): Block<'mixed'>[] {
  const { result } = view;
  const { heldOut, worstPredicted = [], validation } = result.tables;
  const { validationR2, validationRmse, validationGroupRmse, validationCoverage } = result.statistics;
  if (!heldOut || !validation) return [];
  const panel = againstEachOther(
    result,
    [...heldOut, ...worstPredicted],
    ['observed', 'Observed'],
    ['predicted', 'Predicted'],
  );
  const rings = dot(worstPredicted, { x: 'observed', y: 'predicted', r: 5, stroke: INK, strokeWidth: 1 });
  return [
    { kind: 'heading', text: 'How much does one early length predict?' },
    {
      kind: 'sentence',
      text: `From a fish’s first length, its later lengths are predicted with a typical error of ${withUnit(result, 'length', validationRmse)}, against ${withUnit(result, 'length', validationGroupRmse)} from its group’s curve alone. The ${level(result)} intervals hold ${percent(validationCoverage)} of them.`,
    },
    {
      kind: 'figure',
      title: 'Predicted against observed',
      summary: `Later lengths of ${counted(validation[0].fish, 'held-out fish', 'held-out fish')} in each of ${counted(validation.length, 'replicate')}; R² about the line of equality is ${number(validationR2)}. The worst-predicted fish are ringed.`,
      rows: heldOut,
      source: 'heldOut',
      legend: groupsOf(result).legend('dot'),
      panels: () => [{ ...panel, marks: [panel.marks, rings] }],
    },
    {
      kind: 'statistics',
      keys: [
        'validationR2',
        'validationR2Sd',
        'validationGroupR2',
        'validationRmse',
        'validationLargestError',
        'validationCoverage',
      ],
    },
    {
      kind: 'table',
      title: 'Worst-predicted fish',
      note: '“Show” draws the fish fitted to all of its lengths.',
      rows: worstPredicted,
      source: 'worstPredicted',
      columns: ['id', 'group', 'firstAge', 'firstLength', 'age', 'observed', 'predicted', 'error'],
      actions: tagActions(view, worstPredicted),
    },
  ];
}

function otherCurveBlocks(result: ResultOf<'mixed'>): Block<'mixed'>[] {
  const { curveComparison, curveComparisonFish = [] } = result.tables;
  if (!curveComparison) return [];
  const own = capitalised(curveName(result.statistics.curve));
  const panels = distinct(curveComparisonFish, 'otherCurve').flatMap((curve) => {
    const rows = curveComparisonFish.filter(({ otherCurve }) => otherCurve === curve);
    const other = capitalised(curveName(curve));
    return [
      { title: 'Linf', ...againstEachOther(result, rows, ['Linf', own], ['otherLinf', other]) },
      { title: 'Next length', ...againstEachOther(result, rows, ['predicted', own], ['otherPredicted', other]) },
    ];
  });
  const differences = numbersIn(curveComparison.map((row) => row.predictionDifference));
  const widest =
    differences.length === curveComparison.length
      ? ` Here a fish’s next length typically differs by at most ${withUnit(result, 'length', Math.max(...differences))} in any group.`
      : '';
  return [
    {
      kind: 'figure',
      title: 'The same fish under another curve',
      summary: `Linf lies beyond the data, and can differ much between curves whose predictions agree.${widest}`,
      rows: curveComparisonFish,
      source: 'curveComparisonFish',
      legend: groupsOf(result).legend('dot'),
      across: 2,
      panels: () => panels,
    },
    {
      kind: 'table',
      title: `${own} against the other curves`,
      rows: curveComparison.map((row) => ({ ...row, otherCurve: curveName(row.otherCurve) })),
      source: 'curveComparison',
    },
  ];
}

export function rankingBlocks({ result, form }: View<'mixed'>): Blocks<'mixed'> {
  const { ranking } = result.tables;
  if (!ranking) return [];
  const actions = ranking.map(({ model, curve }) => ({
    label: `Use ${model}`,
    run: () => changeModel(form, { curve, predictors: predictorsOfModel(result, model), candidates: null }),
  }));
  const troubles = ranking.every((row) => row.converged) ? [] : ['converged'];
  return [
    { kind: 'heading', text: 'Which model is best?' },
    { kind: 'sentence', text: rankingVerdict(result, ranking) },
    {
      kind: 'table',
      title: 'Ranking by AIC',
      note: 'Under Linf, K and t0 or ti stand their predictors. The rest of this page shows the first model.',
      rows: ranking.map((row) => ({ ...row, curve: curveName(row.curve) })),
      source: 'ranking',
      columns: [
        'model',
        'curve',
        'Linf',
        'K',
        'location',
        'shape',
        'aic',
        'deltaAic',
        'validationR2',
        'predictionRank',
        ...troubles,
        'unsupported',
      ],
      actions,
    },
    asymptotesFigure(result),
    ...otherCurveBlocks(result),
  ];
}
