/** A fit of stocks in sentences. */
import type { ResultOf, RowOf } from 'annuli';
import { curveName } from '../../../curves.ts';
import { counted, level, number, rounded, unit } from '../../../format.ts';
import { predictorsInWords, randomEffectsInWords } from '../words.ts';

/** More than these would bury the finding; the table has them all. */
const MOST_STATED = 4;

function effectInWords(result: ResultOf<'mixed'>, row: RowOf<'mixed', 'effects'>): string {
  const { parameter, term, level: category, baseline, step, change, lower, upper } = row;
  const where =
    step === undefined ? `in ${term} ${category} against ${baseline}` : `for each rise of ${number(step)} in ${term}`;
  if (change === null || lower === null || upper === null)
    return `The change in ${parameter} ${where} is not determined.`;
  const signed = (value: number): string => `${value > 0 ? '+' : ''}${rounded(value, 2)}`.replace('-', '−');
  const measure = parameter === 'Linf' || parameter === 'K' ? '%' : unit(result, 'age');
  const doubt = lower < 0 && upper > 0 ? ', which may be chance' : '';
  return `${parameter} changes by ${`${signed(change)} ${measure}`.trim()} (${signed(lower)} to ${signed(upper)}) ${where}${doubt}.`;
}

/** Of predictors that are in no interaction. */
export function effectsInWords(result: ResultOf<'mixed'>): string {
  const { effects = [], effectPoints = [] } = result.tables;
  const plain = effects.filter((row) =>
    effectPoints.some(({ parameter, term }) => parameter === row.parameter && term === row.term),
  );
  return plain.length > MOST_STATED ? '' : plain.map((row) => effectInWords(result, row)).join(' ');
}

export function stockMethods(result: ResultOf<'mixed'>): string {
  const { statistics, spec, tables } = result;
  return [
    `We described the lengths of ${counted(statistics.n, 'fish', 'fish')} from ${statistics.stocks} stocks (by ${[spec.columns?.id].flat().join(' and ')}) with a mixed-effects ${curveName(statistics.curve)} growth model with ${predictorsInWords(result, statistics.model)}, and normal errors of constant variance.`,
    randomEffectsInWords(result, 'stock', 'stocks'),
    'We maximised the Laplace approximation to the marginal likelihood from several starting points.',
    `Intervals (${level(result)}) of fixed effects are Wald intervals, on the log scale for Linf and K, with Student’s t on ${statistics.df} degrees of freedom; those of standard deviations are profile-likelihood intervals, or Wald intervals where closely determined. Both were corrected for the bias of maximum likelihood with few stocks.`,
    'A stock’s pooled estimates are its conditional modes, with intervals from their mean square error under a likelihood adjusted to keep the variances above 0. Its own estimates are least-squares fits to its fish alone, with profile-likelihood intervals.',
    tables.ranking && `The model had the lowest AIC of ${counted(tables.ranking.length, 'candidate')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
