import { axis, level } from '../../format.ts';
import type { Blocks, MethodScreen, View } from '../../method.ts';
import { controls } from './controls.ts';
import { diagnosticBlocks } from './diagnostics.ts';
import { growthFigure } from './growth-figure.ts';
import { LABELS } from './labels.ts';
import { LESSONS } from './lessons.ts';
import { meanBlocks } from './means.ts';
import { curveParameters, isScatter, parameterTerms } from './parameters.ts';
import { loadParts, partsOf } from './parts.ts';
import { optionsAfter, shownSettings } from './simulator.ts';
import { TERMS } from './terms.ts';
import { finding } from './words.ts';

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
  const scatter = estimates.find(isScatter)?.name;
  const isChiSquared = scatter === 'sigma' && !result.tables.plainEstimates;
  const notes = [
    note,
    scatter && `Those of the scatter are ${isChiSquared ? 'chi-squared' : 'Wald’s, on the log scale'}.`,
    sharing && 'A row with no group is common to all.',
  ];
  const isShown = (key: string): boolean =>
    key === 'rss' ? result.statistics.rss !== null : key !== 'sigma' || !scatter;
  const { assessment, comparisons, phases, sampling, weights } = partsOf(result);
  const all: Blocks<'curve'> = [
    growthFigure(view),
    {
      kind: 'sentence',
      text: finding(result, phases?.phasesFinding(result)),
      remark: sampling?.correctionRemark(result),
    },
    {
      kind: 'table',
      title: 'Estimates',
      note: notes.filter(Boolean).join(' '),
      rows: estimates,
      source: 'estimates',
      columns: ['name', 'group', ...LIMITS],
    },
    comparisons?.groupTable(result),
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
    { kind: 'statistics', keys: STATISTICS.filter(isShown) },
    ...(comparisons ? [...comparisons.groupBlocks(view), ...comparisons.rankingBlocks(view)] : []),
    ...(weights?.weightBlocks(view) ?? []),
    ...(assessment?.assessmentBlocks(result) ?? []),
    ...(sampling?.samplingBlocks(result) ?? []),
    ...meanBlocks(result),
    ...(sampling?.keyBlocks(result) ?? []),
    ...diagnosticBlocks(view),
  ];
  const terms = parameterTerms(result);
  return all.map((block) => (block && 'rows' in block ? { ...block, terms: { ...terms, ...block.terms } } : block));
}

export default {
  terms: TERMS,
  labels: LABELS,
  controls,
  prepare: loadParts,
  blocks,
  methodsParagraph: async (result) => (await import('./paragraph.ts')).methodsParagraph(result),
  lessons: LESSONS,
  shownSettings,
  optionsAfter,
  citation:
    'Ogle, D. H., & Isermann, D. A. (2017). Estimating age at a specified length from the von Bertalanffy growth function. North American Journal of Fisheries Management, 37, 1176–1180.',
  script: async (result, table) => (await import('./r/script.ts')).rScript(result, table),
} satisfies MethodScreen<'curve'>;
