/** The simulators of `cohort`, `survey` and `partition`, set from a fit. */
import type { ResultOf, Row } from '../../types.ts';
import { mean, median, standardDeviation, steps } from '../statistics.ts';
import { matchedAges, mortalityFor, tallied } from './ages.ts';
import { countsOf, type Draft, dropOptions, lineThrough, noTruth, numbersIn, valuesOf } from './draft.ts';

/** The survey simulator's oldest age, and the time of year by which it sets the share of growth. */
const SURVEY = { oldest: 14, knot: 0.75 };
/** Up to so many times of year are taken as its two quarterly surveys, and more as dates. */
const MOST_QUARTERS = 4;
/** Models II and III take every fish as spawned on 1 January. This is the nearest season that lies within the year. */
const NEW_YEAR = { mu: 0.02, weeks: 1 };

function agesOf(draft: Draft): { youngest: number; oldest: number; meanAge: number } {
  const { values } = draft.sample.roles.age;
  const sorted = values.toSorted();
  return { youngest: sorted[0], oldest: sorted[sorted.length - 1], meanAge: mean([...values], countsOf(draft)) };
}

/** The usual step between neighbouring lengths. */
function roundingOf({ sample }: Draft): number {
  const lengths = Float64Array.from(new Set(sample.roles.length.values)).sort();
  return median([...lengths.subarray(1).map((length, at) => length - lengths[at])]);
}

/** The standard deviation of the logs of the true values: that of the estimates, less their own error. */
function trueVariation(rows: Row[]): number {
  const known = rows.filter(({ estimate, se }) => Number(estimate) > 0 && typeof se === 'number');
  const spread = standardDeviation(known.map(({ estimate }) => Math.log(Number(estimate))));
  const error = median(known.map(({ estimate, se }) => Number(se) / Number(estimate)));
  return spread > error ? Math.sqrt(spread ** 2 - error ** 2) : 0;
}

export function cohortStock(draft: Draft): void {
  const { result, settings, estimates } = draft;
  const cells = result.tables.cells.filter(({ n, mean }) => Number(n) > 0 && mean !== null);
  const [ages, counts] = [numbersIn(cells, 'age'), numbersIn(cells, 'n')];
  const [youngest, oldest] = [Math.min(...ages), Math.max(...ages)];
  const recruits = cells.filter(({ age }) => age === youngest);
  const variance = median(valuesOf(draft, 'asymptoteVariance'));
  Object.assign(settings, {
    years: result.statistics.years,
    // The simulator's first age is 1, and only the steps between ages matter.
    ages: oldest - youngest + 1,
    mortality: mortalityFor(mean(ages, counts), youngest, oldest),
    asymptote: median(valuesOf(draft, 'asymptote')),
    yearVariation: trueVariation(estimates.filter(({ name }) => name === 'asymptote')),
    spread: Math.sqrt((Number(settings.K) * variance) / 2),
    recruitLength: median(numbersIn(recruits, 'mean')),
    recruitSpread: median(numbersIn(recruits, 'sd')),
    recruitVariation: trueVariation(
      recruits.map(({ mean, sd, n }) => ({ estimate: mean, se: Number(sd) / Math.sqrt(Number(n)) })),
    ),
  });
  draft.losses.push('The simulated years vary as much as yours, but are other years, with equally many fish in each.');
  if (result.spec.classes) draft.losses.push('Your classes are not simulated: all fish share each year’s asymptote.');
  if (result.spec.subsample) draft.losses.push('Your subsample is not simulated: the fish are aged at random.');
  dropOptions(draft, ['classes', 'subsample', 'minAge', 'maxAge', 'maxLength', 'jackknife']);
}

function surveyMortality(draft: Draft): number {
  const [rate, t0] = [Number(draft.settings.K), Number(draft.settings.t0)];
  const ages = steps(0, SURVEY.oldest);
  return matchedAges(tallied([...draft.sample.roles.age.values], countsOf(draft)), {
    youngest: [0],
    oldest: [SURVEY.oldest],
    rate,
    // Errors are lognormal, and a fish is on average half a year past its whole age.
    precision: ages.map((age) => Math.expm1(-rate * (age + 0.5 - t0)) ** -2),
    // Those of age 0 are not yet spawned at the first survey of the year.
    caught: ages.map((age) => (age === 0 ? 0.5 : 1)),
  }).mortality;
}

export function surveyStock(draft: Draft): void {
  const { result, settings } = draft;
  const { best, mu, weeks, times } = result.statistics;
  if (best === 'I') {
    throw noTruth(
      'its best model, I, ignores the time of year, which the simulator cannot. Fit the curve method with lognormal ' +
        'errors, which is the same model, and start from that.',
    );
  }
  const season = (result.tables.season ?? []).filter(({ model }) => model === best);
  const hasSpawning = best === 'IV' || best === 'V';
  const { spawning } = result.spec as ResultOf<'survey'>['spec'];
  Object.assign(settings, hasSpawning ? { mu, weeks, yearClass: spawning?.yearClass ?? 'calendar' } : NEW_YEAR, {
    share: season.length > 0 ? lineThrough(season, 'time', 'share')(SURVEY.knot) : SURVEY.knot,
    mortality: surveyMortality(draft),
    surveys: Number(times) > MOST_QUARTERS ? 'dates' : 'quarters',
    rounding: roundingOf(draft),
  });
  dropOptions(draft, ['spawning', 'yield', 'fish']);
  draft.spec.models = [best];
  if (!hasSpawning) draft.omit.push('t0');
  draft.losses.push(
    `The truth is your best model, ${best}, and only that is fitted.${hasSpawning ? '' : ' Its fish are spawned in the second week of the year, so t0 is left out.'}`,
    `The simulated fish are of ages 0 to ${SURVEY.oldest}, falling steadily in number, and are caught ${settings.surveys === 'dates' ? 'all year round' : 'in the first and last quarter'}.`,
  );
}

export function partitionStock(draft: Draft): void {
  const { result, settings, sample } = draft;
  const { oldest, meanAge } = agesOf(draft);
  const ages = Math.min(Math.round(2 * meanAge - 1), oldest);
  const isYearly = result.spec.environment === 'yearly';
  Object.assign(settings, {
    ages,
    years: isYearly ? new Set(sample.roles.year.values).size : 1,
    rounding: roundingOf(draft),
  });
  // The simulator's own spec holds x0 at the truth.
  draft.spec.fixed ??= null;
  draft.losses.push(`The simulated fish are equally many at each age from 1 to ${ages}, which yours need not be.`);
}
