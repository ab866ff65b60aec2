/** The estimates, the predictions and the comparisons. */
import { counted, level, listed, withUnit } from '../../format.ts';
import type { Blocks, TableBlock, View } from '../../method.ts';
import { FRANCIS_TERMS } from './terms.ts';
import { groupVerdict, termsIn } from './words.ts';

const OF_CURVE = ['Linf', 'K', 't0', 'ti'];
const OF_GROWTH = ['gAlpha', 'gBeta'];
const LIMITS = ['estimate', 'se', 'lower', 'upper'];

export function estimateBlocks({ result }: View<'increment'>): Blocks<'increment'> {
  const { spec, tables } = result;
  const intervals = `${level(result)} intervals.`;
  const table = (title: string, names: string[], note = intervals): TableBlock<'increment'> | false => {
    const rows = names.flatMap((wanted) => tables.estimates.filter(({ name }) => name === wanted));
    return (
      rows.length > 0 && {
        kind: 'table',
        title,
        note,
        rows,
        source: 'estimates',
        columns: ['name', 'group', ...LIMITS],
      }
    );
  };
  const others = [...new Set(tables.estimates.map(({ name }) => name))].filter(
    (name) => ![...OF_CURVE, ...OF_GROWTH].includes(name),
  );
  const references = (spec.referenceLengths ?? []).map((length) => withUnit(result, 'length', length));
  return [
    table('Growth at two lengths', OF_GROWTH, `At the reference lengths ${listed(references)}, with ${intervals}`),
    table(spec.model === 'laslett' ? 'The mean growth curve' : 'Linf and K', OF_CURVE),
    { kind: 'warning', code: 'not-length-at-age', title: 'Before you quote this Linf and K' },
    table(others.includes('u') ? 'Variation, error and season' : 'Variation and error', others),
  ];
}

export function predictionBlocks({ result }: View<'increment'>): Blocks<'increment'> {
  const { growthAtLength, lengthAtAge } = result.tables;
  const note = `${level(result)} intervals of the mean, not of one fish.`;
  return [
    growthAtLength && {
      kind: 'table',
      title: 'A year’s growth from each length',
      note,
      rows: growthAtLength,
      source: 'growthAtLength',
    },
    lengthAtAge && { kind: 'table', title: 'Mean length at each age', note, rows: lengthAtAge, source: 'lengthAtAge' },
  ];
}

export function comparisonBlocks({ result, form }: View<'increment'>): Blocks<'increment'> {
  const { tests, models = [] } = result.tables;
  const key = Object.entries(FRANCIS_TERMS)
    .filter(([term]) => term !== 'season')
    .map(([term, words]) => `${term} is ${words}`);
  return [
    tests && {
      kind: 'table',
      title: 'Do the groups differ?',
      note: groupVerdict(result),
      // Here `p` names the share of outliers.
      rows: tests.map(({ p, ...row }) => ({ ...row, pValue: p })),
      source: [{ name: 'pValue', kind: 'probability' }],
    },
    models.length > 1 && {
      kind: 'table',
      title: 'Which terms are needed?',
      note: `${counted(models.length, 'model')}, the best first: ${listed(key)}.`,
      rows: models,
      source: 'models',
      columns: ['terms', 'parameters', 'logLik', 'aic', 'delta', 'weight'],
      actions: models.map(({ terms }) => ({ label: `Use ${terms}`, run: () => form.set('terms', termsIn(terms)) })),
    },
  ];
}
