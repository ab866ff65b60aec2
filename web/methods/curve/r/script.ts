/** A script in base R that repeats the fit on screen, with its standard errors, intervals and predictions. */

import { type ResultOf, type Table, VERSION } from 'annuli';
import { warns } from '../../../format.ts';
import { distinct } from '../../../rows.ts';
import { correctedLines, correctionNotes, isCorrected, withoutEmptyOptions } from './corrected.ts';
import { dataLines } from './data.ts';
import { intervalLines } from './intervals.ts';
import { type Quantity, quantitiesOf, quantityLines, RESULTS } from './quantities.ts';
import { sampleLines } from './sample.ts';
import { quoted, vector } from './syntax.ts';

const FORMULAS: Record<string, string> = {
  typical: 'Linf * (1 - exp(-K * (age - t0)))',
  original: 'L0 + (Linf - L0) * (1 - exp(-K * age))',
  ogle: 'Lr + (Linf - Lr) * (1 - exp(-K * (age - tr)))',
  gallucciQuinn: 'omega / K * (1 - exp(-K * (age - t0)))',
  francis:
    'L1 + (L3 - L1) * (1 - ((L3 - L2) / (L2 - L1))^(2 * (age - t1) / (t2 - t1))) / (1 - ((L3 - L2) / (L2 - L1))^2)',
  somers: 'Linf * (1 - exp(-K * (age - t0) - C * K * (sin(2 * pi * (age - ts)) - sin(2 * pi * (t0 - ts))) / (2 * pi)))',
  gompertz: 'Linf * exp(-exp(-K * (age - ti)))',
  logistic: 'Linf / (1 + exp(-K * (age - ti)))',
  richards: 'Linf * decay(exp(-K * (age - ti)), shape)',
  schnute: 'L2 * decay(log(L2 / L1) * exprel(-b * log(L2 / L1)) * to_come(a, age - t1, t2 - t1), -b)',
};

const DECAY = `# (1 + shape x)^(-1 / shape), which is exp(-x) at a shape of 0.
decay <- function(x, shape) exp(-x * ifelse(shape * x == 0, 1, log1p(pmax(shape * x, -1)) / (shape * x)))`;

const HELPERS: Record<string, string> = {
  richards: DECAY,
  schnute: `# Schnute's curve is written so that it also holds at a = 0 and at b = 0.
exprel <- function(x) ifelse(x == 0, 1, expm1(x) / x)
to_come <- function(a, since, span) 1 - since * exprel(-a * since) / (span * exprel(-a * span))
${DECAY}`,
};

const SOLVER = `slopes <- function(f, p) {
  matrix(vapply(seq_along(p), function(i) {
    step <- replace(0 * p, i, 1e-6 * max(abs(p[i]), 0.01))
    (f(p + step) - f(p - step)) / (2 * step[i])
  }, f(p)), ncol = length(p))
}
# Levenberg-Marquardt, which unlike nls() takes any vector of residuals.
least_squares <- function(f, p) {
  damping <- 1e-6
  for (iteration in 1:300) {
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

function fitLines(errors: string, mean: string): string {
  if (errors === 'cv') {
    return `fit <- list(coefficients = least_squares(misfit, unlist(start)))
estimate <- coef(fit)
df <- nrow(fish) - length(estimate)
# The inverse of Fisher's information, with the CV estimated too.
cv <- sqrt(mean((fish$len / mean_length(estimate, fish) - 1)^2))
G <- slopes(function(p) log(mean_length(p, fish)), estimate)
covariance <- chol2inv(chol((1 / cv^2 + 2) * crossprod(G) - 2 * tcrossprod(colSums(G)) / nrow(fish)))`;
  }
  const formula = errors === 'lognormal' ? `log(len) ~ log(${mean})` : `len ~ ${mean}`;
  return `fit <- nls(${formula}, fish, start,
           control = nls.control(warnOnly = TRUE, scaleOffset = 1e-6, nDcentral = TRUE))
