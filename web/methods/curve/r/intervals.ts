/** The R code of each kind of interval. It sets `limits`, a row for each of the `quantities`. */
import type { ResultOf } from 'annuli';

const WALD = `# Wald limits, with Student's t.
limits <- value + outer(se, c(-1, 1) * qt((1 + level) / 2, df))`;

const profile = (
  isCv: boolean,
): string => `# Profile limits: where the best fit with that value has this sum of squares. They are solved for, so they agree with
# confint(), which interpolates, to about three digits. NA is a limit that was not found, as when there is none.
least <- sum(misfit(estimate)^2)
threshold <- least * ${isCv ? 'exp(qchisq(level, 1) / nrow(fish))  # The likelihood ratio.' : '(1 + qt((1 + level) / 2, df)^2 / df)'}
profile_limit <- function(i, side) {
  # A penalty holds the quantity near its target. The value that it then has lies exactly on the profile.
  p <- estimate
  excess <- function(target) {
    p <<- least_squares(function(p) c(misfit(p), 10 * sqrt(threshold - least) * (quantities(p)[i] - target) / se[i]), p)
    sum(misfit(p)^2) - threshold
  }
  inside <- value[i]
  for (distance in 0.5 * 1.3^(0:45)) {
    outside <- value[i] + side * distance * se[i]
    if (excess(outside) > 0) {
      excess(uniroot(excess, sort(c(inside, outside)), tol = 1e-6 * se[i])$root)
      return(quantities(p)[[i]])
    }
    inside <- outside
  }
  NA
}
limits <- outer(seq_along(value), c(-1, 1), Vectorize(function(i, side) {
  if (isTRUE(se[i] == 0)) value[i] else tryCatch(profile_limit(i, side), error = function(e) NA)
}))`;

const REDRAWN_LENGTHS: Record<string, string[]> = {
  normal: ['fish$len - fitted', 'fitted + drawn'],
  lognormal: ['log(fish$len / fitted)', 'fitted * exp(drawn)'],
  cv: ['fish$len / fitted - 1', 'fitted * (1 + drawn)'],
};

function resampler({ spec }: ResultOf<'curve'>): string {
  if (spec.resample === 'cases') {
    const strata = spec.columns?.group ? 'split(seq_len(nrow(fish)), fish$group)' : 'list(seq_len(nrow(fish)))';
    return `resample <- function() {
  fish[unlist(lapply(${strata}, function(own) own[sample.int(length(own), replace = TRUE)])), ]
}`;
  }
  const [residual, length] = REDRAWN_LENGTHS[spec.errors];
  return `fitted <- mean_length(estimate, fish)
residual <- ${residual}
resample <- function() {
  drawn <- sample(residual - mean(residual), replace = TRUE)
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
  const { interval, errors } = result.spec;
  if (interval === 'wald') return WALD;
  return interval === 'bootstrap' ? bootstrap(result) : profile(errors === 'cv');
}
