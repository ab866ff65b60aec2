/** Groups against each other, and curves against each other. */
import type { Value } from 'annuli';
import { axis, distinct, listed, percent } from '../../format.ts';
import type { Block, View } from '../../method.ts';
import { MUTED, series } from '../../plots/colours.ts';
import { curveLine, fishDots } from '../../plots/marks.ts';
import { changeCurve } from './controls.ts';
import { Groups, MOST_PANELS } from './groups.ts';
import { domains } from './growth-figure.ts';
import { CURVES } from './terms.ts';
import { groupVerdict } from './words.ts';

export function groupBlocks({ result }: View): Block[] {
  const { tests, models } = result.tables;
  if (!tests) return [];
  return [
    { kind: 'heading', text: 'Do the groups differ?' },
    { kind: 'sentence', text: groupVerdict(result) },
    {
      kind: 'table',
      title: 'Step-down tests',
      note: 'At each step, the parameter with the largest p above 0.05 is made common.',
      rows: tests,
    },
    { kind: 'table', title: 'Every choice of differing parameters', rows: models },
  ];
}

export function rankingBlocks({ result, form }: View): Block[] {
  const { curves, curveLines, averagedLengthAtAge = [], fish } = result.tables;
  if (!curves) return [];
  const groups = new Groups(result);
  const colour = (curve: Value | undefined): string => series(Object.keys(CURVES).indexOf(String(curve)));
  const names = distinct(curves, 'curve');
  const rivals = curves
    .slice(1)
    .filter((row) => Number(row.delta) < 2)
    .map((row) => CURVES[String(row.curve)]);
  const verdict = `${CURVES[String(names[0])]} ranks first, with ${percent(curves[0].weight)} of the weight${rivals.length > 0 ? `; ${listed(rivals)} ${rivals.length > 1 ? 'fit' : 'fits'} about as well` : ''}.`;
  const { x, y } = domains(result);
  const panel = (label: Value | undefined) => ({
    title: label === undefined ? undefined : String(label),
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
      legend: names.map((name) => ({ label: CURVES[String(name)], colour: colour(name), mark: 'line' })),
      across: Math.min(groups.labels.length, groups.areApart ? 4 : 2),
      panels: () => groups.labels.slice(0, MOST_PANELS).map(panel),
    },
    {
      kind: 'table',
      title: 'Ranking by AICc',
      rows: curves.map((row) => ({ ...row, curve: CURVES[String(row.curve)] })),
      action: {
        label: (row) => `Use ${row.curve}`,
        run: (row) => changeCurve(form, { curve: Object.keys(CURVES).find((name) => CURVES[name] === row.curve) }),
      },
    },
    {
      kind: 'table',
      title: 'Model-averaged length at age',
      note: 'Averaged by weight. The intervals allow for not knowing which curve is right.',
      rows: averagedLengthAtAge,
    },
  ];
}
