/** From a table to the sample of a sampling design. The tables are made up, but for the last test's. */
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { publicWarnings } from '../../wasm/src/remedy.ts';
import { prepareSample } from '../../wasm/src/sample/prepare.ts';
import { usualDesign } from '../../wasm/src/usual-design.ts';
import { CURVE, names, read, unpack } from './reader-support.ts';

const named = (name, kind) => ({ name, kind, need: 'named', help: '' });
const ROLES = [...CURVE, named('cluster', 'category'), named('samplingWeight', 'number')];
const subsample = { within: [], withinRoles: [] };

const plain = (columns) =>
  Object.fromEntries(columns.map(({ key, values, labels }) => [key, Array.from(values, (v) => labels[v] ?? v)]));

function prepared(source, request = {}) {
  const table = typeof source === 'string' ? read(source) : source;
  const { sample, skipped, warnings, columns } = prepareSample(table, { roles: ROLES, extras: [], ...request });
  return {
    ...plain([...sample.roles, ...sample.extras]),
    sample,
    columns,
    warning: (wanted) => warnings.find(({ code }) => code === wanted),
    measured: sample.measured && { ...plain(sample.measured.roles), lines: [...sample.measured.lines] },
    suspects: plain(sample.suspects),
    skipped: Object.fromEntries(skipped.map(({ reason, lines }) => [reason, [...lines]])),
  };
}

describe('clusters', () => {
  const text = 'Age,TL,Year,Net\n1,100,2010,1\n2,200,2011,1\n3,250,2010,\n2,210,2010,1\n';

  test('several columns make one cluster, and a row without one is reported', () => {
    const found = prepared(text, { columns: { cluster: ['year', 'Net'] } });
    expect(found.cluster).toEqual(['2010 / 1', '2011 / 1', '2010 / 1']);
    expect(found.columns.cluster).toEqual(['Year', 'Net']);
    expect(found.skipped).toEqual({ 'have no value for Net': [4] });
    expect(() => prepared(text, { columns: { cluster: ['Net', 3] } })).toThrow('"columns.cluster"');
    expect(() => prepared(text, { columns: { cluster: 'Boat' } })).toThrow('no column "Boat" for cluster');
  });

  test('a tagged fish keeps all its rows, and its tag as written', () => {
    const found = prepared('Tag,Age,TL\n007,1,100\n007,1,100\n7,2,200\n7,3,250\n', { columns: { cluster: 'Tag' } });
    expect(found.cluster).toEqual(['007', '007', '7', '7']);
    expect(found.warning('repeated-fish') ?? found.warning('repeated-measures')).toBeUndefined();
  });

  test('suspects are hauls first, with enough values and fish', () => {
    const rows = Array.from({ length: 12 }, (_, i) => `${i % 5},${100 + i},S${i % 3},${i ? i % 4 : ''},${i},${i % 3}`);
    const table = ['Age,TL,Station,setID,Tow,Gear', ...rows].join('\n');
    const { suspects } = prepared(table, { notices: true });
    expect(Object.keys(suspects)).toEqual(['setID', 'Station']);
    expect(suspects.setID.slice(0, 6)).toEqual([Number.NaN, 0, 1, 2, 3, 0]);
    expect(Object.keys(prepared(table, { notices: true, columns: { group: 'Station' } }).suspects)).toEqual(['setID']);
    expect(prepared(table, { notices: true, columns: { cluster: 'Tow' } }).suspects).toEqual({});
    expect(prepared(table).sample.suspects).toEqual([]);
  });

  test('a remedy that changes the method keeps only the roles that both have', () => {
    const fix = { label: '', changes: { method: 'curve', 'columns.cluster': 'Net' } };
    const spec = { method: 'survey', columns: { age: 'Age', length: 'TL', quarter: 'Q' } };
    const [{ remedy }] = publicWarnings([{ code: '', severity: 'note', message: '', fix }], spec);
    expect(remedy.columns).toEqual({ age: 'Age', length: 'TL', cluster: 'Net' });
  });
});

