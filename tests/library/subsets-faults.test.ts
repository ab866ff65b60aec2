/** What real cores do too seldom to test: a trap in one subset, and tables too long to keep. */
import { expect, test, vi } from 'vitest';

import { fitSubsets } from '../../wasm/src/engine/subsets.ts';
import { keptOf } from '../../wasm/src/subsets/outcome.ts';
import { CURVE, read } from './reader-support.ts';

vi.mock('virtual:glue', () => {
  /** A core that traps on a length of 666, and is of no use afterwards. */
  const curve = async () => {
    let isBroken = false;
    const sound = (value) => {
      if (isBroken) throw new WebAssembly.RuntimeError('memory access out of bounds');
      return { value };
    };
    const statistics = { rows: 1, names: '', texts: [] };
    class Session {
      open = () => sound({ extras: [], idleRoles: [] });
      start = ({ roles }) => {
        isBroken ||= roles[1].values.includes(666);
        return sound(null);
      };
      nextStage = () => sound(null);
      finish = () => sound({ spec: '{}', converged: true, statistics, tables: {}, warnings: [], skipped: [] });
      delete = () => sound(null);
    }
    return { Session, describe: () => sound(JSON.stringify({ roles: CURVE, options: [] })) };
  };
  return { glue: { curve } };
});

test('a trap in one subset sinks no other', async () => {
  const table = read('Lake,Age,Length\nA,1,100\nB,1,666\nC,1,120');
  const request = { core: { method: 'curve' }, table, selection: { by: ['Lake'] }, options: '{}', subsets: [0, 1, 2] };
  expect(await fitSubsets(request)).toMatchObject([
    { converged: true },
    { isFault: true, reason: expect.stringContaining('out of bounds'), census: { n: 1 } },
    { converged: true },
  ]);
});

test('with many subsets the longest plot tables are left out whole, and summaries stay', () => {
  const table = (rows) => ({
    rows,
    texts: [],
    names: 'x',
    kinds: new Uint8Array(rows).fill(2),
    values: new Float64Array(rows),
  });
  const packed = { tables: { estimates: table(3000), draws: table(1900), curves: table(200) }, skipped: [] };
  const lengths = (subsets) =>
    Object.values(keptOf(packed, 'A', subsets, [{ name: 'estimates', summary: true }]).tables).map(
      ({ length }) => length,
    );
  expect([lengths(10), lengths(5000)]).toEqual([
    [3000, 1900, 200],
    [3000, 0, 200],
  ]);
});
