/** Tagging data: pairs, capture histories, and aged fish in a second file. */
import { describe, expect, test } from 'vitest';
import { withAgedFish } from '../../wasm/src/aged-fish.ts';
import { recogniseColumns } from '../../wasm/src/sample/columns.ts';
import { placeOfLine, withOwnLines } from '../../wasm/src/table/joined-lines.ts';
import { usualMethod } from '../../wasm/src/usual-method.ts';
import { INCREMENT, names, read, refusalOf, sampleOf } from './reader-support.ts';

const { NaN: GAP } = Number;
const tags = (source, spec = {}) => sampleOf(source, { roles: INCREMENT, gaps: true, ...spec });
const refusal = async (source, columns?) => (await refusalOf(() => tags(source, { columns }))).message;
const spans = (header) => `${header}\n200,260,1.5\n310,330,0.5\n250,300,1.25\n`;
const dated = (header) => `${header}\n200,260,2019-05-14,2020-06-20\n310,330,2019-05-15,2019-11-02\n`;
const PAIR = { releaseLength: 'L1', recaptureLength: 'L2' };
const histories = (lengthOf) =>
  `Tag,Year,Length\n${[0, 1, 2].flatMap((year) => [1, 2, 3, 4, 5, 6].map((fish) => `${fish},${2010 + year},${lengthOf(fish, year)}`)).join('\n')}`;
const GROWING = histories((fish, year) => 100 + 9 * fish + 40 * year);

describe('the headers of pairs', () => {
  test.each([
    'L1,L2,dt',
    'lenRel,lenRec,liberty',
    'TL release,TL recapture,days at large',
    'length at tagging,Recap length,Time at liberty (d)',
    'FL_release,FL_recapture,DAL',
    'releaseLength,recaptureLength,timeAtLiberty',
    'Initial length (mm),Final length (mm),Days out',
    'RELLEN,RECLEN,YEARSATLIBERTY',
    'Length,Recapture length,Δt',
    'Lm,Lr,deltaT',
  ])('%s', (header) => {
    const [releaseLength, recaptureLength, timeAtLiberty] = header.split(',');
    expect(tags(spans(header)).columns).toEqual({ releaseLength, recaptureLength, timeAtLiberty });
    expect(usualMethod(read(spans(header)))).toBe('increment');
  });

  test.each([
    'T1,T2',
    'released,recaptured',
    'tag date,Recap date',
    'releaseDate,recaptureDate',
    'Date,Date of recapture',
    'Date tagged (yyyy-mm-dd),Date recovered',
  ])('%s', (header) => {
    const [releaseDate, recaptureDate] = header.split(',');
    expect(tags(dated(`L1,L2,${header}`)).columns).toEqual({ ...PAIR, releaseDate, recaptureDate });
  });

  test.each([
    ['days at large', 'days'],
    ['DAL', 'days'],
    ['liberty (months)', 'months'],
    ['dt_yr', 'years'],
    ['WEEKSATLIBERTY', 'weeks'],
    ['dt', undefined],
    ['d_t', undefined],
  ])('the unit of %s', (header, unit) => {
    const sample = tags(spans(`L1,L2,${header}`));
    expect([sample.libertyUnit, sample.timeAtLiberty]).toEqual([unit, [1.5, 0.5, 1.25]]);
  });

  test('fork length goes with fork length', () => {
    const { columns } = tags('TL release,FL release,Recap FL,dt\n210,200,260,1\n320,310,330,2\n');
    expect(columns.releaseLength).toBe('FL release');
  });

  test('lengths at rings are no pairs', async () => {
    const rings = 'Age,L1,L2,L3,Days\n1,80,,,3\n2,85,150,,4\n3,78,140,190,5\n3,90,160,200,5\n';
    expect(usualMethod(read(rings))).toBe('curve');
    expect(await refusal(rings)).toMatch(/releaseLength and recaptureLength.*id, length, and date or year/);
  });
});

