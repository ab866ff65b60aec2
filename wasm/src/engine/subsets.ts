/** A worker's part in a fit with `by`. wasm/src/subsets/sharing.ts directs it. */
import { type Question, Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { planSample } from '../sample/prepare.ts';
import type { SamplePlan } from '../sample/prepared.ts';
import { skippedWarnings } from '../sample/skipped.ts';
import { type Subsets, subsetsOf } from '../sample/subsets.ts';
import { skippedByFile } from '../table/joined-lines.ts';
import type { Table } from '../table/table.ts';
import type { Row } from '../types.ts';
import type { StageOutline } from './core.ts';
import {
  abandon,
  describe,
  type FitRequest,
  finish,
  gather,
  hold,
  type PackedResult,
  requestOf,
  run,
  runsOf,
  start,
} from './fitting.ts';
import type { Sample } from './sample.ts';

export interface Outline extends Pick<Subsets, 'names' | 'levels' | 'species'> {
  /** What concerns the table as a whole. */
  skipped: Row[];
  warnings: Finding[];
}

export interface NotFitted {
  reason: string;
  question?: Question;
  isFault?: boolean;
  census?: Row;
}

interface Division {
  key: string;
  plan: SamplePlan;
  subsets: Subsets;
  /** Those of the request, with any `detail` that suits this many subsets. */
  options: string;
}

/** Up to this many subsets, each has all that its own fit would. */
const MOST_IN_FULL = 24;

const lastDivision = new WeakMap<Table, Division>();

/** Every worker makes the same division, once. */
async function divisionFor(request: FitRequest): Promise<Division> {
  const table = hold(request.table);
  const key = JSON.stringify([request.core.method, request.selection, request.options]);
  const known = lastDivision.get(table);
  if (known?.key === key) return known;
  const plan = planSample(table, await requestOf(request));
  const subsets = subsetsOf(plan, request.selection.by ?? []);
  const options = JSON.parse(request.options);
  const takesDetail = (await describe(request.core)).options.some((option) => option.key === 'detail');
  if (takesDetail && subsets.levels.length > MOST_IN_FULL) options.detail ??= 'brief';
  const division = { key, plan, subsets, options: JSON.stringify(options) };
  lastDivision.set(table, division);
  return division;
}

export async function divide(request: FitRequest): Promise<Outline> {
  const { plan, subsets } = await divisionFor(request);
  const { names, levels, species, skipped, rowsAsked } = subsets;
  const table = hold();
  const ofSkipped = skippedWarnings(skippedByFile(table, skipped), rowsAsked);
  const warnings = [...table.warnings, ...plan.warnings, ...subsets.warnings, ...ofSkipped];
  return { names, levels, species, skipped: runsOf(skipped), warnings };
}

/** The fish and ages that reach the method, which are known even if it then refuses them. */
function censusOf({ lines, roles }: Sample): Row {
  const [id, count, age] = ['id', 'count', 'age'].map((role) => roles.find(({ key }) => key === role));
  const n = id?.labels.length ?? count?.values.reduce((sum, fish) => sum + fish, 0) ?? lines.length;
  const sorted = age?.values.toSorted() ?? [];
  let [ages, oldest] = [0, -1];
  // Gaps are NaN, which sorts last and is greater than nothing.
  for (let i = 0; i < sorted.length; i++) if (sorted[i] > oldest) [ages, oldest] = [ages + 1, sorted[i]];
  return ages > 0 ? { n, ages, youngest: sorted[0], oldest } : { n };
}

function prepared({ plan, subsets }: Division, subset: number) {
  const found = plan.take(subsets.askedOf(subset));
  return { ...found, census: censusOf(found.sample) };
}

/** Begins one subset, for a team to share its stages. */
export async function beginSubset(request: FitRequest, subset: number): Promise<StageOutline | null> {
  const division = await divisionFor(request);
  return start(request.core, division.options, prepared(division, subset));
}

/** Fits each from start to end. */
export async function fitSubsets(request: FitRequest & { subsets: number[] }): Promise<(PackedResult | NotFitted)[]> {
  const division = await divisionFor(request);
  const outcomes: (PackedResult | NotFitted)[] = [];
  for (const subset of request.subsets) {
    let found: ReturnType<typeof prepared> | undefined;
    try {
      found = prepared(division, subset);
      let stage = await start(request.core, division.options, found);
      while (stage) stage = gather(run({ first: 0, count: stage.tasks }).map(({ output }) => output));
      outcomes.push(finish());
    } catch (error) {
      const isFault = !(error instanceof Refusal);
      if (isFault) abandon(request.core);
      const { message = String(error), question } = error as Refusal;
      const reason = isFault && !message.startsWith('Annuli') ? `Annuli met a fault of its own: ${message}.` : message;
      outcomes.push({ reason, question, isFault, census: found?.census });
    }
  }
  return outcomes;
}
