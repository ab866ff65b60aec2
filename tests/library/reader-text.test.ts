import { describe, expect, test } from 'vitest';
import { distinctValues, isNumeric, previewRows, rowOfLine } from '../../wasm/src/table/inspect.ts';
import { readText } from '../../wasm/src/table/read-text.ts';
import { LIMITS, tableFromColumns } from '../../wasm/src/table/table.ts';
import { answers, names, read, refusalOf, sampleOf, utf8 } from './reader-support.ts';

const FISH = { age: [1, 2, 3], length: [120.5, 210, 280] };
const ROWS = '1,120.5\n2,210\n3,280\n';

describe('the same three fish', () => {
  test.each([
    ['semicolons and decimal commas', 'Alter;Länge\n1;120,5\n2;210\n3;280'],
    ['spaces and decimal commas', 'age  len\n 1  120,5\n 2  210\n 3  280\n'],
    ['spaces, a hash and a unit', '# age length (mm)\n1 120.5\n2 210\n3 280\n'],
    ['tabs that line up', 'Age\t\tLength\n1\t120.5\n2\t210\n3\t280\n'],
    ['quoted decimal commas', 'Age,Length\n1,"120,5"\n2,210\n3,280\n'],
    ['spaces before quotes', 'Site, Age, Length\n"a", 1, 120.5\n "b, c", "2", 210\nd, 3, 280\n'],
    ['a line that names the separator', 'sep=;\nAge;Length\n1;120.5\n2;210\n3;280\n'],
    ['doubled carriage returns', 'Age,Length\r\r\n1,120.5\r\r\n2,210\r\r\n3,280\r\r\n\x1a'],
    ['a title that names both', `Length at age of perch\n\nAge,Length\n${ROWS}`],
    ['a title that names both, over spaces', 'Length at age of perch\nAge Length\n1 120.5\n2 210\n3 280'],
    ['details above', `Year,2012\nLake,7\nAge method,otolith\n\nAge,Length\n${ROWS}`],
    ['group names above', `Lab,Field\nAge,Length\n${ROWS}`],
    ['a Markdown table', '| Age | Length |\n|---|---|\n| 1 | 120.5 |\n| 2 | 210 |\n| 3 | 280 |\n'],
    ['write.csv', '"","age","tl"\n"1",1,120.5\n"2",2,210\n"3",3,280\n'],
    ['write.table', '"age" "note" "tl"\n"7" 1 "" 120.5\n"8" 2 "a b" 210\n"9" 3 "" 280\n'],
    ['empty rows and columns', ',,,\n,Age,,Length\n,1,,120.5\n,,,\n,2,,210\n\n,3,,280,\n'],
    ['a delimiter after each row', 'Age,Length\n1,120.5,\n2,210,\n3,280,\n'],
    ['a total', `Age,Length\n${ROWS}Total,610.5\n`],
    ['notes', `Age,Length\n${ROWS}\nAged by otolith, twice, in 2012\nSource: survey\n`],
    ['summaries', 'Sex,Age,Length\nF,1,120.5\nM,2,210\nF,3,280\nMean,2,203.5\nSD,1,80\nn,3,3\n'],
    ['subtotals', 'Sex,Age,Length\nF,1,120.5\nF,2,210\nF Total,3,330.5\nM,3,280\nM Total,3,280\nGrand Total,6,610.5'],
    ['the header again', 'Age,Length\n1,120.5\nAge,Length\n2,210\n3,280\n'],
    ['other spellings of numbers', 'Age,Length\n+1,1.205E+02\n2.0,２１０\n3.,280\n'],
  ])('with %s', (_, text) => {
    const sample = sampleOf(text);
    expect(sample).toMatchObject(FISH);
    expect(sample.skipped).toEqual({});
  });

  test('give no warning when the file is clean', () => {
    expect(sampleOf(`Age,Length\n${ROWS}`).codes).toEqual([]);
  });
});

