// Growth from tags, through the library. All fish are simulated or invented.
import { compareWithTruth, fit, simulate, tableFromColumns } from 'annuli';
import { describe, expect, test } from 'vitest';
import { columnsOf } from './support.ts';

const method = 'increment';
const fitColumns = (columns, spec) =>
  fit(
    tableFromColumns(
      'tags',
      Object.entries(columns).map(([name, values]) => ({ name, values })),
    ),
    { method, ...spec },
  );
const simulated = async (settings) => columnsOf(await simulate({ method, ...settings }));
const mapped = (columns, change) =>
  Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, change(values, name)]));
const warning = (result, wanted) => result.warnings.find(({ code }) => code === wanted);
const estimate = ({ tables }, wanted, group) =>
  tables.estimates.find((row) => row.name === wanted && row.group === group);
const inDays = ({ releaseLength, recaptureLength, releaseDate, recaptureDate }) => ({
  releaseLength,
  recaptureLength,
  liberty: releaseDate.map((date, row) => 365.25 * (recaptureDate[row] - date)),
});

test.each([
  { process: 'increments', model: 'fabens' },
  { process: 'increments', model: 'francis', nu: 0.25, m: -0.6, p: 0.05, u: 0.7, w: 0.8 },
  { model: 'laslett' },
  { model: 'laslett', aged: 200 },
])('the truth is recovered: %o', async (settings) => {
  const table = await simulate({ method, fish: 1500, ...settings });
  const result = await fit(table, { ...table.simulation.spec, terms: null, level: 0.999 });
  expect(compareWithTruth(table.simulation.truth, result).filter(({ covers }) => !covers)).toEqual([]);
  const residuals = result.tables.fish.filter(({ outlier }) => !outlier).map(({ residual }) => residual);
  expect(residuals.reduce((sum, each) => sum + each ** 2, 0) / residuals.length).toBeCloseTo(1, 0.7);
});

test.each(['fabens', 'francis'])(
  '%s puts K low when fish differ in Linf, says so, and offers a cure',
  async (model) => {
    const table = await simulate({ method, fish: 1500 });
    const result = await fit(table, { method, model });
    expect(estimate(result, 'K').upper).toBeLessThan(0.23);
    const mended = await fit(table, { ...result.spec, ...warning(result, 'not-length-at-age').remedy });
    expect(Math.abs(estimate(mended, 'K').estimate - 0.25)).toBeLessThan(3 * estimate(mended, 'K').se);
    expect(mended.warnings.filter(({ severity }) => severity !== 'note').map(({ code }) => code)).not.toContain(
      'not-length-at-age',
    );
  },
);

describe.each(['fabens', 'francis', 'laslett'])('%s', (model) => {
  const spec = { model, ...(model === 'francis' && { terms: ['nu'], referenceLengths: [40, 70] }) };

  test('the unit of length changes nothing else', async () => {
    const tags = await simulated({ fish: 120 });
    const inMm = mapped(tags, (values, name) => (name.endsWith('Length') ? values.map((value) => 10 * value) : values));
    const [cm, mm] = [await fitColumns(tags, { model }), await fitColumns(inMm, { model })];
    expect(estimate(mm, 'K').upper).toBeCloseTo(estimate(cm, 'K').upper, 4);
    expect(estimate(mm, 'Linf').lower / estimate(cm, 'Linf').lower).toBeCloseTo(10, 3);
  });

  test('copies of a pair in one cluster add nothing', async () => {
    const tags = await simulated({ fish: 60 });
    tags.batch = tags.releaseDate.map((_, row) => row % 20);
    const clustered = { ...spec, columns: { cluster: 'batch' } };
    const once = await fitColumns(tags, clustered);
    const often = await fitColumns(
      mapped(tags, (values) => [...values, ...values, ...values]),
      clustered,
    );
    expect(often.statistics).toMatchObject({ clusters: 20, variance: 'jackknife', pairs: 180 });
    for (const field of ['estimate', 'se', 'upper'])
      expect(estimate(often, 'K')[field]).toBeCloseTo(estimate(once, 'K')[field], 3);
  });

  test('groups that differ are told apart, and copies are not', async () => {
    const [slow, fast] = [await simulated({ fish: 80 }), await simulated({ fish: 80, K: 0.5, seed: 2 })];
    const both = (other) => ({
      ...mapped(slow, (values, name) => [...values, ...other[name]]),
      area: [...Array(160).keys()].map((row) => (row < 80 ? 'N' : 'S')),
      trip: [...Array(160).keys()].map((row) => Math.floor(row / 4)),
    });
    for (const columns of [{ group: 'area' }, { group: 'area', cluster: 'trip' }]) {
      expect((await fitColumns(both(fast), { ...spec, columns })).tables.tests[0].p).toBeLessThan(1e-4);
      const [same] = (await fitColumns(both(slow), { ...spec, columns })).tables.tests;
      expect(same).toMatchObject({
        chiSquared: expect.closeTo(0, 3),
        df: model === 'laslett' && !columns.cluster ? 6 : 2,
      });
    }
  });

  test('a parameter held at its profile limit costs the critical deviance', async () => {
    const tags = await simulated({ fish: 400 });
    const name = model === 'francis' ? 'gBeta' : 'Linf';
    const free = await fitColumns(tags, spec);
    const held = await fitColumns(tags, { ...spec, fixed: { [name]: estimate(free, name).upper } });
    // Fabens's rule is that of least squares, on t with 398 degrees of freedom.
    const critical = model === 'fabens' ? 400 * Math.log1p(1.965942 ** 2 / 398) : 3.841459;
    expect(2 * (free.statistics.logLik - held.statistics.logLik)).toBeCloseTo(critical, 1.7);
    expect(held.statistics.parameters).toBe(free.statistics.parameters - 1);
  });
});

