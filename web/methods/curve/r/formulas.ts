/** Each curve's mean length in R. `young` and `old` stand for the reference ages. */

/** By curve, and then by form. */
const FORMULAS: Record<string, Record<string, string>> = {
  vonBertalanffy: {
    typical: 'Linf * (1 - exp(-K * (age - t0)))',
    original: 'L0 + (Linf - L0) * (1 - exp(-K * age))',
    ogle: 'Lr + (Linf - Lr) * (1 - exp(-K * (age - tr)))',
    gallucciQuinn: 'omega / K * (1 - exp(-K * (age - t0)))',
    francis:
      'L1 + (L3 - L1) * (1 - ((L3 - L2) / (L2 - L1))^(2 * (age - young) / (old - young))) / (1 - ((L3 - L2) / (L2 - L1))^2)',
  },
  somers: {
    typical:
      'Linf * (1 - exp(-K * (age - t0) - C * K * (sin(2 * pi * (age - ts)) - sin(2 * pi * (t0 - ts))) / (2 * pi)))',
  },
  gompertz: {
    typical: 'Linf * exp(-exp(-K * (age - ti)))',
    original: 'Linf * (L0 / Linf)^exp(-K * age)',
    ogle: 'Linf * (Lr / Linf)^exp(-K * (age - tr))',
  },
  logistic: {
    typical: 'Linf / (1 + exp(-K * (age - ti)))',
    original: 'Linf / (1 + (Linf / L0 - 1) * exp(-K * age))',
    ogle: 'Linf / (1 + (Linf / Lr - 1) * exp(-K * (age - tr)))',
  },
  richards: {
    typical: 'Linf * decay(exp(-K * (age - ti)), shape)',
    original: 'Linf * decay(log(Linf / L0) * exprel(shape * log(Linf / L0)) * exp(-K * age), shape)',
    ogle: 'Linf * decay(log(Linf / Lr) * exprel(shape * log(Linf / Lr)) * exp(-K * (age - tr)), shape)',
  },
  schnute: {
    typical: 'L2 * decay(log(L2 / L1) * exprel(-b * log(L2 / L1)) * to_come(a, age - young, old - young), -b)',
  },
  cessation: {
    typical: 'L0 + rMax * (softplus(steepness * t50) - softplus(steepness * (t50 - age))) / steepness',
  },
  lester: { typical: '3 * h / g + (h * (pmin(age, T) - t1) - 3 * h / g) / (1 + g / 3)^pmax(age - T, 0)' },
};

const HELPERS = {
  exprel: `# (exp(x) - 1) / x, which is 1 at 0.
exprel <- function(x) ifelse(x == 0, 1, expm1(x) / x)`,
  to_come: `# Schnute's curve is written so that it also holds at a = 0 and at b = 0.
to_come <- function(a, since, span) 1 - since * exprel(-a * since) / (span * exprel(-a * span))`,
  decay: `# (1 + shape x)^(-1 / shape), which is exp(-x) at a shape of 0.
decay <- function(x, shape) exp(-x * ifelse(shape * x == 0, 1, log1p(pmax(shape * x, -1)) / (shape * x)))`,
  softplus: `# log(1 + exp(x)), written so that it does not overflow.
softplus <- function(x) pmax(x, 0) + log1p(exp(-abs(x)))`,
};

export function formulaOf(curve: string, form: string): string {
  const formula = FORMULAS[curve]?.[form];
  if (!formula) throw new Error(`There is no R script for the ${form} form of the ${curve} curve.`);
  return formula;
}

/** The functions that a formula calls. */
export const helpersOf = (formula: string): string[] =>
  Object.entries(HELPERS).flatMap(([name, code]) => (formula.includes(`${name}(`) ? [code] : []));
