import { level } from '../../format.ts';
import { checkField } from '../../frame/fields.ts';
import type { Blocks, Lesson, MethodScreen, View } from '../../method.ts';
import { convergenceBlocks } from '../../posterior/convergence.ts';
import { densityFigure } from '../../posterior/densities.ts';
import { controls } from './controls.ts';
import { answers, parameterAxis } from './curve.ts';
import { eachSeasonBlocks } from './each-season.ts';
import { growthFigure, seasonFigure, spawningFigure } from './growth-figures.ts';
import { LABELS } from './labels.ts';
import { colourIn, focusIn, modelLegend, modelPicker, rowsOf } from './models.ts';
import { residualFigure } from './residuals.ts';
import { TERMS } from './terms.ts';
import { twoFishBlocks } from './two-fish.ts';
import { finding, methodsParagraph, nextStep, rankingInWords } from './words.ts';
import { yieldBlocks } from './yield.ts';

function parameterBlocks(view: View<'survey'>): Blocks<'survey'> {
  const { result } = view;
  const { estimates, densities, models } = result.tables;
  const several = models.length > 1;
  const showsAll = view.choices.allEstimates === true;
  const shown = showsAll ? estimates : rowsOf(estimates, focusIn(view, models));
  const names = [...new Set(estimates.map((row) => row.name))];
  return [
    {
      kind: 'table',
      title: 'Estimates',
      note: `${level(result)} credible intervals, ${showsAll ? 'each under its own model' : `under model ${shown[0].model}`}.`,
      rows: names.flatMap((name) => shown.filter((row) => row.name === name)),
      source: 'estimates',
      controls: several
        ? checkField({
            id: 'all-estimates',
            label: 'Show all models',
            value: showsAll,
            onChange: (on) => view.choose('allEstimates', on),
          })
        : undefined,
      columns: ['name', ...(showsAll ? ['model'] : []), 'at', 'estimate', 'se', 'lower', 'upper'],
    },
    densityFigure(view, {
      title: 'Posteriors',
      summary: several
        ? 'Each parameter under each model. Where the humps stand apart, the choice of model matters more than the size of the sample.'
        : 'Each parameter beside its prior. Where the two look alike, the data have added little.',
      rows: densities,
      withPrior: !several,
      colour: colourIn(result),
      legend: several ? modelLegend(result, densities) : undefined,
      label: (row) => parameterAxis(result, row),
    }),
  ];
}

function blocks(view: View<'survey'>): Blocks<'survey'> {
  const { result } = view;
  const { tables } = result;
  const several = tables.models.length > 1;
  const hint = nextStep(result);
  const focus = focusIn(view, tables.models);
  return [
    growthFigure(view),
    { kind: 'sentence', text: finding(result) },
    hint !== false && { kind: 'sentence', text: hint },
    ...parameterBlocks(view),
    several && { kind: 'heading', text: 'Which model?' },
    several && { kind: 'sentence', text: rankingInWords(result) },
    {
      kind: 'table',
      title: several ? 'Ranking by WAIC' : 'WAIC and LOO',
      note: several ? undefined : 'To compare curves, fit each to the same fish: lower is better.',
      rows: tables.models,
      source: 'models',
      columns: several
        ? ['model', 'meaning', 'waic', 'difference', 'differenceSe', 'penalty', 'loo', 'paretoK', 'waicPublished']
        : ['waic', 'penalty', 'loo', 'paretoK'],
    },
    residualFigure(view),
    ...eachSeasonBlocks(view),
    (tables.spawning || tables.season) && { kind: 'heading', text: 'Through the year' },
    tables.spawning && spawningFigure(view, tables.spawning),
    tables.season && seasonFigure(view, tables.season),
    ...twoFishBlocks(view),
    tables.yield && { kind: 'heading', text: 'Yield per recruit' },
    ...yieldBlocks(view),
    ...convergenceBlocks(view, {
      keep: (row) => row.model === focus,
      subject: several ? (row) => `model ${row.model}` : undefined,
      controls: modelPicker(view, tables.models, 'trace-model', 'Traces of'),
    }),
    {
      kind: 'statistics',
      keys: ['n', 'cells', ...(result.statistics.times === 0 ? [] : (['times'] as const)), 'mu', 'tau'],
    },
  ];
}

const lesson: Lesson = {
  title: 'What ignoring the spawning season does',
  question:
    'These fish are spawned over most of the year, so two of “age 1” can be months apart. Model II takes them all as spawned on 1 January. Will a larger sample put it right?',
  settings: { fish: 200, weeks: 44, mu: 0.4 },
  steps: [
    'Under “Posteriors”, find the dashed truth for K and for sigma, and see which models’ humps cover it.',
    'Move “Sample size” up to 100,000. Watch every hump narrow, and see where each one settles.',
    'Move “Weeks of spawning” down to 2 and “mu” to 0.05: now all are spawned in January. Compare models II and IV again.',
    'Keep the short season, and move “mu” to 0.6.',
  ],
  answer:
    'No. More fish only make model II surer of the wrong value. It takes differences in age for differences in growth, so sigma comes out too large, and because the young fish are younger than it assumes, it bends the curve to reach them and misses K and Linf. Model IV allows for each fish’s unknown spawning time and closes in on the truth. Model II comes close only when spawning is short and falls near the turn of the year.',
};

export default {
  terms: TERMS,
  labels: LABELS,
  controls,
  answers,
  blocks,
  methodsParagraph,
  lessons: [lesson],
  citation:
    'Spence, M. A., & Turtle, A. J. (2017). Making the most of survey data: Incorporating age uncertainty when fitting growth parameters. Ecology and Evolution, 7, 7058–7068.',
  example: {
    settings: { share: 0.88, mu: 0.25, weeks: 22, t0: -0.45 },
    spec: {
      models: undefined,
      yield: { a: 8e-6, b: 3, mortality: [0.8, 0.4, 0.3, 0.2], selectivity: [0.2, 0.8, 1], oldest: 15 },
    },
  },
} satisfies MethodScreen<'survey'>;
