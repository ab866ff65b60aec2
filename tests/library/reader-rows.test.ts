/** Which columns and rows are fitted, where the headers alone would mislead. Every table is made up. */
import { describe, expect, test } from 'vitest';
import { answers, read, refusalOf, SURVEY, sampleOf, TAGGED } from './reader-support.ts';

const csv = (header, rows) => [header, ...rows.map((row) => row.join(','))].join('\n');
/** Evenly spread over 0 to 1, in no order. */
const scatter = (index) => (index * index * 0.6180339887) % 1;
const lengthOf = (fish, age) => Math.round((420 + 160 * scatter(fish + 1)) * (1 - Math.exp(-0.3 * age)));
const FISH = Array.from({ length: 40 }, (_, fish) => ({ fish, age: 1 + ((7 * fish) % 8) })).map((one) => ({
  ...one,
  length: lengthOf(one.fish, one.age),
}));
const RINGS = FISH.flatMap((one) =>
  Array.from({ length: one.age }, (_, ring) => ({ ...one, ring: ring + 1, atRing: lengthOf(one.fish, ring + 1) })),
);
const each = (rows, key) => rows.map((row) => row[key]);
const CAPTURES = { age: each(FISH, 'age'), length: each(FISH, 'length') };
const tableOf = (header, rows, keys) =>
  csv(
    header,
    rows.map((row) => keys.split(' ').map((key) => row[key])),
  );

describe('a table with a row for each ring', () => {
  const WHOLE = tableOf('id,age,tl,bcage,bctl', RINGS, 'fish age length ring atRing');

  test('has each fish counted once', () => {
    const sample = sampleOf(WHOLE);
    expect(sample).toMatchObject({ ...CAPTURES, codes: ['column-chosen', 'repeated-fish'], columns: { id: 'id' } });
    expect(Object.values(sample.skipped)[0]).toHaveLength(RINGS.length - FISH.length);
    expect(sampleOf(WHOLE, { columns: { id: null } }).age).toHaveLength(RINGS.length);
  });

  test('also when it is in order of ring, or its numbers are used again each year', () => {
    const melted = tableOf(
      'Fish,Age,TL,Annulus,Radius',
      RINGS.toSorted((a, b) => a.ring - b.ring),
      'fish age length ring atRing',
    );
    const reused = tableOf(
      'Fish,AAC,TL,Age',
      RINGS.map((row) => ({ ...row, fish: row.fish % 9 })),
      'fish age length ring',
    );
    for (const text of [melted, reused]) expect(sampleOf(text)).toMatchObject(CAPTURES);
  });

  test('gives the mixed method the pair that changes, and a named column its partner', () => {
    const rings = { age: each(RINGS, 'ring'), length: each(RINGS, 'atRing') };
    expect(sampleOf(WHOLE, { roles: TAGGED })).toMatchObject(rings);
    expect(sampleOf(WHOLE, { columns: { length: 'bctl' } })).toMatchObject({
      ...rings,
      codes: ['column-chosen', 'repeated-measures'],
    });
    expect(sampleOf(WHOLE, { roles: TAGGED, columns: { age: 'age' } })).toMatchObject(CAPTURES);
  });

  test.each([
    ['no id', 'agecap,lencap,Age', 'age length ring'],
    ['an id under any header', 'Envelope label,agecap,lencap,Age', 'fish age length ring'],
  ])('is told by its runs of rings with %s', (_, header, keys) => {
    const sample = sampleOf(tableOf(header, RINGS, keys));
    expect(sample).toMatchObject(CAPTURES);
    expect(sampleOf(tableOf(header, RINGS, keys), { columns: sample.columns })).toMatchObject(CAPTURES);
  });

  test('keeps apart, for the mixed method, the fish that share a number', () => {
    const text = tableOf(
      'Fish,Age,TL',
      RINGS.map((row) => ({ ...row, fish: row.fish % 9 })),
      'fish ring atRing',
    );
    expect(sampleOf(text, { roles: TAGGED }).labels.id).toHaveLength(FISH.length);
  });

  test('pairs a named column by its values, whatever its header', () => {
    const text = tableOf('ID,Age,TL,Ring,Then', RINGS, 'fish age length ring atRing');
    expect(sampleOf(text, { roles: TAGGED, columns: { length: 'Then' } }).age).toEqual(each(RINGS, 'ring'));
  });

  test('is not seen in a row for each structure', () => {
    const rows = FISH.flatMap(({ fish, age, length }) => [
      [fish, 'otolith', age, length],
      [fish, 'scale', age - 1, length],
    ]);
    expect(sampleOf(csv('ID,Structure,Age,TL', rows), { filter: { Structure: ['otolith'] } })).toMatchObject({
      ...CAPTURES,
      codes: [],
    });
  });

  test('has its age at capture found by its values, under any header', () => {
    expect(sampleOf(tableOf('SampleID,TL,Age,Winters', RINGS, 'fish length ring age'))).toMatchObject(CAPTURES);
  });

  test.each([
    ['id,Age,TL', 'fish ring length'],
    ['id,Age,Back-calculated length', 'fish age atRing'],
  ])('is refused with only %s', async (header, keys) => {
    expect((await refusalOf(() => sampleOf(tableOf(header, RINGS, keys)))).message).toContain('a row for each ring');
  });

  test('warns of a wrong pair that the user names, and offers the right one', () => {
    const { severity, fix } = sampleOf(WHOLE, { columns: { age: 'bcage', length: 'tl' } }).warning(
      'ring-beside-capture',
    );
    expect([severity, fix.changes]).toEqual(['serious', { 'columns.age': 'age', 'columns.length': 'tl' }]);
  });
});

