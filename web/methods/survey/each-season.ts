/** The posterior from each survey season alone beside that from all: Figure 1 of Spence & Turtle (2017). */

import type { RowOf } from 'annuli';
import { html } from 'lit';
import { axis, level, number } from '../../format.ts';
import type { Block, Blocks, LegendEntry, View } from '../../method.ts';
import { INK, MUTED, series } from '../../plots/colours.ts';
import { band, curveLine, fishDots, PREDICTION_OPACITY } from '../../plots/marks.ts';
import { densityFigure } from '../../posterior/densities.ts';
import { distinct, having, rowsWhere } from '../../rows.ts';
import { parameterAxis } from './curve.ts';
import { ageAxis } from './growth-figures.ts';
import { focusIn, modelPicker, rowsOf } from './models.ts';

/** In standard deviations. Seasons that differ by chance alone are seldom further apart. */
const BEYOND_CHANCE = 3;
const WITHOUT_SEASONS = ['I', 'II', 'IV'];

function offer({ result, form }: View<'survey'>): Block<'survey'> | false {
  const { statistics, tables, spec } = result;
  return (
    statistics.seasons > 1 &&
    !spec.eachSeason &&
    tables.models.some(({ model }) => WITHOUT_SEASONS.includes(model)) && {
      kind: 'custom',
      content: html`<div class="block-head"><h3>Do the ${statistics.seasons} survey seasons agree?</h3></div>
        <p>Under a model that suits the stock, each season alone gives much the same curve as all together.</p>
        <button @click=${() => form.set('eachSeason', true)}>Fit each season alone</button>`,
    }
  );
}

function agreementInWords(rows: RowOf<'survey', 'bySeason'>[], model: string): string {
  if (rows.some((row) => !row.converged))
    return `Under model ${model}, not every season’s chains converged, so do not compare them yet.`;
  const [furthest] = having(rows, 'apart').sort((a, b) => b.apart - a.apart);
  if (!furthest) return 'Only one season has enough fish to be fitted alone.';
  const distance = `${number(furthest.apart)} standard deviations apart`;
  return furthest.apart > BEYOND_CHANCE
    ? `Under model ${model} the seasons disagree, most of all on ${furthest.name}, where they are ${distance}. The model misses something that differs between them, such as true age, growth through the year or the gear, so its intervals from all the fish are too narrow.`
    : `Under model ${model} the seasons agree: at most, on ${furthest.name}, they are ${distance}.`;
}

export function eachSeasonBlocks(view: View<'survey'>): Blocks<'survey'> {
  const { result } = view;
  const { bySeason, bySeasonCurves, bySeasonDensities } = result.tables;
  if (!bySeason || !bySeasonCurves || !bySeasonDensities) return [offer(view)];
  const model = focusIn(view, bySeason);
  const [estimates, curves] = [rowsOf(bySeason, model), rowsOf(bySeasonCurves, model)];
  const densities = rowsOf(bySeasonDensities, model);
  const seasons = distinct(estimates, 'season');
  const colour = ({ season }: { season: string }): string => (season === 'All' ? INK : series(seasons.indexOf(season)));
  const legend = seasons.map((season): LegendEntry => ({ label: season, colour: colour({ season }), mark: 'line' }));
  const fish = rowsOf(result.tables.fish, model);
  return [
    { kind: 'heading', text: 'Each season alone' },
    { kind: 'sentence', text: agreementInWords(estimates, model) },
    {
      kind: 'figure',
      title: 'Curves by season',
      summary: `Under model ${model}, with ${level(result)} credible bands.`,
      rows: curves,
      source: 'bySeasonCurves',
      controls: modelPicker(view, bySeason, 'season-model', 'Seasons under'),
      legend: [...legend, { label: 'Fish', colour: MUTED, mark: 'dot', opacity: 0.6 }],
      panels: () => [
        {
          height: 340,
          x: { label: ageAxis(result), zero: true },
          y: { label: axis(result, 'length'), domain: [0, 1.1 * Math.max(...fish.map((row) => row.length))] },
          marks: [
            fishDots(fish, { x: 'effectiveAge', fill: MUTED }),
            seasons.map((season) => [
              band(
                rowsWhere(curves, 'season', season),
                'age',
                ['lower', 'upper'],
                colour({ season }),
                PREDICTION_OPACITY,
              ),
              curveLine(rowsWhere(curves, 'season', season), 'age', 'length', colour({ season })),
            ]),
          ],
        },
      ],
    },
    densityFigure(view, {
      title: 'Posteriors by season',
      summary: `Under model ${model}. Where the seasons agree, their humps overlap and that of all the fish lies among them.`,
      rows: densities,
      z: 'season',
      colour,
      legend,
      label: (row) => parameterAxis(result, row),
    }),
    {
      kind: 'table',
      title: 'Estimates by season',
      note: `${level(result)} credible intervals, under model ${model}.`,
      rows: distinct(estimates, 'name').flatMap((name) => rowsWhere(estimates, 'name', name)),
      source: 'bySeason',
      columns: ['name', 'season', 'n', 'estimate', 'se', 'lower', 'upper', 'apart'],
    },
  ];
}
