/** A worker's part in one fit at a time. wasm/src/fit.ts directs it. */
import type { Finding } from '../remedy.ts';
import { prepareSample } from '../sample/prepare.ts';
import type { SampleRequest } from '../sample/prepared.ts';
import { skippedWarnings } from '../sample/skipped.ts';
import { skippedByFile } from '../table/joined-lines.ts';
import type { Table } from '../table/table.ts';
import type { MethodDescription, Role, Row, Spec } from '../types.ts';
import {
  type CompiledCore,
  type CoreSession,
  instantiate,
  type StageOutline,
  type TaskOutcome,
  unwrap,
} from './core.ts';
import type { PackedTable } from './packed.ts';
import type { Sample, SkippedRows } from './sample.ts';

export interface FitRequest {
  core: CompiledCore;
  /** Absent when this worker already holds it. */
  table?: Table;
  selection: Pick<Spec, 'columns' | 'filter' | 'exclude'>;
  /** JSON: the rest of the spec. */
  options: string;
}

export interface PackedResult {
  options: Spec;
  columns: Record<string, string | string[]>;
  units: Record<string, string>;
  converged: boolean;
  statistics: PackedTable;
  tables: Record<string, PackedTable>;
  skipped: Row[];
  warnings: Finding[];
}

const MOST_SKIPPED_RUNS = 100_000;

const descriptions = new Map<string, MethodDescription>();
let held: Table | undefined;
let session: CoreSession | undefined;
let prepared: Omit<ReturnType<typeof prepareSample>, 'sample'> | undefined;

function current(): CoreSession {
  if (!session) throw new Error('No fit has begun.');
  return session;
}

/** Neighbouring lines are one row, so that a file of mostly unaged fish does not give millions. */
function runsOf(skipped: SkippedRows[]): Row[] {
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

export async function describe(core: CompiledCore): Promise<MethodDescription> {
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

async function open(opening: CoreSession, core: CompiledCore, options: string): Promise<SampleRequest> {
  const { idleRoles, stocks, ...plan } = unwrap(opening.open(options));
  if (stocks) idleRoles.push('id');
  const roles = (await describe(core)).roles.map(
    (role): Role => (idleRoles.includes(role.name) ? { ...role, need: 'named' } : role),
  );
  return { ...plan, roles };
}

export async function begin({ core, table: sent, selection, options }: FitRequest): Promise<StageOutline | null> {
  const table = hold(sent);
  end();
  session = new (await instantiate(core)).Session();
  const { sample, ...rest } = prepareSample(table, { ...(await open(session, core, options)), ...selection });
  prepared = { ...rest, warnings: [...table.warnings, ...rest.warnings] };
  unwrap(session.start(sample));
  return unwrap(session.nextStage());
}

/** The rows that a fit would be given, and the reasons for which the reader skips others. */
export async function sample({
  core,
  table,
  selection,
  options,
}: Required<FitRequest>): Promise<{ sample: Sample; reasons: string[] }> {
  const own = new (await instantiate(core)).Session();
  try {
    const found = prepareSample(table, { ...(await open(own, core, options)), notices: false, ...selection });
    return { sample: found.sample, reasons: found.skipped.map(({ reason }) => reason) };
  } finally {
    own.delete();
  }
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
    ...result,
    options: JSON.parse(spec),
    columns: prepared.columns,
    units: prepared.units,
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
