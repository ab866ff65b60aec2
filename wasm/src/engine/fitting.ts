/** A worker's part in one fit at a time. wasm/src/fit.ts directs it. */
import type { Finding } from '../remedy.ts';
import { prepareSample } from '../sample/prepare.ts';
import type { PreparedSample, SampleRequest } from '../sample/prepared.ts';
import { skippedWarnings } from '../sample/skipped.ts';
import { skippedByFile } from '../table/joined-lines.ts';
import type { Table } from '../table/table.ts';
import type { Role, Row, Spec } from '../types.ts';
import {
  type CompiledCore,
  type CoreDescription,
  type CoreSession,
  discard,
  instantiate,
  type StageOutline,
  type TaskOutcome,
  unwrap,
} from './core.ts';
import { type PackedTable, unpack } from './packed.ts';
import type { Sample, SkippedRows } from './sample.ts';

export interface FitRequest {
  core: CompiledCore;
  /** Absent when this worker already holds it. */
  table?: Table;
  selection: Pick<Spec, 'columns' | 'filter' | 'exclude' | 'units'> & { by?: string[] };
  /** JSON: the rest of the spec. */
  options: string;
  /** With `by`, the one to fit. */
  subset?: number;
}

export interface PackedResult {
  options: Spec;
  columns: Record<string, string | string[]>;
  units: Record<string, string>;
  converged: boolean;
  statistics: Row;
  tables: Record<string, PackedTable>;
  skipped: Row[];
  warnings: Finding[];
  /** Of a subset. */
  census?: Row;
}

const MOST_SKIPPED_RUNS = 100_000;

const descriptions = new Map<string, CoreDescription>();
let held: Table | undefined;
let session: CoreSession | undefined;
let prepared: (Omit<PreparedSample, 'sample'> & { census?: Row }) | undefined;

function current(): CoreSession {
  if (!session) throw new Error('No fit has begun.');
  return session;
}

/** Neighbouring lines are one row, so that a file of mostly unaged fish does not give millions. */
export function runsOf(skipped: SkippedRows[]): Row[] {
  const runs: { reason: string; firstLine: number; lastLine: number }[] = [];
  for (const { reason, lines } of skipped) {
    const most = runs.length + MOST_SKIPPED_RUNS;
    for (const line of lines) {
      const last = runs.at(-1);
      if (last?.reason === reason && (line === last.lastLine || line === last.lastLine + 1)) last.lastLine = line;
      else if (runs.length === most) break;
      else runs.push({ reason, firstLine: line, lastLine: line });
    }
  }
  return runs;
}

export async function describe(core: CompiledCore): Promise<CoreDescription> {
  const description = descriptions.get(core.method) ?? JSON.parse(unwrap((await instantiate(core)).describe()));
  descriptions.set(core.method, description);
  return description;
}

export function hold(table = held): Table {
  if (!table) throw new Error('No table has been sent.');
  held = table;
  return table;
}

export function end(): void {
  session?.delete();
  session = undefined;
  prepared = undefined;
}

/** Ends a fit that met a fault, without touching its core again. */
export function abandon(core: CompiledCore): void {
  session = undefined;
  discard(core);
}

/** What the method asks of the reader under this spec. */
export async function requestOf({ core, selection, options }: FitRequest): Promise<SampleRequest> {
  const description = await describe(core);
  const own = new (await instantiate(core)).Session();
  const answer = own.open(options);
  own.delete();
  const { idleRoles, stocks, ...plan } = unwrap(answer);
  if (stocks) idleRoles.push('id');
  const roles = description.roles.map(
    (role): Role => (idleRoles.includes(role.name) ? { ...role, need: 'named' } : role),
  );
  const takesLimits = description.options.some(({ key }) => key === 'selectivity');
  return {
    ...plan,
    roles,
    selectivity: takesLimits ? (JSON.parse(options).selectivity ?? {}) : undefined,
    ...selection,
  };
}

/** Begins the fit of a sample that is ready. */
export async function start(
  core: CompiledCore,
  options: string,
  { sample, ...rest }: PreparedSample & { census?: Row },
): Promise<StageOutline | null> {
  end();
  session = new (await instantiate(core)).Session();
  unwrap(session.open(options));
  prepared = rest;
  unwrap(session.start(sample));
  return unwrap(session.nextStage());
}

export async function begin(request: FitRequest): Promise<StageOutline | null> {
  const table = hold(request.table);
  end();
  const found = prepareSample(table, await requestOf(request));
  return start(request.core, request.options, { ...found, warnings: [...table.warnings, ...found.warnings] });
}

/** The rows that a fit would be given, and the reasons for which the reader skips others. */
export async function sample(request: FitRequest & { table: Table }): Promise<{ sample: Sample; reasons: string[] }> {
  const found = prepareSample(request.table, { ...(await requestOf(request)), notices: false });
  return { sample: found.sample, reasons: found.skipped.map(({ reason }) => reason) };
}

export function run({ first, count }: { first: number; count: number }): TaskOutcome[] {
  return Array.from({ length: count }, (_, index) => unwrap(current().run(first + index)));
}

export function gather(outputs: Float64Array[]): StageOutline | null {
  unwrap(current().gather(outputs));
  return unwrap(current().nextStage());
}

export function finish(): PackedResult {
  const { spec, warnings, skipped: skippedByCore, ...result } = unwrap(current().finish());
  if (!prepared) throw new Error('No fit has begun.');
  const skipped = [...prepared.skipped, ...skippedByCore.filter(({ lines }) => lines.length > 0)];
  // Doubts about the data come first within a severity, for they may be the cause of the others.
  const doubts = prepared.warnings.filter(({ severity }) => severity !== 'note');
  const notes = prepared.warnings.filter(({ severity }) => severity === 'note');
  const packed = {
    converged: result.converged,
    statistics: unpack(result.statistics)[0],
    options: JSON.parse(spec),
    columns: prepared.columns,
    units: prepared.units,
    census: prepared.census,
    tables: result.tables,
    skipped: runsOf(skipped),
    warnings: [
      ...doubts,
      ...warnings,
      ...skippedWarnings(skippedByFile(hold(), skipped), prepared.rowsAsked),
      ...notes,
    ],
  };
  end();
  return packed;
}