describe('layout', () => {
  test('lines count titles, empty lines and breaks inside cells', () => {
    const table = read('Perch\n\nAge,Length,Note\n1,120,"two\r\nlines"\n\n2,210,\n');
    expect([...table.lines]).toEqual([4, 7]);
    expect(table.options).toMatchObject({ headerLine: 3, delimiter: 'comma', encoding: 'utf-8' });
    expect([7, 5, 99].map((line) => rowOfLine(table, line))).toEqual([1, -1, -1]);
    expect(previewRows(table, [0])).toEqual([['1', '120', 'two\nlines']]);
  });

  test('a row of units gives the units', () => {
    expect(sampleOf(`Age,Length\n(yr),cm\n${ROWS}`)).toMatchObject({ ...FISH, units: { age: 'years', length: 'cm' } });
  });

  test('a table without a header keeps its first fish, and its columns are not guessed', async () => {
    const table = read(ROWS);
    expect(sampleOf(table, { columns: { age: 'Column 1', length: 'Column 2' } })).toMatchObject(FISH);
    expect((await refusalOf(() => sampleOf(table))).message).toContain('"Column 1" and "Column 2"');
    expect(read('F,1,120\nM,2,210\n').rows).toBe(2);
    expect(read(`Perch\n${ROWS}`)).toMatchObject({ rows: 3, options: { headerLine: 0 } });
  });

  test('a header is found without knowing its words, and with gaps in the first fish', () => {
    expect(names(read('Perch,\nx,y\nNA,5\n1,2\n3,4\n'))).toEqual(['x', 'y']);
    expect(names(read('Sex,x,y\nF,unk,5\nM,1,2\nF,3,4\n'))).toEqual(['Sex', 'x', 'y']);
  });

  test('duplicate headers are told apart', () => {
    const sample = sampleOf('Age,TL,TL\n1,120,12\n', { columns: { length: 'TL (2)' } });
    expect(sample).toMatchObject({ length: [12], codes: ['duplicate-headers'] });
  });

  test('a second table is not run into the first, and can be read instead', () => {
    const text = `Age,Length\n${ROWS}\nLength,Age\n400,7\n420,8\n`;
    expect(sampleOf(text)).toMatchObject({ ...FISH, codes: ['second-table'] });
    expect(sampleOf(read(text, { headerLine: 6 }))).toMatchObject({ age: [7, 8], length: [400, 420] });
  });

  test('sums without a label are not a fish', () => {
    expect(sampleOf('Age,Length\n1,100\n2,200\n3,250\n4,300\n10,850\n').lines).toEqual([2, 3, 4, 5]);
  });

  test('"Total" as a kind of length and "SD" as a place are values', () => {
    expect(read('Type,Age,Length\nFork,1,90\nFork,1,95\nFork,1,99\nTotal,2,200\nTotal,3,250\nSD,4,300\n').rows).toBe(6);
  });

  test('"Sum" for summer is a value, even in a row with a gap', () => {
    const others = 'Spr,F,1,90\n'.repeat(4);
    expect(read(`Season,Sex,Age,Length\n${others}Sum,,2,200\nSum,M,3,250\n`).rows).toBe(6);
  });

  test('rows whose cells have slipped are skipped', async () => {
    const long = { 'have more cells than the header': [3] };
    expect(sampleOf('Age,Length\n1,120\n2,210,5\n3,280\n').skipped).toEqual(long);
    expect(sampleOf('Age,Length,Note\n1,120,\n9,1,020,\n3,280,ok\n').skipped).toEqual(long);
    expect(sampleOf('age len wt\n1 120 9\n210 80\n3 280 200\n').skipped).toEqual({
      'have fewer cells than the header': [3],
    });
    expect(sampleOf('Age,Length,Wt\n1,120,9\n2,210\n3,280,200\n').codes).toEqual(['short-rows']);
    expect((await refusalOf(() => read('Age,Length\n1,12,5\n1,13,5\n2,21,0\n'))).message).toContain('line 2');
  });

  test.each([
    ['never closed', 'Age,Length,Note\n1,120,\n2,210,"big\n3,280,\n'],
    ['closed in mid-cell', 'Age,Length,Note\n1,120,\n2,210,"big" one\n3,280,"x"\n'],
    ['used for ditto', 'Site,Age,Length\nPond,1,120\n",2,210\n",3,280\nLake,4,300\n'],
    ['used for ditto in the last column', 'Age,Length,Site\n1,120,Pond\n2,210,"\n3,280,"\n'],
  ])('a quote %s is refused, since it would swallow fish', async (_, text) => {
    expect((await refusalOf(() => read(text))).message).toContain('line 3');
  });

  test('an inch mark is just a character', () => {
    expect(previewRows(read('Age,Length,Mesh\n1,120,2" net\n2,210,3" net\n'), [1])).toEqual([['2', '210', '3" net']]);
  });
});

