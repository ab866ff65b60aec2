/** The R code of each kind of interval. It sets `limits`, a row for each of the `quantities`. */
import type { ResultOf } from 'annuli';
import { distinct } from '../../../rows.ts';
import { curveParameters, hasOwnSigmas } from '../parameters.ts';
import type { Quantity } from './quantities.ts';
import { vector } from './syntax.ts';

const WALD = `# Wald limits, with Student's t.
limits <- value + outer(se * qt((1 + level) / 2, df), c(-1, 1))`;

/** With a sigma for each group, sets `n` and `df` for each quantity. `counts` gives the fish of each group in R. */
export function groupDfLines(result: ResultOf<'curve'>, quantities: Quantity[], counts: string): string {
  const free = curveParameters(result).filter((row) => !row.fixed);
  const common = free.filter((row) => row.group === undefined).length;
  const own = distinct(free, 'name').length - common;
  return `# What is a group's own has that group's fish and degrees of freedom. It bears a share of the common parameters.
group_fish <- ${counts}
group_df <- group_fish - ${own} - ${common} * group_fish / sum(group_fish)
owner <- ${vector(quantities.map(({ owner }) => owner))}  # 0 for all groups.
n <- c(sum(group_fish), group_fish)[1 + owner]
df <- c(sum(group_df), group_df)[1 + owner]`;
}

/** `tolerance` is in standard errors. `refit` moves `p` to the best fit near `target`, and gives how far that is past the limit. */
const profileSearch = (tolerance: string, refit: string): string => `profile_limit <- function(i, side) {
  # A penalty holds the quantity near its target. The value that it then has lies exactly on the profile.
  p <- estimate
  excess <- function(target) {
    ${refit}
  }
  inside <- value[i]
  for (distance in 0.5 * 1.3^(0:45)) {
    outside <- value[i] + side * distance * se[i]
    if (excess(outside) > 0) {
      root <- uniroot(excess, sort(c(inside, outside)), tol = ${tolerance} * se[i])$root
      excess(root)
      return(quantity(p, i))
    }
    inside <- outside
  }
  NA
}
profile_limits <- Vectorize(function(i, side) {
  if (isTRUE(se[i] == 0)) value[i] else tryCatch(profile_limit(i, side), error = function(e) NA)
})`;

/** The deviance at which least squares has its limit. */
const OWN_DEVIANCE = 'n * log1p(qt((1 + level) / 2, df)^2 / df)';

function profile(result: ResultOf<'curve'>): string {
  const rise = hasOwnSigmas(result)
    ? `exp(${OWN_DEVIANCE} / nrow(fish))`
    : result.spec.errors === 'cv'
      ? 'exp(qchisq(level, 1) / nrow(fish))'
      : '(1 + qt((1 + level) / 2, df)^2 / df)';
  return `# Profile limits: where the best fit with that value has this sum of squares. They are solved for, so they agree with
# confint(), which interpolates, to about three digits. NA is a limit that was not found, as when there is none.
least <- sum(misfit(estimate)^2)
threshold <- rep_len(least * ${rise}, length(value))
${profileSearch(
  '1e-6',
  `p <<- least_squares(function(p) c(misfit(p), 10 * sqrt(threshold[i] - least) * (quantity(p, i) - target) / se[i]), p)
    sum(misfit(p)^2) - threshold[i]`,
)}
limits <- outer(seq_along(value), c(-1, 1), profile_limits)`;
}

/** Follows the Wald `limits` of a likelihood, and replaces those that are not of the scatter. */
export function likelihoodProfile(result: ResultOf<'curve'>, quantities: Quantity[]): string {
  const places = quantities.flatMap(({ inLogs }, index) => (inLogs ? [] : [index + 1]));
  return `# Profile limits: where the best fit with that value has this deviance. NA is a limit that was not found.
critical <- rep_len(${hasOwnSigmas(result) ? OWN_DEVIANCE : 'qchisq(level, 1)'}, length(value))
deviance_at <- function(p) 2 * (log_likelihood - sum(w * suppressWarnings(log_lik(p))))
${profileSearch(
  '1e-3',
  `at <- function(z) p + drop(axes %*% z)
    penalised <- function(z) (deviance_at(at(z)) + (3 * (suppressWarnings(quantity(at(z), i)) - target) / se[i])^2) / 2
    p <<- at(optim(0 * p, penalised, method = "BFGS", control = list(reltol = 1e-9, maxit = 500))$par)
    deviance_at(p) - critical[i]`,
)}
profiled <- ${vector(places)}
limits[profiled, ] <- outer(profiled, c(-1, 1), profile_limits)`;
}

const REDRAWN_LENGTHS: Record<string, string[]> = {
  normal: ['fish$len - fitted', 'fitted + drawn'],
  lognormal: ['log(fish$len / fitted)', 'fitted * exp(drawn)'],
  cv: ['fish$len / fitted - 1', 'fitted * (1 + drawn)'],
};

function resampler(result: ResultOf<'curve'>): string {
  const { spec } = result;
  if (spec.resample === 'cases') {
    const strata = spec.columns?.group ? 'split(seq_len(nrow(fish)), fish$group)' : 'list(seq_len(nrow(fish)))';
    return `resample <- function() {
  fish[unlist(lapply(${strata}, function(own) own[sample.int(length(own), replace = TRUE)])), ]
}`;
  }
  const [residual, length] = REDRAWN_LENGTHS[spec.errors];
  const isOwn = hasOwnSigmas(result);
  return `fitted <- mean_length(estimate, fish)
residual <- ${isOwn ? `(${residual}) / sigmas[fish$group]` : residual}
resample <- function() {
  drawn <- sample(residual - mean(residual), replace = TRUE)${isOwn ? ' * sigmas[fish$group]' : ''}
  replace(fish, "len", list(${length}))
}`;
}

const bootstrap = (
  result: ResultOf<'curve'>,
): string => `# Bootstrap percentiles. R draws other random numbers than Annuli does, so the limits differ as they would with another
# seed. Where a replicate has no asymptote, Annuli counts Linf as infinite, and this search stops at a large value.
set.seed(${result.spec.seed})
${resampler(result)}
replicates <- replicate(${result.spec.replicates}, {
  drawn <- resample()
  tryCatch(quantities(least_squares(function(p) misfit(p, drawn), estimate)), error = function(e) value * NA)
})
limits <- t(apply(rbind(replicates), 1, quantile, c(1 - level, 1 + level) / 2, na.rm = TRUE))`;

export function intervalLines(result: ResultOf<'curve'>): string {
  const { interval } = result.spec;
  if (interval === 'wald') return WALD;
  return interval === 'bootstrap' ? bootstrap(result) : profile(result);
}
