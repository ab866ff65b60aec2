/** Groups against each other, and curves against each other. */

import type { ResultOf } from 'annuli';
import { ALL_CURVE_LABELS } from '../../curves.ts';
import { axis, listed, percent } from '../../format.ts';
import type { Block, View } from '../../method.ts';
import { MUTED, series } from '../../plots/colours.ts';
import { Groups, type Label, MOST_PANELS } from '../../plots/groups.ts';
import { curveLine, fishDots } from '../../plots/marks.ts';
import { distinct } from '../../rows.ts';
import { domains } from './axes.ts';
import { curveParameters, differingIn, hasOwnSigmas } from './parameters.ts';
import { isDesignBased } from './sampling-words.ts';
import { changeCurve } from './specs.ts';

function groupVerdict(result: ResultOf<'curve'>): string {
  const differing = differingIn(result);
  const common = curveParameters(result)
    .filter((row) => !row.fixed && row.group === undefined)
    .map((row) => row.name);
  const outcome =
    differing.length === 0
      ? 'share one curve'
      : `differ in ${listed(differing)}${common.length > 0 ? `, and share ${listed(common)}` : ''}`;
  const scatter = hasOwnSigmas(result) ? ' Each has its own scatter.' : '';
  return result.spec.byGroup
    ? `As you chose, the groups ${outcome}.${scatter} The tests show what they would have chosen.`
    : `By these tests, the groups ${outcome}.`;
}

/** The estimates again, with a row a group. */
export function groupTable({
  tables: { groupEstimates: rows = [], estimates },
}: ResultOf<'curve'>): Block<'curve'> | false {
  const names = distinct(estimates, 'name');
  const plain = (key: string, label: string) => [key, { label }];
  return (
    rows.length > 1 && {
      kind: 'table',
      title: 'Groups side by side',
      note: 'A value that the groups share stands in every row. The CSV has the limits too.',
      rows,
      source: 'groupEstimates',
      columns: ['group', 'n', 'youngest', 'oldest', ...names.flatMap((name) => [name, `${name}Se`])],
      terms: Object.fromEntries([
        plain('n', 'Fish'),
        plain('youngest', 'Youngest'),
        plain('oldest', 'Oldest'),
        ...names.flatMap((name) => [plain(name, name), plain(`${name}Se`, `SE of ${name}`)]),
      ]),
    }
  );
}

export function groupBlocks({ result }: View<'curve'>): Block<'curve'>[] {
  const { tests, models } = result.tables;
  if (!tests || !models) return [];
  return [
    { kind: 'heading', text: 'Do the groups differ?' },
    { kind: 'sentence', text: groupVerdict(result) },
    {
      kind: 'table',
      title: 'Step-down tests',
      note: `At each step, the parameter with the largest p above 0.05 is made common.${isDesignBased(result) ? ' The tests are Rao and Scott’s, which allow for the sampling design.' : ''}`,
      rows: tests,
      source: 'tests',
    },
    { kind: 'table', title: 'Every choice of differing parameters', rows: models, source: 'models' },
  ];
}

export function rankingBlocks({ result, form }: View<'curve'>): Block<'curve'>[] {
  const { curves, curveLines = [], averagedLengthAtAge = [], fish } = result.tables;
  if (!curves) return [];
  const groups = new Groups(result);
  const colour = (curve: string): string => series(Object.keys(ALL_CURVE_LABELS).indexOf(curve));
  const names = distinct(curves, 'curve');
  const rivals = curves
    .slice(1)
    .filter((row) => row.delta !== null && row.delta < 2)
    .map((row) => ALL_CURVE_LABELS[row.curve]);
  const verdict = `${ALL_CURVE_LABELS[names[0]]} ranks first, with ${percent(curves[0].weight)} of the weight${rivals.length > 0 ? `; ${listed(rivals)} ${rivals.length > 1 ? 'fit' : 'fits'} about as well` : ''}.`;
  const { x, y } = domains(result);
  const panel = (label: Label) => ({
    title: label,
    x: { label: axis(result, 'age'), domain: x },
    y: { label: axis(result, 'length'), domain: y },
    marks: [
      fishDots(groups.rowsOf(fish, [label]), { fill: MUTED }),
      names
        .map((name) =>
          curveLine(
            groups.rowsOf(curveLines, [label]).filter(({ curve }) => curve === name),
            'age',
            'length',
            colour(name),
          ),
        )
        .reverse(),
    ],
  });
  return [
    { kind: 'heading', text: 'Which curve fits best?' },
    {
      kind: 'figure',
      title: 'The curves together',
      summary: verdict,
      rows: curveLines,
      source: 'curveLines',
      legend: names.map((name) => ({ label: ALL_CURVE_LABELS[name], colour: colour(name), mark: 'line' })),
      across: Math.min(groups.labels.length, groups.areApart ? 4 : 2),
      panels: () => groups.labels.slice(0, MOST_PANELS).map(panel),
    },
    {
      kind: 'table',
      title: 'Ranking by AICc',
      rows: curves.map((row) => ({ ...row, curve: ALL_CURVE_LABELS[row.curve] })),
      source: 'curves',
      actions: curves.map(({ curve }) => ({
        label: `Use ${ALL_CURVE_LABELS[curve]}`,
        run: () => changeCurve(form, curve),
      })),
    },
    {
      kind: 'table',
      title: 'Model-averaged length at age',
      note: 'Averaged by weight. The intervals allow for not knowing which curve is right.',
      rows: averagedLengthAtAge,
      source: 'averagedLengthAtAge',
    },
  ];
}
