// The curve method on clustered, raised, selected and misread samples. All fish are simulated or invented.
import { compareWithTruth, fit, readTable, simulate } from 'annuli';
import { describe, expect, test } from 'vitest';
import { columnsOf } from './support.ts';

const tableOf = (rows) => {
  const keys = Object.keys(rows[0]);
  return readTable(new TextEncoder().encode([keys, ...rows.map((row) => keys.map((key) => row[key]))].join('\n')));
};
async function simulatedRows(settings) {
  const columns = Object.entries(columnsOf(await simulate(settings)));
  return columns[0][1].map((_, row) => Object.fromEntries(columns.map(([name, values]) => [name, values[row]])));
}
const fitRows = async (rows, spec) => fit(await tableOf(rows), spec);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
function expectAlike(rows, others, fields, tolerance) {
  expect(rows).toHaveLength(others.length);
  for (const [index, row] of rows.entries()) {
    for (const field of fields) expect(Math.abs(row[field] / others[index][field] - 1), field).toBeLessThan(tolerance);
  }
}

describe('clusters and weights', () => {
  test.each(['normal', 'lognormal', 'cv'])('copies of a fish in one cluster add nothing: %s', async (errors) => {
    const fish = (await simulatedRows({ fish: 150, groups: 2, errors })).map((one, haul) => ({ ...one, haul }));
    const spec = {
      columns: { cluster: 'haul', group: 'group' },
      errors,
      curves: ['vonBertalanffy', 'gompertz'],
      predict: { ages: [3] },
    };
    const [once, often] = [await fitRows(fish, spec), await fitRows([...fish, ...fish, ...fish, ...fish], spec)];
    for (const name of ['estimates', 'lengthAtAge', 'bands'])
      expectAlike(often.tables[name], once.tables[name], ['estimate', 'se', 'lower', 'upper'], 1e-3);
    expectAlike(often.tables.tests, once.tables.tests, ['F', 'df1', 'df2'], 1e-3);
    expect(often.tables.estimates[0].designEffect / once.tables.estimates[0].designEffect).toBeCloseTo(4, 0);
    const excess = ({ statistics }) => statistics.effectiveParameters - 1;
    expect(excess(often) / excess(once)).toBeCloseTo(4, 2);
  });

  test.each(['vonBertalanffy', 'richards', 'schnute'])(
    'the standard error is that of refits without each haul, on t with 7 df: %s',
    async (curve) => {
      const fish = await simulatedRows({ fish: 400, hauls: 8 });
      const spec = { curve, interval: 'wald', predict: { ages: [4] } };
      const result = await fitRows(fish, { ...spec, columns: { cluster: 'haul' } });
      const [{ estimate, se, upper }] = result.tables.lengthAtAge;
      let squares = 0;
      for (let left = 1; left <= 8; left++) {
        const { tables } = await fitRows(
          fish.filter(({ haul }) => haul !== left),
          spec,
        );
        squares += (tables.lengthAtAge[0].estimate - estimate) ** 2;
      }
      expect(se / Math.sqrt((7 / 8) * squares)).toBeCloseTo(1, 1.5);
      expect((upper - estimate) / se).toBeCloseTo(2.364624, 5);
      expect(result.statistics).toMatchObject({ clusters: 8, designDf: 7, variance: 'jackknife' });
      expect(codesOf(result)).toContain('few-clusters');
    },
  );

  test('among thousands of hauls, linearisation gives the spread that the simulation implies', async () => {
    const settings = { fish: 15000, hauls: 3000, haulEffect: 0.05 };
    const table = await simulate(settings);
    const result = await fit(table, { ...table.simulation.spec, interval: 'wald' });
    const drawn = await fit(table, { ...table.simulation.spec, interval: 'bootstrap' });
    expect(result.statistics.variance).toBe('linearised');
    const widths = ({ tables }) => tables.estimates.map(({ lower, upper }) => ({ width: upper - lower }));
    expectAlike(widths(result), widths(drawn), ['width'], 0.1);
    expect(drawn.spec.resample).toBe('cases');
  });

  test('only the ratios of weights matter, and whole ones estimate as counts do', async () => {
    const fish = (await simulatedRows({ fish: 90 })).map((one, row) => ({
      ...one,
      few: 1 + (row % 4),
      many: 1e6 * (1 + (row % 4)),
    }));
    const [few, many] = await Promise.all(
      ['few', 'many'].map((samplingWeight) => fitRows(fish, { columns: { samplingWeight } })),
    );
    expectAlike(many.tables.estimates, few.tables.estimates, ['estimate', 'se', 'lower'], 1e-6);
    expectAlike(
      few.tables.estimates,
      (await fitRows(fish, { columns: { count: 'few' } })).tables.estimates,
      ['estimate'],
      1e-6,
    );
    expectAlike(few.tables.plainEstimates, (await fitRows(fish)).tables.estimates, ['estimate', 'se'], 1e-9);
    expect(few.statistics.n).toBe(90);
  });
});

