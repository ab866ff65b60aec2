/** The page writes a number by the declared kind of its column, and never by the column's name. */
import { describeMethod } from 'annuli';
import { expect, test } from 'vitest';
import { cellText, formatsOf } from '../../web/results/cells.ts';

const declared = async (method, table) => formatsOf(table, await describeMethod(method));

test('a column named weight is a probability only where it is declared as one', async () => {
  const row = { weight: 0.00002 };
  expect(cellText(row, 'weight', await declared('curve', 'curves'))).toBe('< 0.0001');
  expect(cellText(row, 'weight', [{ name: 'weight', kind: 'number' }])).toBe('2.00e−5');
  expect(cellText(row, 'weight', await declared('curve', 'bootstrap'))).toBe('2.00e−5');
  expect(cellText(row, 'weight', [])).toBe('2.00e−5');
});

test.each([
  ['curve', 'tests', 'p', 1e-9, '< 0.0001'],
  ['curve', 'tests', 'p', 0.0312, '0.0312'],
  ['curve', 'tests', 'p', null, 'none'],
  ['survey', 'olderFish', 'firstIsOlder', 0, '< 0.0001'],
  ['curve', 'outliers', 'line', 12345, '12345'],
  ['curve', 'outliers', 'count', 12345, '12,345'],
  ['cohort', 'jackknife', 'omitted', 12345, '12345'],
])('%s, %s: a %s of %s is written %s', async (method, table, key, value, text) => {
  expect(cellText({ [key]: value }, key, await declared(method, table))).toBe(text);
});

test('an estimate and its limits take their digits from the standard error, and other columns do not', async () => {
  const row = { age: 4.25371, estimate: 4.25371, se: 0.002, lower: 4.24979 };
  const formats = await declared('curve', 'lengthAtAge');
  expect(['age', 'estimate', 'lower'].map((key) => cellText(row, key, formats))).toEqual(['4.25', '4.2537', '4.2498']);
});
