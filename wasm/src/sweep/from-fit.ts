/** A sweep whose truth is the user's own fit, checked against the widths which that fit had. */
import { describeMethod } from '../methods.ts';
import { listed } from '../table/wording.ts';
import type { MethodDescription, Row, Value, Warning } from '../types.ts';
import { type Axis, type FilledAxis, filledAxis, optionOfAxis } from './axes.ts';
import { isSameQuantity, quantityLabel } from './quantities.ts';
import { checkPrecision, isNear, isSampleSize, type Precision } from './sample-size.ts';
import { optionAt } from './scale.ts';
import { finite, significant } from './statistics.ts';
import type { FittedStock } from './stock/stock.ts';
import { isBayesian, type Sweep, type SweepOptions, sweep } from './sweep.ts';
import { worstFirst } from './tally.ts';

export interface FitSweepOptions extends Omit<SweepOptions, 'scale' | 'omit'> {
  /** Sizes that are not given are chosen around what this should need. If absent, the stock's own. */
  precision?: Precision;
  seed?: number;
}

/** The sizes tried, as multiples of the one that the root of n predicts from the user's own width. */
const MULTIPLES = [0.3, 0.55, 1, 1.8, 3.3];
/** No size is chosen above these unasked, but for the user's own: a fit of single fish, or by a sampler, is slow. */
const MOST_FISH = { quick: 100_000, slow: 20_000 };
/** Fewer than these give no usable variance or curve. */
const LEAST = { hauls: 5, fishInGroup: 15 };
/** A size within this factor of the user's own would add nothing to it. */
const DISTINCT = 1.15;

function sizesFor({ settings, own }: FittedStock, key: string, precision: Precision, description: MethodDescription) {
  const quantity = checkPrecision(precision, own);
  const [present, fish] = [Number(settings[key]), Number(settings.fish)];
  const width = Number((precision.absolute ? quantity.ownWidth : quantity.ownRelativeWidth) ?? Number.NaN);
  const { least = 1, most = Infinity } = description.settings.find((setting) => setting.key === key) ?? {};
  const isSlow = isBayesian(description) || ['mixed', 'increment'].includes(description.name);
  const mostFish = Math.max(MOST_FISH[isSlow ? 'slow' : 'quick'], fish);
  const ends: Record<string, number[]> = {
    fish: [Math.max(LEAST.fishInGroup * Number(settings.groups ?? 1), Number(settings.hauls ?? 0)), mostFish],
    hauls: [LEAST.hauls, (present * mostFish) / fish],
  };
  const [from, to] = ends[key] ?? [1, mostFish];
  const [lowest, highest] = [Math.max(from, least), Math.floor(Math.min(to, most))];
  // An open limit says only that many more are needed.
  const guess = Math.max(present, 1) * (Number.isFinite(width) ? (width / 2 / precision.within) ** 2 : 4);
  const centre = Math.min(Math.max(guess, lowest / MULTIPLES[0]), highest / MULTIPLES[MULTIPLES.length - 1]);
  return MULTIPLES.map((multiple) => Math.ceil(significant(multiple * centre, 2)))
    .map((size) => Math.min(Math.max(size, lowest), highest))
    .filter((size) => size > DISTINCT * present || size < present / DISTINCT);
}

/** The value of a setting or an option in the user's own fit. */
function ownValue({ truth, spec }: FittedStock, key: string, { options }: MethodDescription): Value | undefined {
  const option = optionOfAxis(key);
  if (!option) return truth.find(({ setting }) => setting === key)?.value;
  const usual = options.find((each) => each.key === option)?.default;
  const values = [optionAt(spec, option) ?? usual ?? []].flat();
  return values.length === 1 && typeof values[0] !== 'object' ? (values[0] as Value) : undefined;
}

function checkOf({ own }: FittedStock, simulated: Row[]): Row[] {
  return own.flatMap((quantity) => {
    const row = simulated.find((each) => isSameQuantity(each, quantity));
    if (!row) return [];
    const { value, line, n, width, widthSe, relativeWidth } = row;
    const ratio = finite(Number(quantity.ownWidth ?? Infinity) / Number(width ?? Infinity)) || null;
    const near = ratio === null ? quantity.ownWidth === width : isNear(ratio);
    return { ...quantity, value, ...(line !== undefined && { line }), n, width, widthSe, relativeWidth, ratio, near };
  });
}

function checkWarnings(check: Row[], asked: Row): Warning[] {
  const code = 'width-differs';
  if (check.length === 0) {
    const message = 'No point of this sweep is your own fit, so the simulated widths were not checked against yours.';
    return [{ code, severity: 'caution', message }];
  }
  const far = check.filter(({ near }) => !near);
  if (far.length === 0) return [];
  const words = (row: Row): string =>
    `${quantityLabel(row)} (${row.ratio === null ? 'only one has an open limit' : `${Number(row.ratio).toFixed(2)} times as wide`})`;
  const message =
    `At your own sample size, your intervals are not near the simulated ones for ${listed(far.map(words))}. Real ` +
    'fish are less tidy in their ages, scatter and sampling, so for these the sweep shows the trend better than the level.';
  return [{ code, severity: far.some((row) => isSameQuantity(row, asked)) ? 'caution' : 'note', message }];
}

/** As `sweep`. Each axis gains the user's own value, for the check, and its values are in the user's units. */
export async function sweepFromFit(stock: FittedStock, options: FitSweepOptions = {}): Promise<Sweep> {
  const { scale, omit } = stock;
  const { precision = stock.precision, seed, onProgress } = options;
  const settings = { ...stock.settings, ...(seed !== undefined && { seed }) };
  const description = await describeMethod(String(settings.method));
  const asked = checkPrecision(precision, stock.own);
  const own = (axis?: Axis): Value | undefined => axis && ownValue(stock, axis.key, description);
  const withOwn = (axis: Axis): FilledAxis => {
    const { values } = filledAxis(axis, settings, description, scale);
    const value = own(axis);
    const question = stock.questions.find(({ key }) => key === axis.key);
    return { ...question, ...axis, values: value === undefined ? values : [...values, value] };
  };
  const given = options.vary ?? stock.questions[0];
  const isOpen = !given.values && stock.questions.some(({ key }) => key === given.key && isSampleSize(key));
  const vary = withOwn(isOpen ? { ...given, values: sizesFor(stock, given.key, precision, description) } : given);
  const lines = options.lines && withOwn(options.lines);

  const checked = (found: Sweep): Sweep => {
    const atOwn = found.tables.summary.filter(({ value, line }) => value === own(vary) && line === own(lines));
    const check = checkOf(stock, atOwn);
    return {
      ...found,
      ...(stock.perGroup && { perGroup: true }),
      tables: { ...found.tables, truth: stock.truth, check },
      warnings: worstFirst([...checkWarnings(check, asked), ...stock.warnings, ...found.warnings]),
    };
  };
  const found = await sweep(settings, {
    ...options,
    spec: { ...stock.spec, ...options.spec },
    vary,
    lines,
    scale,
    omit,
    onProgress: ({ partial, ...progress }) =>
      onProgress?.({
        ...progress,
        partial() {
          const soFar = partial();
          return soFar && checked(soFar);
        },
      }),
  });
  return checked(found);
}
