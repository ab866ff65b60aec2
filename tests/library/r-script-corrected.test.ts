/** The exported script of a fit that allows for its sample, run in R, against the result that it was made from. */
import { spawnSync } from 'node:child_process';
import { fit, readTable, sampleOf, simulate, usualDesign } from 'annuli';
import { describe, expect, test } from 'vitest';
import { rScript } from '../../web/methods/curve/r/script.ts';

const KEYS = ['estimate', 'se', 'lower', 'upper'];
const PRINTED = `
found <- function(x) cat("\\nFOUND", format(t(x), digits = 12))
found(log_likelihood)
found(results[-1])
if (exists("mean_length_at_age")) found(mean_length_at_age[names(results)[-1]])`;

/** `within` is a share of the standard error. */
function expectRows(found, rows, within) {
  expect(found).toHaveLength(KEYS.length * rows.length);
  rows.forEach((row, index) => {
    if (row.se === null) return;
    const allowed = [0.001, within, 3 * within, 3 * within];
    KEYS.forEach((key, offset) => {
      const off = Math.abs(found[KEYS.length * index + offset] - row[key]);
      expect(off, `${key} of ${JSON.stringify(row)}`).toBeLessThanOrEqual(allowed[offset] * row.se + 1e-9);
    });
  });
}

async function expectRepeated(table, spec, variance) {
  const result = await fit(table, { interval: 'wald', predict: { ages: [3] }, ...spec });
  expect(result.statistics.variance).toBe(variance);
  const script = await (await rScript(result, table)).text();
  // R starts away from the answer, so that it has to find it.
  const input = script.replace(/\nstart <- (.*)/, '\nstart <- lapply($1, `*`, 1.01)') + PRINTED;
  const { stdout, stderr, status } = spawnSync('Rscript', ['-'], { input, encoding: 'utf8' });
  expect([status, stderr]).toEqual([0, '']);
  const parts = stdout.split('FOUND').map((part) => part.trim().split(/\s+/).map(Number));
  const [, [logLik], results, means] = parts;
  const { estimates, lengthAtAge, meanLengthAtAge } = result.tables;
  expect(logLik).toBeCloseTo(result.statistics.logLik, 1);
  // The two jackknives are of different coordinates.
  const within = variance === 'jackknife' ? 0.05 : 0.002;
  expectRows(results, [...estimates.filter((row) => !row.fixed), ...lengthAtAge], within);
  if (variance) expectRows(means, meanLengthAtAge, 0.002);
  return script;
}

/** Evenly spread over 0 to 1, in another order for each `salt`. */
const spread = (index, salt) => (index * Math.sqrt(salt)) % 1;

function inventedFish(count, hauls) {
  return Array.from({ length: count }, (_, index) => {
    const age = 1 + Math.floor(11 * spread(index, 2) ** 1.5);
    const haul = Math.floor(hauls * spread(index, 3));
    const sex = spread(index, 5) < 0.5 ? 'F' : 'M';
    const scatter = 0.2 * (spread(index, 7) + spread(index, 11) - 1) + 0.03 * Math.sin(haul);
    const length = Math.round((sex === 'F' ? 570 : 530) * (1 - Math.exp(-0.35 * (age + 0.6))) * (1 + scatter));
    const read = (salt, gaps) =>
      spread(index, salt + 1) < gaps ? '' : Math.round(age * (0.8 + 0.4 * spread(index, salt)));
    const design = { haul, lake: haul % 2, wt: 1 + (index % 5) / 2, k: 1 + (index % 3) };
    return { age, length, sex, ...design, first: read(13, 0.1), second: read(21, 0.3), third: read(29, 0.6) };
  });
}

const tableOf = (fish) => readTable([Object.keys(fish[0]), ...fish.map(Object.values)].join('\n'));

/** Few of the short fish are aged, and none in one bin. */
const subsampled = (fish) =>
  fish.map((one, index) => {
    const isAged = Math.floor(one.length / 20) !== 15 && spread(index, 17) < one.length / 700;
    return isAged ? one : { ...one, age: '', sex: '' };
  });

const cluster = 'haul';
const subsample = { width: 20, within: ['lake'] };
const readings = ['first', 'second', 'third'];
const dome = { lengths: [200, 300, 400, 650], values: [0, 1, 0.9, 0.1] };

