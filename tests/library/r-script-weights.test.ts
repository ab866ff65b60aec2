/** The exported script's length-weight relation, run in R, against the result that it was made from. */
import { spawnSync } from 'node:child_process';
import { fit, simulate } from 'annuli';
import { describe, expect, test } from 'vitest';
import { rScript } from '../../web/methods/curve/r/script.ts';
import { columnsOf, tableOf } from './support.ts';

const KEYS = ['estimate', 'se', 'lower', 'upper'];

async function weighedFish() {
  const columns = columnsOf(await simulate({ fish: 120, groups: 2, hauls: 8, weighed: 1 }));
  const [age, length, weight, haul, group] = Object.values(columns);
  const every = (value) => age.map((_, row) => value(row));
  return tableOf({
    age,
    length,
    weight: every((row) => (row % 7 === 0 ? '' : weight[row])),
    haul,
    group: every((row) => (row > 0 && row < 4 ? 'few' : group[row])),
    stands: every((row) => 1 + (row % 5)),
    k: every((row) => 1 + (row % 3)),
  });
}

async function inR(table, spec) {
  const result = await fit(table, { interval: 'wald', ...spec, columns: { weight: 'weight', ...spec.columns } });
  const script = await (await rScript(result, table)).text();
  const input = `${script}\ncat("\\nFOUND", format(t(length_weight[c("${KEYS.join('", "')}")]), digits = 12))`;
  const { stdout, stderr, status } = spawnSync('Rscript', ['-'], { input, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  const found = stdout.split('FOUND')[1].trim().split(/\s+/).map(Number);
  const expected = result.tables.lengthWeight.flatMap((row) =>
    row.name === 'Winf' ? [] : KEYS.map((key) => row[key]),
  );
  expect(found).toHaveLength(expected.length);
  for (const [index, value] of expected.entries()) expect(found[index] / value).toBeCloseTo(1, 5);
  return script;
}

describe.skipIf(spawnSync('Rscript', ['--version']).status !== 0)(
  'the R script repeats the length-weight relation',
  () => {
    test.each([
      { level: 0.9, columns: { count: 'k' } },
      { columns: { group: 'group' }, byGroup: ['Linf', 'sigma'] },
      { columns: { cluster: 'haul', samplingWeight: 'stands' } },
      { columns: { samplingWeight: 'stands', count: 'k' } },
      { selectivity: { minLength: 300 } },
    ])('of %j', async (spec) => {
      await inR(await weighedFish(), spec);
    });

    test('of a curve that it cannot repeat, and says what it leaves out', async () => {
      const length = [100, 150, 205, 262, 321, 103];
      const table = tableOf({ age: [1, 2, 3, 4, 5, 1], length, weight: [10, 35, 84, 185, 330, 12] });
      const script = await inR(table, { assessment: {} });
      for (const words of ['does not repeat the fit', 'weight at age and the outliers are not', 'assessments are not'])
        expect(script).toContain(words);
    });
  },
);
