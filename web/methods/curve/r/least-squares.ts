/** The R code of a fit that is, or can be written as, least squares. */
import type { ResultOf } from 'annuli';
import { hasOwnSigmas } from '../parameters.ts';
import { groupDfLines, intervalLines } from './intervals.ts';
import type { Model } from './model.ts';
import { type Quantity, quantityLines, RESULTS } from './quantities.ts';
import { quoted, vector } from './syntax.ts';

type Curve = ResultOf<'curve'>;

const SOLVER = `slopes <- function(f, p) {
  matrix(vapply(seq_along(p), function(i) {
    step <- replace(0 * p, i, 1e-6 * max(abs(p[i]), 0.01))
    (f(p + step) - f(p - step)) / (2 * step[i])
  }, f(p)), ncol = length(p))
}
# Levenberg-Marquardt, which unlike nls() takes any vector of residuals.
least_squares <- function(f, p, steps = 300) {
  damping <- 1e-6
  for (iteration in 1:steps) {
    r <- f(p)
    J <- slopes(f, p)
    size <- sqrt(colSums(J^2))
    repeat {
      trial <- p - qr.coef(qr(rbind(J, diag(sqrt(damping) * size, length(p))), LAPACK = TRUE), c(r, 0 * p))
      gain <- sum(r^2) - suppressWarnings(sum(f(trial)^2))
      if (isTRUE(gain >= 0)) break
      damping <- 10 * damping
      if (damping > 1e8) return(p)
    }
    p <- trial
    damping <- damping / 10
    if (gain < 1e-13 * sum(r^2)) break
  }
  p
}`;

const MISFITS: Record<string, string> = {
  normal: 'misfit <- function(p, data = fish) data$len - mean_length(p, data)',
  lognormal: 'misfit <- function(p, data = fish) log(data$len / mean_length(p, data))',
  cv: `# With a constant CV, the likelihood is greatest where these scaled residuals have their least squares.
misfit <- function(p, data = fish) {
  fitted <- mean_length(p, data)
  (data$len / fitted - 1) * exp(mean(log(fitted)))
}`,
};

/** `places` are those of T among the parameters. */
const overCorners = (
  places: number[],
): string => `# The sum of squares has a corner wherever T passes a sampled age, and a descent stalls there.
# So each search also tries T on the nearest such age, and on either side of it. Each try is short.
descend <- least_squares
least_squares <- function(f, p) {
  turns <- ${vector(places)}
  corners <- unique(fish$age)
  settle <- function(p) {
    free <- setdiff(seq_along(p), turns[p[turns] %in% corners])
    if (length(free) == 0) p else replace(p, free, descend(function(q) f(replace(p, free, q)), p[free], steps = 20))
  }
  best <- settle(p)
  for (i in turns) {
    corner <- corners[which.min(abs(corners - best[i]))]
    for (turn in corner + c(0, -0.01, 0.01)) {
      trial <- tryCatch(settle(replace(best, i, turn)), error = function(e) best)
      if (isTRUE(sum(f(trial)^2) < sum(f(best)^2))) best <- trial
    }
  }
  best
}`;

const RESIDUALS: Record<string, string> = {
  normal: 'data$len - fitted',
  lognormal: 'log(data$len / fitted)',
  cv: 'data$len / fitted - 1',
};

const ownSigmaMisfit = (errors: string): string => `residuals_about <- function(fitted, data) ${RESIDUALS[errors]}
sigmas_of <- function(residual, data) sqrt(as.vector(rowsum(residual^2, as.integer(data$group))) / tabulate(data$group))
# With a sigma for each group, the likelihood is greatest where these scaled residuals have their least squares.
misfit <- function(p, data = fish) {
  fitted <- mean_length(p, data)
  residual <- residuals_about(fitted, data)
  sigma <- sigmas_of(residual, data)[data$group]
  residual / sigma * exp(mean(log(sigma${errors === 'cv' ? ' * fitted' : ''})))
}`;