describe('readings', () => {
  const text = 'TL,Ann,Bo,Age\n100,1,2,1\n200,,3,3\n300,4,,4\n310,,,4\n320,4,x,4\n330,4.5,4,4\n340,-9,4,4\n';

  test('the age is the first reading present', () => {
    const found = prepared(text, { readings: ['ann', 'Bo'] });
    expect([found.age, found.ann, found.Bo]).toEqual([
      [1, 3, 4, 4],
      [1, Number.NaN, 4, Number.NaN],
      [2, 3, Number.NaN, 4],
    ]);
    expect(found.columns.age).toBe('Ann');
    expect(Object.values(found.skipped).flat().sort()).toEqual([5, 6, 7]);
  });

  test('an age that is none of them is refused', () => {
    expect(() => prepared(text, { readings: ['Ann', 'Bo'], columns: { age: 'Age' } })).toThrow('"Age", which is not');
  });
});

describe('fish without an age', () => {
  const text = `Age,TL,Sex,Lake,Net
1,100,F,A,1
2,200,M,A,1
3,300,,B,2
,110,,A,3
-9,210,,B,2
,,,A,1
,220,,A,`;

  test('are measured, and reported only if they cannot be used', () => {
    const found = prepared(text, { subsample: { within: ['Lake'], withinRoles: [] }, columns: { cluster: 'Net' } });
    expect(found.measured).toEqual({
      lines: [2, 3, 4, 5, 6],
      length: [100, 200, 300, 110, 210],
      count: [1, 1, 1, 1, 1],
      phase: [3, 3, 3, 1, 1],
      cluster: ['1', '1', '2', '3', '2'],
      stratum: ['A', 'A', 'B', 'A', 'B'],
    });
    expect(found.stratum).toEqual(['A', 'A', 'B']);
    expect(found.sample.roles.find(({ key }) => key === 'cluster').labels).toEqual(['1', '2', '3']);
    expect(found.skipped).toEqual({ 'have no value for TL': [7], 'have no value for Net': [8] });
  });

  test('a filter applies to them only if they have its column', () => {
    const found = prepared(text, { subsample, filter: { Sex: ['F'], Lake: ['A'], Age: [1] }, exclude: [8] });
    expect(found.length).toEqual([100]);
    expect(found.measured).toMatchObject({ lines: [2, 3, 5], phase: [3, 3, 1] });
    expect(found.measured.stratum).toBeUndefined();
    expect(prepared(text, { subsample, columns: { group: 'Sex' } }).measured.lines).toContain(4);
  });

  test('are sent for noticing, and still reported', () => {
    const found = prepared(text, { notices: true });
    expect(found.measured.phase).toEqual([3, 3, 3, 1, 1, 1]);
    expect(found.skipped['have no value for Age']).toEqual([5, 7, 8]);
    expect(prepared(text).measured).toBeUndefined();
    expect(prepared('Age,TL\n1,100\n2,200\n3,\n', { notices: true }).measured).toBeUndefined();
  });
});

