/** How often intervals hold the truth, by simulating and fitting again and again. */
import { fit } from './fit.ts';
import { Refusal } from './refusal.ts';
import { simulate } from './simulate.ts';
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

/** Each true value beside its estimate. A null limit is open on that side; with both null there is no interval. */
export function compareWithTruth(truth: Row[], result: Result): Row[] {
  return truth.map(({ value, table, ...where }) => {
    const rows = result.tables[String(table ?? 'estimates')] ?? [];
    const found = rows.find((row) => Object.entries(where).every(([key, wanted]) => row[key] === wanted));
    const { estimate = null, lower = null, upper = null } = found ?? {};
    const inside = Number(lower ?? -Infinity) <= Number(value) && Number(value) <= Number(upper ?? Infinity);
    const covers = lower === null && upper === null ? null : inside;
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

export async function coverage(settings: Spec, options: CoverageOptions = {}): Promise<Coverage> {
  const { repeats = 100, spec, signal, onProgress } = options;
  if (!Number.isInteger(repeats) || repeats < 1 || repeats > MOST_REPEATS) {
    throw new Refusal(`The option "repeats" must be a whole number from 1 to ${MOST_REPEATS}, not ${repeats}.`);
  }
  const byRepeat: Row[][] = [];
  const refusals: Refusal[] = [];
  let [next, done, notConverged, level] = [0, 0, 0, 0];

  async function repeatWhileAnyLeft(): Promise<void> {
    while (next < repeats) {
      const repeat = next++;
      const seed = (Number(settings.seed ?? 1) + repeat) % SEEDS;
      const table = await simulate({ ...settings, seed }, { signal });
      try {
        const result = await fit(table, { ...table.simulation.spec, ...spec }, { signal, workers: 1 });
        byRepeat[repeat] = compareWithTruth(table.simulation.truth, result).map((row) => ({
          repeat: repeat + 1,
          ...row,
        }));
        level = Number(result.spec.level);
        if (!result.converged) notConverged++;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusals.push(error);
      }
      onProgress?.({ label: 'Repeating', done: ++done, total: repeats });
    }
  }

  await Promise.all(Array.from({ length: workerCount(options) }, repeatWhileAnyLeft)).finally(() => {
    next = repeats;
  });
  if (refusals.length === repeats) throw refusals[0];
  const intervals = byRepeat.flat();
  return { level, summary: summarise(intervals), intervals, refused: refusals.length, notConverged };
}
