/** The R code of a fit by its full likelihood: with a sampling design, selective gear, misread ages or two CVs. */
import type { ResultOf } from 'annuli';
import { hasOwnSigmas } from '../parameters.ts';
import { groupDfLines, likelihoodProfile } from './intervals.ts';
import { likelihoodLines, selectivityLines } from './likelihood.ts';
import type { Model } from './model.ts';
import { type Quantity, quantityLines, RESULTS } from './quantities.ts';
import { quoted, vector } from './syntax.ts';
import { meanLengthLines, standardErrorLines } from './variance.ts';
import { weightLines } from './weights.ts';

type Curve = ResultOf<'curve'>;

const SEARCH = `slopes <- function(f, p) {
  do.call(cbind, lapply(seq_along(p), function(i) {
    step <- replace(0 * p, i, 1e-4 * max(abs(p[i]), 0.1))
    (f(p + step) - f(p - step)) / (2 * step[i])
  }))
}
# Directions in which the log-likelihood bends equally. At the maximum, tcrossprod(axes) is the inverse information.
axes_at <- function(w, p) {
  bend <- slopes(function(p) colSums(w * scores(p)), p)
  size <- sqrt(abs(diag(bend)))
  with(eigen((bend + t(bend)) / 2 / outer(size, size), symmetric = TRUE), t(t(vectors) / sqrt(abs(values))) / size)
}
maximise <- function(w, p, axes) {
  at <- function(z) p + drop(axes %*% z)
  best <- optim(0 * p, function(z) -sum(w * suppressWarnings(log_lik(at(z)))), function(z) -colSums(w * scores(at(z))) %*% axes,
                method = "BFGS", control = list(reltol = 1e-12, maxit = 500))
  if (best$convergence != 0) warning("A search did not converge.")
  at(best$par)
}`;

const FIT = `estimate <- unname(unlist(start))
for (round in 1:3) estimate <- maximise(w, estimate, axes_at(w, estimate))
axes <- axes_at(w, estimate)
log_likelihood <- sum(w * log_lik(estimate))
print(c(logLik = log_likelihood), digits = 10)`;

/** An option with none of its parts given asks for nothing. */
export function withoutEmptyOptions(result: Curve): Curve {
  const given = <T extends object>(option?: T): T | undefined =>
    Object.values(option ?? {})
      .flat()
      .some((part) => part != null)
      ? option
      : undefined;
  const { selectivity, ageingError } = result.spec;
  return { ...result, spec: { ...result.spec, selectivity: given(selectivity), ageingError: given(ageingError) } };
}

const isCorrected = ({ spec, statistics }: Curve): boolean =>
  Boolean(statistics.variance || spec.selectivity || spec.ageingError);

export const isByLikelihood = (result: Curve): boolean => isCorrected(result) || result.spec.errors === 'cvLinear';

const repeatsProfile = (result: Curve): boolean => result.spec.interval === 'profile' && !isCorrected(result);

const named = (columns: string | string[]): string => [columns].flat().map(quoted).join(', ');

