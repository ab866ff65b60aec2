import type { SimulatedTable } from './engine/simulating.ts';
import { openSpec, optionsJson } from './methods.ts';
import type { MethodName, RunOptions, SettingsOf, Spec } from './types.ts';
import { withWorker } from './workers/pool.ts';

/** A table of simulated fish, with the truth behind it. `settings` holds `method` and that simulator's settings. */
export function simulate<M extends MethodName = 'curve'>(
  settings?: SettingsOf<M>,
  options?: RunOptions,
): Promise<SimulatedTable>;
export function simulate(settings?: Spec, options?: RunOptions): Promise<SimulatedTable>;
export async function simulate(settings: Spec = {}, { signal }: RunOptions = {}): Promise<SimulatedTable> {
  const { core, rest } = await openSpec(settings);
  return withWorker(signal, (worker) => worker.call('simulate', { core, settings: optionsJson(rest) }));
}
