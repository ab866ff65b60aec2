/** Tables that hold several observations in a row. Every one is made up. */
import { describe, expect, test } from 'vitest';
import { columnNames, recogniseColumns } from '../../wasm/src/sample/columns.ts';
import { read, refusalOf, sampleOf, TAGGED } from './reader-support.ts';

describe('an age-length key', () => {
  const FISH = { age: [1, 1, 2, 2, 3], length: [100, 120, 120, 140, 160], count: [5, 2, 1, 4, 3] };
  const BODY = '\n100,5,0,0\n120,2,1,\n140,,4,0\n160,0,0,3';

  test.each([
    `Length,1,2,3${BODY}`,
    `TL (mm),Age 1,Age 2,Age 3${BODY}\nTotal,7,5,3`,
    `LCat,1 yr,2 yr,3 yr${BODY}`,
    ',1,2,3,4\n100,5,0,0,0\n120,2,1,0,0\n140,0,4,0,0\n160,0,0,3,0',
    'Age,100-119,120-139,140-159,160-179\n1,5,2,0,0\n2,0,1,4,0\n3,0,0,0,3',
    `Length/Age,X1,X2,X3+${BODY}`,
    'Length,1,2,3,Total\n100-119,5,0,0,5\n120-139,2,1,0,3\n140-159,0,4,0,4\n160-179,0,0,3,3',
    'Age,100,120,140,160\n1,5,2,0,0\n2,0,1,4,0\n3,0,0,0,3',
  ])('%j', (text) => {
    const sample = sampleOf(text);
    expect(sample).toMatchObject(FISH);
    expect(sample.codes).not.toContain('key-column-unread');
    expect(sampleOf(text, { columns: sample.columns })).toMatchObject(FISH);
  });

  test('names the columns of fish whose header is no age', () => {
    const sample = sampleOf(
      'Length,YOY,1,2,3,Older\n80,9,0,0,0,0\n100,1,5,0,0,0\n120,0,2,1,,\n140,0,,4,0,0\n160,0,0,0,3,2',
    );
    expect(sample).toMatchObject(FISH);
    expect(sample.warning('key-column-unread').message).toContain('under "YOY" and "Older" were left out');
  });

  test('says what its lower bounds cost, and takes midpoints', () => {
    expect(sampleOf(`Length,1,2,3${BODY}`).told).toContain('half a class, 10');
    expect(sampleOf(read(`Length,1,2,3${BODY}`, { midpoints: true }))).toMatchObject({
      length: [110, 130, 130, 150, 170],
      codes: ['age-length-key'],
    });
  });

  test('can be filtered, and loses a whole line that is excluded', () => {
    const text = 'Year,Length,1,2,3\n1,100,5,0,0\n1,120,2,1,0\n1,140,0,4,0\n1,160,0,0,3\n2,150,0,7,1\n';
    const sample = sampleOf(text, { filter: { Year: [1] }, exclude: [3] });
    expect(sample.count).toEqual([5, 4, 3]);
    expect(sample.told).toContain('1 row was excluded by you: line 3.');
  });

  test('from DATRAS is in mm, and of one species at a time', async () => {
    const rows = ['a,100,5,0,0', 'a,120,2,1,0', 'a,140,0,4,0', 'a,160,0,0,3', 'b,150,0,1,1'];
    const text = `Survey,Area,Species,LngtClass,Age_1,Age_2,Age_3\nx,1,${rows.join('\nx,1,')}`;
    expect(sampleOf(text, { filter: { Species: ['a'] } })).toMatchObject({ ...FISH, units: { length: 'mm' } });
    expect((await refusalOf(() => sampleOf(text))).question.key).toBe('Species');
  });

  test('of shares is refused', async () => {
    const text = 'Length,1,2,3\n100,1,0,0\n120,0.67,0.33,0\n140,0,1,0\n160,0,0,1';
    expect((await refusalOf(() => sampleOf(text))).message).toContain('0.67 on line 3');
    const percentages = 'Length,1,2,3\n100,100,0,0\n120,67,33,0\n140,0,100,0\n160,0,33,66';
    expect((await refusalOf(() => sampleOf(percentages))).message).toContain('percentages');
  });

  test('is not seen in three readers’ ages', () => {
    const sample = sampleOf('TL,Age1,Age2,Age3\n100,1,1,\n150,2,2,\n200,3,2,3\n240,4,5,5\n');
    expect([sample.age, sample.warning('column-chosen').severity]).toEqual([[1, 2, 3, 4], 'caution']);
  });
});