describe('numbers like 1,234', () => {
  const lengths = (text, options = {}) => sampleOf(read(text, options)).length;

  test('follow their column, and then the other columns', () => {
    expect(lengths('Age;Length\n1;1,234\n2;2,5\n')).toEqual([1.234, 2.5]);
    expect(lengths('Age;Length\n1;1.234\n2;1.300,5\n')).toEqual([1234, 1300.5]);
    expect(lengths('Age,Length\n"1,5","1,234"\n')).toEqual([1.234]);
    expect(lengths('Age;Length\n1,5;1.234\n2;1.300\n')).toEqual([1234, 1300]);
    expect(lengths("Age;Length\n1;1\u202f234\n2;1'300\n")).toEqual([1234, 1300]);
  });

  test('continue a series of hundreds', () => {
    expect(lengths('Age,Length\n8,987\n9,"1,020"\n')).toEqual([987, 1020]);
    expect(lengths('Age;Length\n8;987\n9;1.020\n')).toEqual([987, 1020]);
  });

  test('have a decimal point between commas', () => {
    expect(lengths('Age,Length\n1,1.234\n2,2.345\n')).toEqual([1.234, 2.345]);
  });

  test('are otherwise asked about, but only if the fit uses them', async () => {
    const text = 'Age;Length;TL2\n1;1,234;12\n2;2,345;23\n';
    const refusal = await refusalOf(() => lengths(text));
    expect(refusal.question).toMatchObject({ about: 'read', key: 'decimal' });
    expect(answers(refusal).map((decimal) => lengths(text, { decimal }))).toEqual([
      [1234, 2345],
      [1.234, 2.345],
    ]);
    expect(sampleOf(text, { columns: { length: 'TL2' } }).length).toEqual([12, 23]);
  });

  test('options may be spelled as in other programs', () => {
    const { options } = read('Age\tLength\n1\t1,234\n', { delimiter: '\\t', decimal: ',', encoding: 'UTF8' });
    expect(options).toMatchObject({ delimiter: 'tab', decimal: 'comma', encoding: 'utf-8' });
  });

  test('a stated mark makes the other one an error', () => {
    expect(sampleOf(read('Age;Length\n1;12,5\n2;20.5\n', { decimal: 'point' })).lines).toEqual([3]);
  });
});

describe('encodings', () => {
  const groups = (bytes, options = {}) => sampleOf(read(bytes, options), { columns: { group: 'Site' } });
  const bytesOf = (site) => Buffer.from(`Site,Age,Length\n${site},1,120\n`, 'latin1');

  test('Windows-1252 has the letters that Latin-1 lacks', () => {
    expect(groups(bytesOf('C\x9cur d\x92\xe9t\xe9'))).toMatchObject({ group: ['Cœur d’été'], codes: [] });
  });

  test('a Windows letter does not spoil the UTF-8 around it', () => {
    const bytes = Buffer.concat([utf8('\uFEFF'), bytesOf('R\xf8st \xc3\xb8y'), utf8('Røst øy,2,210\n')]);
    expect(groups(bytes).labels.group).toEqual(['Røst øy']);
  });

  test('another code page is pointed out, and can be set', () => {
    const bytes = bytesOf('\xce\xe7\xe5\xf0\xee');
    expect(groups(bytes).codes).toEqual(['encoding']);
    expect(groups(bytes, { encoding: 'windows-1251' })).toMatchObject({ group: ['Озеро'], codes: [] });
  });

  test.each(['utf8', 'utf16le'])('a long file in %s is whole at the seams between its pieces', (encoding) => {
    const rows = Array.from({ length: 60_000 }, (_, i) => `"湖\r\n😀${i % 3}",${i},${i % 977}\r\n`);
    const progress = [];
    const table = readText(Buffer.from(`Site,Age,Length\r\n${rows.join('')}`, encoding), {}, (p) => progress.push(p));
    const sample = sampleOf(table, { columns: { group: 'Site' } });
    expect(sample.labels.group).toEqual(['湖 😀0', '湖 😀1', '湖 😀2']);
    expect(sample.age.length).toBe(60_000);
    expect(
      sample.age.every((age, i) => age === i && sample.length[i] === i % 977 && sample.lines[i] === 2 * i + 2),
    ).toBe(true);
    expect(progress[0].done).toBeLessThan(progress[0].total);
    expect(progress.at(-1).done).toBe(progress.at(-1).total);
  });
});