test('growth that quickens with length has no asymptote, but has its rate', async () => {
  const releaseLength = [...Array(40).keys()].map((row) => 20 + row);
  const timeAtLiberty = releaseLength.map((_, row) => 0.5 + (row % 4) / 4);
  const recaptureLength = releaseLength.map(
    (length, row) => length * (1 + 0.2 * timeAtLiberty[row]) + Math.sin(row * row),
  );
  for (const model of ['fabens', 'francis']) {
    const result = await fitColumns(
      { releaseLength, recaptureLength, timeAtLiberty },
      { model, predict: { lengths: [40] } },
    );
    expect(estimate(result, 'Linf').estimate).toBeNull();
    expect(estimate(result, 'K').estimate).toBe(model === 'fabens' ? 0 : null);
    expect(warning(result, 'no-asymptote')).toBeDefined();
    expect(result.tables.growthAtLength[0].estimate).toBeCloseTo(8, 0);
  }
});

test('histories give one pair a fish, or every step with a warning', async () => {
  const rows = [...Array(12).keys()].flatMap((id) =>
    [3, 0, 1].map((step) => [id, 2010 + step, 100 - (70 - 3 * id) * 0.75 ** step + Math.sin(id + step)]),
  );
  rows.push([99, 2010, 50]);
  const columns = Object.fromEntries(
    ['id', 'year', 'length'].map((name, index) => [name, rows.map((row) => row[index])]),
  );
  const whole = await fitColumns(columns, { model: 'fabens' });
  expect(whole.statistics).toMatchObject({ n: 12, pairs: 12 });
  expect(whole.tables.fish[0]).toMatchObject({ line: 2, timeAtLiberty: 3 });
  expect(warning(whole, 'rows-skipped').message).toMatch(/seen only once: line 38/);
  const steps = await fitColumns(columns, { model: 'fabens', pairs: 'successive' });
  expect(steps.statistics).toMatchObject({ n: 12, pairs: 24 });
  const mended = await fitColumns(columns, { ...steps.spec, ...warning(steps, 'pairs-not-independent').remedy });
  expect(mended.statistics.clusters).toBe(12);
});

describe('bad rows are named by line', () => {
  test('a recapture before its release, and lengths in other units', async () => {
    const tags = await simulated({ fish: 60 });
    tags.recaptureDate[2] = tags.releaseDate[2] - 1;
    tags.recaptureLength[5] *= 10;
    tags.releaseLength[8] /= 10;
    tags.recaptureLength[11] /= 2.54 * 2;
    for (const name of ['releaseLength', 'recaptureLength']) tags[name][14] *= 10;
    const result = await fitColumns(tags);
    expect(warning(result, 'rows-skipped').message).toMatch(/recapture before the release: line 4\b/);
    expect(warning(result, 'other-unit').message).toMatch(/lines 7, 10, 13 and 16\./);
    expect(result.statistics.pairs).toBe(55);
  });

  test('fish that were tagged small and grew manyfold are not', async () => {
    const result = await fitColumns(
      await simulated({ fish: 2000, releaseAge: 0.8, sdLogAge: 0.6, liberty: 3, sigma: 0.3 }),
      { model: 'fabens' },
    );
    expect(result.statistics.pairs).toBe(2000);
  });

  test('a whole column in another unit, and days with no unit', async () => {
    const tags = await simulated({ fish: 60 });
    await expect(fitColumns({ ...tags, recaptureLength: tags.recaptureLength.map((cm) => 10 * cm) })).rejects.toThrow(
      /"recaptureLength" are about 1\d times those in "releaseLength": line \d+/,
    );
    await expect(fitColumns(inDays(tags))).rejects.toThrow(/line 2 has .* "libertyUnit"/);
    const { liberty, ...lengths } = inDays(tags);
    const byHeader = await fitColumns({ ...lengths, 'days at large': liberty }, { model: 'fabens' });
    expect(byHeader.spec.libertyUnit).toBe('days');
    expect(byHeader.statistics.rss).toBeCloseTo((await fitColumns(tags, { model: 'fabens' })).statistics.rss, 5);
  });
});

test.each([
  [{ curve: 'gompertz' }, /"curve" can be gompertz only in the fabens model/],
  [{ model: 'laslett', curve: 'logistic' }, /only with aged fish/],
  [{ fixed: { Linf: 100 } }, /"fixed.Linf" is no parameter of this fit/],
  [{ predict: { ages: [3] } }, /"predict.ages" needs aged fish/],
  [{ referenceLengths: [70, 40] }, /"referenceLengths" must be two lengths/],
  [{ exclude: [...Array(16).keys()].map((row) => row + 2) }, /only 4 pairs/],
])('%o is refused by name', async (spec, message) => {
  await expect(fitColumns(await simulated({ fish: 20 }), spec)).rejects.toThrow(message);
});
