/** What the ranked models say of the same groups and fish: Figures 2, 6 and 7 of Vincenzi et al. (2020). */
import { dot, line, type PlotOptions, ruleX, ruleY } from '@observablehq/plot';
import type { ResultOf } from 'annuli';
import { html } from 'lit';
import { axis, capitalised, counted, level, listed, number, withUnit } from '../../format.ts';
import type { Blocks, FigureBlock, View } from '../../method.ts';
import { INK, MUTED, series } from '../../plots/colours.ts';
import { band, equalityLine, PREDICTION_OPACITY } from '../../plots/marks.ts';
import { distinct, rowsWhere } from '../../rows.ts';
import { CURVE_NAMES, curveName } from './curves.ts';
import { rangeOf, rowsOf, thinned } from './groups.ts';
import { changeModel, firstCandidates } from './specs.ts';
import { chosenTag, tagActions } from './tag.ts';
import { seenAgain } from './trajectories.ts';

const MOST_PANELS = 4;
const MOST_BEHIND = 150;

const curveOrder = (curve: string): number => Object.keys(CURVE_NAMES).indexOf(curve);
const curvesIn = (rows: { curve: string }[]): string[] =>
  distinct(rows, 'curve').sort((a, b) => curveOrder(a) - curveOrder(b));

/** From a plain fit, the way to these figures. */
export function invitation({ result, form }: View<'mixed'>): Blocks<'mixed'> {
  const compare = (): void =>
    changeModel(
      form,
      { candidates: firstCandidates(form.spec) },
      { validate: form.spec.validate ?? { replicates: 5 } },
    );
  const content = html`<p>How much depends on the choice of curve? Rank both, and test them on held-out fish.</p>
  <div class="buttons">
    <button type="button" @click=${compare}>Compare von Bertalanffy with Gompertz</button>
  </div>`;
  return [!result.spec.candidates && { kind: 'custom', content }];
}

export function asymptotesFigure(result: ResultOf<'mixed'>): FigureBlock<'mixed'> | undefined {
  const { modelAsymptotes = [] } = result.tables;
  const [first, ...others] = curvesIn(modelAsymptotes);
  if (others.length === 0) return undefined;
  const supported = rowsWhere(modelAsymptotes, 'supported', true);
  const across = rowsWhere(supported, 'curve', first);
  const pairsWith = (curve: string) =>
    rowsWhere(supported, 'curve', curve).flatMap(({ predictorSet, group, Linf, lower, upper }) =>
      rowsOf(rowsWhere(across, 'predictorSet', predictorSet), group).map((row) => ({
        ...row,
        y: Linf,
        y1: lower,
        y2: upper,
      })),
    );
  const pairs = others.map(pairsWith);
  const labels = distinct(modelAsymptotes, 'group');
  const isCommon = ({ predictorSet, Linf }: (typeof across)[number]): boolean =>
    labels.length > 1 &&
    rowsWhere(rowsWhere(across, 'predictorSet', predictorSet), 'Linf', Linf).length === labels.length;
  const colour = (row: (typeof across)[number]): string =>
    isCommon(row) ? INK : series(labels.indexOf(row.group ?? ''));
  const domain = rangeOf(pairs.flat(), 'lower', 'upper', 'y1', 'y2');
  const panel = (rows: (typeof pairs)[number], index: number): PlotOptions => ({
    x: { label: axis(result, 'length', `Linf, ${curveName(first)}`), domain },
    y: { label: axis(result, 'length', `Linf, ${curveName(others[index])}`), domain },
    marks: [
      equalityLine(domain),
      ruleY(rows, { y: 'y', x1: 'lower', x2: 'upper', stroke: colour, strokeOpacity: 0.5 }),
      ruleX(rows, { x: 'Linf', y1: 'y1', y2: 'y2', stroke: colour, strokeOpacity: 0.5 }),
      dot(rows, { x: 'Linf', y: 'y', r: 3.5, fill: colour, fillOpacity: 0.8 }),
    ],
  });
  const drawn = pairs.flat().length;
  const missing = rowsWhere(modelAsymptotes, 'curve', first).length * others.length - drawn;
  return {
    kind: 'figure',
    title: 'Each model’s Linf under two curves',
    summary: [
      `A point is the typical Linf${labels.length > 0 ? ` of one of ${counted(labels.length, 'group')}` : ''} under two models with the same predictors, with its ${level(result)} intervals. The further from the line, the more Linf depends on the choice of curve.`,
      ...(missing > 0 ? [`Left out, because the data do not determine Linf: ${counted(missing, 'point')}.`] : []),
    ].join(' '),
    rows: modelAsymptotes,
    source: 'modelAsymptotes',
    across: Math.min(others.length, 2),
    legend: [
      ...labels.map((label, index) => ({ label, colour: series(index), mark: 'dot' as const })),
      ...(across.some(isCommon) ? [{ label: 'All groups alike', colour: INK, mark: 'dot' as const }] : []),
      { label: 'Equal Linf', colour: INK, mark: 'line', opacity: 0.6 },
    ],
    panels: () => (drawn > 0 ? pairs.map(panel) : []),
  };
}

