import { axis, level } from '../../format.ts';
import type { Block, Blocks, Lesson, MethodScreen, View } from '../../method.ts';
import { outlierBlocks } from '../../results/outliers.ts';
import { asymptoteFigure, classFigure, jackknifeFigure } from './asymptote-figures.ts';
import { curvesFigure, oneCohortFigure, residualFigure } from './cohort-figures.ts';
import { answers, controls } from './controls.ts';
import { covariateBlocks } from './covariate.ts';
import { histogramFigure } from './histogram-figure.ts';
import { LABELS } from './labels.ts';
import { TERMS } from './terms.ts';
import { classVerdict, designRemark, finding, methodsParagraph } from './words.ts';

function estimateTable({ result }: View<'cohort'>, title: string, names: string[]): Block<'cohort'> {
  const rows = result.tables.estimates.filter(({ name }) => names.includes(name));
  const arePlain = rows.every(({ status }) => status === 'estimated');
  return {
    kind: 'table',
    title,
    note: `${level(result)} intervals.`,
    rows,
    source: 'estimates',
    columns: [
      'name',
      'class',
      'year',
      'age',
      'estimate',
      'se',
      'lower',
      'upper',
      'designEffect',
      ...(arePlain ? [] : ['status']),
    ],
  };
}

function classBlocks(view: View<'cohort'>): Blocks<'cohort'> {
  const { models, classes } = view.result.tables;
  if (!models || !classes) return [];
  return [
    { kind: 'heading', text: 'Do the classes differ?' },
    classFigure(view),
    { kind: 'sentence', text: classVerdict(models, classes) },
    {
      kind: 'table',
      title: 'Variance in each class',
      note: 'Averaged over the years.',
      rows: classes,
      source: 'classes',
    },
  ];
}

function assessmentBlocks({ result }: View<'cohort'>): Blocks<'cohort'> {
  const note =
    'Fitted values, a row a year. Cells without fish follow from their cohort; “none” where nothing informs them, or the fitted value is impossible.';
  return [
    { kind: 'heading', text: 'For stock assessments' },
    {
      kind: 'table',
      title: axis(result, 'length', 'Mean length at age'),
      note,
      rows: result.tables.meanLength,
      source: 'meanLength',
    },
    {
      kind: 'table',
      title: axis(result, 'length', 'SD of length at age'),
      rows: result.tables.sdLength,
      source: 'sdLength',
    },
  ];
}

function blocks(view: View<'cohort'>): Blocks<'cohort'> {
  const { models, jackknife, covariateFit } = view.result.tables;
  return [
    asymptoteFigure(view),
    { kind: 'sentence', text: finding(view.result), remark: designRemark(view.result) },
    ...covariateBlocks(view),
    covariateFit && { kind: 'heading', text: 'The fit of growth' },
    estimateTable(view, 'Estimates', ['K', 'asymptote', 'limitation']),
    { kind: 'statistics', keys: ['n', 'measured', 'clusters', 'years', 'parameters', 'logLik', 'aic', 'dispersion'] },
    models && {
      kind: 'table',
      title: 'Models compared',
      note: 'Each is tested against the one above it.',
      rows: models,
      source: 'models',
      columns: ['model', 'K', 'parameters', 'effectiveParameters', 'aic', 'deltaAic', 'chiSquared', 'df', 'p'].concat(
        models.some((row) => row.approximate) ? ['approximate'] : [],
      ),
    },
    ...classBlocks(view),
    { kind: 'heading', text: 'The cohorts' },
    curvesFigure(view),
    oneCohortFigure(view),
    { kind: 'heading', text: 'Checks of the fit' },
    residualFigure(view),
    histogramFigure(view),
    ...outlierBlocks(view),
    jackknife && jackknifeFigure(view),
    ...assessmentBlocks(view),
    { kind: 'heading', text: 'The other parameters' },
    estimateTable(view, 'Variances of the asymptote', ['asymptoteVariance', 'limitationVariance']),
    estimateTable(view, 'Starting lengths', ['startMean', 'startVariance']),
  ];
}

const lesson: Lesson = {
  title: 'How a poor year marks every cohort',
  question:
    'Between the surveys of 2008 and 2009, food was short and the asymptote fell by a third. All other years were alike. Which cohorts show it, and for how long?',
  settings: { fish: 30000, poorYear: 0.33, yearVariation: 0, recruitVariation: 0 },
  steps: [
    'Find the poor year in the first plot. Then look at “Each cohort’s growth”: at which age does each curve bend?',
    'Under “One cohort with its fish”, choose 2007, then 2003, then 2008. Which was not touched?',
    'In the table of mean length at age, follow age 6 down the years. When is it back to normal?',
    'Move K up to 0.8, and follow age 6 again.',
  ],
  answer:
    'Every cohort that was sampled in 2008 falls behind by the same amount, whatever its age, so the bend comes at a different age in each curve; the oldest even shrink. Later cohorts are untouched. Each year closes only the share 1 − exp(−K) of the gap, a quarter at K = 0.3, so fish stay short for their age years after conditions recover. A low length at age therefore does not date the poor year, but the step from one survey to the next does.',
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
    'Croll, J. C., & van Kooten, T. (2022). Accounting for temporal and individual variation in the estimation of Von Bertalanffy growth curves. Ecology and Evolution, 12, e9619. https://doi.org/10.1002/ece3.9619',
} satisfies MethodScreen<'cohort'>;
