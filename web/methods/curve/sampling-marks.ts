/** What the growth figure draws beside the curve: the plain fit, and the effects of selectivity. */

import { line, ruleY, text } from '@observablehq/plot';
import type { ResultOf } from 'annuli';
import { withUnit } from '../../format.ts';
import type { LegendEntry } from '../../method.ts';
import { MUTED, series } from '../../plots/colours.ts';
import type { Groups } from '../../plots/groups.ts';
import { DASHES } from '../../plots/legend.ts';
import { having } from '../../rows.ts';
import type { Layer } from './axes.ts';
import { movesCurve } from './sampling-words.ts';

/** The size limits and the gear's L50. */
function limitsOf({ spec: { selectivity } }: ResultOf<'curve'>): { name: string; length: number }[] {
  const limits = [
    { name: 'Minimum', length: selectivity?.minLength },
    { name: 'Maximum', length: selectivity?.maxLength },
    { name: 'L50', length: selectivity?.l50 },
  ];
  return having(limits, 'length');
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
  ].filter((layer) => layer !== false);
}
