/** The simulator of `curve`, set from a fit: its curve, groups, scatter and ages. */
import type { Row, Spec } from '../../types.ts';
import { dimensionOf, type Scale, toSimulator, toUser } from '../scale.ts';
import { groupedBy, mean, steps } from '../statistics.ts';
import { readOffCurve } from '../truth.ts';
import { type Ages, matchedAges, tallied } from './ages.ts';
import { carryDesign } from './curve-design.ts';
import {
  asOneGroup,
  carryEstimates,
  countsOf,
  type Draft,
  differing,
  dropOptions,
  lineThrough,
  noTruth,
  noteAveraged,
  numbersIn,
  settingOf,
  valuesOf,
} from './draft.ts';

/** Curves that the simulator has under another name and other parameters. */
const SAME_CURVES: Record<string, string> = { schnute: 'richards' };
/** So many whole ages can stand for ages that have fractions. */
const FINE_AGES = 12;
/** Groups are even enough while the smallest has this share of the mean number. */
const EVEN_SHARE = 0.67;

const hasTwoPhases = ({ curve }: Spec): boolean => curve === 'cessation' || curve === 'lester';

/** How quickly the curve nears its asymptote. */
const rateOf = ({ K, steepness, g }: Draft['settings']): number => Number(K ?? steepness ?? Math.log1p(Number(g) / 3));

/** Whether the fit reports the curve in the simulator's own parameters. */
const isDirect = ({ curve, form }: Spec): boolean => !SAME_CURVES[String(curve)] && (form ?? 'typical') === 'typical';

async function carryCurve(draft: Draft, signal?: AbortSignal): Promise<void> {
  const { spec, tables } = draft.result;
  if (isDirect(spec)) return;
  const curve = SAME_CURVES[String(spec.curve)] ?? String(spec.curve);
  const estimates: Row[] = [];
  for (const band of groupedBy(tables.bands, ({ group }) => group)) {
    const points = band.map(({ age, estimate }) => ({ age, length: estimate }));
    const rows = await readOffCurve(points, { curve }, signal);
    if (rows.length === 0) throw noTruth(`its curve is no ${curve} curve with an asymptote.`);
    estimates.push(...rows.map(({ name, value }) => ({ name, estimate: value })));
  }
  draft.settings.curve = curve;
  draft.spec.curve = spec.curve;
  carryEstimates(draft, estimates);
}

function carryGroups(draft: Draft): void {
  const { result, settings, sample } = draft;
  const groups = Number(result.statistics.groups ?? 1);
  draft.carried.push('group');
  dropOptions(draft, ['byGroup']);
  if (groups < 2) return;
  if (groups > Number(settingOf(draft, 'groups')?.most) || hasTwoPhases(result.spec)) {
    asOneGroup(draft, groups);
    return;
  }
  draft.spec.byGroup = String(result.statistics.byGroup)
    .split(', ')
    .filter((name) => name !== 'none');
  // In another form, groups that differed in Linf alone would also differ in a parameter that the fit may hold common.
  const asymptotes = isDirect(result.spec) ? valuesOf(draft, 'Linf') : [Number(settings.Linf)];
  const largest = Math.max(...asymptotes);
  Object.assign(settings, { groups, Linf: largest, groupGap: 1 - Math.min(...asymptotes) / largest });
  noteAveraged(
    draft,
    differing(draft).filter((name) => name !== 'Linf' || asymptotes.length === 1),
  );
  const sizes = sample.roles.group.labels.map(() => 0);
  countsOf(draft).forEach((count, row) => {
    sizes[sample.roles.group.values[row]] += count;
  });
  const fitted = sizes.filter((size) => size > 0);
  if (Math.min(...fitted) < EVEN_SHARE * mean(fitted)) {
    draft.losses.push(
      `Your groups have from ${Math.min(...fitted)} to ${Math.max(...fitted)} fish, but the simulated ones are equally ` +
        'large, so a small group will do worse than is shown.',
    );
  }
}

/** With a subsample, those of the catch that it was raised to. */
function realAges(draft: Draft): Ages {
  const { spec, tables } = draft.result;
  const raised = spec.subsample ? tables.meanLengthAtAge : undefined;
  if (!raised) return tallied([...draft.sample.roles.age.values], countsOf(draft));
  return tallied(
    raised.map(({ age, meanAge }) => Number(meanAge ?? age)),
    numbersIn(raised, 'share'),
  );
}

