/** The curves of two phases, and the forms of the sigmoid curves. All fish are simulated. */
import { fit, simulate } from 'annuli';
import { expect, test } from 'vitest';
import { columnsOf, tableOf } from './support.ts';

const codes = (result) => result.warnings.map(({ code }) => code);
const named = (result, name) => result.tables.estimates.find((row) => row.name === name);

test.each([1, 2, 3, 4, 5, 6])(
  "Lester's curve is at the best of its optima, with limits on the profile: seed %i",
  async (seed) => {
    const table = await simulate({ curve: 'lester', fish: 120, T: 3 + seed / 2, g: 0.33, seed });
    const spec = { curve: 'lester', detail: 'brief' };
    const result = await fit(table, spec);
    const rssAt = async (fixed) => (await fit(table, { ...spec, fixed })).statistics.rss;
    const { rss, df, critical } = result.statistics;
    for (let T = 1; T < 13; T += 0.5) expect(await rssAt({ T })).toBeGreaterThan(rss * (1 - 1e-8));
    for (const name of ['h', 'T', 'g']) {
      for (const limit of [named(result, name).lower, named(result, name).upper].filter((value) => value !== null))
        expect((((await rssAt({ [name]: limit })) / rss - 1) * df) / critical ** 2, name).toBeCloseTo(1, 2);
    }
  },
);

test.each(['cessation', 'lester'])('%s finds the truth in groups, and ranks first on its own fish', async (curve) => {
  const table = await simulate({ curve, fish: 3000, groups: 2, scatter: 0.01 });
  const result = await fit(table, {
    ...table.simulation.spec,
    curves: ['vonBertalanffy', 'gompertz', 'cessation', 'lester'],
  });
  for (const { name, group, value } of table.simulation.truth.filter((row) => !row.table)) {
    const { estimate, se } = result.tables.estimates.find((row) => row.name === name && row.group === group);
    expect(Math.abs(estimate - value), name).toBeLessThan(3.5 * se);
  }
  expect(result.tables.curves[0].curve).toBe(curve);
  expect(result.warnings.filter(({ severity }) => severity !== 'note')).toEqual([]);
});

test.each(['cessation', 'lester'])("%s says when it is only von Bertalanffy's curve", async (curve) => {
  // Every age has the same deviations, so the means lie exactly on that curve.
  const age = Array.from({ length: 100 }, (_, row) => 1 + (row % 10));
  const table = tableOf({
    age,
    length: age.map((t, row) => 500 * (1 - Math.exp(-0.3 * (t + 1))) + 3 * Math.floor(row / 10)),
  });
  const [result, plain] = await Promise.all([fit(table, { curve }), fit(table)]);
  expect(result.warnings.find(({ code }) => code === 'one-phase').remedy).toEqual({ curve: 'vonBertalanffy' });
  expect(result.statistics.rss / plain.statistics.rss).toBeCloseTo(1, 3);
  expect(named(result, curve === 'lester' ? 'T' : 't50').lower).toBeNull();
});

test('the cessation curve converges where growth barely slows', async () => {
  const age = Array.from({ length: 80 }, (_, row) => 3 + (row % 8));
  const length = age.map((t, row) => 100 * t ** 0.6 + 3 * Math.floor(row / 8));
  const result = await fit(tableOf({ age, length }), { curve: 'cessation' });
  expect(result.converged).toBe(true);
  expect(result.warnings[0].code).toBe('one-phase');
});

test('a curve of two phases does not depend on the units, and says when it falls or saw no immature growth', async () => {
  const { age, length } = columnsOf(await simulate({ curve: 'cessation' }));
  const [usual, rescaled] = await Promise.all(
    [
      { age, length },
      { age: age.map((t) => 365 * t), length: length.map((L) => L / 1000) },
    ].map((each) => fit(tableOf(each), { curve: 'cessation' })),
  );
  expect(named(rescaled, 't50').upper / 365).toBeCloseTo(named(usual, 't50').upper, 4);
  const lester = async (settings) =>
    codes(await fit(await simulate({ curve: 'lester', scatter: 0.005, ...settings }), { curve: 'lester' }));
  expect(await lester({ g: 1, T: 4.5 })).toContain('curve-falls');
  expect(await lester({ T: 1.5 })).toEqual(['one-phase']);
});

test.each(['gompertz', 'logistic', 'richards'])('the forms of %s are one curve', async (curve) => {
  const table = await simulate({ curve, K: 0.5, ti: 3 });
  const { tables, statistics } = await fit(table, { curve, predict: { ages: [0, 4], lengths: [400] } });
  for (const [spec, name, expected] of [
    [{ form: 'original' }, 'L0', tables.lengthAtAge[0]],
    [{ form: 'ogle', fixed: { tr: 4 } }, 'Lr', tables.lengthAtAge[1]],
    [{ form: 'ogle', fixed: { Lr: 400 } }, 'tr', tables.ageAtLength[0]],
  ]) {
    const row = named(await fit(table, { curve, ...spec }), name);
    for (const key of ['estimate', 'se', 'lower', 'upper'])
      expect(Math.abs(row[key] - expected[key])).toBeLessThan(2e-3 * expected.se);
    const held = await fit(table, { curve, ...spec, fixed: { ...spec.fixed, [name]: row.estimate } });
    expect(held.statistics.rss / statistics.rss).toBeCloseTo(1, 7);
  }
});

test('a form that a curve lacks is refused', async () => {
  const table = await simulate();
  await expect(fit(table, { curve: 'gompertz', form: 'francis' })).rejects.toThrow(
    /typical, original or ogle for the gompertz/,
  );
  await expect(fit(table, { curve: 'lester', form: 'original' })).rejects.toThrow(/does not apply to the lester/);
  await expect(fit(table, { curve: 'logistic', form: 'ogle', fixed: { Lr: 0 } })).rejects.toThrow(
    /"fixed.Lr" must be above 0/,
  );
});