describe('rings across columns', () => {
  const RINGS = { id: ['a', 'b', 'b', 'c', 'c', 'c'], age: [1, 1, 2, 1, 2, 3], length: [90, 100, 160, 80, 160, 200] };
  const LENGTHS = 'ID,Age,TL,L1,L2,L3\na,1,120,90,,\nb,2,200,100,160,\nc,3,240,80,160,200\nd,0,60,,,\n';
  const RADII = 'Fish,agecap,lencap,anu1,anu2,anu3,radcap\na,1,120,3,,,4\nb,2,200,2.5,4,,5\nc,3,240,2,4,5,6\n';

  test('are the lengths for the mixed method, which tells of a fish without any', () => {
    expect(sampleOf(LENGTHS, { roles: TAGGED })).toMatchObject({
      ...RINGS,
      skipped: { 'have no value for Back-calculated length': [5] },
    });
  });

  test('leave the other methods the fish at capture, unless they are asked for', () => {
    const sample = sampleOf(LENGTHS);
    expect(sample).toMatchObject({ age: [1, 2, 3, 0], length: [120, 200, 240, 60], codes: ['rings-unused'] });
    expect(sampleOf(LENGTHS, { columns: { age: 'Ring age' } }).length).toEqual(RINGS.length);
    expect(sampleOf(LENGTHS, { columns: { length: 'L1' } }).length).toEqual([90, 100, 80]);
    expect(columnNames(read(LENGTHS))).toEqual(
      expect.arrayContaining(Object.values(recogniseColumns(read(LENGTHS), TAGGED))),
    );
  });

  test.each([
    ['radii', RADII],
    ['radii that end with the edge', 'Fish,Age,TL,R1,R2,R3,R4\na,1,120,3,4,,\nb,2,200,2.5,4,5,\nc,3,240,2,4,5,6\n'],
    [
      'radii as large as the lengths',
      'Fish,Age,TL,Radius,A1,A2,A3\na,1,120,100,75,,\nb,2,200,180,90,144,\nc,3,240,210,70,140,175\n',
    ],
    ['increments', 'Fish,Age,TL,inc1,inc2,inc3,radius\na,1,120,3,,,4\nb,2,200,2.5,1.5,,5\nc,3,240,2,2,1,6\n'],
    [
      'increments and a margin',
      'Fish,Age,TL,inc1,inc2,inc3,edge\na,1,120,1.5,,,0.5\nb,2,200,2.5,1.5,,1\nc,3,240,2,2,1,1\n',
    ],
  ])('as %s are back-calculated by direct proportion', (_, text) => {
    expect(sampleOf(text, { roles: TAGGED })).toMatchObject(RINGS);
  });

  test('that are lengths keep their own unit', () => {
    const text = 'ID,Age,TL_cm,L1_mm,L2_mm,L3_mm\na,1,12,90,,\nb,2,20,100,160,\nc,3,24,80,160,200\n';
    expect(sampleOf(text, { roles: TAGGED })).toMatchObject({ ...RINGS, units: { length: 'mm' } });
  });

  test('of a fish that was read twice are pointed out', () => {
    expect(sampleOf(`${RADII}b,2,200,2.4,4.1,,5\n`, { roles: TAGGED }).warning('repeated-measures').message).toContain(
      'line 5',
    );
  });

  test('or by Fraser-Lee, with the intercept given or from the fish', () => {
    const first = (options) => sampleOf(read(RADII, options), { roles: TAGGED }).length[0];
    expect(first({ intercept: 40 })).toBe(40 + (80 * 3) / 4);
    // Through (4, 120), (5, 200) and (6, 240) the line has the slope 60, and so the intercept 560 / 3 - 300.
    const intercept = 560 / 3 - 300;
    expect(first({ backCalculation: 'fraserLee' })).toBeCloseTo(intercept + ((120 - intercept) * 3) / 4, 9);
  });

  test('of fish whose numbers repeat are told apart by their lines', () => {
    expect(sampleOf(RADII.replace('\nb,', '\na,'), { roles: TAGGED }).id).toEqual(['2', '3', '3', '4', '4', '4']);
  });

  test.each([
    'Length1,Length2,Length3\n23,25,30\n24,26,31\n26,29,34\n',
    'Tag,T1,T2,T3,L1,L2,L3\na,2001,2003,,90,150,\nb,2001,2002,2006,100,130,220\n',
  ])('are not seen in %j', (text) => {
    expect(columnNames(read(text))).not.toContain('Ring age');
  });
});
