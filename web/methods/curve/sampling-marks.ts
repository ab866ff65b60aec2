/** What the growth figure draws beside the curve: mean lengths, the plain fit, and the effects of selectivity. */

import { dot, line, type Markish, ruleX, ruleY, text } from '@observablehq/plot';
import type { ResultOf, RowOf } from 'annuli';
import { level, withUnit } from '../../format.ts';
import type { LegendEntry } from '../../method.ts';
import { INK, MUTED, SURFACE, series } from '../../plots/colours.ts';
import type { Groups, Label } from '../../plots/groups.ts';
import { DASHES } from '../../plots/legend.ts';
import { having } from '../../rows.ts';
import { movesCurve } from './sampling-words.ts';

/** The interval of fewer fish is so long that it hides the curve. */
const FEWEST_FOR_INTERVAL = 5;

export interface Layer {
  marks(labels: Label[]): Markish;
  legend: LegendEntry;
  note?: string;
  /** Drawn over the fitted curve, and not under it. */
  isOnTop?: boolean;
}

/** The size limits and the gear's L50. */
function limitsOf({ spec: { selectivity } }: ResultOf<'curve'>): { name: string; length: number }[] {
  const limits = [
    { name: 'Minimum', length: selectivity?.minLength },
    { name: 'Maximum', length: selectivity?.maxLength },
    { name: 'L50', length: selectivity?.l50 },
  ];
  return having(limits, 'length');
}

function meanLayer(result: ResultOf<'curve'>, groups: Groups): Layer | false {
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

/** A second line for each group: in `colour` where a panel has one group, and otherwise in the group's. */
function lineLayer(rows: { group?: string }[], y: string, groups: Groups, legend: LegendEntry, note: string): Layer {
  const areTogether = groups.legend('line').length > 1;
  const style = { x: 'age', y, strokeWidth: 1.8, strokeDasharray: DASHES[legend.mark], clip: true };
  return {
    legend: areTogether ? { ...legend, colour: MUTED } : legend,
    note,
    marks: (labels) =>
      labels.map((label) =>
        line(groups.rowsOf(rows, [label]), { ...style, stroke: areTogether ? groups.colourOf(label) : legend.colour }),
      ),
  };
}

function limitLayer(result: ResultOf<'curve'>): Layer | false {
  const limits = limitsOf(result);
  const caption = ({ name, length }: (typeof limits)[number]): string =>
    `${name}: ${withUnit(result, 'length', length)}`;
  const kinds = new Set(limits.map(({ name }) => (name === 'L50' ? name : 'Size limit')));
  return (
    limits.length > 0 && {
      legend: { label: [...kinds].join(', '), colour: MUTED, mark: 'line', opacity: 0.7 },
      marks: () => [
        ruleY(limits, { y: 'length', stroke: MUTED, strokeOpacity: 0.7, clip: true }),
        text(limits, { y: 'length', text: caption, frameAnchor: 'right', dx: -4, dy: 9, fill: MUTED, clip: true }),
      ],
    }
  );
}

export function samplingLayers(result: ResultOf<'curve'>, groups: Groups): Layer[] {
  const { plainCurve, bands } = result.tables;
  const caught = having(bands, 'caughtMean');
  return [
    limitLayer(result),
    plainCurve !== undefined &&
      movesCurve(result) &&
      lineLayer(
        plainCurve,
        'length',
        groups,
        { label: 'Plain fit', colour: MUTED, mark: 'dotted' },
        'The plain fit ignores how the fish were sampled and aged.',
      ),
    caught.length > 0 &&
      lineLayer(
        caught,
        'caughtMean',
        groups,
        { label: 'Mean of catchable fish', colour: series(1), mark: 'dashed' },
        'The curve is that of all fish; the sample should follow the mean of those that can be caught.',
      ),
    meanLayer(result, groups),
  ].filter((layer) => layer !== false);
}