describe('a DATRAS exchange file', () => {
  const HAUL = 'Quarter,Country,Ship,Gear,StNo,HaulNo,Year';
  const haul = (number, quarter = 1) => `${quarter},XX,SHIP,GOV,-9,${number},2010`;
  const aged = `RecordType,${HAUL},SpecCode,AreaCode,LngtCode,LngtClas,Sex,PlusGr,Age,NoAtALK
CA,${haul(1)},164744,A,1,20,F,-9,1,2
CA,${haul(2)},164744,B,0,305,M,-9,2,1
CA,${haul(2)},164744,B,1,50,F,+,6,1
CA,${haul(2)},164744,B,1,40,F,-9,-9,1
CA,${haul(5, 3)},164744,B,1,25,F,-9,1,1`;
  const old = `${aged}
RecordType,${HAUL},HaulDur,HaulVal,DataType
HH,${haul(1)},30,V,C
HH,${haul(2)},-9,V,R
HH,${haul(3)},30,I,R
HH,${haul(4)},-9,V,C
HH,${haul(5, 3)},30,V,R
RecordType,${HAUL},SpecCode,SpecVal,Sex,SubFactor,LngtCode,LngtClass,HLNoAtLngt
HL,${haul(1)},164744,1,-9,1.000,1,20,5
HL,${haul(2)},164744,1,M,2.500,0,305,4
HL,${haul(2)},164744,1,-9,-9,1,31,3
HL,${haul(3)},164744,1,-9,1,1,20,1
HL,${haul(4)},164744,1,-9,1,1,20,1
HL,${haul(9)},164744,1,-9,1,1,20,1
HL,${haul(1)},164744,0,-9,1,1,20,1
HL,${haul(1)},164744,1,-9,1,-9,-9,-9
HL,${haul(1)},164744,1,-9,1,7,20,1
HL,${haul(9)},164758,1,-9,1,1,20,1
HL,${haul(5, 3)},126437,1,-9,1,1,25,7`;
  const NEW_NAMES = {
    RecordType: 'RecordHeader',
    Ship: 'Platform',
    StNo: 'StationName',
    HaulNo: 'HaulNumber',
    SpecCode: 'SpeciesCode',
    LngtCode: 'LengthCode',
    LngtClas: 'LengthClass',
    LngtClass: 'LengthClass',
    HaulDur: 'HaulDuration',
    HaulVal: 'HaulValidity',
    SpecVal: 'SpeciesValidity',
    SubFactor: 'SubsamplingFactor',
    HLNoAtLngt: 'NumberAtLength',
  };
  const current = old.replace(/\w+/g, (word) => NEW_NAMES[word] ?? word);

  test.each([
    ['old', old],
    ['current', current],
  ])('is raised to the catch under its %s names', (_, text) => {
    const found = prepared(text, { subsample, columns: { cluster: 'Haul' }, filter: { Sex: ['F'] } });
    expect(found.length).toEqual([200, 250]);
    expect(found.stratum).toEqual(['1', '3']);
    expect(found.measured).toMatchObject({
      lines: [2, 3, 6, 14, 15, 16, 24],
      length: [200, 305, 250, 200, 305, 310, 250],
      count: [2, 1, 1, 2.5, 10, 3, 7],
      phase: [2, 2, 2, 1, 1, 1, 1],
    });
    expect(found.measured.cluster[3]).toBe(found.cluster[0]);
    const { message } = found.warning('datras-catch-skipped');
    for (const part of [
      'HH records: line 19.',
      'invalid: line 17',
      'duration: line 18',
      'no length: line 21',
      'Code: line 22',
      'as 1: line 16',
      'line 20',
    ])
      expect(message).toContain(part);
  });

  test('HL follows filters, exclusions and midpoints', () => {
    const found = prepared(read(old, { midpoints: true }), {
      subsample,
      filter: { SpecCode: [164744], Quarter: [1], AreaCode: ['A'] },
      exclude: [16],
    });
    expect(found.measured).toMatchObject({ lines: [2, 3, 14, 15], length: [205, 307.5, 205, 307.5] });
    expect(found.warning('exclude-unmatched')).toBeUndefined();
  });

  test('what the catch cannot support is refused by name, but not when only noticing', () => {
    expect(() => prepared(old, { subsample, columns: { cluster: 'AreaCode' } })).toThrow(
      '"columns.cluster" names "AreaCode"',
    );
    expect(() => prepared(old, { subsample: { within: ['Sex'], withinRoles: [] } })).toThrow(
      '"subsample.within" names "Sex"',
    );
    expect(() => prepared(aged, { subsample })).toThrow('HH and HL ticked');
    const noticed = prepared(old, { notices: true, columns: { cluster: 'AreaCode' } });
    expect(noticed.measured.phase).toContain(1);
    expect(noticed.warning('datras-catch-skipped')).toBeUndefined();
  });

  test('has a column for the haul, and a usual design', () => {
    expect(names(read(aged)).at(-1)).toBe('Haul');
    expect(usualDesign(read(old))).toEqual({ columns: { cluster: 'Haul' }, subsample: { width: 10 } });
    expect(usualDesign(read(old.replace('A,1,20', 'A,2,20'))).subsample).toEqual({ width: 20 });
    expect(usualDesign(read(aged.replace('AreaCode', 'haul')))).toEqual({ columns: { cluster: 'Haul (2)' } });
    expect(usualDesign(read('Age,TL\n1,100\n'))).toBeUndefined();
  });

  const real = new URL('../../../shared/data/datras-exchange-2010.zip', import.meta.url);
  test.skipIf(!existsSync(real)).each([
    [164744, { caught: 51250.3, aged: 2952, hauls: 228 }],
    [164758, { caught: 166280.3, aged: 3653, hauls: 375 }],
  ])('gives the catch of species %i that R does', async (species, expected) => {
    const table = await unpack(readFileSync(real));
    const { measured } = prepared(table, {
      subsample,
      columns: { cluster: 'Haul' },
      filter: { SpecCode: [species], Quarter: [1] },
    });
    const fish = (phase) =>
      measured.count.reduce((sum, count, row) => sum + (measured.phase[row] === phase ? count : 0), 0);
    expect(fish(1)).toBeCloseTo(expected.caught, 3);
    expect([fish(2), new Set(measured.cluster).size]).toEqual([expected.aged, expected.hauls]);
  });
});