describe('refusals', () => {
  test.each([
    ['', {}, 'empty'],
    [' \n,,\n', {}, 'empty'],
    ['Age,Length\n', {}, 'no rows'],
    ['%PDF-1.7\n', {}, 'PDF'],
    ['<html><table>', {}, 'HTML'],
    ['[{"age": 1}]', {}, 'JSON'],
    ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02\0\0\x03', {}, 'not a table'],
    [ROWS, { seperator: ';' }, 'seperator'],
    [ROWS, { decimal: 'dot' }, 'decimal must be one of point, comma'],
    [ROWS, { headerLine: 1.5 }, 'headerLine'],
    [ROWS, { headerLine: 9 }, 'headerLine'],
    [ROWS, { sheet: 'A' }, 'sheet'],
  ])('%j with %j mentions %s', async (text, options, cause) => {
    expect((await refusalOf(() => read(text, options))).message).toContain(cause);
  });

  test('beyond the limits', async () => {
    expect((await refusalOf(() => read(new Uint8Array(LIMITS.bytes + 1)))).message).toContain('300 MB');
    expect((await refusalOf(() => read(Buffer.alloc(4 * LIMITS.rows + 8000, '1,2\n')))).message).toContain(
      '6,000,000 rows',
    );
    expect((await refusalOf(() => read('1,'.repeat(3000)))).message).toContain('2,000 columns');
    expect((await refusalOf(() => read('x'.repeat(2e6)))).message).toContain('Line 1');
  });
});

describe('looking at a table', () => {
  test('values are merged as groups are, in natural order', () => {
    const table = read('Site,Age\nS10,1\ns2,2\nS2,10\nS2 ,NA\n,3\n');
    const values = [
      { label: 'S2', rows: 3 },
      { label: 'S10', rows: 1 },
    ];
    expect(distinctValues(table, 'Site', 5)).toEqual({ total: 2, values });
    expect(distinctValues(table, 'Age', 3).values.map(({ label }) => label)).toEqual(['1', '2', '3']);
    expect([isNumeric(table, 'Site'), isNumeric(table, 'Age')]).toEqual([false, true]);
  });

  test('a column can mix text with numbers, zero among them', () => {
    const values = [...'abcdefg', 0, 'h', -0, 5, Number.NaN];
    const table = tableFromColumns('made', [{ name: 'x', values }]);
    expect(previewRows(table, [...values.keys()]).flat()).toEqual([...'abcdefg0h05', '']);
  });

  test('columns from a program keep every digit, past 65,536 values and through a clone', () => {
    const lengths = Float64Array.from({ length: 70_000 }, (_, i) => 100 + Math.sqrt(i));
    const ages = Array.from(lengths, (_, i) => (i === 0 ? null : '2'));
    const table = tableFromColumns('made', [
      { name: 'age', values: ages },
      { name: 'length', unit: 'mm', values: lengths },
    ]);
    const sample = sampleOf(structuredClone(table));
    expect(sample.length).toEqual([...lengths.subarray(1)]);
    expect(sample).toMatchObject({ units: { length: 'mm' }, skipped: { 'have no value for age': [2] } });
    expect(distinctValues(table, 'length', 1)).toEqual({ total: 70_000, values: [{ label: '100', rows: 1 }] });
  });
});