/** What the fit allows for, and where the script does not give what is on screen. */
export function correctionNotes(result: Curve): string[] {
  const { spec, statistics } = result;
  const { columns, subsample, selectivity, ageingError, interval } = spec;
  const { variance } = statistics;
  const within = subsample?.within?.length ? `, apart in each ${named(subsample.within)}` : '';
  const scaled = variance && interval === 'profile' ? ', scaled by the design effect' : '';
  return [
    columns?.cluster && `The fish were caught in ${statistics.clusters} clusters of ${named(columns.cluster)}.`,
    columns?.samplingWeight && `They are weighted by ${named(columns.samplingWeight)}.`,
    subsample &&
      `Fish were chosen for ageing from length bins of ${subsample.width}${within}, and are raised to the catch.`,
    selectivity && 'The gear selects by length, in a way that is taken as known.',
    ageingError?.readings?.length && `Ages may be misread. The readings are ${named(ageingError.readings)}.`,
    ageingError?.cv && `Ages are misread with a known coefficient of variation of ${ageingError.cv}.`,
    variance === 'jackknife' &&
      `The jackknife is of each quantity itself, as on screen. Annuli's is of the fitted lengths for a length at age,
# and for a parameter that is infinite in some refit, so those standard errors can differ.
# There is a refit for each cluster, or without clusters for each row, which can take minutes.`,
    variance === 'linearised' &&
      `Standard errors are linearised, as on screen. For mean length at age Annuli may have used the jackknife, which gives
# larger ones at ages with few fish.`,
    variance &&
      columns?.sd &&
      !columns.cluster &&
      'Standard errors depend a little on the fish that stand in for each mean, and Annuli chooses others.',
    interval !== 'wald' &&
      !repeatsProfile(result) &&
      `The limits here are Wald limits. Those on screen are ${interval} limits${scaled}, which need not be symmetric.`,
    variance ? 'Design effects and AIC are not repeated.' : 'AIC is not repeated.',
  ].flatMap((text) => (text ? [`# ${text}`] : []));
}

function limitLines(result: Curve, quantities: Quantity[]): string[] {
  const { spec, statistics } = result;
  const isOwn = hasOwnSigmas(result);
  const inLogs = quantities.flatMap((quantity, index) => (quantity.inLogs ? [index + 1] : []));
  const cvPlace = quantities.findIndex(({ name }) => name === 'cvAge') + 1;
  const owners = quantities.map(({ owner }) => owner);
  const designDf = owners.some(Boolean)
    ? `# The degrees of freedom are one fewer than the units with aged fish: in its own group, or in all (0).
df <- pmax(1, sapply(${vector(owners)}, function(own) units_in(own == 0 | as.integer(fish$group) == own)) - 1)`
    : 'df <- max(1, units_in(TRUE) - 1)  # One fewer than the units with aged fish.';
  const plainDf = isOwn
    ? groupDfLines(result, quantities, 'as.vector(rowsum(w, as.integer(fish$group)))')
    : `df <- ${statistics.df}`;
  const hasNormalCv = cvPlace > 0 && !statistics.variance && !isOwn;
  return [
    `level <- ${spec.level}`,
    statistics.variance ? designDf : plainDf,
    hasNormalCv && `df <- replace(rep(df, length(value)), ${cvPlace}, Inf)  # cvAge has normal limits.`,
    'limits <- value + outer(se * qt((1 + level) / 2, df), c(-1, 1))',
    repeatsProfile(result) && quantities.length > inLogs.length && likelihoodProfile(result, quantities),
    inLogs.length > 0 &&
      `# A sigma or CV has limits that are symmetric in its logarithm, which is what was estimated so far.
in_logs <- ${vector(inLogs)}
value[in_logs] <- exp(value[in_logs])
se[in_logs] <- se[in_logs] * value[in_logs]
limits[in_logs, ] <- exp(limits[in_logs, ])`,
  ].filter((line) => typeof line === 'string');
}

/** Follows `rows`, `start` and `mean_length`. */
export function correctedLines(result: Curve, model: Model, quantities: Quantity[]): string[] {
  const { spec, statistics, tables } = result;
  return [
    '',
    ...(spec.selectivity ? selectivityLines(spec.selectivity) : []),
    ...(statistics.variance
      ? [...weightLines(result), 'w <- weights_from(rows$count)']
      : ['fish <- rows', 'w <- fish$count']),
    `stopifnot(isTRUE(all.equal(sum(w), ${statistics.n})))  # The fish that Annuli fitted.`,
    '',
    ...likelihoodLines(result, model),
    '',
    SEARCH,
    FIT,
    '',
    quantityLines(quantities, true),
    'value <- quantities(estimate)',
    ...standardErrorLines(result),
    ...limitLines(result, quantities),
    RESULTS,
    ...(statistics.variance && tables.meanLengthAtAge ? ['', meanLengthLines(result)] : []),
  ];
}
