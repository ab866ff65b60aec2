import { axis, level } from '../../format.ts';
import type { Blocks, MethodScreen, View } from '../../method.ts';
import { groupBlocks, rankingBlocks } from './comparisons.ts';
import { controls } from './controls.ts';
import { diagnosticBlocks } from './diagnostics.ts';
import { growthFigure } from './growth-figure.ts';
import { LABELS } from './labels.ts';
import { LESSONS } from './lessons.ts';
import { curveParameters } from './parameters.ts';
import { samplingBlocks } from './sampling-blocks.ts';
import { correctionRemark } from './sampling-words.ts';
import { TERMS } from './terms.ts';
import { finding, methodsParagraph } from './words.ts';

const LIMITS = ['estimate', 'se', 'lower', 'upper'];
const STATISTICS = [
  'n',
  'measured',
  'clusters',
  'sigma',
  'rss',
  'logLik',
  'aicc',
  'replicatesFailed',
  'replicatesNoAsymptote',
] as const;

function blocks(view: View<'curve'>): Blocks<'curve'> {
  const { result } = view;
  const { estimates, lengthAtAge, ageAtLength } = result.tables;
  const note = `${level(result)} ${result.spec.interval === 'wald' ? 'Wald' : result.spec.interval} intervals.`;
  const sharing =
    estimates.some((row) => row.group !== undefined) &&
    curveParameters(result).some((row) => row.group === undefined && !row.fixed);
  return [
    growthFigure(view),
    { kind: 'sentence', text: finding(result), remark: correctionRemark(result) },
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
    { kind: 'statistics', keys: STATISTICS.filter((key) => key !== 'rss' || result.statistics.rss !== null) },
    ...groupBlocks(view),
    ...rankingBlocks(view),
    ...samplingBlocks(result),
    ...diagnosticBlocks(view),
  ];
}

export default {
  terms: TERMS,
  labels: LABELS,
  controls,
  blocks,
  methodsParagraph,
  lessons: LESSONS,
  citation:
    'Ogle, D. H., & Isermann, D. A. (2017). Estimating age at a specified length from the von Bertalanffy growth function. North American Journal of Fisheries Management, 37, 1176–1180.',
  script: async (result, table) => (await import('./r/script.ts')).rScript(result, table),
} satisfies MethodScreen<'curve'>;