describe('repeated ids', () => {
  test('of one fish at several ages are not independent', () => {
    const { severity, fix } = sampleOf(tableOf('Tag,Age,Length', RINGS, 'fish ring atRing')).warning(
      'repeated-measures',
    );
    expect([severity, fix.changes.method]).toEqual(['caution', 'mixed']);
  });

  test('of fish numbered by size in each haul, or rounded by a spreadsheet, are different fish', () => {
    const sorted = FISH.toSorted((a, b) => a.length - b.length);
    const numbered = [1, 2, 3].flatMap((haul) =>
      sorted.slice(haul % 2).map(({ age, length }, fish) => [haul, fish + 1, age, length]),
    );
    for (const header of ['Haul', 'Year']) expect(sampleOf(csv(`${header},FishNo,Age,TL`, numbered)).codes).toEqual([]);
    expect(
      sampleOf(
        csv(
          'PIT,Age,TL',
          numbered.map(([, , age, length]) => ['9.85121E+14', age, length]),
        ),
      ).codes,
    ).toEqual([]);
  });

  test('of a row that was entered twice lose that row', () => {
    const sample = sampleOf(tableOf('ID,Age,Length', [...FISH, FISH[3]], 'fish age length'));
    expect(sample).toMatchObject({ ...CAPTURES, codes: ['repeated-fish'] });
  });

  test.each([
    ['fish numbered within each haul', (index) => index % 25],
    ['hauls', (index) => Math.floor(index / 25)],
  ])('of %s lose no fish, though whole centimetres often agree', (_, idOf) => {
    const rows = Array.from({ length: 3000 }, (_, index) => {
      const age = 1 + Math.floor(4 * scatter(3 * index + 2));
      return [idOf(index), age, Math.round(lengthOf(index, age) / 10)];
    });
    const sample = sampleOf(csv('ID,Age,Length', rows));
    expect([sample.age.length, sample.codes, sample.columns]).toEqual([3000, [], { age: 'Age', length: 'Length' }]);
  });
});