/** The step and origin of age nearest to the user's own under which the ages and the curve are within the ranges. */
function ageScale(draft: Draft, { ages }: Ages): Scale {
  const { settings, description, result } = draft;
  const [youngest, oldest] = [Math.min(...ages), Math.max(...ages)];
  const same = { length: 1, age: 1, origin: 0 };
  // Seasons, readings of rings and the cessation curve's L0 need the years as they are.
  if (settings.ts !== undefined || result.spec.ageingError || result.spec.curve === 'cessation') return same;
  const isFine = (step: number): boolean => ages.every(Number.isInteger) || oldest - youngest >= FINE_AGES * step;
  const outwards = (most: number): number[] => steps(0, most).flatMap((each) => (each ? [each, -each] : [0]));
  // Lester's g is a share a year, and no rate that scales.
  const scales = outwards(result.spec.curve === 'lester' ? 0 : 12)
    .map((power) => 2 ** power)
    .filter(isFine)
    .flatMap((age) => outwards(60).map((shift) => ({ length: 1, age, origin: shift * age })));
  const fits = (scale: Scale): boolean =>
    Object.entries({ ...settings, youngest, oldest }).every(([key, value]) => {
      const dimension = dimensionOf(key, description.settings);
      if (dimension !== 'age' && dimension !== 'rate') return true;
      const { least = -Infinity, most = Infinity } = settingOf(draft, key) ?? {};
      const scaled = toSimulator(Number(value), dimension, scale);
      return scaled >= least && scaled <= most;
    });
  return scales.find(fits) ?? same;
}

function carryAges(draft: Draft): void {
  const { result, settings } = draft;
  const real = realAges(draft);
  const scale = ageScale(draft, real);
  const ages = real.ages.map((age) => toSimulator(age, 'age', scale));
  const [first, last] = [
    Math.min(...ages),
    Math.min(Math.ceil(Math.max(...ages)), Number(settingOf(draft, 'oldest')?.most)),
  ];
  const [band] = groupedBy(result.tables.bands, ({ group }) => group);
  const byAge = (column: string): number[] =>
    steps(0, last).map((age) => lineThrough(band, 'age', column)(toUser(age, 'age', scale)));
  const lengths = byAge('estimate');
  // A seasonal simulator adds months to each whole age.
  const from =
    settings.ts !== undefined && Math.floor(first) > Number(settings.t0) ? Math.floor(first) : Math.ceil(first);
  const matched = matchedAges(
    { ages: settings.ts === undefined ? ages : ages.map(Math.floor), weights: real.weights },
    {
      youngest: steps(from, Math.min(last, Number(settingOf(draft, 'youngest')?.most))),
      oldest: steps(from, last),
      rate: toSimulator(rateOf(settings), 'rate', scale),
      precision: lengths.map((length) => (result.spec.errors === 'normal' ? 1 : length ** -2)),
      caught: settings.minLength || settings.l50 ? byAge('caughtShare') : lengths.map(() => 1),
    },
  );
  if (!matched) throw noTruth('its ages span too little for the simulator, which needs three whole ages.');
  for (const [key, value] of Object.entries(matched)) {
    settings[key] = toUser(value, dimensionOf(key, draft.description.settings), scale);
  }
  draft.ages = { age: scale.age, origin: scale.origin };
}

export async function curveStock(draft: Draft, signal?: AbortSignal): Promise<void> {
  const { result, settings, sample } = draft;
  await carryCurve(draft, signal);
  if (hasTwoPhases(result.spec)) {
    if (draft.estimates.some(({ estimate }) => estimate === null))
      throw noTruth('the data do not determine all its parameters.');
    // The simulator takes Linf only as the unit of the scatter.
    settings.Linf = Math.max(...numbersIn(result.tables.bands, 'estimate'));
  }
  if (typeof settings.Linf !== 'number' || Number.isNaN(rateOf(settings))) throw noTruth('its curve has no asymptote.');
  if (typeof result.statistics.sigma !== 'number') throw noTruth('it has no estimate of the scatter.');
  dropOptions(draft, result.spec.interval === 'bootstrap' ? ['curves'] : ['curves', 'resample']);
  draft.spec.predict ??= null;
  if (result.spec.form === 'francis' || result.spec.curve === 'schnute') {
    const ages = sample.roles.age.values.toSorted();
    draft.spec.referenceAges ??= [ages[0], ages[ages.length - 1]];
  }
  carryGroups(draft);
  settings.scatter = result.statistics.sigma / (result.spec.errors === 'normal' ? settings.Linf : 1);
  carryDesign(draft);
  carryAges(draft);
}
