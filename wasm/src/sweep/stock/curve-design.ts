/** The hauls, subsample, gear and readers of a fit of `curve`, as its simulator has them. */
import type { ResultOf } from '../../types.ts';
import { groupedBy, mean, significant, sum } from '../statistics.ts';
import { countsOf, type Draft, dropOptions, lineThrough, valuesOf } from './draft.ts';

type CurveSpec = ResultOf<'curve'>['spec'];

/** The simulator's gear catches 95 % at this multiple of l50. */
const L95_RATIO = 1.25;
/** Every repeat simulates the whole catch. Past this many fish, its lengths are as good as known. */
const MOST_MEASURED = 100_000;

/**
 * The simulator multiplies each haul's curve by 1 + u. Each haul's u is estimated by regression through the origin, and
 * the variance of u by the method of moments, as in a one-way analysis of variance with unequal sizes.
 */
function carryHauls(draft: Draft): void {
  const { result, sample, settings } = draft;
  const { age, length, group, cluster } = sample.roles;
  const { errors } = result.spec;
  const counts = countsOf(draft);
  const curves = new Map(
    groupedBy(result.tables.bands, (row) => row.group).map((band) => [
      band[0].group,
      lineThrough(band, 'age', 'estimate'),
    ]),
  );
  const fish = counts.flatMap((count, row) => {
    const fitted = curves.get(group?.labels[group.values[row]])?.(age.values[row]) ?? 0;
    const ratio = length.values[row] / fitted;
    const residual = errors === 'lognormal' ? Math.log(ratio) : ratio - 1;
    // Under normal errors a relative residual has the variance (sigma / fitted)².
    const weight = count * (errors === 'normal' ? (fitted / Number(settings.Linf)) ** 2 : 1);
    return fitted > 0 ? { haul: cluster.values[row], count, residual, weight } : [];
  });
  const hauls = groupedBy(fish, ({ haul }) => haul).map((own) => {
    const weights = own.map(({ weight }) => weight);
    const effect = mean(
      own.map(({ residual }) => residual),
      weights,
    );
    return { effect, weight: sum(weights), squares: sum(own.map((one) => one.weight * (one.residual - effect) ** 2)) };
  });
  const [n, weights] = [sum(fish.map(({ count }) => count)), hauls.map(({ weight }) => weight)];
  const total = sum(weights);
  const centre = mean(
    hauls.map(({ effect }) => effect),
    weights,
  );
  const within = sum(hauls.map(({ squares }) => squares)) / (n - hauls.length);
  const between = sum(hauls.map(({ effect, weight }) => weight * (effect - centre) ** 2));
  const variance = (between - (hauls.length - 1) * within) / (total - sum(weights.map((each) => each ** 2)) / total);
  settings.hauls = Number(result.statistics.clusters ?? hauls.length);
  // With one fish a haul, the scatter holds it all.
  settings.haulEffect = variance > 0 ? Math.sqrt(variance) : 0;
  if (variance > 0) settings.scatter = Math.sqrt(within);
  draft.carried.push('cluster');
  draft.losses.push(
    'The simulated hauls are equally large and differ only in length at age. Real ones also differ in their ages.',
  );
}

function carrySubsample(draft: Draft, { width, within, balanceAges }: NonNullable<CurveSpec['subsample']>): void {
  const { settings, result } = draft;
  const [aged, measured] = [Number(result.statistics.n), Number(result.statistics.measured)];
  if (!(measured > aged)) return;
  draft.aged = Number(settings.fish);
  const share = draft.aged / aged;
  const fish = Math.min(measured * share, Math.max(MOST_MEASURED, 2 * draft.aged));
  Object.assign(settings, { fish, binWidth: width });
  if (balanceAges) draft.spec['subsample.balanceAges'] = true;
  if (fish < measured * share)
    draft.losses.push(`Of your ${Math.round(measured)} measured fish, ${fish} are simulated, to save time.`);
  if (within?.length)
    draft.losses.push('The simulated fish are chosen for ageing from one catch, and not from each stratum apart.');
}

function carryGear(draft: Draft, gear: NonNullable<CurveSpec['selectivity']>): void {
  const { minLength, maxLength, l50, l95, lengths } = gear;
  if (minLength) draft.settings.minLength = minLength;
  if (l50) draft.settings.l50 = l50;
  if (l50 && l95 && significant(l95 / l50, 3) !== L95_RATIO)
    draft.losses.push(`The simulated gear catches 95 % at ${significant(L95_RATIO * l50, 3)}, and yours at ${l95}.`);
  if (maxLength || lengths?.length)
    draft.losses.push(
      'The simulated gear has no greatest length and no dome, so it catches large fish that yours misses.',
    );
}

function carryReaders(draft: Draft, { cv }: NonNullable<CurveSpec['ageingError']>): void {
  const { n, reread = 0 } = draft.result.statistics;
  draft.settings.readingCv = cv ?? valuesOf(draft, 'cvAge')[0];
  draft.carried.push('cvAge');
  if (cv) draft.spec['ageingError.cv'] = cv;
  if (!reread) draft.spec['ageingError.readings'] = ['age'];
  else if (Number(reread) < Number(n))
    draft.losses.push(`Every simulated fish is read twice, but only ${reread} of your ${n} were.`);
}

export function carryDesign(draft: Draft): void {
  const { subsample, selectivity, ageingError } = draft.result.spec as CurveSpec;
  // The simulator's own spec declares these for its own columns, and follows them when they are varied.
  dropOptions(draft, ['subsample', 'selectivity', 'ageingError']);
  if (draft.sample.roles.cluster) carryHauls(draft);
  if (subsample) carrySubsample(draft, subsample);
  if (selectivity) carryGear(draft, selectivity);
  if (ageingError) carryReaders(draft, ageingError);
}