describe('columns are judged by their values', () => {
  const READ = FISH.map((one) => {
    const other = one.age + [0, 0, 0, 1, 0, 1, 2][one.fish % 7];
    return { ...one, other, gap: other - one.age, same: Number(other === one.age), hatched: 2020 - one.age };
  });

  test.each([
    ['Age1,Age2,Consensus,TL', 'other other age length'],
    ['Age,Final,TL', 'other age length'],
    ['Age,True age,TL', 'other age length'],
    ['Reader age,Agreed otolith age,TL', 'other age length'],
    ['AgeAgree,Age,TL', 'same age length'],
    ['Age 1-2,Otolith age,Scale age,TL', 'gap age other length'],
    ['Age,N,B,N-B,TL', 'age other age gap length'],
    ['Age,Count,TL', 'age other length'],
    ['agecap,lencap', 'age length'],
    ['Age,STL', 'age length'],
    ['Age,SCL (cm)', 'age length'],
    ['Idade,CT', 'age length'],
    ['Age,CT,Size', 'age gap length'],
    ['Age,Shell height,Shell length', 'age hatched length'],
    ['FW age,SW age,Total age,TL', 'gap other age length'],
    ['Age,Shell height', 'age length'],
  ])('%s', (header, keys) => {
    const sample = sampleOf(tableOf(header.replace('N,B', 'Nora,Ben'), READ, keys));
    expect(sample).toMatchObject(CAPTURES);
    expect(sample.count).toBeUndefined();
  });

  test('without a header for it, the age is asked for among the columns that could be', async () => {
    const refusal = await refusalOf(() =>
      sampleOf(tableOf('Read1,Read2,Hatched,Same,TL', READ, 'age other hatched same length')),
    );
    expect([refusal.question.about, refusal.question.key, answers(refusal)]).toEqual([
      'columns',
      'age',
      ['Read1', 'Read2'],
    ]);
  });

  test('ages may be labels', () => {
    expect(sampleOf('Age,TL\nYOY,50\nage-1,100\nAge 2,150\n3 yr,190\nage_4+,220\n')).toMatchObject({
      age: [0, 1, 2, 3, 4],
      codes: ['plus-ages'],
    });
  });

  test('ages in months are labelled so, and are not added to a time of year unawares', () => {
    const text = 'age.mon,tl.cm,quarter\n12,19,1\n24,25,3\n';
    expect(sampleOf(text)).toMatchObject({ units: { age: 'months', length: 'cm' }, codes: [] });
    expect(sampleOf(text, { roles: SURVEY }).codes).toEqual(['age-not-in-years']);
  });

  test.each([
    'Length,Count\n10,4\n11,9\n12,2',
    'TL,2019,2020,2021\n10,4,0,1\n11,9,3,2\n12,2,8,5',
    'Length\n10\n12\n12',
  ])('length frequencies are called that: %j', async (text) => {
    expect((await refusalOf(() => sampleOf(text))).message).toMatch(/^This is a table of length frequencies/);
  });
});

describe('means', () => {
  const ROWS = '\n1,180.5,20.5,40\n2,260.1,25,31\n3,320,NA,1\n4,355.2,,6';

  test.each([
    'age,mean_length,sd_length,sample_size',
    'Age,Mean TL,SD,N',
    'Age,Length,StDev,n',
    'Age,Average of TL,StdDev of TL,Count of TL',
    'age,mean,sd,n',
  ])('%s', (header) => {
    const sample = sampleOf(header + ROWS);
    expect(sample).toMatchObject({ count: [40, 31, 1], sd: [20.5, 25, 0] });
    expect(sample.codes.filter((code) => code !== 'column-chosen')).toEqual(['rows-skipped']);
  });

  test.each([
    ['Age,Mean length,SE,Count', 'serious'],
    ['Age,Length,x,Count', 'serious'],
    ['Age,Mean length,SE,n', 'caution'],
  ])('%s lack their spread: %s', (header, severity) => {
    expect(sampleOf(header + ROWS).warning('means-without-sd').severity).toBe(severity);
  });

  test('are not seen in single fish with the spread of their age readings', () => {
    expect(sampleOf('Age,SD,TL,N\n3,0.52,293,3\n5,0.71,380,2\n1,0,150,3\n').count).toBeUndefined();
  });

  test('are not seen in counted fish of a subdivision, nor in the spread of a weight', () => {
    expect(sampleOf('Age,Length,SD,Count\n1,180,22,4\n1,190,24,9\n2,250,22,1\n')).toMatchObject({
      codes: [],
      columns: { count: 'Count' },
    });
    expect(sampleOf(read('Age,Mean length,Mean weight,SD,n\n1,180,60,9.5,4\n2,250,150,20.5,7\n')).sd).toBeUndefined();
  });
});
