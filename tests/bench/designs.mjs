// The studies of sampling designs in `npm run calibrate`: coverage on real fish, group tests and false alarms.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasShared, library, shared, table } from './measure.mjs';

const percent = (count, of) => ((100 * count) / of).toFixed(1);

/** Park and Miller's minimal standard generator. */
function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Without replacement, by the first steps of Fisher and Yates's shuffle. */
function draw(items, count, random) {
  const left = [...items];
  for (let done = 0; done < count; done++) {
    const other = done + Math.floor(random() * (left.length - done));
    [left[done], left[other]] = [left[other], left[done]];
  }
  return left.slice(0, count);
}

function agedByBin(fish, quota, random) {
  const aged = new Map();
  return draw(fish, fish.length, random).map((one) => {
    const bin = Math.floor(one.length / 10);
    aged.set(bin, (aged.get(bin) ?? 0) + 1);
    return aged.get(bin) <= quota ? one : { ...one, age: '' };
  });
}

async function fitFish(fish, spec) {
  const { fit, readTable } = await library();
  const keys = Object.keys(fish[0]);
  const text = [keys, ...fish.map((one) => keys.map((key) => one[key]))].join('\n');
  return fit(await readTable(new TextEncoder().encode(text)), spec, { workers: 1 });
}

function walleye() {
  const [head, ...rows] = readFileSync(join(shared, 'data/WalleyeErie2.csv'), 'utf8').trim().split(/\r?\n/);
  const [set, length, age] = ['setID', 'tl', 'age'].map((name) => head.split(',').indexOf(name));
  const fish = rows.map((row) => row.split(',')).map((row) => ({ set: row[set], length: row[length], age: row[age] }));
  const sets = new Map();
  for (const one of fish) sets.set(one.set, [...(sets.get(one.set) ?? []), one]);
  return { fish, sets: [...sets.values()] };
}

const BY_SET = { columns: { cluster: 'set' } };
const RAISED = { subsample: { width: 10 } };

async function coverageOfWalleye(repeats) {
  const { fish, sets } = walleye();
  const watched = async (sample, spec) => {
    const { tables } = await fitFish(sample, { ...spec, predict: { ages: [3] } });
    return [tables.estimates[0], tables.estimates[1], tables.lengthAtAge[0]];
  };
  const truths = (await watched(fish, {})).map(({ estimate }) => estimate);
  const ofSets = (count, random) => draw(sets, count, random).flat();
  const row = table(`Samples of the walleye that hold its Linf, K and length at age 3, % of ${repeats}`, [
    'Design',
    'Plain fit',
    'Profile',
    'Wald',
    'Bootstrap',
  ]);
  for (const [title, spec, sampleOf] of [
    ['40 net sets, every fish aged', BY_SET, (random) => ofSets(40, random)],
    ['3,000 fish, ten aged in each 10 mm bin', RAISED, (random) => agedByBin(draw(fish, 3000, random), 10, random)],
    [
      '40 net sets, ten aged in each bin',
      { ...BY_SET, ...RAISED },
      (random) => agedByBin(ofSets(40, random), 10, random),
    ],
    [
      '15 net sets, five aged in each bin',
      { ...BY_SET, ...RAISED },
      (random) => agedByBin(ofSets(15, random), 5, random),
    ],
  ]) {
    const specs = [{}, spec, { ...spec, interval: 'wald' }, { ...spec, interval: 'bootstrap', replicates: 400 }];
    const held = specs.map(() => truths.map(() => 0));
    const random = randomFrom(20_011);
    for (let repeat = 0; repeat < repeats; repeat++) {
      const sample = sampleOf(random);
      for (const [kind, each] of specs.entries()) {
        for (const [which, { lower, upper }] of (await watched(sample, each)).entries())
          held[kind][which] += Number((lower ?? -Infinity) <= truths[which] && truths[which] <= (upper ?? Infinity));
      }
    }
    row([title, ...held.map((counts) => counts.map((count) => percent(count, repeats)).join(', '))]);
  }
}

async function simulatedFish(settings) {
  const { previewRows, simulate } = await library();
  const data = await simulate(settings);
  const rows = previewRows(data, [...Array(data.rows).keys()]);
  return rows.map((row) => Object.fromEntries(data.columns.map(({ name }, index) => [name, row[index]])));
}

