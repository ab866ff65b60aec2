import { level, listed, percent } from '../../format.ts';
import type { Blocks, FigureBlock, Lesson, MethodScreen, View } from '../../method.ts';
import { convergenceBlocks } from '../../posterior/convergence.ts';
import { densityFigure } from '../../posterior/densities.ts';
import { controls } from './controls.ts';
import { distributionFigure, environmentFigure, momentFigure, otherSpreadFigure, shareFigure } from './figures.ts';
import { incrementFigure } from './increments.ts';
import { LABELS } from './labels.ts';
import { TERMS } from './terms.ts';
import { finding, methodsParagraph } from './words.ts';

const SOURCES = ['cvK', 'cvW', 'psi', 'sdMeasurement', 'sdX0'];

function sourceFigure(view: View<'partition'>): FigureBlock<'partition'> | false {
  const { densities, estimates } = view.result.tables;
  const rows = densities.filter(({ name }) => SOURCES.includes(name));
  const overlaps = estimates
    .filter(({ name, priorOverlap }) => SOURCES.includes(name) && priorOverlap !== undefined)
    .map(({ name, priorOverlap }) => `${percent(priorOverlap)} for ${name}`);
  const summary = `The further a posterior is from its prior, the more the data have said.${overlaps.length > 0 ? ` They overlap by ${listed(overlaps)}.` : ''}`;
  return (
    rows.length > 0 && densityFigure(view, { title: 'Posteriors against their priors', summary, rows, withPrior: true })
  );
}

function blocks(view: View<'partition'>): Blocks<'partition'> {
  const { result } = view;
  const { estimates, ages, years } = result.tables;
  const columns = ['name', 'year', 'estimate', 'se', 'lower', 'upper'];
  const note = `${level(result)} credible intervals.`;
  return [
    distributionFigure(view),
    { kind: 'sentence', text: finding(result) },
    {
      kind: 'table',
      title: 'Estimates',
      note,
      rows: estimates.filter(({ year }) => year === undefined),
      source: 'estimates',
      columns,
    },
    { kind: 'heading', text: 'Individuals or luck?' },
    shareFigure(view),
    otherSpreadFigure(view),
    sourceFigure(view),
    incrementFigure(view),
    { kind: 'heading', text: 'Length at age' },
    momentFigure(view),
    {
      kind: 'table',
      title: 'By age',
      note: `${years ? 'Mean, SD, skewness and share are after usual years. ' : ''}The CSV has the intervals too.`,
      rows: ages,
      source: 'ages',
      columns: [
        'age',
        'n',
        'observedMean',
        'sampledMean',
        'mean',
        'observedSd',
        'sampledSd',
        'sd',
        'observedSkewness',
        'skewness',
        'share',
        'measurementShare',
        'startShare',
      ],
    },
    years && { kind: 'heading', text: 'The years' },
    years && environmentFigure(view, years),
    years && {
      kind: 'table',
      title: 'Gamma by year',
      note,
      rows: estimates.filter(({ year }) => year !== undefined),
      source: 'estimates',
      columns,
    },
    ...convergenceBlocks(view),
  ];
}

const lesson: Lesson = {
  title: 'Individuals or luck',
  question:
    'Fish of one age differ in length. Are some born to grow differently, or were they only luckier? Each fish was measured once, so how could we tell?',
  settings: { fish: 700, cvK: 0.2, cvW: 0.05, psi: 0 },
  steps: [
    'Under “Mean and spread by age”, see how the standard deviation changes with age. Read the individuals’ share.',
    'Move cvK down to 0.01 and cvW up to 0.15. What shape has the spread now, and what do the data say of psi?',
    'Set cvK and cvW both to 0.1, and psi to 1. How wide is the interval for the share?',
    'Raise the sample size until the sentence says that the sources can be told apart.',
  ],
  answer:
    'Luck averages out, since each step forgets a part of the last, so its spread soon levels off. A lasting difference adds up: at psi = 0 the spread keeps widening with age, and the split is plain. At psi = 1 all fish share one asymptote, so their differences fade with age much as luck does, and only a large sample separates the two. Where individuals hardly differ, psi has nothing to act on, and its posterior stays close to its prior.',
};

export default {
  terms: TERMS,
  labels: LABELS,
  controls,
  blocks,
  methodsParagraph,
  lessons: [lesson],
  citation:
    'Shelton, A. O., & Mangel, M. (2012). Estimating von Bertalanffy parameters with individual and environmental variations in growth. Journal of Biological Dynamics. https://doi.org/10.1080/17513758.2012.697195',
} satisfies MethodScreen<'partition'>;