describe('a length-stratified subsample', () => {
  const aged = [
    [1, 101],
    [1, 105],
    [2, 108],
    [2, 123],
    [3, 127],
    [3, 141],
    [4, 145],
  ];
  const unaged = [102, 103, 104, 115, 125, 126];
  const fish = [...aged.map(([age, length]) => ({ age, length })), ...unaged.map((length) => ({ age: '', length }))];

  test('the key and the mean lengths are those worked by hand', async () => {
    // The fish of 115 mm joins the lower bin, so the factors are 7 / 3, 2 and 1.
    const { tables, statistics } = await fitRows(fish, { subsample: { width: 10 } });
    expect(tables.ageLengthKey[0]).toMatchObject({
      length: 100,
      age: 1,
      aged: 2,
      raised: expect.closeTo(14 / 3),
      share: expect.closeTo(2 / 3),
    });
    expect(tables.meanLengthAtAge[1].estimate).toBeCloseTo(((7 / 3) * 108 + 2 * 123) / (7 / 3 + 2), 9);
    expect(tables.meanLengthAtAge[2].share).toBeCloseTo(3 / 13, 9);
    expect(tables.meanLengthAtAge[3]).toMatchObject({ age: 4, estimate: 145, se: null, sd: null });
    expect(statistics).toMatchObject({ n: 7, measured: 13, movedShare: expect.closeTo(1 / 13) });
  });

  test('a plain fit has the ordinary mean and its t interval', async () => {
    const [first] = (await fitRows(fish)).tables.meanLengthAtAge;
    expect(first).toMatchObject({
      age: 1,
      n: 2,
      estimate: 103,
      se: expect.closeTo(2),
      upper: expect.closeTo(103 + 2 * 12.7062),
    });
  });

  test('measured fish below a size limit do not join the shortest bin', async () => {
    const spec = { subsample: { width: 10 }, selectivity: { minLength: 100 }, interval: 'wald' };
    const { tables } = await fitRows([...fish, { age: '', length: 80 }], spec);
    expect(tables.ageLengthKey[0].raised).toBeCloseTo(14 / 3);
  });
});

describe('selectivity and misread ages', () => {
  test.each(['normal', 'lognormal', 'cv'])(
    'a limit that cuts nothing, and readers who agree, change nothing: %s',
    async (errors) => {
      const fish = (await simulatedRows({ fish: 120, errors })).map((one) => ({ ...one, again: one.age }));
      const plain = await fitRows(fish, { errors });
      const limited = await fitRows(fish, { errors, selectivity: { maxLength: 5000 } });
      expectAlike(limited.tables.estimates, plain.tables.estimates, ['estimate'], 1e-5);
      expect(limited.statistics.logLik).toBeCloseTo(plain.statistics.logLik, 6);
      const read = await fitRows(fish, { errors, ageingError: { readings: ['age', 'again'] } });
      expectAlike(read.tables.estimates.slice(0, 3), plain.tables.estimates, ['estimate'], 1e-5);
      const ofShares = plain.tables.meanLengthAtAge.reduce((sum, { n }) => sum + n * Math.log(n / 120), 0);
      expect(read.statistics.logLik).toBeCloseTo(plain.statistics.logLik + ofShares, 5);
      expect(codesOf(read)).toContain('on-bound');
    },
  );

  test.each([
    [{ fish: 20000, agedPerBin: 40, scatter: 0.08 }, 'looks-stratified'],
    [{ fish: 5000, minLength: 380, errors: 'cv', scatter: 0.09 }, 'looks-truncated'],
    [{ fish: 8000, l50: 330, curve: 'gompertz', K: 0.4, errors: 'lognormal', scatter: 0.12 }],
    [{ fish: 8000, readingCv: 0.25, mortality: 0.4 }],
  ])('a correction finds the truth that the plain fit misses: %o', async (settings, notice) => {
    const table = await simulate(settings);
    const { truth, spec } = table.simulation;
    const options = { interval: 'wald', level: 0.999 };
    const corrected = await fit(table, { ...spec, ...options });
    expect(compareWithTruth(truth, corrected).filter(({ covers }) => !covers)).toEqual([]);
    const plain = await fit(table, { curve: spec.curve, errors: spec.errors, predict: spec.predict, ...options });
    expect(compareWithTruth(truth, plain).some(({ covers }) => covers === false)).toBe(true);
    expect(codesOf(plain).filter((code) => code.startsWith('looks-'))).toEqual(notice ? [notice] : []);
    for (const { remedy } of plain.warnings.filter(({ code }) => code === notice)) {
      const mended = await fit(table, { ...plain.spec, ...remedy });
      expect(compareWithTruth(truth, mended).filter(({ covers }) => !covers)).toEqual([]);
      expect(codesOf(mended)).not.toContain(notice);
    }
  });

  test('readers are compared, and one who reads higher is named', async () => {
    const fish = (await simulatedRows({ fish: 80 })).map((one, row) => ({
      ...one,
      other: one.age + Number(row % 4 === 0),
    }));
    const result = await fitRows(fish, { ageingError: { readings: ['age', 'other'] }, interval: 'wald' });
    const cvs = fish.map(({ age, other }) => (other - age) / Math.SQRT2 / ((age + other) / 2));
    expect(result.statistics).toMatchObject({
      reread: 80,
      agreement: 0.75,
      averageCv: expect.closeTo(cvs.reduce((a, b) => a + b) / 80, 9),
    });
    expect(result.warnings.find(({ code }) => code === 'reader-bias').message).toMatch(
      /"other" are above those in "age" for 20 fish/,
    );
  });
});

