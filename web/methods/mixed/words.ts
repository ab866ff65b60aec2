/** The result in sentences. */

import type { ResultOf, RowOf } from 'annuli';
import {
  capitalised,
  counted,
  estimate,
  interval,
  level,
  listed,
  number,
  percent,
  warns,
  withUnit,
} from '../../format.ts';
import { having } from '../../rows.ts';
import { curveName } from './curves.ts';
import { ofStocks, predictorsOfModel, randomOf, termLabel } from './specs.ts';
import { parametersOf } from './terms.ts';

/** `subject` grows: "a typical fish". */
function typicalGrowth(result: ResultOf<'mixed'>, subject: string): string {
  const asymptotes = having(result.tables.estimates, 'estimate').filter(
    ({ name, supported }) => name === 'Linf' && supported,
  );
  if (asymptotes.length === 0) return 'These data do not determine Linf.';
  const sorted = [...asymptotes].sort((a, b) => a.estimate - b.estimate);
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  if (number(least.estimate) === number(most.estimate)) {
    return `${capitalised(subject)} grows towards ${estimate(result, least, 'length')}.`;
  }
  const ofGroup = (row: RowOf<'mixed', 'estimates'>): string =>
    `${withUnit(result, 'length', row.estimate)} in ${row.group}`;
  return `The length towards which ${subject} grows ranges from ${ofGroup(least)} to ${ofGroup(most)}.`;
}

export function finding(result: ResultOf<'mixed'>): string {
  if (!result.converged) return 'The fit did not converge, so the values below are only the best that were found.';
  const named = (wanted: string) => result.tables.estimates.find(({ name }) => name === wanted);
  const spreads = ['Linf', 'K'].flatMap((name) => {
    const sd = named(`sd${name}`)?.estimate;
    return sd == null
      ? []
      : [`${sd === 0 ? 'not measurably' : `by about ${percent(sd, sd < 0.02 ? 1 : 0)}`} in ${name}`];
  });
  const [one, many] = ofStocks(result.spec) ? ['stock', 'stocks'] : ['fish', 'fish'];
  const inGroups = result.tables.groups.length > 1 ? 'Within a group, fish' : 'Fish';
  const within = one === 'fish' ? inGroups : result.tables.effects ? 'Beyond their predictors, stocks' : 'Stocks';
  const correlation = named('corLinfK');
  const shape = named('shape');
  return [
    typicalGrowth(result, `a typical ${one}`),
    shape?.supported &&
      `The curve’s shape is ${number(shape.estimate)} (${interval(shape)}), where −1 is von Bertalanffy, 0 Gompertz and 1 logistic.`,
    warns(result, 'correlation-matters')
      ? `How much ${many} differ cannot be told until the correlations are estimated.`
      : one === 'stock' && warns(result, 'few-stocks')
        ? 'There are too few stocks to say closely how much they differ.'
        : spreads.length > 0 && `${within} differ ${listed(spreads)}.`,
    typeof correlation?.estimate === 'number' &&
      `The correlation of a ${one}’s Linf with its K is ${number(correlation.estimate)} (${interval(correlation)}).`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** "Linf by Pop and K by Pop + Sex" */
export function predictorsInWords(result: ResultOf<'mixed'>, model: number | undefined): string {
  const names = parametersOf(result);
  const parts = predictorsOfModel(result, model).flatMap((terms, index) =>
    terms.length > 0 ? [`${names[index]} by ${terms.map(termLabel).join(' + ')}`] : [],
  );
  return parts.length > 0 ? listed(parts) : 'no predictors';
}

export function rankingVerdict(result: ResultOf<'mixed'>, ranking: RowOf<'mixed', 'ranking'>[]): string {
  const [best, ...rest] = ranking;
  const rivals = having(rest, 'deltaAic')
    .filter((row) => row.converged && row.deltaAic < 2)
    .map(({ model }) => String(model));
  const predicts = ranking.find(({ predictionRank }) => predictionRank === 1);
  return [
    `Of ${counted(rest.length + 1, 'model')}, the ${curveName(best.curve)} curve with ${predictorsInWords(result, best.model)} has the lowest AIC.`,
    rivals.length > 0 &&
      `${rivals.length > 1 ? 'Models' : 'Model'} ${listed(rivals)} ${rivals.length > 1 ? 'fit' : 'fits'} about as well.`,
    predicts === best && 'It also predicts held-out fish best.',
    predicts &&
      predicts !== best &&
      `Model ${predicts.model} predicts held-out fish best, with an R² of ${number(predicts.validationR2)} against ${number(best.validationR2)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function randomEffectsInWords(result: ResultOf<'mixed'>, one: string, many: string): string {
  const names = parametersOf(result);
  const random = randomOf(result.spec).map((index) => (index < 2 ? `log ${names[index]}` : names[index]));
  if (random.length === 0) return `No parameter varied between ${many}.`;
  const several = `${result.spec.correlated ? 'correlated' : 'independent'} normal random effects`;
  return `Each ${one} had ${random.length > 1 ? several : 'a normal random effect'} on ${listed(random)}.`;
}

export function methodsParagraph(result: ResultOf<'mixed'>): string {
  const { statistics, spec, tables } = result;
  const likelihood =
    statistics.integration === 'laplace'
      ? 'the Laplace approximation to the marginal likelihood'
      : 'the marginal likelihood, computed by adaptive lattice quadrature';
  return [
    `We described ${counted(statistics.lengths, 'length')} of ${counted(statistics.n, 'tagged fish', 'tagged fish')} with a mixed-effects ${curveName(statistics.curve)} growth model (Vincenzi et al. 2020) with ${predictorsInWords(result, statistics.model)}, and normal errors of constant variance.`,
    randomEffectsInWords(result, 'fish', 'fish'),
    statistics.curve === 'richards' && 'One shape was estimated for all fish, and the other intervals allow for it.',
    `We maximised ${likelihood} from several starting points.`,
    `Intervals (${level(result)}) are Wald intervals, on the log scale for Linf, K and standard deviations; standard deviations and correlations that were not closely determined have profile-likelihood intervals.`,
    tables.ranking && `The model had the lowest AIC of ${counted(tables.ranking.length, 'candidate')}.`,
    tables.validation &&
      `To test prediction, we kept only the first length of a random 30 % of the fish measured at least three times, refitted the model and predicted their later lengths, in ${counted(tables.validation.length, 'replicate')} (seed ${spec.seed}).`,
  ]
    .filter(Boolean)
    .join(' ');
}
