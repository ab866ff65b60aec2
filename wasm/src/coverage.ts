/** How often intervals hold the truth, by simulating and fitting again and again. */
import { fit } from './fit.ts';
import { Refusal } from './refusal.ts';
import { simulate } from './simulate.ts';
import type { Table } from './table/table.ts';
import type { Result, Row, RunOptions, Spec } from './types.ts';
import { workerCount } from './workers/pool.ts';

export interface CoverageOptions extends RunOptions {
  repeats?: number;
  /** Options to add to the simulator's own spec for the fit, such as `{ interval: 'wald' }`. */
  spec?: Spec;
}

export interface Coverage {
  level: number;
  /** A row a parameter: `intervals` found, how many `covered`, their share `coverage` and its Monte Carlo `se`. */
  summary: Row[];
  /** A row a parameter and repeat: `truth`, `estimate`, `lower`, `upper` and `covers`. */
  intervals: Row[];
  /** Samples that the method refused, and fits that did not converge. The latter still count. */
  refused: number;
  notConverged: number;
}

const MOST_REPEATS = 100_000;
const SEEDS = 2 ** 31;

/** A null limit is open on that side; with both null there is no interval. */
export function holdsTruth({ lower = null, upper = null }: Row, truth: number): boolean | null {
  if (lower === null && upper === null) return null;
  return Number(lower ?? -Infinity) <= truth && truth <= Number(upper ?? Infinity);
}

/** Each true value beside its estimate. */
export function compareWithTruth(truth: Row[], result: Result): Row[] {
  return truth.map(({ value, table, ...where }) => {
    const rows = result.tables[String(table ?? 'estimates')] ?? [];
    const found = rows.find((row) => Object.entries(where).every(([key, wanted]) => row[key] === wanted));
    const { estimate = null, lower = null, upper = null } = found ?? {};
    const covers = holdsTruth({ lower, upper }, Number(value));
    return { ...where, ...(table && { table }), truth: value, estimate, lower, upper, covers };
  });
}

function summarise(intervals: Row[]): Row[] {
  const tallies = new Map<string, { where: Row; tried: number; covered: number }>();
  for (const { repeat, truth, estimate, lower, upper, covers, ...where } of intervals) {
    const key = JSON.stringify(where);
    const tally = tallies.get(key) ?? { where, tried: 0, covered: 0 };
    tallies.set(key, tally);
    if (covers !== null) tally.tried++;
    if (covers) tally.covered++;
  }
  return [...tallies.values()].map(({ where, tried, covered }) => {
    const share = tried > 0 ? covered / tried : null;
    const se = share === null ? null : Math.sqrt((share * (1 - share)) / tried);
    return { ...where, intervals: tried, covered, coverage: share, se };
  });
}

export function checkRepeats(repeats: number): void {
  if (!Number.isInteger(repeats) || repeats < 1 || repeats > MOST_REPEATS) {
    throw new Refusal(`The option "repeats" must be a whole number from 1 to ${MOST_REPEATS}, not ${repeats}.`);
  }
}

/** The settings of a repeat, counted from 0: each takes the next seed. */
export const settingsOfRepeat = (settings: Spec, repeat: number): Spec => ({
  ...settings,
  seed: (Number(settings.seed ?? 1) + repeat) % SEEDS,
});

/** A sample that the method refuses is an outcome like any other. */
export const fitOrRefusal = (table: Table, spec: Spec, signal?: AbortSignal): Promise<Result | Refusal> =>
  fit(table, spec, { signal, workers: 1 }).catch((error) => {
    if (error instanceof Refusal) return error;
    throw error;
  });

/** Starts the tasks in order, one for each worker at a time, and starts no more once one has failed. */
export async function runTasks(count: number, options: RunOptions, task: (index: number) => Promise<void>) {
  let next = 0;
  async function runWhileAnyLeft(): Promise<void> {
    while (next < count) await task(next++);
  }
  await Promise.all(Array.from({ length: workerCount(options) }, runWhileAnyLeft)).finally(() => {
    next = count;
  });
}

export async function coverage(settings: Spec, options: CoverageOptions = {}): Promise<Coverage> {
  const { repeats = 100, spec, signal, onProgress } = options;
  checkRepeats(repeats);
  const byRepeat: Row[][] = [];
  const refusals: Refusal[] = [];
  let [done, notConverged, level] = [0, 0, 0];

  await runTasks(repeats, options, async (repeat) => {
    const table = await simulate(settingsOfRepeat(settings, repeat), { signal });
    const result = await fitOrRefusal(table, { ...table.simulation.spec, ...spec }, signal);
    if (result instanceof Refusal) refusals.push(result);
    else {
      byRepeat[repeat] = compareWithTruth(table.simulation.truth, result).map((row) => ({
        repeat: repeat + 1,
        ...row,
      }));
      level = Number(result.spec.level);
      if (!result.converged) notConverged++;
    }
    onProgress?.({ label: 'Repeating', done: ++done, total: repeats });
  });
  if (refusals.length === repeats) throw refusals[0];
  const intervals = byRepeat.flat();
  return { level, summary: summarise(intervals), intervals, refused: refusals.length, notConverged };
}
