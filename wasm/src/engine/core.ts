/** The WebAssembly cores of one worker, typed after wasm/bindings.cpp. */
import { glue } from 'virtual:glue';
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import type { SampleRequest } from '../sample/prepared.ts';
import type { MethodDescription } from '../types.ts';
import type { PackedTable } from './packed.ts';
import type { Sample, SkippedRows } from './sample.ts';

type Answer<T> = { value: T } | { refusal: string } | { fault: string };

/** The library adds what `by` brings. */
export type CoreDescription = Omit<MethodDescription, 'subsetStatistics'>;

export interface StageOutline {
  label: string;
  tasks: number;
}

export interface TaskOutcome {
  output: Float64Array;
  preview: PackedTable | null;
}

export interface CoreResult {
  spec: string;
  converged: boolean;
  statistics: PackedTable;
  tables: Record<string, PackedTable>;
  warnings: Finding[];
  skipped: SkippedRows[];
}

/** What a spec needs of the reader. */
export interface Plan extends Pick<SampleRequest, 'extras' | 'readings' | 'subsample' | 'notices' | 'gaps'> {
  idleRoles: string[];
  /** The role `id` names a stock of many fish. */
  stocks: boolean;
}

export interface CoreSession {
  open(spec: string): Answer<Plan>;
  start(sample: Sample): Answer<null>;
  nextStage(): Answer<StageOutline | null>;
  run(task: number): Answer<TaskOutcome>;
  gather(outputs: Float64Array[]): Answer<null>;
  finish(): Answer<CoreResult>;
  delete(): void;
}

export interface Core {
  describe(): Answer<string>;
  simulate(
    settings: string,
  ): Answer<Record<'settings' | 'spec', string> & Record<'fish' | 'truth' | 'curve', PackedTable>>;
  Session: new () => CoreSession;
}

/** A method with its compiled code, which all workers share. */
export interface CompiledCore {
  method: string;
  module: WebAssembly.Module;
}

const instances = new Map<string, Core>();

export async function instantiate({ method, module }: CompiledCore): Promise<Core> {
  const known = instances.get(method);
  if (known) return known;
  const core = (await new Promise<unknown>((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) => {
      WebAssembly.instantiate(module, imports).then(receive).catch(reject);
      return {};
    };
    glue[method]({ instantiateWasm }).then(resolve, reject);
  })) as Core;
  instances.set(method, core);
  return core;
}

/** After a trap the core's memory cannot be trusted, so the next fit gets a new one. */
export const discard = ({ method }: CompiledCore): boolean => instances.delete(method);

export function unwrap<T>(answer: Answer<T>): T {
  if ('value' in answer) return answer.value;
  if ('refusal' in answer) throw new Refusal(answer.refusal);
  if (answer.fault.includes('bad_alloc'))
    throw new Refusal('This job needs more memory than there is. Use fewer rows.');
  throw new Error(`Annuli met a fault of its own: ${answer.fault}`);
}