export function poorlyPredictedBlocks(view: View<'mixed'>): Blocks<'mixed'> {
  const { result } = view;
  const { poorlyPredicted, poorlyPredictedLengths = [], lengths, ranking = [] } = result.tables;
  if (!poorlyPredicted) return [];
  const shown = poorlyPredicted.slice(0, MOST_PANELS);
  const behind = shown.map(({ group }) => thinned(seenAgain(rowsOf(lengths, group)), MOST_BEHIND).flat());
  const paths = shown.map(({ id }) => rowsWhere(poorlyPredictedLengths, 'id', id));
  const all = [...shown, ...behind.flat(), ...paths.flat()];
  const models = rowsWhere(ranking, 'converged', true).length;
  const panel = (fish: (typeof shown)[number], index: number): PlotOptions => ({
    title: `Tag ${fish.id}${fish.group === undefined ? '' : ` (${fish.group})`}: ${fish.models} of ${counted(models, 'model')}`,
    height: 230,
    x: { label: axis(result, 'age'), domain: rangeOf(all, 'age') },
    y: { label: axis(result, 'length'), domain: rangeOf(all, 'length', 'observed', 'predicted') },
    marks: [
      line(behind[index], { x: 'age', y: 'length', z: 'id', stroke: MUTED, strokeWidth: 0.7, strokeOpacity: 0.3 }),
      line(paths[index], { x: 'age', y: 'length', stroke: series(0), strokeWidth: 2.2 }),
      dot([fish], { x: 'age', y: 'observed', r: 4.5, fill: INK }),
      dot([fish], { x: 'age', y: 'predicted', r: 4.5, stroke: series(1), symbol: 'diamond2' }),
    ],
  });
  return [
    {
      kind: 'figure',
      title: 'Fish that most models predict badly',
      summary: `${shown.length > 1 ? 'Tags' : 'Tag'} ${listed(shown.map(({ id }) => id))}, most often among a model’s ten worst. If every model misses a fish, its growth was unusual or its record is wrong. Only fish that were held out can appear.`,
      rows: poorlyPredictedLengths,
      source: 'poorlyPredictedLengths',
      across: 2,
      legend: [
        { label: 'The fish', colour: series(0), mark: 'line' },
        { label: 'Its worst-predicted length', colour: INK, mark: 'dot' },
        { label: 'The mean prediction', colour: series(1), mark: 'diamond' },
        { label: 'Others of its group', colour: MUTED, mark: 'line', opacity: 0.4 },
      ],
      panels: () => shown.map(panel),
    },
    {
      kind: 'table',
      title: 'Worst-predicted fish across models',
      rows: poorlyPredicted,
      source: 'poorlyPredicted',
      actions: tagActions(view, poorlyPredicted),
    },
  ];
}

export function pathFigure(view: View<'mixed'>): FigureBlock<'mixed'> | undefined {
  if (!view.result.tables.firstLengthPaths) return undefined;
  const { tag, found, field } = chosenTag(view, 'path-tag', 'Tag to predict');
  const figure = {
    kind: 'figure',
    title: 'One fish predicted from its first length',
    source: 'firstLengthPaths',
    controls: field,
  } as const;
  const rows = typeof found === 'string' ? [] : rowsWhere(found.tables.firstLengthPaths, 'id', tag);
  if (typeof found === 'string' || rows.length === 0) {
    return {
      ...figure,
      summary: typeof found === 'string' ? found : `The result has no path for the tag “${tag}”.`,
      rows,
      panels: () => [],
    };
  }
  const measured = rowsWhere(found.tables.lengths, 'id', tag);
  const paths = curvesIn(rows).map((curve) => ({
    curve,
    colour: series(curveOrder(curve)),
    path: rowsWhere(rows, 'curve', curve),
  }));
  const ends = paths.map(
    ({ curve, path }) => `${withUnit(found, 'length', path[path.length - 1].length)} by the ${curveName(curve)} curve`,
  );
  const last = measured[measured.length - 1];
  const outcome =
    last.age > measured[0].age ? `It measured ${withUnit(found, 'length', last.length)}.` : 'It was not seen again.';
  const xy = { x: 'age', y: 'length' };
  return {
    ...figure,
    summary: `From its length at age ${number(measured[0].age)} alone, tag ${tag} is predicted at age ${number(rows[rows.length - 1].age)} to be ${listed(ends)}. ${outcome}`,
    rows,
    legend: [
      { label: 'Measured', colour: INK, mark: 'dot' },
      ...paths.map(({ curve, colour }) => ({ label: capitalised(curveName(curve)), colour, mark: 'dashed' as const })),
      { label: `${level(found)} interval of each`, colour: MUTED, mark: 'band', opacity: 2 * PREDICTION_OPACITY },
    ],
    panels: (width) => [
      {
        height: Math.min(360, Math.max(260, 0.5 * width)),
        x: { label: axis(found, 'age'), domain: rangeOf(rows, 'age') },
        y: {
          label: axis(found, 'length'),
          domain: rangeOf([...rows, ...measured], 'length', 'measuredLower', 'measuredUpper'),
        },
        marks: [
          paths.map(({ path, colour }) =>
            band(path, 'age', ['measuredLower', 'measuredUpper'], colour, PREDICTION_OPACITY),
          ),
          paths.map(({ path, colour }) =>
            line(path, { ...xy, stroke: colour, strokeWidth: 2, strokeDasharray: '5 3' }),
          ),
          line(measured, { ...xy, stroke: INK, strokeWidth: 1 }),
          dot(measured, { ...xy, r: 3.5, fill: INK }),
        ],
      },
    ],
  };
}
