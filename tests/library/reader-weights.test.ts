import { expect, test } from 'vitest';
import { prepareSample } from '../../wasm/src/sample/prepare.ts';
import { CURVE, read, sampleOf } from './reader-support.ts';

const roles = [...CURVE, { name: 'weight', kind: 'number', need: 'named', help: '' }];
const unitsOf = (text, spec) =>
  Object.fromEntries(
    prepareSample(read(text), { roles, extras: [], ...spec }).sample.roles.map((r) => [r.key, r.unit]),
  );

test('a weight drops no row, and those that cannot be read are told', () => {
  const text = `Age,TL,Weight\n${['12.5', '', 'heavy', '0', '-9', '40+'].map((w, row) => `${row + 1},${100 + row},${w}`).join('\n')}`;
  const sample = sampleOf(text, { roles, columns: { weight: 'Weight' } });
  expect(sample.weight).toEqual([12.5, NaN, NaN, NaN, NaN, NaN]);
  expect(sample.skipped).toEqual({});
  expect(sample.warning('weights-unreadable').message).toMatch(/^2 rows .* "heavy": lines 4 and 7/);
  expect(sampleOf(text, { roles }).weight).toBeUndefined();
});

test.each([
  ['Weight (g)', 'g'],
  ['wt_kg', 'kg'],
  ['WTKG', 'kg'],
  ['Weight in lbs', 'lb'],
  ['Weight', undefined],
])('the header %s gives the core the unit %s', (weight, unit) => {
  const text = `Age,TL (cm),${weight}\n1,10,5\n2,20,50`;
  expect(unitsOf(text, { columns: { weight } })).toEqual({ age: undefined, length: 'cm', weight: unit });
  const units = { length: 'mm', weight: 'oz' };
  expect(unitsOf(text, { columns: { weight }, units })).toMatchObject(units);
});

test('DATRAS weighs in g', () => {
  const text = 'RecordType,LngtCode,LngtClas,Age,NoAtALK,IndWgt\nCA,1,20,1,1,80\nCA,1,30,2,1,-9';
  expect(unitsOf(text, { columns: { weight: 'IndWgt' } })).toMatchObject({ length: 'mm', weight: 'g' });
});
