/** A sigma for each group, two CVs, and the warning that one sigma will not do. All fish are simulated. */
import { fit, simulate } from 'annuli';
import { expect, test } from 'vitest';
import { columnsOf, tableOf } from './support.ts';

const GROUPED = { columns: { group: 'group' } };
const ALL_OWN = { ...GROUPED, byGroup: ['Linf', 'K', 't0', 'sigma'] };
const warning = (result, code) => result.warnings.find((each) => each.code === code);
const named = (result, name, group) => result.tables.estimates.find((row) => row.name === name && row.group === group);

function expectSame(found, expected, keys = ['estimate', 'se', 'lower', 'upper']) {
  for (const key of keys) expect(Math.abs(found[key] - expected[key]), key).toBeLessThan(2e-3 * expected.se);
}

test.each(['normal', 'lognormal'])(
  'with all its own, a group has the intervals that it has alone: %s',
  async (errors) => {
    const table = await simulate({ fish: 60, groups: 3, groupScatter: 3, scatter: 0.01, errors });
    const predict = { ages: [4] };
    const together = await fit(table, { ...ALL_OWN, errors, predict });
    let logLik = 0;
    for (const group of ['A', 'B', 'C']) {
      const alone = await fit(table, { errors, predict, filter: { group: [group] } });
      logLik += alone.statistics.logLik;
      for (const name of ['Linf', 'K', 't0']) expectSame(named(together, name, group), named(alone, name));
      const inGroup = (rows) => rows.find((row) => row.group === group);
      expectSame(inGroup(together.tables.lengthAtAge), alone.tables.lengthAtAge[0]);
      expectSame(inGroup(together.tables.bands), alone.tables.bands[0], ['predictionLower', 'predictionUpper']);
      expect(named(together, 'sigma', group).estimate ** 2 * 20).toBeCloseTo(alone.statistics.rss, 5);
    }
    expect(together.statistics.logLik).toBeCloseTo(logLik, 6);
    expect(together.statistics.byGroup).toBe('Linf, K, t0, sigma');
  },
);

test.each(['normal', 'cv'])('least squares and the general likelihood agree on own sigmas: %s', async (errors) => {
  const table = await simulate({ groups: 2, groupScatter: 2, errors });
  const spec = { ...table.simulation.spec, byGroup: ['Linf', 'sigma'] };
  // A limit that no fish is near changes nothing but the way in which the fit is made.
  const [quick, general] = await Promise.all(
    [{}, { selectivity: { maxLength: 1e5 } }].map((more) => fit(table, { ...spec, ...more })),
  );
  expect(general.statistics.logLik).toBeCloseTo(quick.statistics.logLik, 5);
  quick.tables.estimates.forEach((row, index) => {
    expectSame(
      general.tables.estimates[index],
      row,
      row.name === 'sigma' ? ['estimate'] : ['estimate', 'lower', 'upper'],
    );
    expect(general.tables.estimates[index].se / row.se).toBeCloseTo(1, 1);
  });
});

test.each([
  ['own sigmas', { groups: 2, groupScatter: 3, scatter: 0.02 }],
  ['two CVs', { errors: 'cvLinear', cvYoung: 0.15, cvOld: 0.03 }],
])('the bootstrap of residuals keeps %s', async (_, settings) => {
  const table = await simulate({ fish: 600, ...settings });
  const spec = { ...table.simulation.spec, predict: { ages: [1, 14] } };
  const widths = async (interval) =>
    (await fit(table, { ...spec, interval, replicates: 400 })).tables.lengthAtAge.map(
      ({ lower, upper }) => upper - lower,
    );
  const profile = await widths('profile');
  for (const [index, width] of (await widths('bootstrap')).entries())
    expect(Math.abs(Math.log(width / profile[index]))).toBeLessThan(0.2);
});