describe.skipIf(spawnSync('Rscript', ['--version']).status !== 0)('the R script repeats', () => {
  test.each([
    { columns: { cluster, group: 'sex' }, byGroup: ['L3'], errors: 'cv', form: 'francis' },
    { columns: { cluster, samplingWeight: 'wt', count: 'k' }, errors: 'lognormal', fixed: { t0: -0.5 } },
    { columns: { cluster }, ageingError: { cv: 0.1 } },
  ])('the jackknife of %j', async (spec) => {
    await expectRepeated(await tableOf(inventedFish(200, 20)), spec, 'jackknife');
  });

  test.each([
    { subsample: { ...subsample, balanceAges: true }, columns: { cluster }, curve: 'gompertz' },
    { subsample, columns: { cluster }, selectivity: { minLength: 245 } },
    { subsample, filter: { sex: ['F'] } },
  ])('the raising of %j', async (spec) => {
    await expectRepeated(await tableOf(subsampled(inventedFish(300, 20))), spec, 'jackknife');
  });

  test.each([
    { subsample, columns: { samplingWeight: 'wt' } },
    { subsample: { ...subsample, balanceAges: true }, columns: { cluster, group: 'sex' }, byGroup: ['Linf'] },
  ])('the linearisation of %j', async (spec) => {
    await expectRepeated(await tableOf(subsampled(inventedFish(6000, 2500))), spec, 'linearised');
  });

  test.each([
    { selectivity: { l50: 260, l95: 340 }, errors: 'lognormal' },
    { selectivity: dome, errors: 'cv' },
    { selectivity: { minLength: 220, maxLength: 540 }, ageingError: { readings } },
    { ageingError: { readings }, columns: { group: 'sex' }, byGroup: ['Linf'] },
  ])('the likelihood of %j', async (spec) => {
    await expectRepeated(await tableOf(inventedFish(200, 20)), spec, undefined);
  });

  const sexes = { columns: { group: 'sex' }, byGroup: ['Linf', 'sigma'] };
  const twoCvs = { errors: 'cvLinear', referenceAges: [1, 9] };
  test.each([
    [{ ...sexes, columns: { group: 'sex', cluster } }, 'jackknife'],
    [{ ...twoCvs, columns: { cluster, samplingWeight: 'wt' }, curve: 'gompertz', form: 'original' }, 'jackknife'],
    [{ ...sexes, selectivity: { minLength: 245 } }, undefined],
    [{ ...sexes, ...twoCvs, selectivity: { minLength: 220 } }, undefined],
    [{ ...twoCvs, ageingError: { readings } }, undefined],
    [{ ...sexes, ageingError: { readings } }, undefined],
  ])('the scatter of %j', async (spec, variance) => {
    await expectRepeated(await tableOf(inventedFish(200, 20)), spec, variance);
  });

  test('the linearisation of a sigma for each group', async () => {
    const spec = { ...sexes, columns: { group: 'sex', cluster } };
    await expectRepeated(await tableOf(inventedFish(6000, 2500)), spec, 'linearised');
  });

  test.each(['cessation', 'lester'])('the jackknife of the %s curve', async (curve) => {
    const table = await simulate({ curve, fish: 300, hauls: 15, scatter: 0.02, haulEffect: 0.01 });
    await expectRepeated(table, { curve, columns: { cluster } }, 'jackknife');
  });

  test('a DATRAS file, raised to the catch of its hauls', async () => {
    const fish = inventedFish(400, 20).map((one) => ({ ...one, cm: Math.floor(one.length / 10) }));
    const HAUL = 'Quarter,Country,Ship,Gear,StNo,HaulNo,Year';
    const haul = (number) => `1,XX,SHIP,GOV,-9,${number},2010`;
    const aged = fish.filter((_, index) => index % 2 === 0);
    const lines = [
      `RecordType,${HAUL},SpecCode,AreaCode,LngtCode,LngtClas,Sex,PlusGr,Age,NoAtALK`,
      ...aged.map((one) => `CA,${haul(one.haul)},164744,A,1,${one.cm},${one.sex},-9,${one.age},1`),
      `RecordType,${HAUL},HaulDur,HaulVal,DataType`,
      ...Array.from({ length: 20 }, (_, number) => `HH,${haul(number)},30,V,R`),
      `RecordType,${HAUL},SpecCode,SpecVal,Sex,SubFactor,LngtCode,LngtClass,HLNoAtLngt`,
      ...fish.slice(100).map((one) => `HL,${haul(one.haul)},164744,1,-9,${one.wt},1,${one.cm},1`),
    ];
    const table = await readTable(lines.join('\n'));
    await expectRepeated(table, usualDesign(table), 'jackknife');
  });

  test("a fit whose columns' names are code, which stay text", async () => {
    const name = 'net"); stop("run';
    const fish = inventedFish(100, 20).map(({ age, length, haul }) => [age, length, haul].join('\t'));
    const table = await readTable([`age\tlength\t${name}`, ...fish].join('\n'));
    const script = await expectRepeated(table, { columns: { cluster: name } }, 'jackknife');
    expect(script).not.toContain(name);
  });
});

test('options that are empty leave the script of a plain fit', async () => {
  const table = await simulate({ fish: 50 });
  const scriptOf = async (spec) => (await rScript(await fit(table, spec), table)).text();
  expect(await scriptOf({ selectivity: {}, ageingError: {} })).toBe(await scriptOf({}));
});

test('the script says that its limits are not the profile limits on screen', async () => {
  const table = await simulate({ fish: 200, hauls: 20 });
  const script = await (await rScript(await fit(table, { columns: { cluster } }), table)).text();
  expect(script).toContain('20 clusters of "haul"');
  expect(script).toContain('Those on screen are profile limits, scaled by the design effect');
});

test.each([
  [{ minLength: 140 }, [150, 200, 250, 300, 350]],
  [{ lengths: [150, 200, 350], values: [0, 1, 0] }, [200, 250, 300]],
])('sampleOf keeps the fish that %j catches, from lines that hold others too', async (selectivity, lengths) => {
  const key =
    'age,100,150,200,250,300,350\n1,8,5,1,0,0,0\n2,1,7,8,2,0,0\n3,0,1,6,7,2,0\n4,0,0,2,6,5,1\n6,0,0,0,3,7,3\n';
  const table = await readTable(key);
  const result = await fit(table, { selectivity });
  const { count, length } = (await sampleOf(table, result)).roles;
  expect(count.values.reduce((sum, fish) => sum + fish)).toBe(result.statistics.n);
  expect([...new Set(length.values)].sort()).toEqual(lengths);
});
