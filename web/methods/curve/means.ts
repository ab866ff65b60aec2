/** The sample's mean length at each age, on the growth figure and as a table. */

import { dot, ruleX } from '@observablehq/plot';
import type { ResultOf, RowOf } from 'annuli';
import { axis, level } from '../../format.ts';
import type { Blocks } from '../../method.ts';
import { INK, SURFACE } from '../../plots/colours.ts';
import type { Groups } from '../../plots/groups.ts';
import type { Layer } from './axes.ts';

/** The interval of fewer fish is so long that it hides the curve. */
const FEWEST_FOR_INTERVAL = 5;

export function meanLayer(result: ResultOf<'curve'>, groups: Groups): Layer | false {
  const means = (result.tables.meanLengthAtAge ?? []).filter(({ n }) => n > 1);
  const x = ({ age, meanAge }: RowOf<'curve', 'meanLengthAtAge'>): number => meanAge ?? age;
  const raised = result.spec.subsample ? ', raised to all measured fish' : '';
  return (
    means.length > 0 && {
      isOnTop: true,
      legend: { label: 'Mean at age', colour: INK, mark: 'diamond' },
      note: `Diamonds are the mean lengths at each age${raised}, with ${level(result)} intervals for ${FEWEST_FOR_INTERVAL} or more fish.`,
      marks: (labels) =>
        labels.map((label) => {
          const rows = groups.rowsOf(means, [label]);
          const style = { x, dx: groups.dodge(label, labels), strokeWidth: 1.2 };
          const stroke = labels.length > 1 ? groups.colourOf(label) : INK;
          const ample = rows.filter(({ n }) => n >= FEWEST_FOR_INTERVAL);
          return [
            ruleX(ample, { ...style, y1: 'lower', y2: 'upper', stroke: INK, clip: true }),
            dot(rows, { ...style, y: 'estimate', symbol: 'diamond2', r: 4, fill: SURFACE, stroke }),
          ];
        }),
    }
  );
}

export function meanBlocks(result: ResultOf<'curve'>): Blocks<'curve'> {
  const { meanLengthAtAge } = result.tables;
  const { subsample, selectivity, ageingError } = result.spec;
  if (!meanLengthAtAge) return [];
  const notes = [
    `These assume no curve${subsample ? ', and are raised to all measured fish' : ''}. ${level(result)} intervals.`,
    selectivity && 'They are of the fish caught, with no correction for selectivity.',
    ageingError && 'The ages are as read.',
  ];
  return [
    { kind: 'heading', text: 'The sample, age by age' },
    {
      kind: 'table',
      title: axis(result, 'length', 'Observed mean length at age'),
      note: notes.filter(Boolean).join(' '),
      rows: meanLengthAtAge,
      source: 'meanLengthAtAge',
      columns: ['group', 'age', 'meanAge', 'n', 'effectiveFish', 'estimate', 'se', 'lower', 'upper', 'sd', 'share'],
    },
  ];
}