const BY_SEARCH = `fit <- list(coefficients = least_squares(misfit, unlist(start)))
estimate <- coef(fit)
df <- nrow(fish) - length(estimate)`;

const CV_COVARIANCE = `# The inverse of Fisher's information, with the CV estimated too.
cv <- sqrt(mean((fish$len / mean_length(estimate, fish) - 1)^2))
G <- slopes(function(p) log(mean_length(p, fish)), estimate)
covariance <- chol2inv(chol((1 / cv^2 + 2) * crossprod(G) - 2 * tcrossprod(colSums(G)) / nrow(fish)))`;

function ownSigmaCovariance(errors: string): string {
  const centre = errors === 'normal' ? 'mean_length(p, fish)' : 'log(mean_length(p, fish))';
  const ofCvs = errors === 'cv' ? ' + 2 * crossprod(G - apply(G, 2, ave, fish$group))' : '';
  return `sigmas <- sigmas_of(residuals_about(mean_length(estimate, fish), fish), fish)
# The inverse of Fisher's information, with the sigmas estimated too.
G <- slopes(function(p) ${centre}, estimate)
covariance <- chol2inv(chol(crossprod(G / sigmas[fish$group])${ofCvs}))`;
}

function fitLines(result: Curve, mean: string, hasCorners: boolean): string[] {
  const { errors } = result.spec;
  if (hasOwnSigmas(result)) return [BY_SEARCH, ownSigmaCovariance(errors)];
  if (errors === 'cv') return [BY_SEARCH, CV_COVARIANCE];
  if (hasCorners)
    return [
      BY_SEARCH,
      'covariance <- sum(misfit(estimate)^2) / df * chol2inv(chol(crossprod(slopes(misfit, estimate))))',
    ];
  const formula = errors === 'lognormal' ? `log(len) ~ log(${mean})` : `len ~ ${mean}`;
  return [
    `fit <- nls(${formula}, fish, start,
           control = nls.control(warnOnly = TRUE, scaleOffset = 1e-6, nDcentral = TRUE))
print(summary(fit))
estimate <- coef(fit)
df <- df.residual(fit)
covariance <- vcov(fit)`,
  ];
}

/** Puts each group's sigma after the curve's parameters, as on screen. */
function sigmaRows({ tables }: Curve, parameters: number): string {
  const names = tables.estimates.filter(({ name }) => name === 'sigma').map(({ group }) => quoted(`sigma (${group})`));
  return `# A group's sum of squares, over its sigma squared, is chi-squared.
sigma_limits <- sigmas * sqrt(group_fish / outer(group_df, c(1 + level, 1 - level) / 2, function(df, p) qchisq(p, df)))
names_of_quantities <- append(names_of_quantities, ${vector(names)}, ${parameters})
value <- append(value, sigmas, ${parameters})
se <- append(se, sigmas / sqrt(2 * group_df), ${parameters})
limits <- sapply(1:2, function(side) append(limits[, side], sigma_limits[, side], ${parameters}))`;
}

/** Follows `fish`, `start` and `mean_length`. */
export function leastSquaresLines(result: Curve, { free, mean }: Model, quantities: Quantity[]): string[] {
  const { errors, level } = result.spec;
  const isOwn = hasOwnSigmas(result);
  const turns = free.flatMap(({ name }, index) => (name === 'T' ? [index + 1] : []));
  return [
    isOwn ? ownSigmaMisfit(errors) : MISFITS[errors],
    SOLVER,
    ...(turns.length > 0 ? [overCorners(turns)] : []),
    '',
    ...fitLines(result, mean, turns.length > 0),
    '',
    quantityLines(quantities),
    'value <- quantities(estimate)',
    'gradient <- slopes(quantities, estimate)',
    'se <- sqrt(rowSums((gradient %*% covariance) * gradient))',
    ...(isOwn ? [groupDfLines(result, quantities, 'tabulate(fish$group)'), 'se <- se * sqrt(n / df)'] : []),
    `level <- ${level}`,
    intervalLines(result),
    ...(isOwn ? [sigmaRows(result, free.length)] : []),
    RESULTS,
  ];
}
