/** The simulator's settings that come nearest to a fit and its sample. */
import type { SimulatedTable } from '../../engine/simulating.ts';
import { describeMethod } from '../../methods.ts';
import { Refusal } from '../../refusal.ts';
import { sampleOf } from '../../sample-of.ts';
import { simulate } from '../../simulate.ts';
import type { Table } from '../../table/table.ts';
import { listed, quoted } from '../../table/wording.ts';
import type { Result, Row, RunOptions, Spec, Value, Warning } from '../../types.ts';
import type { Axis } from '../axes.ts';
import { estimatesOf, quantityOf, widthOf } from '../quantities.ts';
import type { Precision } from '../sample-size.ts';
import { dimensionOf, inUserUnits, numbersOf, type Scale, toUser } from '../scale.ts';
import { best, finite, groupedBy, mean, median, significant, steps, sum } from '../statistics.ts';
import { specOf, truthOf } from '../truth.ts';
import { curveStock } from './curve.ts';
import { carryEstimates, type Draft, lineThrough, noTruth, numbersIn, settingOf } from './draft.ts';
import { inRange } from './ranges.ts';
import { cohortStock, partitionStock, surveyStock } from './surveys.ts';
import { incrementStock, mixedStock } from './tags.ts';

export interface FittedStock {
  /** For `simulate`, in the simulator's own units. */
  settings: Spec;
  /** The options of the fit, in the user's units. */
  spec: Spec;
  scale: Scale;
  omit: string[];
  /** A row a `setting`, with its `value` in the user's units, and whether it is `fromFit` or the simulator's default. */
  truth: Row[];
  /** A row a quantity that a sweep can follow: the fit's `estimate`, `ownWidth` and `ownRelativeWidth`. */
  own: Row[];
  /** The ways in which such a sample can grow, the most telling first. */
  questions: Axis[];
  /** One to start from: K within 10 %, unless K was fixed. */
  precision: Precision;
  /** Sizes are those of each group. */
  perGroup?: true;
  /** What could not be carried over. */
  warnings: Warning[];
}

const STOCKS: Record<string, (draft: Draft, signal?: AbortSignal) => void | Promise<void>> = {
  curve: curveStock,
  cohort: cohortStock,
  increment: incrementStock,
  mixed: mixedStock,
  partition: partitionStock,
  survey: surveyStock,
};

const NO_TRUTH: Record<string, string> = {
  'no-asymptote':
    'its growth does not level off, so it has no asymptote. Add older fish, or fix Linf at a known value.',
  'no-growth': 'its fish do not grow with age.',
};
const USUAL_PRECISION = 0.1;
/** The simulated curve is the fitted one if it is nowhere further from it than this share of the greatest length. */
const SAME_CURVE = 0.01;

function checkUsable(result: Result): void {
  if (!result?.tables || !result.spec) throw new Refusal('settingsFromFit needs a table, and a result of fitting it.');
  if (result.tables.subsets || [result.spec.by ?? []].flat().length > 0)
    throw noTruth('it is one fit for each subset of "by". Filter to one subset, and start from that.');
  if (result.spec.subjects === 'stocks')
    throw noTruth('it is of many stocks. Give the simulator their number and estimates, and sweep "stocks" or "fish".');
  const fatal = result.warnings.find(({ code }) => Object.hasOwn(NO_TRUTH, code));
  if (fatal) throw noTruth(NO_TRUTH[fatal.code]);
  if (!result.converged) throw noTruth('it did not converge. See its warnings for what to try.');
  if (!Object.hasOwn(STOCKS, result.method)) throw noTruth(`the ${result.method} simulator cannot be set from a fit.`);
}

/** What the method's description settles: estimates and choices that are named as settings, and the other options. */
async function firstDraft(table: Table, result: Result): Promise<Draft> {
  const { spec, statistics, tables } = result;
  const [description, sample] = [await describeMethod(result.method), await sampleOf(table, result)];
  const estimates = tables.estimates.filter(({ model }) => model === undefined || model === statistics.best);
  const settings: Draft['settings'] = { fish: Number(statistics.n), seed: Number(spec.seed) };
  const draft: Draft = {
    result,
    sample,
    description,
    estimates,
    settings,
    spec: {},
    losses: [],
    carried: [],
    omit: [],
  };
  for (const { key, type, default: usual } of description.options) {
    if (spec[key] == null || key === 'seed') continue;
    // Of several candidates, the statistics name the one that is reported.
    if (type === 'choice' && settingOf(draft, key)?.type === 'choice')
      settings[key] = (statistics[key] ?? spec[key]) as Value;
    else if (spec[key] !== usual || type === 'choice' || type === 'flag') draft.spec[key] = spec[key];
  }
  carryEstimates(draft);
  return draft;
}

/** The number to age in each bin of a simulated catch that gives about `aged` in all. */
function agedPerBin(catches: SimulatedTable, aged: number, most = 1): number {
  const lengths = catches.columns.filter(({ name }) => name === 'length').flatMap(numbersOf);
  const width = Number(catches.simulation.settings.binWidth);
  const bins = groupedBy(lengths, (length) => Math.floor(length / width)).map((fish) => fish.length);
  return best(steps(1, most), (each) => Math.abs(sum(bins.map((fish) => Math.min(fish, each))) - aged));
}