/**
 * Each group is either in every haul, as the sexes are, or has hauls of its own, as lakes have. First they do not differ
 * at all. Then the first is made longer, which leaves K the same in all.
 */
async function groupTests(repeats) {
  const row = table(`True nulls rejected at 5 %, of all parameters and of K alone, % of ${repeats}`, [
    'Groups',
    'Plain tests',
    'By haul',
  ]);
  for (const [title, hauls, groupOf, quota] of [
    ['Two in each of 40 hauls', 40, (_, index) => index % 2],
    ['Two with 20 hauls each', 40, ({ haul }) => haul % 2],
    ['Two with 8 hauls each', 16, ({ haul }) => haul % 2],
    ['Two, with 6 and 34 hauls', 40, ({ haul }) => Number(haul > 6)],
    ['Four with 15 hauls each', 60, ({ haul }) => haul % 4],
    ['Two with 20 hauls each, ten aged a bin', 40, ({ haul }) => haul % 2, 10],
  ]) {
    const specs = [
      { columns: { group: 'group' } },
      { columns: { group: 'group', cluster: 'haul' }, ...(quota && RAISED) },
    ];
    const rejected = specs.map(() => [0, 0]);
    const random = randomFrom(40_009);
    for (let seed = 1; seed <= repeats; seed++) {
      const fish = await simulatedFish({ fish: 1600, hauls, seed });
      for (const [which, [stretch, tested]] of [
        [1, 'all'],
        [1.3, 'K'],
      ].entries()) {
        const grouped = fish.map((one, index) => {
          const group = groupOf(one, index);
          return { ...one, group: `g${group}`, length: one.length * (group === 0 ? stretch : 1) };
        });
        const sample = quota ? agedByBin(grouped, quota, random) : grouped;
        for (const [kind, spec] of specs.entries()) {
          const { tests } = (await fitFish(sample, { ...spec, interval: 'wald' })).tables;
          rejected[kind][which] += Number(tests.find(({ parameter }) => parameter === tested).p < 0.05);
        }
      }
    }
    row([title, ...rejected.map((counts) => counts.map((count) => percent(count, repeats)).join(', '))]);
  }
}

/** Simple random samples, a random half of which is aged, in hauls that are drawn at random too. */
async function falseAlarms(repeats) {
  const CODES = ['looks-stratified', 'looks-clustered', 'looks-truncated'];
  const row = table(`False alarms, % of ${repeats}`, ['Population', 'Fish', ...CODES.map((code) => `\`${code}\``)]);
  const real = hasShared ? walleye().fish : [];
  const populations = [
    ['Simulated', (fish, seed) => simulatedFish({ fish, seed })],
    [
      'Simulated, `cv` errors, many young',
      (fish, seed) => simulatedFish({ fish, seed, errors: 'cv', scatter: 0.15, mortality: 0.6 }),
    ],
    ...(hasShared ? [['Walleye', (fish, _, random) => draw(real, fish, random)]] : []),
  ];
  for (const [title, sampleOf] of populations) {
    for (const fish of [120, 3000]) {
      const fired = CODES.map(() => 0);
      const random = randomFrom(30_011);
      for (let seed = 1; seed <= repeats; seed++) {
        const sample = (await sampleOf(fish, seed, random)).map(({ age, length }) => ({
          age: random() < 0.5 ? age : '',
          length,
          haul: Math.ceil(20 * random()),
        }));
        const { warnings } = await fitFish(sample, { interval: 'wald' });
        for (const [which, code] of CODES.entries())
          fired[which] += Number(warnings.some((each) => each.code === code));
      }
      row([title, fish.toLocaleString('en'), ...fired.map((count) => percent(count, repeats))]);
    }
  }
}

export const DESIGN_STUDIES = {
  walleye: (repeats = 1000) =>
    hasShared
      ? coverageOfWalleye(repeats)
      : console.log('\nSkipped walleye: the reference data in ../shared are absent.'),
  tests: (repeats = 500) => groupTests(repeats),
  alarms: (repeats = 500) => falseAlarms(repeats),
};