describe('the layout', () => {
  const both = (dates) => `L1,L2,T1,T2,dt\n200,260,2019.2,2020.2,1\n${`210,270,${dates},1\n`.repeat(2)}`;

  test.each([
    ['2019.3,2020.3', {}, { releaseDate: 'T1', recaptureDate: 'T2' }],
    [',', {}, { timeAtLiberty: 'dt' }],
    ['2019.3,', {}, { timeAtLiberty: 'dt', releaseDate: 'T1' }],
    ['2019.3,2020.3', { timeAtLiberty: 'dt' }, { timeAtLiberty: 'dt', releaseDate: 'T1' }],
    [',', { recaptureDate: 'T2' }, { releaseDate: 'T1', recaptureDate: 'T2' }],
  ])('dates %s with %j', (dates, named, times) => {
    const { columns } = tags(both(dates), { columns: named });
    expect(columns).toEqual({ ...PAIR, ...times });
    expect(tags(both(dates), { columns }).columns).toEqual(columns);
    expect(recogniseColumns(read(both(dates)), INCREMENT, named)).toEqual(columns);
  });

  test('pairs use no id and no age at release, and keep repeated rows', () => {
    const sample = tags(`Tag,Age at release,Length,L1,L2,dt\n${'7,2,200,200,260,1\n'.repeat(3)}8,3,300,300,,\n`);
    expect(sample.columns).toEqual({ ...PAIR, timeAtLiberty: 'dt' });
    expect(sample.lines).toEqual([2, 3, 4, 5]);
  });

  test('histories use no age, and keep gaps and repeats', () => {
    const sample = tags('Tag,Year,Age,TL\na,2010,1,100\na,2010,1,100\n,2011,2,150\nb,,2,\n');
    expect(sample.columns).toEqual({ id: 'Tag', year: 'Year', length: 'TL' });
    expect([sample.id, sample.year, sample.skipped]).toEqual([['a', 'a', GAP, 'b'], [2010, 2010, 2011, GAP], {}]);
  });

  test('refusals say what is needed', async () => {
    const table = 'Tag,Year,L1,L2,T2,dt\n1,2010,200,260,2011.5,1\n';
    expect(await refusal(table, { id: 'Tag', releaseLength: 'L1' })).toMatch(/of one layout/);
    expect(await refusal(table, { recaptureDate: 'T2', timeAtLiberty: 'dt' })).toMatch(/only one/);
    expect(await refusal(table, { ...PAIR, length: 'L1' })).toMatch(/cannot be both/);
    expect(await refusal(table, { age: 'Year' })).toMatch(/their length/);
    expect(await refusal('Tag,Year,L1,L2\n1,2010,200,260\n')).toMatch(/time between them/);
    expect(await refusal('L1,L2,dt\n200 mm,260,1\n210 mm,270,1\n')).toMatch(/such as "200 mm"/);
    expect(await refusal('Age,TL\n1,200\n')).toMatch(/neither/);
  });

  test('the usual method', async () => {
    expect(usualMethod(read(GROWING))).toBe('increment');
    expect(usualMethod(read(histories((fish, year) => 100 + ((37 * fish + 53 * year) % 90))))).toBe('curve');
    expect(usualMethod(read(GROWING.replace(/$/gm, ',2').replace(',2', ',Age')))).toBe('curve');
    expect(usualMethod(read('Age,TL,L1,L2,dt\n3,260,200,260,1\n4,330,310,330,1\n'))).toBe('curve');
    expect((await refusalOf(() => sampleOf(GROWING))).message).toMatch(/increment method/);
  });
});

