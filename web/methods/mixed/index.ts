import type { Row } from 'annuli';
import { level } from '../../format.ts';
import type { Blocks, Lesson, MethodScreen, View } from '../../method.ts';
import { rankingBlocks, validationBlocks } from './comparisons.ts';
import { controls } from './controls.ts';
import { individualBlocks } from './individuals.ts';
import { LABELS } from './labels.ts';
import { parametersOf, TERMS } from './terms.ts';
import { trajectoryFigure } from './trajectories.ts';
import { finding, methodsParagraph } from './words.ts';

const limitsOf = (rows: Row[]): string[] => [
  'estimate',
  'se',
  'lower',
  'upper',
  ...(rows.some(({ supported }) => supported === false) ? ['supported'] : []),
];

function blocks(view: View<'mixed'>): Blocks<'mixed'> {
  const { result } = view;
  const { estimates, coefficients, lengths } = result.tables;
  const typical = parametersOf(result).flatMap((parameter) => {
    const rows = estimates.filter(({ name }) => name === parameter);
    const isCommon = rows.length > 1 && rows.every(({ estimate }) => estimate === rows[0].estimate);
    return isCommon ? [{ ...rows[0], group: 'all' }] : rows;
  });
  const variation = estimates.filter(({ supported }) => supported === undefined);
  const centres = coefficients.some(({ centre }) => centre) ? ['centre'] : [];
  const note = `${level(result)} intervals.`;
  return [
    trajectoryFigure(view),
    { kind: 'sentence', text: finding(result) },
    {
      kind: 'table',
      title: 'The typical fish',
      note,
      rows: typical,
      source: 'estimates',
      columns: ['name', 'group', ...limitsOf(typical)],
    },
    { kind: 'table', title: 'Variation between fish', note, rows: variation, source: 'estimates' },
    { kind: 'statistics', keys: ['n', 'recaptured', 'lengths', 'parameters', 'logLik', 'aic'] },
    ...rankingBlocks(view),
    ...validationBlocks(view),
    ...individualBlocks(view),
    { kind: 'heading', text: 'The fit in full' },
    {
      kind: 'table',
      title: 'Coefficients',
      note,
      rows: coefficients,
      source: 'coefficients',
      columns: ['parameter', 'term', 'level', ...centres, ...limitsOf(coefficients)],
    },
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

export default {
  terms: TERMS,
  labels: LABELS,
  controls,
  blocks,
  provisional: 'ranking',
  methodsParagraph,
  lessons: [lesson],
  example: { settings: { groups: 2 }, spec: { validate: { replicates: 5 } } },
  citation:
    'Vincenzi, S., Jesensek, D., & Crivelli, A. J. (2020). Biological and statistical interpretation of size-at-age, mixed-effects models of growth. Royal Society Open Science, 7, 192146.',
} satisfies MethodScreen<'mixed'>;