test.each([
  [{ columns: { cluster: 'lake' } }, /all come from one cluster of "lake"/],
  [{ columns: { cluster: 'group', group: 'group' } }, /fish of F and M all come from one cluster/],
  [{ columns: { cluster: 'haul' }, interval: 'bootstrap', resample: 'residuals' }, /"resample" cannot be residuals/],
  [{ selectivity: { l50: 300 } }, /"selectivity.l95" is needed/],
  [{ selectivity: { minLength: 5000 } }, /lets none of the lengths in "length" be caught/],
  [
    { selectivity: { lengths: [300, 200], values: [1, 1] } },
    /"selectivity.lengths" must be two or more lengths, in rising/,
  ],
  [{ ageingError: { readings: ['age'] } }, /No fish has two readings/],
  [{ columns: { age: 'decimal' }, ageingError: { cv: 0.1 } }, /needs whole ages.*"decimal".*line 2/],
  [{ ageingError: { cv: 0.1 }, subsample: { width: 10, balanceAges: true } }, /would bias the option "ageingError"/],
  [
    { columns: { sd: 'spread', count: 'five' }, selectivity: { minLength: 1 } },
    /"selectivity" needs the lengths of single fish/,
  ],
])('%o is refused by name', async (spec, message) => {
  const fish = await simulatedRows({ fish: 60, hauls: 6, groups: 2 });
  const rows = fish.map((one) => ({ ...one, lake: 'Long', decimal: one.age + 0.5, spread: 9, five: 5 }));
  await expect(fitRows(rows, spec)).rejects.toThrow(message);
});

test.each([
  [{ columns: { samplingWeight: 'heavy' } }, 'heavy-cluster'],
  [{ selectivity: { l50: 30, l95: 36 } }, 'option-unused'],
  [{ subsample: { width: 2000 } }, 'option-unused'],
  [{ ageingError: { readings: ['age', 'reread'], cv: 0.02 } }, 'readers-disagree'],
])('%o warns %s', async (spec, code) => {
  const fish = (await simulatedRows({ fish: 100, readingCv: 0.15 })).map((one, row) => ({
    ...one,
    heavy: row === 0 ? 100 : 1,
  }));
  const rows = [...fish, { ...fish[1], age: '', reread: '' }];
  expect(codesOf(await fitRows(rows, { ...spec, interval: 'wald' }))).toContain(code);
});

test('a negative reading is a gap, and a column that the unaged fish lack cannot divide them', async () => {
  const fish = await simulatedRows({ fish: 90, readingCv: 0.1 });
  const withGaps = (gap) => fish.map((one, row) => ({ ...one, reread: row % 3 ? one.reread : gap }));
  const spec = { ageingError: { readings: ['age', 'reread'] }, interval: 'wald' };
  expect((await fitRows(withGaps(-9), spec)).statistics).toEqual((await fitRows(withGaps(''), spec)).statistics);
  const sexed = fish.map(({ age, length }, row) =>
    row % 2 ? { age, length, sex: 'F' } : { age: '', length, sex: '' },
  );
  await expect(fitRows(sexed, { subsample: { width: 10, within: ['sex'] } })).rejects.toThrow(/no value for "sex"/);
});
