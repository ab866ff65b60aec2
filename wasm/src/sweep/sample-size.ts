/** How many fish a precision needs, read off a sweep of the sample's size. */
import { Refusal } from '../refusal.ts';
import { alternatives } from '../table/wording.ts';
import type { Row } from '../types.ts';
import { isSameQuantity, quantityLabel } from './quantities.ts';
import { best, finite, groupedBy, significant } from './statistics.ts';
import type { Sweep } from './sweep.ts';

/** Half the interval's width is to be at most `within`: a share of the true value or, if `absolute`, in its unit. */
export interface Precision {
  name: string;
  /** The length or age of a prediction, where there are several. */
  at?: number;
  within: number;
  absolute?: boolean;
}

export type SampleSize = {
  /** Which line or model it is for, where the sweep has several. */
  line?: Row[string];
  model?: Row[string];
  /** The value of the setting at which half of samples are so precise. Null unless it lies among the values tried. */
  size: number | null;
  /** The same for nine samples in ten. */
  size90: number | null;
  /** `fewer` if the least size tried is enough, and `more` if the greatest is not. */
  found: 'between' | 'fewer' | 'more';
  /** The user's own width over the simulated one, which the sizes allow for. */
  ratio?: number;
  sentence: string;
  /** What qualifies the sentence. */
  remark: string;
};

const SIZES = ['fish', 'hauls', 'agedPerBin', 'aged'];
const FISH: Record<string, string> = { increment: 'recaptured fish', mixed: 'tagged fish' };
/** Widths are near each other within this factor, which is about a half in the number of fish. */
const NEAR = 1.25;
/** Width falls as size to the power −0.5. Flatter than this, it is levelling off and that law is no guide. */
const FLATTEST_SLOPE = -0.35;
/** Coverage is short if it is this far below the level, beyond twice its Monte Carlo error. */
const COVERAGE_SLACK = 0.03;

export const isSampleSize = (key: string): boolean => SIZES.includes(key);
export const isNear = (ratio: number): boolean => ratio <= NEAR && ratio >= 1 / NEAR;

/** Upwards, to two digits: the Monte Carlo error leaves no more. */
function roundedUp(size: number): number {
  const step = Math.max(10 ** (Math.floor(Math.log10(size)) - 1), 1);
  return Math.ceil(significant(size / step, 10)) * step;
}

const keepsHauls = ({ settings, vary }: Sweep): boolean => vary.key !== 'hauls' && Number(settings.hauls) > 0;

const whole = (count: unknown): string => Math.round(Number(count)).toLocaleString('en');

export function checkPrecision({ name, at, within }: Precision, quantities: Row[]): Row {
  if (!(within > 0 && Number.isFinite(within))) throw new Refusal('The precision must be a number above 0.');
  const found = quantities.find((row) => row.name === name && (at === undefined || row.at === at));
  if (found) return found;
  const known = alternatives([...new Set(quantities.map((row) => quantityLabel(row)))]);
  throw new Refusal(`A precision can be asked for ${known}, but not for "${quantityLabel({ name, at })}".`);
}

/** Where `margins` fall to `within` for good: on a straight line in logs, between the sizes on either side. */
function crossing(rows: Row[], margins: number[], within: number) {
  const last = margins.findLastIndex((margin) => margin > within);
  if (last < 0 || last === rows.length - 1) return undefined;
  const [below, above] = [rows[last], rows[last + 1]];
  const share = Math.log(margins[last] / within) / Math.log(margins[last] / margins[last + 1]);
  const [from, to] = [Number(below.value), Number(above.value)];
  const size = Number.isFinite(share) ? Math.min(roundedUp(from * (to / from) ** share), to) : to;
  const along = (size - from) / (to - from);
  return { size, n: Number(below.n ?? above.n) * (1 - along) + Number(above.n) * along };
}

function sizeInWords({ method, settings, vary, perGroup }: Sweep, size: number, n: unknown): string {
  const each = perGroup ? ' in each group' : '';
  const inAll = whole(significant(Number(n), 2));
  const hauls = Number(settings.hauls) > 0 ? ` from the same ${whole(settings.hauls)} hauls` : '';
  if (vary.key === 'hauls') return `${whole(size)} hauls (${inAll} aged fish${each})`;
  if (vary.key === 'agedPerBin') return `${whole(size)} aged fish in each length bin (${inAll} in all${each})${hauls}`;
  if (vary.key === 'aged') return `${whole(size)} aged fish${each} beside the tags`;
  const fish = Number(settings.agedPerBin) > 0 ? 'measured fish' : (FISH[method] ?? 'aged fish');
  return `${whole(size)} ${fish}${each}${hauls}`;
}

/** What to expect past the greatest size tried. Any number is said to be a guess. */
function beyond(sweep: Sweep, rows: Row[], margins: number[], within: number): string {
  const { settings, vary } = sweep;
  if (keepsHauls(sweep))
    return 'More fish from the same hauls cannot average out the differences between hauls, so try more hauls.';
  if (vary.key !== 'hauls' && Number(settings.agedPerBin) > 0)
    return 'The fish measured and the fish aged both limit the precision, so try more of the other.';
  const first = Math.max(rows.length - 3, 0);
  const [size, margin] = [Number(rows.at(-1)?.value), Number(margins.at(-1))];
  const slope = Math.log(margin / margins[first]) / Math.log(size / Number(rows[first].value));
  if (!Number.isFinite(slope)) return 'Try larger sizes.';
  if (slope > FLATTEST_SLOPE) return 'The width is falling only slowly there, so far more might not be enough.';
  const guess = whole(roundedUp(size * (margin / within) ** 2));
  return `If the width went on falling as the root of the size, it would take about ${guess}. That is a guess: it was not simulated.`;
}

