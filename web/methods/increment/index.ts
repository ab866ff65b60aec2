import type { Blocks, MethodScreen, View } from '../../method.ts';
import { columns } from './columns.ts';
import { answers, controls } from './controls.ts';
import { diagnosticBlocks } from './diagnostics.ts';
import { curveFigure, growthFigure, seasonFigure } from './growth-figures.ts';
import { LABELS } from './labels.ts';
import { lesson } from './lesson.ts';
import { comparisonBlocks, estimateBlocks, predictionBlocks } from './tables.ts';
import { TERMS } from './terms.ts';
import { CITATION, finding, methodsParagraph } from './words.ts';

function blocks(view: View<'increment'>): Blocks<'increment'> {
  const { result, truth } = view;
  // The simulator's truth is a curve, so in the classroom that comes first.
  const [first, second] = truth ? [curveFigure, growthFigure] : [growthFigure, curveFigure];
  const aged = result.statistics.aged > 0 ? (['aged'] as const) : [];
  return [
    first(view),
    { kind: 'sentence', text: finding(result) },
    ...estimateBlocks(view),
    ...predictionBlocks(view),
    { kind: 'statistics', keys: ['pairs', ...aged, 'clusters', 'parameters', 'logLik', 'aic'] },
    second(view),
    seasonFigure(view),
    ...comparisonBlocks(view),
    ...diagnosticBlocks(view),
  ];
}

export default {
  terms: TERMS,
  labels: LABELS,
  columns,
  controls,
  answers,
  blocks,
  methodsParagraph,
  lessons: [lesson],
  example: { spec: { predict: { lengths: [40, 60, 80] } } },
  citation: CITATION,
} satisfies MethodScreen<'increment'>;
