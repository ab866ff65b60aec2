import { describe, expect, test } from 'vitest';
import { recogniseColumns } from '../../wasm/src/sample/columns.ts';
import { skippedWarnings } from '../../wasm/src/sample/skipped.ts';
import { answers, CURVE, read, refusalOf, SURVEY, sampleOf, TAGGED } from './reader-support.ts';

/** A table with one more column, `header`, that holds the values. */
const withColumn = (header, values) =>
  `${header};Age;Length\n${values.map((value, i) => `${value};${1 + (i % 3)};${100 + i}`).join('\n')}`;

describe('recognising columns', () => {
  test.each([
    ['age_yrs', 'TL(mm)', { age: 'years', length: 'mm' }],
    ['Age (days)', 'Fork length, cm', { age: 'days', length: 'cm' }],
    ['ALTER', 'Länge [cm]', { length: 'cm' }],
    ['Âge', 'Longueur', {}],
    ['otoage', 'TLmm', { length: 'mm' }],
    ['AgeInYears', 'Length in mm', { age: 'years', length: 'mm' }],
    ['Otolith age', 'Total.Length..in.', { length: 'in' }],
    ['age', 'Length at age', {}],
  ])('%s and %s', (age, length, units) => {
    const sample = sampleOf(`Stage;Haul length;Number at length;Age code;${age};${length}\n1;2;1;4;5;6\n`);
    expect(sample).toMatchObject({ age: [5], length: [6], columns: { age, length } });
    expect(sample.units).toEqual(units);
  });

  test('of several lengths, the one taken is named, and it is not a nearly empty one', () => {
    expect(sampleOf('Age,SL,TL\n1,90,100\n').told).toMatch(/"TL" was taken as the length.*"SL"/);
    expect(sampleOf('Age,FL,TL\n1,90,100\n2,150,\n3,200,\n').columns.length).toBe('FL');
  });

  test.each([
    ['Count', [3, 5, 2, 8, 1, 9], true, []],
    ['n', [1, 1, 4, 1, 2, 1], true, ['column-chosen']],
    ['N', [1, 2, 3, 4, 5, 6], false, []],
    ['N', [1, 2, 3, 4, 1, 2, 3, 4, 5], false, []],
    ['N', [104, 17, 62, 5, 230, 1], false, ['count-not-used']],
    ['Number', [1, 1, 1, 2, 2, 2, 3, 3, 3], false, ['count-not-used']],
    ['No.', [1, 1, 4, 1, 2, 1], false, ['count-not-used']],
    ['Count', [1, 2, 3, 4, 5, 6], false, ['count-not-used']],
    ['Ring count', [1, 1, 4, 1, 2, 1], false, []],
  ])('%s with %j is a count: %s', (header, values, isCount, codes) => {
    const sample = sampleOf(withColumn(header, values));
    expect(sample.count).toEqual(isCount ? values : undefined);
    expect(sample.codes).toEqual(codes);
  });

  test('null keeps a role unused, and a name need not match in case', () => {
    const { columns } = sampleOf(withColumn('count', [3, 5, 2]), { columns: { count: null, age: 'AGE ' } });
    expect(columns).toEqual({ age: 'Age', length: 'Length' });
  });

  test('one of the alternative roles is used: the one named, or the first found', async () => {
    const table = read('Date,Month,Age,Length\n2012-06-03,June,1,100\n');
    expect(sampleOf(table, { roles: SURVEY })).toMatchObject({ month: [6] });
    expect(Object.keys(recogniseColumns(table, SURVEY, { date: 'Date' }))).toEqual(['age', 'length', 'date']);
    const both = await refusalOf(() => sampleOf(table, { roles: SURVEY, columns: { date: 'Date', month: 'Month' } }));
    expect(both.message).toContain('month and date');
    const none = await refusalOf(() => sampleOf('Age,Length\n1,100', { roles: SURVEY }));
    expect(none.message).toContain('quarter, month or date');
  });

  test('the pickers get what there is', () => {
    expect(recogniseColumns(read('x,Age\n1,2\n'), CURVE, { group: 'gone' })).toEqual({ age: 'Age' });
  });
});

describe('skipped rows', () => {
  test('are counted once each, by reason', () => {
    const text =
      'Age,Length,count\n1,100,2\nNA,.,1\n-9,100,1\n2,ca. 90,1\n2,#N/A,1\n2,90,0\n3+,200,1\n2,90,1\n4,500+,1\n';
    const sample = sampleOf(text, { exclude: [9] });
    expect(sample).toMatchObject({ age: [1, 3], lines: [2, 8] });
    expect(sample.skipped).toEqual({
      'were excluded by you': [9],
      'have no value for Age': [3],
      'have a negative value for Age, taken as a code for a missing one': [4],
      'have no value for Length': [6],
      'have something other than a number for Length, such as "ca. 90"': [5, 10],
      'have 0 for count': [7],
    });
    expect(sample.told).toContain('3+ was read as 3');
  });

  test('read well in the singular and in runs', () => {
    const told = (reason, lines) => skippedWarnings([{ reason, lines: Uint32Array.from(lines) }])[0].message;
    expect(told('have a length of 0', [7])).toBe('1 row has a length of 0: line 7. It is not in the fit.');
    expect(told('belong to a plus group', [7])).toContain('1 row belongs to');
    expect(told('are odd', [2, 3, 5, 6, 7, 9])).toContain('6 rows are odd: lines 2, 3, 5-7 and 9.');
    const everyOther = Array.from({ length: 2000 }, (_, i) => 2 * i + 2);
    expect(told('are odd', everyOther)).toContain('18, 20 and 1,990 more.');
  });

  test('are the explanation when none is left', async () => {
    expect((await refusalOf(() => sampleOf('Age,Length\n1,12 cm\n2,20 cm\n'))).message).toContain(
      '"12 cm": lines 2 and 3',
    );
  });
});