/** A parameter that the simulator lacks, or takes in another unit, must not pass unseen. */
function checkCurve({ result }: Draft, { simulation }: SimulatedTable): void {
  if (result.method !== 'curve' || Number(result.statistics.groups) > 1) return;
  const { bands } = result.tables;
  const [ages, fitted] = [numbersIn(bands, 'age'), lineThrough(bands, 'age', 'estimate')];
  const shared = simulation.curve.filter(({ age }) => Number(age) >= ages[0] && Number(age) <= ages[ages.length - 1]);
  const gap = median(shared.map(({ age, length }) => Math.abs(Number(length) - fitted(Number(age)))));
  if (gap > SAME_CURVE * Math.max(...numbersIn(bands, 'estimate')))
    throw noTruth('the simulator cannot make its curve. Try the von Bertalanffy curve, or fewer parameters.');
}

/** The user's own widths, pooled over years or groups as a sweep pools them. */
function ownWidths({ result, estimates }: Draft, truth: Row[]): Row[] {
  const own = { ...result, tables: { ...result.tables, estimates } };
  return groupedBy(truth, quantityOf).flatMap(([{ year: _year, group: _group, ...first }]) => {
    const rows = estimatesOf(first, own).filter(({ estimate }) => typeof estimate === 'number');
    if (rows.length === 0) return [];
    return {
      ...quantityOf(first),
      estimate: mean(numbersIn(rows, 'estimate')),
      ownWidth: finite(median(rows.map(widthOf))),
      ownRelativeWidth: finite(median(rows.map((row) => widthOf(row) / Math.abs(Number(row.estimate))))),
    };
  });
}

function questionsOf({ hauls, agedPerBin, aged }: Spec): Axis[] {
  return [
    ...(hauls ? [{ key: 'hauls', inProportion: agedPerBin ? ['fish', 'agedPerBin'] : ['fish'] }] : []),
    ...(agedPerBin ? [{ key: 'agedPerBin' }] : []),
    { key: 'fish' },
    ...(aged ? [{ key: 'aged' }] : []),
  ];
}

function warningsOf({ result, description, carried, losses }: Draft): Warning[] {
  const { columns = {} } = result.spec;
  const roles = description.roles
    .filter(({ name, need }) => need === 'named' && columns[name] && !carried.includes(name))
    .map(
      ({ name }) =>
        `Your ${name} column, ${quoted([columns[name]].flat().join(', '))}, is not simulated: the fish are independent and count alike.`,
    );
  const warnings = [
    ...roles.map((message): Warning => ({ code: 'not-carried', severity: 'caution', message })),
    ...losses.map((message): Warning => ({ code: 'not-carried', severity: 'note', message })),
  ];
  const doubts = result.warnings.filter(({ code, severity }) => severity === 'serious' || code.startsWith('looks-'));
  if (doubts.length === 0) return warnings;
  const message =
    `Your fit has the warning ${listed([...new Set(doubts.map(({ code }) => code))])}. The sweep takes the fit as ` +
    'the truth, so it is no better than the fit: mend that first.';
  const severity = doubts.some((doubt) => doubt.severity === 'serious') ? 'serious' : 'caution';
  return [{ code: 'truth-doubtful', severity, message }, ...warnings];
}

/** Rejects with a `Refusal` where the fit has no usable truth. */
export async function settingsFromFit(table: Table, result: Result, { signal }: RunOptions = {}): Promise<FittedStock> {
  checkUsable(result);
  const draft = await firstDraft(table, result);
  await STOCKS[result.method](draft, signal);
  const { description, spec, omit, perGroup, aged } = draft;
  const { settings, scale } = inRange(draft);
  if (aged)
    settings.agedPerBin = agedPerBin(await simulate(settings, { signal }), aged, settingOf(draft, 'agedPerBin')?.most);

  const pilot = inUserUnits(await simulate(settings, { signal }), scale, description.settings);
  checkCurve(draft, pilot);
  const known = await truthOf(pilot, specOf(pilot, spec, scale), signal);
  const own = ownWidths(
    draft,
    known.filter(({ name }) => !omit.includes(String(name))),
  );
  if (own.length === 0) throw noTruth('it estimates nothing that the simulator knows.');
  const truth = description.settings.map(({ key }) => {
    const [value, dimension] = [pilot.simulation.settings[key] as Value, dimensionOf(key, description.settings)];
    const shown = dimension === 'none' ? value : significant(toUser(Number(value), dimension, scale), 6);
    return { setting: key, value: shown, fromFit: key in settings };
  });
  const { name, at } = own.find((row) => row.name === 'K') ?? own[0];
  return {
    settings,
    spec,
    scale,
    omit,
    truth,
    own,
    questions: questionsOf(settings),
    precision: { name: String(name), ...(at !== undefined && { at: Number(at) }), within: USUAL_PRECISION },
    ...(perGroup && { perGroup }),
    warnings: warningsOf(draft),
  };
}
