/** Summaries of a list of numbers. */

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export const mean = (values: number[], weights?: number[]): number =>
  weights ? sum(values.map((value, at) => value * weights[at])) / sum(weights) : sum(values) / values.length;

/** With weights, that of the distribution which they describe. */
export function standardDeviation(values: number[], weights?: number[]): number {
  const centre = mean(values, weights);
  const squares = values.map((value) => (value - centre) ** 2);
  return Math.sqrt(weights ? mean(squares, weights) : sum(squares) / (values.length - 1));
}

export const standardError = (values: number[]): number => standardDeviation(values) / Math.sqrt(values.length);

/** R's type 7. Infinite values keep their rank, so a quantile that reaches them is infinite. */
export function quantile(values: number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = Math.min(Math.max(share, 0), 1) * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below === above ? below : below + (place % 1) * (above - below);
}

export const median = (values: number[]): number => quantile(values, 0.5);

/** The share of values below the true median has a standard error of 1 / (2 √n), which the quantiles turn into values. */
export function medianError(values: number[]): number {
  const step = 0.5 / Math.sqrt(values.length);
  return values.length < 2 ? Number.NaN : (quantile(values, 0.5 + step) - quantile(values, 0.5 - step)) / 2;
}

/** A table holds no NaN and no infinity. */
export const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

export const significant = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** The first candidate with the least loss. A loss of NaN never wins. */
export function best<T>(candidates: T[], loss: (candidate: T) => number): T {
  let [chosen, least] = [candidates[0], Infinity];
  for (const candidate of candidates) {
    const own = loss(candidate);
    if (own < least) [chosen, least] = [candidate, own];
  }
  return chosen;
}

/** From `first` to `last`, both included. */
export const steps = (first: number, last: number, step = 1): number[] =>
  Array.from({ length: Math.max(Math.round((last - first) / step) + 1, 0) }, (_, at) =>
    significant(first + at * step, 10),
  );

export function groupedBy<T>(items: T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify([keyOf(item)]);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
