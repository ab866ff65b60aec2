/** The sampling design and its corrections, in sentences. */

import type { ResultOf, RowOf } from 'annuli';
import { counted, listed, number, percent, withUnit } from '../../format.ts';
import { distinct } from '../../rows.ts';
import { namesIn } from '../../sampling/design.ts';
import { clustersOf, raisingSentences } from '../../sampling/words.ts';
import { curveParameters } from './parameters.ts';

const MOST_NAMED = 4;

type Result = ResultOf<'curve'>;
export type Correction = RowOf<'curve', 'estimates'> & { plain: number | null; plainSe: number | null };

function selects({ spec: { selectivity: gear } }: Result): boolean {
  return (gear?.minLength ?? gear?.maxLength ?? gear?.l50 ?? gear?.lengths?.[0]) != null;
}

const misreads = ({ tables }: Result): boolean => tables.estimates.some(({ name }) => name === 'cvAge');

/** Whether the fit maximises a likelihood of selected or misread fish, and so has no sum of squares. */
export const modelsObservation = (result: Result): boolean => selects(result) || misreads(result);

export const isDesignBased = ({ statistics }: Result): boolean => statistics.designDf !== undefined;

/** Clusters alone change only the intervals. */
export const movesCurve = (result: Result): boolean =>
  Boolean(result.spec.subsample || result.spec.columns.samplingWeight) || modelsObservation(result);

/** Each estimated parameter beside that of the plain fit. */
export function corrections(result: Result): Correction[] {
  return curveParameters(result).flatMap((row) => {
    const plain = result.tables.plainEstimates?.find(({ name, group }) => name === row.name && group === row.group);
    return plain && !row.fixed ? [{ ...row, plain: plain.estimate, plainSe: plain.se }] : [];
  });
}

function widening(rows: Correction[]): string | undefined {
  const ratios = rows.flatMap(({ se, plainSe }) => (se && plainSe ? [se / plainSe] : []));
  if (ratios.length === 0) return undefined;
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(1));
  if (least === '1.0' && most === '1.0') return 'the standard errors hardly change';
  return `the standard errors are ${least === most ? least : `${least} to ${most}`} times those of the plain fit`;
}

/** What the corrections changed. */
export function correctionRemark(result: Result): string | undefined {
  const { spec, statistics } = result;
  const rows = corrections(result);
  if (rows.length === 0) return undefined;
  const errors = widening(rows);
  if (!movesCurve(result))
    return `Allowing for the ${clustersOf(result)} leaves the curve as it is and changes only the intervals${errors ? `: ${errors}` : ''}.`;
  const causes = [
    statistics.clusters !== undefined && 'the clusters',
    spec.subsample && 'the ageing by length bin',
    spec.columns.samplingWeight && 'the sampling weights',
    selects(result) && 'selection by length',
    misreads(result) && 'misread ages',
  ].filter((cause) => typeof cause === 'string');
  const main = distinct(rows, 'name').slice(0, 2);
  const named = rows.filter(({ name, plain, estimate }) => main.includes(name) && number(plain) !== number(estimate));
  const ending = `${named.length > MOST_NAMED ? ', among others' : ''}${errors ? `; ${errors}` : ''}.`;
  if (named.length === 0) return `Allowing for ${listed(causes)} leaves ${listed(main)} unchanged${ending}`;
  const shown = (value?: number | null): string => (value == null ? 'no finite value' : number(value));
  const moves = named
    .slice(0, MOST_NAMED)
    .map(
      ({ name, group, plain, estimate, lower, upper }) =>
        `${name}${group === undefined ? '' : ` (${group})`} from ${shown(plain)} to ${lower === null || upper === null ? 'a value that the data do not determine' : shown(estimate)}`,
    );
  return `Allowing for ${listed(causes)} takes ${listed(moves)}${ending}`;
}

function selectivitySentence(result: Result): string | false {
  const { minLength, maxLength, l50, l95, lengths, values } = result.spec.selectivity ?? {};
  const length = (value?: number | null): string => withUnit(result, 'length', value);
  const parts = [
    minLength != null && `a minimum length of ${length(minLength)}`,
    maxLength != null && `a maximum length of ${length(maxLength)}`,
    l50 != null && `a logistic curve with L50 ${length(l50)} and L95 ${length(l95)}`,
    !!lengths?.length &&
      `relative chances of capture of ${listed((values ?? []).map(String))} at lengths of ${listed(lengths.map(String))}, joined by straight lines`,
  ].filter((part) => part !== false);
  return (
    parts.length > 0 &&
    `We took selectivity as known (${parts.join('; ')}) and conditioned each length on capture, so the curve is that of the population.`
  );
}

export function agreementSentence({ statistics: { reread, agreement, averageCv } }: Result): string | undefined {
  if (reread === undefined) return undefined;
  return `The readers agreed on ${percent(agreement, 1)} of the ${counted(reread, 'fish', 'fish')} read more than once, with an average CV of ${percent(averageCv, 1)}.`;
}

function readingSentence(result: Result): string | undefined {
  const cv = result.tables.estimates.find(({ name }) => name === 'cvAge');
  if (!cv) return undefined;
  const readings = namesIn(result.spec.ageingError?.readings);
  const size = cv.fixed
    ? `fixed at ${cv.estimate}`
    : `estimated as ${number(cv.estimate)} from the readings in ${listed(readings)}`;
  return `We summed each fish’s likelihood over its unknown true age, with free proportions at age. Readings were taken as unbiased, independent and normal about the true age, rounded to whole ages, with a CV ${size}.`;
}

function varianceSentence(result: Result): string | false {
  const { clusters, variance, designDf = 0 } = result.statistics;
  const units = clusters === undefined ? 'fish' : 'cluster';
  const how =
    variance === 'jackknife'
      ? `a jackknife that left out one ${units} at a time${result.spec.subsample ? ' and made the weights again' : ''}`
      : `linearisation, with each ${units} as a sampling unit`;
  const t =
    result.spec.interval === 'bootstrap' ? '' : `, with Student’s t on ${counted(designDf, 'degree')} of freedom`;
  const aged = designDf + 1 < (clusters ?? 0) ? `, ${number(designDf + 1)} of them with aged fish` : '';
  return (
    isDesignBased(result) &&
    `${clusters === undefined ? '' : `The fish came from ${clustersOf(result)}${aged}. `}Standard errors are from ${how}${t}.`
  );
}

/** For the methods paragraph. Falsy entries are to be left out. */
export function samplingSentences(result: Result): unknown[] {
  const { samplingWeight } = result.spec.columns;
  const strata = distinct(result.tables.ageLengthKey ?? [], 'stratum').length;
  const isOfSurvey = result.warnings.some(({ code }) => code.startsWith('datras'));
  return [
    samplingWeight && `Each fish had the sampling weight given in ${samplingWeight}.`,
    raisingSentences(result, isOfSurvey && strata > 1 ? ['species', 'year', 'quarter'] : []),
    selectivitySentence(result),
    readingSentence(result),
    agreementSentence(result),
    varianceSentence(result),
  ];
}
