/** The finding and the methods paragraph. */

import type { ResultOf, RowOf } from 'annuli';
import { counted, estimate, level, listed, number, withUnit } from '../../format.ts';
import { having, rowsWhere } from '../../rows.ts';
import { clustersOf, raisingSentences } from '../../sampling/words.ts';
import { covariateFinding, covariateMethods } from './covariate-words.ts';
import { pooledModel } from './years.ts';

const pValue = (p: number): string => (p < 0.0001 ? 'p < 0.0001' : `p = ${number(p)}`);

function yearlyFinding(result: ResultOf<'cohort'>): string {
  const test = rowsWhere(result.tables.models, 'model', 'yearly')[0];
  const years = having(rowsWhere(result.tables.asymptotes, 'model', 'yearly'), 'asymptote').sort(
    (a, b) => a.asymptote - b.asymptote,
  );
  if (test.p === undefined || years.length < 2) return 'These surveys are too few to compare one year with another.';
  if (test.p === null) return 'The test of whether the years differ could not be computed.';
  const [poorest, best] = [years[0], years[years.length - 1]].map(
    ({ year, asymptote }) => `${withUnit(result, 'length', asymptote)} in ${year}`,
  );
  const differs = test.p < 1 - result.spec.level;
  const evidence = `${test.approximate ? 'approximate ' : ''}${pValue(test.p)}`;
  return differs
    ? `Conditions for growth differed between years (${evidence}): the asymptote ran from ${poorest} to ${best}.`
    : `The years differ no more than chance explains (${evidence}), so a constant asymptote describes these fish.`;
}

export function finding(result: ResultOf<'cohort'>): string {
  const [k] = result.tables.estimates;
  const [constant] = result.tables.asymptotes;
  const opening =
    pooledModel(result) === 'yearly'
      ? yearlyFinding(result)
      : constant.asymptote === null
        ? 'These surveys give no possible asymptote.'
        : `Taking all years${result.spec.classes ? ' and classes' : ''} alike, fish grow toward ${estimate(result, { ...constant, estimate: constant.asymptote }, 'length')}.`;
  return `${opening} ${result.spec.classes ? 'With classes, ' : ''}K is ${estimate(result, k)}. ${covariateFinding(result)}`.trimEnd();
}

const isDesignBased = ({ spec, statistics }: ResultOf<'cohort'>): boolean =>
  statistics.clusters !== undefined || spec.subsample !== undefined;

export function designRemark(result: ResultOf<'cohort'>): string | undefined {
  if (!isDesignBased(result)) return undefined;
  const [{ designEffect }] = result.tables.estimates;
  const causes = [
    result.statistics.clusters !== undefined && `the ${clustersOf(result)}`,
    result.spec.subsample !== undefined && 'the ageing by length bin',
  ].filter((cause) => cause !== false);
  const effect = designEffect
    ? `: the standard error of K is ${Math.sqrt(designEffect).toFixed(1)} times that from as many independent fish`
    : '';
  return `This allows for ${listed(causes)}${effect}.`;
}

function estimationSentences(result: ResultOf<'cohort'>): string {
  const { spec, statistics } = result;
  const { samplingWeight } = spec.columns;
  if (!isDesignBased(result)) {
    return samplingWeight
      ? `Estimates maximise the likelihood under sampling weights scaled to the number of fish, with ${level(result)} intervals from sandwich standard errors; AIC and tests are therefore approximate.`
      : `Estimates are by maximum likelihood, with ${level(result)} intervals from the information matrix (Fieller’s for the asymptotes).`;
  }
  const units = statistics.clusters === undefined ? 'fish' : `the ${clustersOf(result)}`;
  return [
    samplingWeight && `Each fish had the sampling weight given in ${samplingWeight}.`,
    raisingSentences(result, ['year']),
    spec.subsample && 'Each year’s weights were scaled to its number of aged fish.',
    `Estimates are by ${samplingWeight || spec.subsample ? 'weighted ' : ''}maximum likelihood, with sandwich standard errors from the variation between ${units}, and ${level(result)} intervals from Student’s t with Satterthwaite’s degrees of freedom.`,
    result.tables.models &&
      'Likelihood-ratio tests had Rao and Scott’s second-order correction, and AIC counted parameters by their design effects.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function classVerdict(models: RowOf<'cohort', 'models'>[], classes: RowOf<'cohort', 'classes'>[]): string {
  const [pooled, byClass] = models.slice(-2);
  const comparison =
    pooled.aic === null || byClass.aic === null
      ? 'AIC cannot compare the fits with and without classes.'
      : `The classes ${pooled.aic > byClass.aic ? 'lower' : 'raise'} AIC by ${number(Math.abs(pooled.aic - byClass.aic))}.`;
  const alike = classes.filter((row) => row.varianceRatio !== null && row.varianceRatio < 1);
  const variances =
    alike.length > 0
      ? `The variance is below that of the fit without classes for ${listed(alike.map((row) => row.class))}, which suggests fish that share their conditions.`
      : 'Every class has at least the variance of the fit without classes, so these bounds do not group fish that share their conditions.';
  return `${comparison} ${variances}`;
}

export function methodsParagraph(result: ResultOf<'cohort'>): string {
  const { spec, statistics, tables } = result;
  const [first, last] = [tables.cells[0], tables.cells[tables.cells.length - 1]];
  const { classes } = spec;
  const sentences = [
    `We fitted the cohort growth model of Croll and van Kooten (2022) to the lengths of ${counted(statistics.n, 'fish', 'fish')} of ages ${first.age} to ${last.age}, from ${counted(statistics.years, 'survey')} between ${first.year} and ${last.year}.`,
    'Length in each year and age was taken as normal, with a mean and variance that follow each cohort from its first cell by von Bertalanffy steps with one growth coefficient.',
    spec.asymptote === 'yearly'
      ? 'The asymptote and its variance were estimated for each year, and compared with constant ones by AIC and a likelihood-ratio test.'
      : 'The asymptote and its variance were held constant over the years.',
    classes?.bounds &&
      `They were separate for classes of ${classes.by === 'age' ? 'age' : 'cohort mean length'}, divided at ${listed(classes.bounds.map(String))}.`,
    spec.shrink === false && 'A cohort’s mean length was not allowed to fall.',
    spec.maxLength && `Growth limitation is the asymptote divided by ${withUnit(result, 'length', spec.maxLength)}.`,
    estimationSentences(result),
    tables.estimates.some(({ status }) => status === 'common') &&
      (tables.estimates.some(({ name, status }) => name === 'asymptote' && status === 'common')
        ? 'Where no sample separated consecutive steps, we report their common value.'
        : 'Where no sample separated consecutive steps, we report a common variance of the asymptote.'),
    covariateMethods(result),
    spec.jackknife && 'We refitted the model with each year left out in turn.',
  ];
  return sentences.filter(Boolean).join(' ');
}
