/** The bootstrap's replicates, a pair of parameters at a time. */

import { dot, ruleX } from '@observablehq/plot';
import { counted } from '../../format.ts';
import type { FigureBlock, View } from '../../method.ts';
import type { Groups } from '../../plots/groups.ts';
import { innerRange } from '../../plots/marks.ts';
import { distinct } from '../../rows.ts';
import { oneGroup } from './one-group.ts';
import { curveParameters } from './parameters.ts';

export function cloudFigure(view: View<'curve'>, groups: Groups): FigureBlock<'curve'> {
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
