import { type Table, tableFromColumns } from '../table/table.ts';
import type { Row, Spec } from '../types.ts';
import { type CompiledCore, instantiate, unwrap } from './core.ts';
import { namesIn, unpack, valueAt } from './packed.ts';

export interface SimulatedTable extends Table {
  simulation: {
    /** With every default filled in. */
    settings: Spec;
    /** A spec whose fit estimates the truth. */
    spec: Spec;
    /** A row a parameter: its `value`, and the fields that pick its row of `estimates`, or of `table` if given. */
    truth: Row[];
    /** The true mean length by age. */
    curve: Row[];
  };
}

const UNITS: Record<string, string> = { length: 'mm', weight: 'g', age: 'years' };

export async function simulate({ core, settings }: { core: CompiledCore; settings: string }): Promise<SimulatedTable> {
  const { fish, ...run } = unwrap((await instantiate(core)).simulate(settings));
  const columns = namesIn(fish).map((name, column) => ({
    name,
    unit: UNITS[name],
    values: Array.from({ length: fish.rows }, (_, row) => valueAt(fish, column, row) as number | string | null),
  }));
  const { method } = core;
  return {
    ...tableFromColumns(`simulated-${method}.csv`, columns),
    simulation: {
      settings: { method, ...JSON.parse(run.settings) },
      spec: { method, ...JSON.parse(run.spec || '{}') },
      truth: unpack(run.truth),
      curve: unpack(run.curve),
    },
  };
}