describe('the spec', () => {
  const text = 'Year,Sex,Age,Length\n2012,F,1,100\n2012.0,m,2,200\n2013,f ,NA,250\n2013,M,4,300\n';

  test('filters by number or by label, and what it leaves out is not skipped', () => {
    expect(sampleOf(text, { filter: { year: ['2012'] } })).toMatchObject({ lines: [2, 3], codes: [] });
    expect(sampleOf(text, { filter: { Sex: [' M'], Year: [2012, 2013] } }).lines).toEqual([3, 5]);
    expect(sampleOf(text, { filter: { Year: [2012, 1999] } }).codes).toEqual(['filter-unmatched']);
    expect(sampleOf(withColumn('Mesh', ['2,5', '3,5']), { filter: { Mesh: ['2,5'] } }).lines).toEqual([2]);
    const tags = ['98512100000000001', '98512100000000002'];
    expect(sampleOf(withColumn('Tag', tags), { filter: { Tag: [tags[1]] } }).lines).toEqual([3]);
  });

  test.each([
    [{ columns: { length: 'Size' } }, '"Size"'],
    [{ columns: { lenght: 'Length' } }, '"lenght"'],
    [{ columns: { length: 4 } }, 'columns.length'],
    [{ columns: { age: 'Length', length: 'Length' } }, 'both the age and the length'],
    [{ columns: ['Age'] }, '"columns"'],
    [{ filter: { Year: [1999] } }, '"2012" and "2013"'],
    [{ filter: { Year: 2012 } }, 'list'],
    [{ filter: { Lake: ['x'] } }, '"Lake"'],
    [{ filter: { Year: [2013], Age: [1] } }, 'together'],
    [{ exclude: ['3'] }, '"exclude"'],
    [{ extras: ['Lake'] }, '"Lake"'],
  ])('%j is refused with %s', async (spec, cause) => {
    expect((await refusalOf(() => sampleOf(text, spec))).message).toContain(cause);
  });

  test('a filter on a value written only once for its block says what it left out', () => {
    const blocks = withColumn('Year', [2012, '', '', 2013, '']);
    expect(sampleOf(blocks, { filter: { Year: [2012] } }).codes).toEqual(['filter-on-gaps']);
  });

  test('a fractional count is refused, for skipping it would bias the fit', async () => {
    expect((await refusalOf(() => sampleOf(withColumn('count', [1, 2.5])))).message).toContain('line 3');
  });
});

describe('categories', () => {
  test('groups that differ in case or spaces are one, with a note', () => {
    const sample = sampleOf(withColumn('Sex', ['M', 'f', 'F ', 'F', 'F']), { columns: { group: 'Sex' } });
    expect(sample).toMatchObject({ group: ['M', 'F', 'F', 'F', 'F'], labels: { group: ['F', 'M'] } });
    expect(sample.told).toContain('"f", "F " and "F" as "F"');
  });

  test('only labels in use remain, numbers in order of size', () => {
    const sample = sampleOf(withColumn('Site', [10, -2, 9, 'x', 4]), { columns: { group: 'Site' }, exclude: [6] });
    expect(sample.labels.group).toEqual(['-2', '9', '10', 'x']);
  });

  test('tags keep their zeros and their case; rounded and missing ones are skipped', () => {
    const sample = sampleOf(withColumn('Tag', ['007', '7', 'ab', 'AB', ' 7', '9.85E+14', '-999']), { roles: TAGGED });
    expect(sample.id).toEqual(['007', '7', 'ab', 'AB', '7']);
    expect(sample.codes).toEqual(['tags-differ-in-case', 'rows-skipped', 'rows-skipped']);
  });

  test('a predictor is a number only if all its values are', () => {
    const predictor = (values) => sampleOf(withColumn('x', values), { extras: ['x'] });
    expect(predictor([-1.5, 'NA', 3])).toMatchObject({ x: [-1.5, 3], lines: [2, 4], labels: { x: [] } });
    expect(predictor([1, 2, 3, 4, 5, '6a'])).toMatchObject({ x: [...'12345', '6a'], codes: ['numbers-as-categories'] });
    expect(predictor([4, -999, 7]).codes).toEqual(['possible-missing-code']);
  });

  test('a predictor that keeps species apart spares the warning, and a tag does not', () => {
    const text = 'Tag,Species,Pop,Sex,Age,Length\n1,a,x,F,1,90\n2,a,y,M,1,95\n3,b,z,F,2,150\n';
    const codes = (extras) => sampleOf(text, { roles: TAGGED, extras }).codes;
    expect([['Pop'], ['Sex'], []].map(codes)).toEqual([[], ['several-species'], ['several-species']]);
  });

  test('several species get a warning unless the spec deals with them', () => {
    const text = withColumn('Species', ['perch', 'roach', 'Perch']);
    expect(sampleOf(text).codes).toEqual(['several-species']);
    expect(sampleOf(text, { filter: { Species: ['perch'] } }).codes).toEqual([]);
    expect(sampleOf(text, { columns: { group: 'Species' } }).codes).not.toContain('several-species');
  });
});

