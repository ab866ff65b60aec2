/** The methods of this build, and their compiled cores. */
import { platform } from '#platform';
import type { CompiledCore } from './engine/core.ts';
import { Refusal } from './refusal.ts';
import { withSubsets } from './subsets/declaration.ts';
import type { MethodDescription, Spec } from './types.ts';
import { withWorker } from './workers/pool.ts';

export const METHODS: readonly string[] = ANNULI_METHODS;
export const VERSION: string = ANNULI_VERSION;

const compiled = new Map<string, Promise<CompiledCore>>();

export function compiledCore(method: string): Promise<CompiledCore> {
  if (!METHODS.includes(method)) {
    throw new Refusal(`The option "method" must be one of ${METHODS.join(', ')}, not ${JSON.stringify(method)}.`);
  }
  let core = compiled.get(method);
  if (!core) {
    core = platform.coreBytes(method).then(async (bytes) => ({ method, module: await WebAssembly.compile(bytes) }));
    compiled.set(method, core);
    // A download that failed may work the next time.
    core.catch(() => compiled.delete(method));
  }
  return core;
}

/** Splits a spec into its method's core and the rest. */
export async function openSpec(spec: Spec): Promise<{ core: CompiledCore; rest: Spec }> {
  if (typeof spec !== 'object' || spec === null || Array.isArray(spec))
    throw new Refusal('The spec must be an object.');
  const { method, ...rest } = spec;
  return { core: await compiledCore(method ?? 'curve'), rest };
}

/** JSON would turn NaN into null, which the core takes as absent; as text it is refused by name. */
export const optionsJson = (options: Spec): string =>
  JSON.stringify(options, (_, value) => (typeof value === 'number' && !Number.isFinite(value) ? String(value) : value));

/** A method's roles, options and simulator settings, with their defaults, ranges and meanings; and its statistics and tables. */
export async function describeMethod(method: string): Promise<MethodDescription> {
  const core = await compiledCore(method);
  return withSubsets(await withWorker(undefined, (worker) => worker.call('describe', core)));
}
