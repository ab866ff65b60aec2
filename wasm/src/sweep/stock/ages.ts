/** The simulators' ages, which fall steadily in number from a youngest to an oldest, matched to a real sample's. */
import { best, groupedBy, mean, standardDeviation, steps, sum } from '../statistics.ts';

export interface Ages {
  ages: number[];
  weights: number[];
}

export const MORTALITIES = steps(0, 1, 0.02);

export function tallied(ages: number[], weights: number[]): Ages {
  const alike = groupedBy([...ages.keys()], (row) => ages[row].toPrecision(3));
  return {
    ages: alike.map((rows) => ages[rows[0]]),
    weights: alike.map((rows) => sum(rows.map((row) => weights[row]))),
  };
}

export function declining(youngest: number, oldest: number, mortality: number): Ages {
  const ages = Array.from({ length: oldest - youngest + 1 }, (_, at) => youngest + at);
  return { ages, weights: ages.map((age) => Math.exp(-mortality * (age - youngest))) };
}

/** The mortality that gives this mean age. */
export const mortalityFor = (meanAge: number, youngest: number, oldest: number): number =>
  best(MORTALITIES, (mortality) => {
    const { ages, weights } = declining(youngest, oldest, mortality);
    return Math.abs(mean(ages, weights) - meanAge);
  });

/**
 * The variances of Linf and K from one fish of these ages, up to constants. The gradient of the von Bertalanffy curve
 * spans 1, x and t x, with x = e^(−K t), and those parameters go with the first and the last.
 */
function variances({ ages, weights }: Ages, rate: number, precision: (age: number) => number): number[] {
  let [a, b, c, d, e, f] = [0, 0, 0, 0, 0, 0];
  const total = sum(weights);
  ages.forEach((age, at) => {
    const [weight, x] = [(weights[at] / total) * precision(age), Math.exp(-rate * age)];
    a += weight;
    b += weight * x;
    c += weight * x * age;
    d += weight * x * x;
    e += weight * x * x * age;
    f += weight * x * x * age * age;
  });
  const determinant = a * (d * f - e * e) - b * (b * f - c * e) + c * (b * e - c * d);
  return [(d * f - e * e) / determinant, (a * d - b * b) / determinant];
}

export interface AgeSearch {
  youngest: number[];
  oldest: number[];
  rate: number;
  /** By whole age: the inverse of the variance of length, and the share that the gear catches. */
  precision: number[];
  caught: number[];
}

/**
 * Real catches are domed, with a long thin tail, so their own youngest and oldest would give the simulator far too many
 * fish at the ends. These are the ages that tell as much about the curve as the real ones, and lie nearest to them.
 */
export function matchedAges(real: Ages, { youngest, oldest, rate, precision, caught }: AgeSearch) {
  const precisionAt = (age: number): number => precision[Math.min(Math.round(age), precision.length - 1)];
  const spread = standardDeviation(real.ages, real.weights);
  const features = (of: Ages): number[] => [
    mean(of.ages, of.weights) / spread,
    Math.log(standardDeviation(of.ages, of.weights)),
    ...variances(of, rate, precisionAt).map(Math.log),
  ];
  const wanted = features(real);
  const candidates = youngest.flatMap((first) =>
    oldest
      .filter((last) => last >= first + 2)
      .flatMap((last) => MORTALITIES.map((mortality) => ({ youngest: first, oldest: last, mortality }))),
  );
  return best(candidates, (candidate) => {
    const { ages, weights } = declining(candidate.youngest, candidate.oldest, candidate.mortality);
    const own = features({ ages, weights: weights.map((weight, at) => weight * caught[ages[at]]) });
    return sum(own.map((value, at) => (value - wanted[at]) ** 2));
  });
}