print(summary(fit))
estimate <- coef(fit)
df <- df.residual(fit)
covariance <- vcov(fit)`;
}

const plainLines = (result: ResultOf<'curve'>, quantities: Quantity[], mean: string): string[] => [
  MISFITS[result.spec.errors],
  SOLVER,
  '',
  fitLines(result.spec.errors, mean),
  '',
  quantityLines(quantities),
  'value <- quantities(estimate)',
  'gradient <- slopes(quantities, estimate)',
  'se <- sqrt(rowSums((gradient %*% covariance) * gradient))',
  `level <- ${result.spec.level}`,
  intervalLines(result),
  RESULTS,
];

/** Where the script does not give what is on screen. */
function differences(result: ResultOf<'curve'>): string[] {
  const { tables, statistics } = result;
  return [
    'The bands of the plot are not repeated.',
    tables.tests &&
      `Nor are the tests of the groups: the model is the one on screen, where ${statistics.byGroup} differ.`,
    tables.curves && 'Nor is the ranking of the curves.',
    warns(result, 'on-bound') &&
      'Annuli holds a parameter at the end of its range. This search has no bounds, and may pass it or fail.',
    (warns(result, 'no-asymptote') || warns(result, 'open-limit')) &&
      'Where Annuli gives no limit, R gives NA, or a value that has no meaning, such as a negative K.',
    warns(result, 'several-optima') && 'Annuli found a second optimum, which R does not look for.',
    warns(result, 'not-converged') && 'The fit on screen did not converge, so R may move on from it.',
  ].flatMap((text) => (text ? [`# ${text}`] : []));
}

export async function rScript(onScreen: ResultOf<'curve'>, table: Table): Promise<Blob> {
  const result = withoutEmptyOptions(onScreen);
  const { spec, tables } = result;
  const corrected = isCorrected(result);
  // At the end of its range, cvAge has no standard error and is held there.
  const free = tables.estimates.filter((row) => !row.fixed && (row.name !== 'cvAge' || row.se != null));
  const rowsOf = (name: string) => free.filter((row) => row.name === name);
  const labels = distinct(tables.bands, 'group');
  const [t1, t2] = spec.referenceAges ?? [];
  const constants: Record<string, number | null | undefined> = { t1, t2, ...spec.fixed };
  const written = (word: string): string => {
    const constant = constants[word];
    if (constant != null) return constant < 0 ? `(${constant})` : String(constant);
    return rowsOf(word).length > 1 ? `${word}[group]` : word;
  };
  const mean = FORMULAS[spec.curve === 'vonBertalanffy' ? spec.form : spec.curve].replace(/\w+/g, written);
  const starts = distinct(free, 'name').map((name) => {
    const values = rowsOf(name).map((row) => row.estimate ?? 'NA');
    return `${name} = ${values.length > 1 ? vector(values) : values[0]}`;
  });
  const opening = [
    `# Repeats a fit by Annuli ${VERSION}, starting from its estimates. It needs R 4.1 or later, and no package.`,
    ...(corrected ? correctionNotes(result) : []),
    ...differences(result),
    ...(await (corrected ? sampleLines : dataLines)(result, table, labels)),
    '',
    ...(HELPERS[spec.curve] ? [HELPERS[spec.curve]] : []),
    `start <- list(${starts.join(', ')})`,
    `mean_length <- function(p, data) with(c(relist(unname(p), start), data), ${mean})`,
  ];
  const obstacle =
    (free.length === 0 && 'Every parameter is fixed, so there is nothing to fit.') ||
    (free.some((row) => row.estimate === null || row.se === null) &&
      'The data do not determine every parameter, and R can fit no such curve. Fix those without an estimate (NA) in Annuli, and save the script again.') ||
    (warns(result, 'no-scatter') && 'Every length lies on the curve, so there are no intervals to repeat.');
  const quantities = quantitiesOf(result, free, labels);
  const repeat = () => (corrected ? correctedLines(result, quantities) : plainLines(result, quantities, mean));
  const rest = obstacle
    ? ['# This script stops here, and does not repeat the fit.', `message(${quoted(obstacle)})`]
    : repeat();
  return new Blob([`${[...opening, ...rest].join('\n')}\n`], { type: 'text/plain' });
}
