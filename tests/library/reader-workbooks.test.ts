/** Workbooks as other programs than Excel write them. Every one is made up. */
import * as sheetJs from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { answers, refusalOf, SURVEY, sampleOf, unpack, utf8 } from './reader-support.ts';

const HEADER = ['Age', 'Length', 'Sex'];
const FISH = [HEADER, [1, 120.5, 'F'], [2, 210, 'M']];

function workbook(sheets, bookType = 'xlsx', edit = (_) => {}) {
  const book = sheetJs.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    sheetJs.utils.book_append_sheet(book, sheetJs.utils.aoa_to_sheet(rows), name);
  edit(book);
  return new Uint8Array(sheetJs.write(book, { type: 'array', bookType }));
}

/** `change` gets each part's name and text, and gives both back. */
const rewritten = (bytes, change) =>
  zipSync(
    Object.fromEntries(
      Object.entries(unzipSync(bytes)).map(([path, part]) => {
        const [name, text] = change(path, new TextDecoder().decode(part));
        return [name, utf8(text)];
      }),
    ),
  );

const withRows = (rows, calculation = '') =>
  rewritten(workbook({ Fish: [HEADER] }), (path, text) => [
    path,
    text.replace('</sheetData>', `${rows}</sheetData>`).replace('</workbook>', `${calculation}</workbook>`),
  ]);

describe('the parts of a workbook', () => {
  test.each([
    ['backslashes', (path, text) => [path.replaceAll('/', '\\'), text]],
    [
      'other names',
      (...both) =>
        both
          .map((text) =>
            text
              .replaceAll('xl/', 'book/')
              .replaceAll('workbook.xml', 'Main.xml')
              .replaceAll('worksheets/', '../data/'),
          )
          .with(
            0,
            both[0].replace('xl/worksheets', 'data').replace('xl/', 'book/').replace('workbook.xml', 'main.xml'),
          ),
    ],
    ['spaces around equals signs', (path, text) => [path, text.replace(/ (\w+(?::\w+)?)="([^"']*)"/g, " $1\n = '$2'")]],
  ])('are found with %s', async (_, change) => {
    const long = [...FISH, ...Array.from({ length: 1500 }, (_, row) => [3, 300 + row / 100, 'a = "b"'])];
    const sample = sampleOf(await unpack(rewritten(workbook({ Fish: long }), change)), { columns: { group: 'Sex' } });
    expect(sample.length).toEqual(long.slice(1).map(([, length]) => length));
    expect(sample.labels.group).toEqual(['a = "b"', 'F', 'M']);
  });

  test('may refer to characters beyond U+FFFF', async () => {
    const row =
      '<row><c><v>1</v></c><c><v>90</v></c><c t="inlineStr"><is><t>&#128031;&#x29E3D; &amp;lt;</t></is></c></row>';
    expect(sampleOf(await unpack(withRows(row)), { columns: { group: 'Sex' } }).group).toEqual(['🐟𩸽 &lt;']);
  });
});

describe('formulas', () => {
  const rows = (...ages) =>
    ages.map((age, row) => `<row><c><f>2020-D1</f>${age}</c><c><v>${100 + row}</v></c></row>`).join('');
  const [ZERO, TWO, RECALCULATE] = ['<v>0</v>', '<v>2</v>', '<calcPr fullCalcOnLoad="1"/>'];

  test.each([
    ['have no value', withRows(rows('', '<v/>', TWO)), 'lines 2 and 3'],
    ['are all 0 in a workbook that awaits calculation', withRows(rows(ZERO, ZERO), RECALCULATE), 'lines 2 and 3'],
    ['are many and all 0', withRows(rows(...Array(6).fill(ZERO))), 'lines 2-7'],
  ])('that %s are refused', async (_, bytes, lines) => {
    const table = await unpack(bytes);
    expect((await refusalOf(() => sampleOf(table))).message).toMatch(new RegExp(`"Age" holds formulas.*${lines}`));
  });

  test('that gave 0 among other values are ages of 0', async () => {
    expect(sampleOf(await unpack(withRows(rows(ZERO, TWO), RECALCULATE))).age).toEqual([0, 2]);
  });

  test('stop only the fit that uses them', async () => {
    const table = await unpack(withRows('<row><c><v>1</v></c><c><v>90</v></c><c><f>X1</f></c></row>'));
    expect(sampleOf(table).age).toEqual([1]);
    expect((await refusalOf(() => sampleOf(table, { columns: { group: 'Sex' } }))).message).toContain('formulas');
  });
});

describe.each(['biff8', 'xlsb', 'ods'])('a workbook in the format %s', (bookType) => {
  test('is read like any other, alone or in a zip', async () => {
    const rows = [
      ['Perch'],
      ['Site', 'Date', 'Âge', 'TL (mm)'],
      ['Öst', { t: 'n', v: 40953, z: 'dd/mm/yyyy' }, 1, 120.5],
      [null, '2012-03-01', 2, 210],
    ];
    const bytes = workbook({ Notes: [['None']], Fish: rows }, bookType, ({ Sheets }) => {
      Sheets.Fish['!merges'] = [sheetJs.utils.decode_range('A3:A4')];
    });
    for (const file of [bytes, zipSync({ [`fish.${bookType.replace('biff8', 'xls')}`]: bytes })]) {
      const table = await unpack(file);
      expect(sampleOf(table, { columns: { group: 'Site' } })).toMatchObject({
        age: [1, 2],
        length: [120.5, 210],
        group: ['Öst', 'Öst'],
        lines: [3, 4],
      });
      expect(sampleOf(table, { roles: SURVEY }).date[0]).toBe(2012 + 44.5 / 366);
    }
  });
});

describe('several sheets', () => {
  const LATER = [
    ['sex', 'age', 'length'],
    ['F', 3, 280],
    ['M', 'NA', 300],
  ];

  test('of one layout are stacked, and a line tells its sheet and row', async () => {
    const table = await unpack(workbook({ 2011: FISH, Notes: [['None']], 2012: LATER }));
    const sample = sampleOf(table, { columns: { group: 'Sheet' } });
    expect(sample).toMatchObject({
      age: [1, 2, 3],
      length: [120.5, 210, 280],
      group: ['2011', '2011', '2012'],
      lines: [1002, 1003, 2002],
    });
    expect(sample.codes).toEqual(['sheets-stacked', 'rows-skipped']);
    expect(sample.told).toMatch(/Not read.*"Notes".*line 2003/s);
    expect(sampleOf(table).warning('sheets-pooled').fix.changes).toEqual({ 'columns.group': 'Sheet' });
  });

  test.each([
    [
      'other columns',
      [
        ['Age', 'Length'],
        [3, 280],
      ],
    ],
    [
      'other units',
      [
        ['Age', 'Length (cm)', 'Sex'],
        [3, 28, 'F'],
      ],
    ],
    ['the same fish', [...FISH, [3, 280, 'F']]],
  ])('with %s are asked about', async (_, second) => {
    expect(answers(await refusalOf(() => unpack(workbook({ A: FISH, B: second }))))).toEqual(['A', 'B']);
  });
});
