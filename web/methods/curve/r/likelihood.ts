/** The R code of a corrected fit's likelihood. It sets `log_lik` and `scores`, each with a row for each of `fish`. */
import type { ResultOf } from 'annuli';
import { isScatter } from '../parameters.ts';
import type { Model } from './model.ts';
import { vector } from './syntax.ts';

type Spec = ResultOf<'curve'>['spec'];
type Gear = NonNullable<Spec['selectivity']>;

const LOG_DENSITIES: Record<string, string> = {
  normal: 'dnorm(len, mu, sigma, log = TRUE)',
  lognormal: 'dlnorm(len, log(mu), sigma, log = TRUE)',
  cv: 'dnorm(len, mu, sigma * mu, log = TRUE)',
};

const STANDARD_SCORES: Record<string, string> = {
  normal: '(len - mu) / sigma',
  lognormal: 'log(pmax(len, 0) / mu) / sigma',
  cv: '(len / mu - 1) / sigma',
};

export function selectivityLines({ minLength, maxLength, l50, l95, lengths, values }: Gear): string[] {
  const parts = [
    minLength != null && `(len >= ${minLength})`,
    maxLength != null && `(len <= ${maxLength})`,
    l50 != null && `plogis(log(19) * (len - ${l50}) / (${l95} - ${l50}))`,
    lengths?.length && `approx(${vector(lengths)}, ${vector(values ?? [])}, len, rule = 2)$y`,
  ].filter(Boolean);
  return ['# The chance that a fish is caught and kept.', `selectivity <- function(len) ${parts.join(' * ')}`];
}

function caughtLines({ minLength, maxLength, l50, lengths }: Gear, errors: string): string {
  const corners = [minLength, maxLength, ...(lengths ?? [])].filter((length) => length != null);
  const isSmooth = l50 != null || lengths?.length;
  const edges = [...corners, ...(isSmooth ? ['seq(0, 1.5 * max(fish$len), length.out = 1000)'] : [])];
  return `# The share of an age that is caught, summed over length classes in which the selectivity is all but level.
edges <- sort(unique(${vector(edges)}))
class_chance <- selectivity(c(edges[1] - 1e-6, edges[-1] - diff(edges) / 2, max(edges) + 1e-6))
caught_share <- function(mu, sigma) {
  kind <- complex(real = mu, imaginary = sigma)  # Each pair of the two is worked out once.
  distinct <- unique(kind)
  score <- function(len, mu, sigma) ${STANDARD_SCORES[errors]}
  z <- outer(c(-Inf, edges, Inf), distinct, function(len, kind) score(len, Re(kind), Im(kind)))
  # This is diff(pnorm(z)), written so that a far upper tail keeps its digits.
  in_class <- diff(z > 0) + diff(pnorm(-abs(z)) * (1 - 2 * (z > 0)))
  colSums(class_chance * in_class)[match(kind, distinct)]
}`;
}

const KNOWN_AGES = `log_lik <- function(p) log_density(fish$len, mean_length(p, fish), sigma_at(p, fish))
scores <- function(p) slopes(log_lik, p)`;

function misreadAges({ ageingError, columns }: Spec, readingCv: string): string {
  const readings = ageingError?.readings?.length ? 'fish[startsWith(names(fish), "reading")]' : 'fish["age"]';
  return `# The true age is one of these. Each group has its own shares of them, which are squares and so never negative.
readings <- ${readings}
ages <- min(readings, na.rm = TRUE):max(readings, na.rm = TRUE)
group <- ${columns?.group ? 'as.integer(fish$group)' : 'rep(1, nrow(fish))'}
start$root_share <- sqrt(unclass(proportions(table(group, factor(fish$age, ages)) + 0.5, 1)))
# For each fish and true age, the chance of its readings times the density of its length.
given_age <- function(p) {
  now <- relist(p, start)
  grid <- expand.grid(group = seq_len(max(group)), age = ages)
  for_each_fish <- function(x) c(matrix(x, max(group), length(ages))[group, ])
  joint <- matrix(exp(log_density(fish$len, for_each_fish(mean_length(p, grid)), for_each_fish(sigma_at(p, grid)))), nrow(fish))
  # A reading is normal about the true age, rounded, and not below 0. The last row is for a gap.
  chance <- rbind(outer(ages, ages, function(read, true) {
    spread <- ${readingCv} * pmax(true, 1)
    pnorm(0.5 - abs(read - true), 0, spread) - (read > 0) * pnorm(-0.5 - abs(read - true), 0, spread)
  }), 1)
  for (read in readings) joint <- joint * chance[match(read, c(ages, NA)), ]
  joint
}
roots_of <- function(p) relist(p, start)$root_share[group, , drop = FALSE]
# The last two terms make the shares add up to 1 at the maximum, where they cancel.
log_lik <- function(p) log(rowSums(roots_of(p)^2 * given_age(p))) + 1 - rowSums(roots_of(p)^2)
# The slopes by the shares have a formula, which saves much time.
scores <- function(p) {
  joint <- given_age(p)
  by_root <- 2 * roots_of(p) * (joint / rowSums(roots_of(p)^2 * joint) - 1)
  place <- start$root_share
  others <- seq_len(length(p) - length(place))
  cbind(slopes(function(q) log_lik(replace(p, others, q)), p[others]), by_root[, col(place)] * outer(group, c(row(place)), "=="))
}`;
}

function sigmaLines({ spec, statistics, tables }: ResultOf<'curve'>, { written }: Model): string {
  const inScope = (formula: string): string => `with(c(relist(p, start), data), ${written(formula)})`;
  if (spec.errors !== 'cvLinear') {
    const start = tables.estimates.some(isScatter) ? '' : `start$sigma <- ${statistics.sigma}\n`;
    return `${start}sigma_at <- function(p, data) ${inScope('sigma')}`;
  }
  return `# The CV is linear in mean length between the reference ages, and level outside them.
sigma_at <- function(p, data) {
  length_at <- function(age) mean_length(p, list(age = age, group = data$group))
  first <- length_at(${written('young')})
  along <- pmin(pmax((length_at(data$age) - first) / (length_at(${written('old')}) - first), 0), 1)
  ${inScope('cvYoung * (1 - along) + cvOld * along')}
}`;
}

export function likelihoodLines(result: ResultOf<'curve'>, model: Model): string[] {
  const { spec, tables } = result;
  const { selectivity, ageingError } = spec;
  const errors = spec.errors === 'cvLinear' ? 'cv' : spec.errors;
  const selected = selectivity ? ' + log(selectivity(len) / caught_share(mu, sigma))' : '';
  const isLeastSquares = !selectivity && !ageingError && errors !== 'cv' && !tables.estimates.some(isScatter);
  const knownCv = tables.estimates.find((row) => row.name === 'cvAge' && !model.free.includes(row))?.estimate;
  return [
    sigmaLines(result, model),
    ...(selectivity ? [caughtLines(selectivity, errors)] : []),
    ...(isLeastSquares ? ['# The weighted sum of these is greatest at the weighted least-squares curve.'] : []),
    `log_density <- function(len, mu, sigma) ${LOG_DENSITIES[errors]}${selected}`,
    ageingError ? misreadAges(spec, String(knownCv ?? 'now$cvAge')) : KNOWN_AGES,
  ];
}
