/** What a corrected fit adds to the page: what the corrections changed, and the readers. */

import { dot, ruleX } from '@observablehq/plot';
import type { ResultOf } from 'annuli';
import { level } from '../../format.ts';
import type { Blocks, FigureBlock } from '../../method.ts';
import { INK, series } from '../../plots/colours.ts';
import { equalityLine } from '../../plots/marks.ts';
import { wholeTicks } from '../../plots/ticks.ts';
import { distinct, rowsWhere } from '../../rows.ts';
import { namesIn } from '../../sampling/design.ts';
import { extent } from './axes.ts';
import { agreementSentence, corrections, isDesignBased, movesCurve } from './sampling-words.ts';

export { keyBlocks } from './age-length-key.ts';
export { samplingLayers } from './sampling-marks.ts';
export { correctionRemark } from './sampling-words.ts';

function correctionBlocks(result: ResultOf<'curve'>): Blocks<'curve'> {
  const rows = corrections(result);
  if (rows.length === 0) return [];
  return [
    { kind: 'heading', text: 'What did the sampling change?' },
    {
      kind: 'table',
      title: isDesignBased(result) ? 'Design effects, and the plain fit' : 'Beside the plain fit',
      note:
        isDesignBased(result) && movesCurve(result)
          ? 'The design effects are for the corrected curve, so they do not follow from the plain SEs.'
          : undefined,
      rows,
      source: 'estimates',
      columns: ['name', 'group', 'plain', 'plainSe', 'estimate', 'se', 'designEffect'],
    },
  ];
}

function ageBiasFigure(result: ResultOf<'curve'>): FigureBlock<'curve'> | undefined {
  const { ageBias } = result.tables;
  if (!ageBias) return undefined;
  const [first] = namesIn(result.spec.ageingError?.readings);
  const readers = distinct(ageBias, 'reader');
  const [youngest, oldest] = extent(ageBias.flatMap(({ age, estimate }) => [age, estimate]));
  const domain = [Math.max(youngest - 1, -0.5), oldest + 1];
  const panel = (reader: string, width: number) => {
    const rows = rowsWhere(ageBias, 'reader', reader);
    return {
      height: Math.min(Math.max(0.8 * width, 240), 380),
      x: { label: `Age in ${first}`, domain, ...wholeTicks(domain[0], domain[1], width, 30) },
      y: { label: `Mean age in ${reader}`, domain },
      marks: [
        equalityLine(domain),
        ruleX(rows, { x: 'age', y1: 'lower', y2: 'upper', stroke: series(0), strokeWidth: 1.5, clip: true }),
        dot(rows, { x: 'age', y: 'estimate', r: 3.2, fill: series(0) }),
      ],
    };
  };
  return {
    kind: 'figure',
    title: 'Age-bias plot',
    summary: `For the fish of each age in ${first}, the mean age that another reader gave them, with its ${level(result)} interval. A run of points on one side of the line means that one reader counts more rings.`,
    rows: ageBias,
    source: 'ageBias',
    legend: [
      { label: 'Mean reading', colour: series(0), mark: 'dot' },
      { label: 'Agreement', colour: INK, mark: 'line', opacity: 0.6 },
    ],
    across: Math.min(readers.length, 2),
    panels: (width) => readers.map((reader) => panel(reader, width)),
  };
}

function readerBlocks(result: ResultOf<'curve'>): Blocks<'curve'> {
  const text = agreementSentence(result);
  if (!text) return [];
  return [{ kind: 'heading', text: 'Do the readers agree?' }, { kind: 'sentence', text }, ageBiasFigure(result)];
}

export const samplingBlocks = (result: ResultOf<'curve'>): Blocks<'curve'> => [
  ...correctionBlocks(result),
  ...readerBlocks(result),
];