describe('dates', () => {
  const dates = (values, options = {}) => sampleOf(read(withColumn('Date', values), options), { roles: SURVEY });
  // 14 February is day 45, in a leap year.
  const VALENTINE = 2012 + 44.5 / 366;

  test.each([
    '2012-02-14',
    '2012-02-14T23:30:00Z',
    '2012/2/14 8:05',
    '14/02/2012',
    '2/14/12 1:00 PM',
    '14.2.2012',
    '14-Feb-12',
    '14FEB2012',
    '14FEB2012:00:00:00',
    'Tuesday, February 14th, 2012',
    '14 févr. 2012',
    '20120214',
    '40953',
    '40953.9',
  ])('%s', (text) => {
    expect(dates([text]).date).toEqual([VALENTINE]);
  });

  test('one date settles the order for all', () => {
    expect(dates(['1/2/2012', '14/2/2012']).date[0]).toBe(2012 + 31.5 / 366);
    expect(dates(['14/2/2012 8:00', '14/2/2012 9:00']).date).toEqual([VALENTINE, VALENTINE]);
    expect(dates(['1/2/2012', '2/14/2012']).date[0]).toBe(2012 + 1.5 / 366);
  });

  test('the order is asked for when it is open or mixed, and only if dates are used', async () => {
    const open = ['1/1/2012', '1/2/2012'];
    const refusal = await refusalOf(() => dates(open));
    expect(refusal.question.answers[0].label).toBe('Day first: 1/2/2012 is 1 February 2012');
    const days = answers(refusal).map((dateOrder) => dates(open, { dateOrder }).date[1]);
    expect(days).toEqual([2012 + 31.5 / 366, 2012 + 1.5 / 366]);
    expect(answers(await refusalOf(() => dates(['14/2/2012', '2/14/2012'])))).toEqual(['dmy', 'mdy']);
    expect(answers(await refusalOf(() => dates(['14-02-12'])))).toEqual(['dmy', 'ymd']);
    expect(sampleOf(withColumn('Date', open)).codes).toEqual([]);
  });

  test('impossible dates and bare years are skipped', () => {
    expect(dates(['2012-02-14', '2011-02-29', '2012', 'spring', '2012-13-01']).lines).toEqual([2]);
  });

  test('dates that a spreadsheet half converted are pointed out', () => {
    expect(dates(['2012-03-06', '2012-11-06', '14/06/2012', '20/06/2012']).codes).toEqual(['dates-half-converted']);
  });
});

describe('implausible values', () => {
  const grown = (scale) => {
    const rows = Array.from({ length: 80 }, (_, i) => {
      const age = i % 8;
      const length = 500 * (1 - Math.exp(-0.3 * (age + 0.1))) * (0.75 + (i % 11) / 20);
      return `${age},${(length * scale(i, age)).toFixed(1)}`;
    });
    return sampleOf(`Age,Length\n${rows.join('\n')}`);
  };

  test('one unit, whichever, gives no warning', () => {
    for (const scale of [1, 0.1, 0.001]) expect(grown(() => scale).codes).toEqual([]);
  });

  test('a mix of mm and cm does, with the lines of the rarer unit', () => {
    expect(grown((i) => (i >= 73 ? 0.1 : 1)).told).toMatch(/mix of mm and cm.*a tenth.*lines 75-81/);
    expect(grown((i) => (i === 4 ? 1 : 0.1)).told).toMatch(/ten times.*line 6\./);
    expect(grown((i) => (i < 40 ? 0.1 : 1)).codes).toEqual(['mixed-units']);
    expect(grown((_, age) => (age > 4 ? 0.1 : 1)).codes).toEqual(['mixed-units']);
  });

  test('a larva ten times shorter than the next fish is no other unit, though their ages share a bin', () => {
    expect(sampleOf('Age,Length\n30,0.3\n31,3.1\n32,4\n34,4.6\n36,5\n').codes).toEqual([]);
    expect(sampleOf('Age,Length\n3,0.3\n4,3.1\n5,4\n6,4.6\n').codes).toEqual([]);
  });

  test('an age of 99 among young fish may be a code', () => {
    expect(sampleOf('Age,Length\n1,99\n2,150\n99,180\n').told).toMatch(/^The value 99 in "Age".*line 4\.[^\n]*$/);
  });
});
