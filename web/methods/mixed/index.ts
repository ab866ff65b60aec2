import type { Blocks, Lesson, MethodScreen, View } from '../../method.ts';
import { invitation, poorlyPredictedBlocks } from './across-models.ts';
import { answers, columns } from './columns.ts';
import { rankingBlocks, validationBlocks } from './comparisons.ts';
import { controls } from './controls.ts';
import { coefficientTable, estimateTables } from './estimates.ts';
import { individualBlocks } from './individuals.ts';
import { LABELS } from './labels.ts';
import { ofStocks } from './specs.ts';
import { stockBlocks } from './stocks/blocks.ts';
import { stockMethods } from './stocks/words.ts';
import { TERMS } from './terms.ts';
import { trajectoryFigure } from './trajectories.ts';
import { finding, methodsParagraph } from './words.ts';

function fishBlocks(view: View<'mixed'>): Blocks<'mixed'> {
  const { result } = view;
  const { lengths } = result.tables;
  return [
    trajectoryFigure(view),
    { kind: 'sentence', text: finding(result) },
    ...estimateTables(result, 'The typical fish', 'Variation between fish'),
    { kind: 'statistics', keys: ['n', 'recaptured', 'lengths', 'parameters', 'logLik', 'aic'] },
    ...invitation(view),
    ...rankingBlocks(view),
    ...validationBlocks(view),
    ...poorlyPredictedBlocks(view),
    ...individualBlocks(view),
    { kind: 'heading', text: 'The fit in full' },
    coefficientTable(result),
    lengths.length > 0 && { kind: 'table', title: 'Observed and fitted lengths', rows: lengths, source: 'lengths' },
  ];
}

const lesson: Lesson = {
  title: 'How much one early length predicts',
  question:
    'You measure a young fish once and let it go. How much better can you foretell its later lengths than someone who knows only the growth curve of the stock?',
  settings: { fish: 600, sdLinf: 0.15, sdK: 0.05, sdT0: 0.03, sigma: 3 },
  spec: { validate: { replicates: 3 } },
  steps: [
    'Under “How much does one early length predict?”, compare the two errors, and the two values of R².',
    'Move the SD of t0 up to 0.5, so that fish get unequal starts in life, and compare again.',
    'Put it back. Now move the SD of log K up to 0.25, and look also at “Do large fish stay large?”.',
    'Go back to the first settings, and move Sigma up to 25 mm.',
  ],
  answer:
    'It depends on why young fish differ. If they differ in Linf, a fish that is 10 % longer at age 1 stays 10 % longer for life, and one length removes most of the error. A head start (t0) or a faster approach to the same size (K) also makes a young fish long, but fades with age, and one length cannot tell these causes apart; nor can it when the ruler is poor. R² is well above 0 even without the fish’s own length, because age alone explains much.',
};

const stockLesson: Lesson = {
  title: 'Thin samples borrow strength',
  question: 'One lake gave you eight fish. Is its curve better judged from those alone, or with help from other lakes?',
  settings: { subjects: 'stocks', stocks: 20, fish: 500 },
  steps: [
    'Under “Own and pooled estimates”, compare the thinnest lakes, at the top, with the best sampled.',
    'Move the sample size up to 10,000, and see how far the pooled estimates still differ from the own ones.',
    'Watch the interval of the effect of depth as you do so. Then go back to 500 fish, and move Lakes up to 100.',
  ],
  answer:
    'With help. A few fish hardly fix three parameters, and the other lakes say which values are likely, so a thin lake is pulled towards the typical curve and usually towards its truth. A well-sampled lake stays where its own fish put it. More fish in the same lakes do little for the effect of depth, because a lake has one depth however many fish it gives; more lakes do much.',
};

export default {
  terms: TERMS,
  labels: LABELS,
  controls,
  columns,
  answers,
  blocks: (view) => (ofStocks(view.result.spec) ? stockBlocks(view) : fishBlocks(view)),
  provisional: 'ranking',
  methodsParagraph: (result) => (ofStocks(result.spec) ? stockMethods(result) : methodsParagraph(result)),
  lessons: [lesson, stockLesson],
  shownSettings: (settings, { curve }) => settings.filter(({ key }) => key !== 'shape' || curve === 'richards'),
  example: { settings: { groups: 2 }, spec: { validate: { replicates: 5 } } },
  citation:
    'Vincenzi, S., Jesensek, D., & Crivelli, A. J. (2020). Biological and statistical interpretation of size-at-age, mixed-effects models of growth. Royal Society Open Science, 7, 192146.',
} satisfies MethodScreen<'mixed'>;
