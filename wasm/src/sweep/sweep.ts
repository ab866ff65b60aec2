/** Bias, width and coverage against a setting: the repeats of `coverage`, at each of its values. */
import { type CoverageOptions, checkRepeats, fitOrRefusal, runTasks, settingsOfRepeat } from '../coverage.ts';
import { describeMethod } from '../methods.ts';
import { Refusal } from '../refusal.ts';
import { simulate } from '../simulate.ts';
import type { MethodDescription, Progress, Row, Spec, Warning } from '../types.ts';
import { type Axis, type FilledAxis, filledAxis, pointsOf } from './axes.ts';
import { outcomesOf } from './quantities.ts';
import { inUserUnits, type Scale, UNSCALED } from './scale.ts';
import { type Trial, tablesOf, warningsOf, worstFirst } from './tally.ts';
import { specOf, truthOf } from './truth.ts';

export interface SweepProgress extends Progress {
  /** The sweep of the repeats that every point has finished, if there are any. It can be called after cancelling. */
  partial(): Sweep | undefined;
}

export interface SweepOptions extends Omit<CoverageOptions, 'onProgress'> {
  /** `fish` if absent. */
  vary?: Axis;
  /** A second setting, with a line for each of its values. */
  lines?: Axis;
  /** From the simulator's units to those of `spec`, of the axes' values and of the tables. */
  scale?: Scale;
  /** True values to leave out, by name. */
  omit?: string[];
  onProgress?: (progress: SweepProgress) => void;
}

export interface Sweep {
  format: 1;
  method: string;
  /** The simulator's, before any is varied, with every default filled in. */
  settings: Spec;
  /** The options that were added to the simulator's own spec. */
  spec: Spec;
  vary: FilledAxis;
  lines?: FilledAxis;
  /** The samples at each point. */
  repeats: number;
  /** Null where the sweep varies it. */
  level: number | null;
  /** From a fit whose groups cannot be simulated: sizes are those of each group. */
  perGroup?: true;
  /** docs/sweeps.md lists their columns. A sweep from a fit has `truth` and `check` too. */
  tables: Record<'summary' | 'points' | 'samples', Row[]> & Partial<Record<'truth' | 'check', Row[]>>;
  warnings: Warning[];
}

/** Every fit's outcome is kept. */
const MOST_FITS = 200_000;
/** Enough for the limits of an interval; the spread between samples is far larger than what more would remove. */
const SHORT_CHAINS: Record<string, number> = { chains: 2, draws: 1500, warmup: 400 };

export const isBayesian = ({ options }: MethodDescription): boolean => options.some(({ key }) => key === 'chains');

/** A median width settles in few repeats, which matters where each runs a sampler. */
export const usualRepeats = (description: MethodDescription): number => (isBayesian(description) ? 20 : 100);

function shortChains({ options }: MethodDescription): Spec {
  const longer = options.filter(({ key, default: usual }) => Number(usual) > SHORT_CHAINS[key]);
  return Object.fromEntries(longer.map(({ key }) => [key, SHORT_CHAINS[key]]));
}

/** Rejects with a `Refusal` for bad input or if no sample can be fitted, and with the signal's reason on abort. */
export async function sweep(given: Spec = {}, options: SweepOptions = {}): Promise<Sweep> {
  const { scale = UNSCALED, omit = [], signal, onProgress } = options;
  const method = given?.method ?? 'curve';
  const description = await describeMethod(method);
  const { repeats = usualRepeats(description) } = options;
  checkRepeats(repeats);
  const { settings } = (await simulate(given, { signal })).simulation;
  const spec = { ...shortChains(description), ...options.spec };
  if (spec.by || (spec.method ?? method) !== method)
    throw new Refusal(
      `A sweep fits each sample whole, by the ${method} method, so it takes no "by" or other "method".`,
    );
  const vary = filledAxis(options.vary ?? { key: 'fish' }, settings, description, scale);
  const lines = options.lines && filledAxis(options.lines, settings, description, scale);
  const points = pointsOf({ where: {}, settings, spec }, [vary, lines], description, scale);
  const total = points.length * repeats;
  if (total > MOST_FITS) throw new Refusal(`This sweep would take ${total} fits, but the limit is ${MOST_FITS}.`);

  const sample = async (at: Spec) => inUserUnits(await simulate(at, { signal }), scale, description.settings);
  // No simulator's truth depends on the seed. A value that one refuses stops the sweep here, before any long fit.
  const studies: { spec: Spec; truth: Row[] }[] = [];
  for (const point of points) {
    const table = await sample(point.settings);
    const own = specOf(table, point.spec, scale);
    const truth = await truthOf(table, own, signal);
    studies.push({ spec: own, truth: truth.filter(({ name }) => !omit.includes(String(name))) });
  }

  const trials: Trial[][] = points.map(() => []);
  const levels = new Set<number>();
  let [done, rounds] = [0, 0];
  const sweepOf = (finished: number): Sweep => {
    const tables = tablesOf(
      points,
      trials.map((own) => own.slice(0, finished)),
    );
    const level = levels.size === 1 ? [...levels][0] : null;
    const warnings = worstFirst(warningsOf(tables));
    return {
      format: 1,
      method,
      settings,
      spec,
      vary,
      ...(lines && { lines }),
      repeats: finished,
      level,
      tables,
      warnings,
    };
  };
  const partial = (): Sweep | undefined => (rounds > 0 ? sweepOf(rounds) : undefined);
  const report = (): void => onProgress?.({ label: 'Sweeping', done, total, partial });

  report();
  // Round by round, so that every point has results early and the time left can be told from the time taken.
  await runTasks(total, { workers: options.workers }, async (task) => {
    const [at, repeat] = [task % points.length, Math.floor(task / points.length)];
    const table = await sample(settingsOfRepeat(points[at].settings, repeat));
    const result = await fitOrRefusal(table, studies[at].spec, signal);
    if (result instanceof Refusal) trials[at][repeat] = { outcomes: [], refusal: result.message };
    else {
      const { converged, statistics } = result;
      trials[at][repeat] = { outcomes: outcomesOf(studies[at].truth, result), n: Number(statistics.n), converged };
      levels.add(Number(result.spec.level));
    }
    while (trials.every((own) => own[rounds])) rounds++;
    done++;
    report();
  });
  const found = sweepOf(repeats);
  if (found.tables.summary.length > 0) return found;
  throw new Refusal(trials[0][0].refusal ?? 'With these options the fit estimates nothing whose true value is known.');
}
