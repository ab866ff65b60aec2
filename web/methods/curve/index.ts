import { axis, level } from '../../format.ts';
import type { Blocks, Lesson, MethodScreen, View } from '../../method.ts';
import { groupBlocks, rankingBlocks } from './comparisons.ts';
import { controls } from './controls.ts';
import { diagnosticBlocks } from './diagnostics.ts';
import { growthFigure } from './growth-figure.ts';
import { LABELS } from './labels.ts';
import { TERMS } from './terms.ts';
import { finding, methodsParagraph } from './words.ts';

const LIMITS = ['estimate', 'se', 'lower', 'upper'];

function blocks(view: View<'curve'>): Blocks<'curve'> {
  const { result } = view;
  const { estimates, lengthAtAge, ageAtLength } = result.tables;
  const note = `${level(result)} ${result.spec.interval === 'wald' ? 'Wald' : result.spec.interval} intervals.`;
  const sharing =
    estimates.some((row) => row.group !== undefined) && estimates.some((row) => row.group === undefined && !row.fixed);
  return [
    growthFigure(view),
    { kind: 'sentence', text: finding(result) },
    {
      kind: 'table',
      title: 'Estimates',
      note: sharing ? `${note} A row with no group is common to all.` : note,
      rows: estimates,
      source: 'estimates',
      columns: ['name', 'group', ...LIMITS],
    },
    ageAtLength && {
      kind: 'table',
      title: axis(result, 'age', 'Age at length'),
      note,
      rows: ageAtLength,
      source: 'ageAtLength',
    },
    lengthAtAge && {
      kind: 'table',
      title: axis(result, 'length', 'Mean length at age'),
      note,
      rows: lengthAtAge,
      source: 'lengthAtAge',
    },
    { kind: 'statistics', keys: ['n', 'sigma', 'rss', 'logLik', 'aicc', 'replicatesFailed', 'replicatesNoAsymptote'] },
    ...groupBlocks(view),
    ...rankingBlocks(view),
    ...diagnosticBlocks(view),
  ];
}

const lesson: Lesson = {
  title: 'Why the age at a length is better determined than t0',
  question:
    'These nets catch no fish younger than 4. Both t0 and the age at 450 mm are ages read off the same curve. Why is one interval so much wider?',
  settings: { fish: 250, youngest: 4, oldest: 18, length: 450 },
  steps: [
    'Under “Estimates beside the truth”, compare the interval of t0 with that of the age at 450 mm.',
    'Press “New sample” a few times, and watch which end of the curve swings.',
    'Move “Youngest” down to 0, and compare the two intervals again.',
    'Put it back to 4, and move “Length” down to 150 mm, which no sampled fish has.',
  ],
  answer:
    'Fish of about 450 mm are in the sample, so they pin the curve there whatever Linf and K may be. t0 is the age at length 0, years before the youngest fish: a slight change in the bend of the curve moves it a long way. Young fish shorten that reach, and a length outside the data is as uncertain as t0.',
};

export default {
  terms: TERMS,
  labels: LABELS,
  controls,
  blocks,
  methodsParagraph,
  lesson,
  citation:
    'Ogle, D. H., & Isermann, D. A. (2017). Estimating age at a specified length from the von Bertalanffy growth function. North American Journal of Fisheries Management, 37, 1176–1180.',
  script: async (result, table) => (await import('./r/script.ts')).rScript(result, table),
} satisfies MethodScreen<'curve'>;