test('own sigmas and two CVs go with hauls, a size limit and misread ages', async () => {
  const settings = {
    fish: 4000,
    oldest: 8,
    groups: 2,
    groupScatter: 1.5,
    errors: 'cvLinear',
    cvYoung: 0.1,
    cvOld: 0.05,
  };
  const table = await simulate({ ...settings, hauls: 40, haulEffect: 0.005, minLength: 170, readingCv: 0.08 });
  const result = await fit(table, { ...table.simulation.spec, interval: 'wald' });
  for (const { name, group, value } of table.simulation.truth.filter((row) => !row.table)) {
    const { estimate, se } = named(result, name, group);
    expect(Math.abs(estimate - value), `${name} ${group}`).toBeLessThan(3.5 * se);
    expect(se, `${name} ${group}`).toBeLessThan(0.15 * Math.abs(value));
  }
});

test('unequal scatter is told, and its remedy ends it', async () => {
  const table = await simulate({ groups: 2, groupScatter: 4, scatter: 0.01 });
  const shared = await fit(table, GROUPED);
  const { severity, message, remedy } = warning(shared, 'unequal-scatter');
  expect(severity).toBe('serious');
  expect(message).toMatch(/F \(0\.[34]\d? times\) and M \(1\.4 times\)/);
  const mended = await fit(table, { ...GROUPED, ...remedy });
  expect(warning(mended, 'unequal-scatter')).toBeUndefined();
  expect(mended.statistics.aicc).toBeLessThan(shared.statistics.aicc - 100);
});

test('equal scatter in small groups raises few alarms', async () => {
  let alarms = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const table = await simulate({ fish: 100, groups: 8, seed });
    if (warning(await fit(table, { ...GROUPED, byGroup: ['Linf'], detail: 'brief' }), 'unequal-scatter')) alarms++;
  }
  expect(alarms).toBeLessThanOrEqual(2);
});

test('a group that a curve could pass through is left out, and a CV that one fish settles has no interval', async () => {
  const { age, length } = columnsOf(await simulate({ fish: 80, youngest: 4, errors: 'cv' }));
  const group = age.map((_, row) => (row < 3 ? 'few' : row % 2 ? 'north' : 'south'));
  const grouped = await fit(tableOf({ age, length, group }), { ...GROUPED, byGroup: ['sigma'] });
  expect(warning(grouped, 'group-too-small').message).toMatch(/few \(\d ages?, 3 fish\)/);

  const mean = 560 * (1 - Math.exp(-0.25 * 0.8));
  const lone = await fit(tableOf({ age: [0, ...age], length: [mean, ...length] }), {
    errors: 'cvLinear',
    referenceAges: [0, 1],
  });
  expect(warning(lone, 'scatter-unsettled').message).toContain('cvYoung');
  expect(named(lone, 'cvYoung').upper).toBeNull();
});

test('what cannot be right is refused', async () => {
  const table = await simulate();
  await expect(fit(table, { byGroup: ['sigma'] })).rejects.toThrow(/"byGroup" needs groups/);
  await expect(fit(table, { errors: 'cvLinear', referenceAges: [20, 30] })).rejects.toThrow(
    /"referenceAges".*aged 1 to 14/,
  );
});

test('the wide table has a row a group, with what is common in each', async () => {
  const result = await fit(await simulate({ groups: 2 }), { ...GROUPED, byGroup: ['Linf'], fixed: { t0: -0.8 } });
  expect(result.tables.groupEstimates).toMatchObject(
    ['F', 'M'].map((group) => ({
      group,
      n: 150,
      LinfLower: named(result, 'Linf', group).lower,
      KSe: named(result, 'K').se,
      t0: -0.8,
    })),
  );
});

test('a brief result has the same answer, and little to draw', async () => {
  const table = await simulate({ fish: 2000, groups: 2 });
  const [full, brief] = await Promise.all(['full', 'brief'].map((detail) => fit(table, { ...GROUPED, detail })));
  for (const name of ['estimates', 'tests', 'meanLengthAtAge']) expect(brief.tables[name]).toEqual(full.tables[name]);
  expect(brief.warnings).toEqual(full.warnings);
  expect(brief.tables.fish.length).toBeLessThanOrEqual(80);
  expect(brief.tables.fish.reduce((sum, { count }) => sum + count, 0)).toBe(2000);
  expect([brief.tables.quantiles, brief.tables.profiles]).toEqual([[], undefined]);
});