describe('the values', () => {
  test('gaps, zeros and negative times reach the core, and the rest is reported', () => {
    const rows = [',,200,260,1,F', '2,150,,,,M', ',,0,260,-0.5,F', ',,big,260,1,F', ',,200,-9,1,F', ',,200,260,-999,F'];
    const sample = tags(`age,len,L1,L2,dt,Sex\n${rows.join('\n')}\n,,200,260,1,\n`, { columns: { group: 'Sex' } });
    expect(sample.releaseLength).toEqual([200, GAP, 0]);
    expect(sample.timeAtLiberty).toEqual([1, GAP, -0.5]);
    expect(sample.age).toEqual([GAP, 2, GAP]);
    expect(Object.values(sample.skipped).flat()).toEqual([5, 6, 7, 8]);
  });

  test('lengths are brought to one unit', () => {
    const sample = tags('L1 (cm),L2 (mm),dt,Age,TL_mm\n45.3,453,1,,\n,,,2,301\n');
    expect([sample.recaptureLength[0], sample.length[1], sample.units]).toEqual([45.3, 30.1, { length: 'cm' }]);
    expect(sample.warning('units-converted').message).toMatch(/"L2 \(mm\)".*"TL_mm".* to cm/);
    expect(tags('L1,L2,dt\n45.3,470,1\n30,350,1\n').warning('mixed-units').severity).toBe('serious');
  });
});

describe('aged fish in a second file', () => {
  const tagged = () =>
    read('Length,Recap length,dt,Sex,Site\n200,260,1.5,F,A\n310,330,0.5,M,B\n', { name: 'tags.csv' });
  const aged = (text = 'Age;Length;sex;Reader\n1;120,5;f;X\n2;long;M;X\n3;280;M;Y\n') =>
    read(text, { name: 'ages.csv' });

  test('each file keeps its own lengths, and shares a group', () => {
    const table = withAgedFish(tagged(), aged());
    expect(names(table)).toEqual(['Length', 'Recap length', 'dt', 'Sex', 'Site', 'Age', 'Length*', 'Reader']);
    const sample = tags(table, { columns: { group: 'Sex' } });
    expect(sample.length).toEqual([GAP, GAP, 120.5, 280]);
    expect(sample.releaseLength).toEqual([200, 310, GAP, GAP]);
    expect(sample.group).toEqual(['F', 'M', 'F', 'M']);
    expect(withOwnLines(table, sample.told)).toMatch(/"long": line 3 of "ages.csv"\./);
    expect(placeOfLine(table, sample.lines[3])).toEqual({ file: 'ages.csv', line: 4 });
    expect(tags(table, { columns: sample.columns }).length).toEqual(sample.length);
  });

  test('a list of lines is parted by file', () => {
    expect(withOwnLines(withAgedFish(tagged(), aged()), 'On lines 2, 1000002-1000004 and 1,250 more; line 3.')).toBe(
      'On line 2 of "tags.csv", and lines 2-4 of "ages.csv" and 1,250 more; line 3.',
    );
  });

  test('a filter applies to the files that have its column', () => {
    const table = withAgedFish(tagged(), aged());
    expect(tags(table, { filter: { Sex: ['F'] } }).lines).toEqual([2, 1000002]);
    const sample = tags(table, { filter: { Site: ['A'], Reader: ['Y'] } });
    expect(sample.lines).toEqual([2, 1000004]);
    expect(sample.codes).toContain('filter-on-one-file');
  });

  test('a count in one file costs the other no row', () => {
    expect(tags(withAgedFish(tagged(), aged('Age,TL,Count\n1,120,4\n2,200,7\n'))).count).toEqual([1, 1, 4, 7]);
  });

  test('refusals name the file', async () => {
    const message = async (work) => (await refusalOf(work)).message;
    expect(await message(() => withAgedFish(tagged(), aged('x,y\n1,2\n')))).toMatch(/^In "ages.csv"/);
    expect(await message(() => withAgedFish(withAgedFish(tagged(), aged()), aged()))).toMatch(/already/);
    expect(tags(withAgedFish(tagged(), aged('x,y\n1,90\n'), { age: 'x', length: 'y' })).age).toEqual([GAP, GAP, 1]);
  });
});