function ownRemark(sweep: Sweep, ratio: number, own: string): string {
  const compared = `Your own sample gave ${own}, which is ${ratio.toFixed(2)} times the simulated width at your size.`;
  const allowed =
    ratio > 1 && keepsHauls(sweep)
      ? 'The answer puts the difference down to the hauls, where more fish cannot remove it'
      : 'The answer allows for that';
  return `${compared} ${allowed}${isNear(ratio) ? '' : ', but the simulated fish are not quite like yours, so take it as rough'}.`;
}

function coverageRemark({ level }: Sweep, { coverage, coverageSe }: Row): string {
  if (level === null || coverage === null || coverageSe === null) return '';
  if (Number(coverage) + 2 * Number(coverageSe) >= level - COVERAGE_SLACK) return '';
  return `But near that size only ${whole(100 * Number(coverage))} % of the intervals hold the truth, so a narrow one is no proof of a right answer.`;
}

function answerOf(sweep: Sweep, rows: Row[], { within, absolute }: Precision): SampleSize {
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const [width, ownWidth] = absolute ? ['width', 'ownWidth'] : ['relativeWidth', 'ownRelativeWidth'];
  const check = sweep.tables.check?.find((row) => isSameQuantity(row, first));
  const ratio = finite(Number(check?.[ownWidth] ?? Number.NaN) / Number(check?.[width] ?? Number.NaN));
  // Real hauls differ in more ways than simulated ones, and that part of the variance stays while the hauls do.
  const allowing = (simulated: number): number =>
    ratio !== null && ratio > 1 && keepsHauls(sweep)
      ? Math.sqrt(simulated ** 2 + Number(check?.[ownWidth]) ** 2 - Number(check?.[width]) ** 2)
      : simulated * (ratio ?? 1);
  const marginsOf = (key: string): number[] => rows.map((row) => allowing(Number(row[key] ?? Infinity)) / 2);
  const margins = marginsOf(width);
  const [half, most] = [margins, marginsOf(`${width}90`)].map((each) => crossing(rows, each, within));

  const amount = (margin: number, digits = 2): string =>
    absolute ? `±${significant(margin, digits)}` : `${significant(100 * margin, digits)} %`;
  const label = quantityLabel(first);
  const wanted = `${label} within ${amount(within, 6)}`;
  const tried = (row: Row): string => sizeInWords(sweep, Number(row.value), row.n);
  const widest = margins[margins.length - 1];
  const found = half ? 'between' : widest > within ? 'more' : 'fewer';
  const reached = Number.isFinite(widest)
    ? `give ${label} only within ${amount(widest, 3)}`
    : `leave ${label} without limits`;
  const sentence = {
    between: () => `About ${sizeInWords(sweep, half?.size ?? 0, half?.n)} give ${wanted}.`,
    fewer: () => `Even ${tried(first)}, the fewest tried, give ${wanted}.`,
    more: () => `No size tried gives ${wanted}: ${tried(last)} ${reached}.`,
  }[found]();
  const size = half?.size ?? Number((found === 'more' ? last : first).value);
  const nearest = best(rows, (row) => Math.abs(Math.log(Number(row.value) / size)));
  const remarks = [
    coverageRemark(sweep, nearest),
    found === 'more'
      ? beyond(sweep, rows, margins, within)
      : `That is for half of samples${most ? `; for nine in ten it takes about ${whole(most.size)}` : ''}.`,
    ratio !== null && ownRemark(sweep, ratio, `${label} within ${amount(Number(check?.[ownWidth]) / 2)}`),
  ];
  return {
    ...(first.line !== undefined && { line: first.line }),
    ...(first.model !== undefined && { model: first.model }),
    size: half?.size ?? null,
    size90: most?.size ?? null,
    found,
    ...(ratio !== null && { ratio }),
    sentence,
    remark: remarks.filter(Boolean).join(' '),
  };
}

/** An answer for each line and model of the sweep. */
export function sampleSize(sweep: Sweep, precision: Precision): SampleSize[] {
  if (!isSampleSize(sweep.vary.key))
    throw new Refusal(`A precision needs a sweep of ${alternatives(SIZES)}, and not of "${sweep.vary.key}".`);
  const quantity = checkPrecision(precision, sweep.tables.summary);
  // A size of 0 turns hauls or subsampling off, and so is another design.
  const rows = sweep.tables.summary.filter((row) => isSameQuantity(row, quantity) && Number(row.value) > 0);
  if (!precision.absolute && rows.some(({ truth }) => truth === 0))
    throw new Refusal(`The true ${precision.name} is 0, so its precision cannot be a share of it.`);
  return groupedBy(rows, ({ line, model }) => [line, model]).map((own) => answerOf(sweep, own, precision));
}
