import { existsSync, readFileSync } from 'node:fs';
import { gzipSync, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { tableToCsv } from '../../wasm/src/csv.ts';
import { isArchive } from '../../wasm/src/table/signature.ts';
import { answers, read, refusalOf, SURVEY, sampleOf, unpack, utf8 } from './reader-support.ts';

const CSV = utf8('Age,Length\n1,120.5\n2,210\n');
const SHEET = [
  ['Age', 'Length'],
  [1, 120.5],
  [2, 210],
];
const FISH = { age: [1, 2], length: [120.5, 210] };

async function workbook(sheets) {
  const contents = Object.entries(sheets).map(([sheet, data]) => ({ sheet, data, dateFormat: 'dd/mm/yyyy' }));
  return new Uint8Array(await writeWorkbook(contents).toBuffer());
}

describe('workbooks', () => {
  test('have titles, dates, numbers stored as text and totals, like any table', async () => {
    const rows = [
      [],
      [null, 'Perch'],
      [null, 'Date', 'Age', 'TL (m)'],
      [null, new Date(Date.UTC(2012, 1, 3)), '1', 1.234],
      [],
      [null, new Date(Date.UTC(2012, 1, 4, 18)), '3+', '1,5'],
      [null, 'Total', 4, 2.734],
    ];
    expect(sampleOf(await unpack(await workbook({ Data: rows })), { roles: SURVEY })).toMatchObject({
      age: [1, 3],
      length: [1.234, 1.5],
      date: [2012 + 33.5 / 366, 2012 + 34.5 / 366],
      lines: [4, 6],
      units: { length: 'm' },
    });
  });

  test('the only sheet with fish is taken, with a note', async () => {
    const table = await unpack(await workbook({ Notes: [['Ages and lengths']], Empty: [], Fish: SHEET }));
    expect(table).toMatchObject({ sheets: ['Notes', 'Fish'], options: { sheet: 'Fish' } });
    expect(sampleOf(table)).toMatchObject({ ...FISH, codes: ['sheet-chosen'] });
  });

  test('one that repeats another is asked about', async () => {
    const bytes = await workbook({ 2011: SHEET.slice(0, 2), 2012: SHEET });
    expect(answers(await refusalOf(() => unpack(bytes)))).toEqual(['2011', '2012']);
    expect(sampleOf(await unpack(bytes, { sheet: 2012 }))).toMatchObject({ ...FISH, codes: [] });
    expect((await refusalOf(() => unpack(bytes, { sheet: '2013' }))).message).toContain('"2013"');
  });

  /** A workbook whose first sheet has this XML, and whose second is hidden. */
  async function withSheet(rows, after = '', editBook = (xml) => xml) {
    const parts = unzipSync(await workbook({ Fish: [[new Date(0)]], Old: SHEET }));
    const [sheet, book] = ['xl/worksheets/sheet1.xml', 'xl/workbook.xml'].map((path) =>
      new TextDecoder().decode(parts[path]),
    );
    const body = rows.replaceAll('DATE', /<c [^>]*(s="\d+")/.exec(sheet)[1]);
    return zipSync({
      ...parts,
      'xl/worksheets/sheet1.xml': utf8(
        `<x:worksheet xmlns:x="x"><x:sheetData>${body}</x:sheetData>${after}</x:worksheet>`,
      ),
      'xl/workbook.xml': utf8(editBook(book.replace('name="Old"', 'name="Old" state="hidden"'))),
    });
  }
  const inline = (text) => `<x:c t="inlineStr"><x:is><x:t>${text}</x:t></x:is></x:c>`;
  const HEADER = `<x:row>${['Site', 'Age', 'Length'].map(inline).join('')}</x:row>`;

  test('merged, rich, computed, failed and hidden cells are read, and a hidden sheet is not taken', async () => {
    const rich = '<r><t>A &amp;</t></r><r><t xml:space="preserve"> B_x0021_</t></r><rPh><t>ab</t></rPh>';
    const rows = `${HEADER}
      <row><c r="A2" t="inlineStr"><is>${rich}</is></c><c><v>1</v></c><c><f>60*2</f><v>1.2E2</v></c></row>
      <row hidden="1"><c r="A3" s="0"/><c r="B3" t="str"><f>"2"</f><v>2</v></c><c><v>210</v></c></row>
      <row r="4"><c r="B4" t="e"><v>#N/A</v></c><c><v>250</v></c></row>
      <row r="7"><c r="B7"><v>4</v></c><c><v>300</v></c></row>`;
    const table = await unpack(await withSheet(rows, '<mergeCells><mergeCell ref="A2:A4"/></mergeCells>'));
    expect(sampleOf(table, { columns: { group: 'Site' } })).toMatchObject({
      group: ['A & B!', 'A & B!'],
      age: [1, 2],
      length: [120, 210],
      skipped: { 'have no value for Age': [4], 'have no value for Site': [7] },
      codes: ['sheet-chosen', 'hidden-rows', 'rows-skipped', 'rows-skipped'],
    });
  });

  test('dates count from 1904 where the workbook says so, and a length that became a date is no length', async () => {
    const rows = `${HEADER}<row><c DATE><v>31</v></c><c><v>1</v></c><c><v>90</v></c></row>
      <row><c DATE><v>32</v></c><c><v>2</v></c><c DATE><v>41041</v></c></row>`;
    const bytes = await withSheet(rows, '', (xml) => xml.replace('<sheets', '<workbookPr date1904="1"/><sheets'));
    const sample = sampleOf(await unpack(bytes), { roles: SURVEY, columns: { date: 'Site' } });
    expect(sample).toMatchObject({ date: [1904 + 31.5 / 366], length: [90] });
  });

  test('a stray cell in the far corner, or a broken sheet, is refused', async () => {
    const parts = unzipSync(await workbook({ Fish: SHEET }));
    const path = 'xl/worksheets/sheet1.xml';
    const edited = (edit) => zipSync({ ...parts, [path]: utf8(edit(new TextDecoder().decode(parts[path]))) });
    const corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    expect((await refusalOf(() => unpack(edited((xml) => xml.replace('</sheetData>', corner))))).message).toContain(
      '2,000 columns',
    );
    expect((await refusalOf(() => unpack(edited((xml) => xml.slice(0, -5))))).message).toContain('cannot be read');
  });
});

describe('packed tables', () => {
  test('are told from text', () => {
    expect([CSV, gzipSync(CSV), zipSync({}), new Uint8Array()].map(isArchive)).toEqual([false, true, true, false]);
  });

  test('are found among the paperwork', async () => {
    const zip = zipSync({ 'README.txt': utf8('Hello'), '__MACOSX/._a.csv': CSV, 'data/a.CSV': CSV, 'map.png': CSV });
    for (const bytes of [zip, gzipSync(CSV), zipSync({ 'a.xlsx': await workbook({ Fish: SHEET }) })]) {
      expect(sampleOf(await unpack(bytes))).toMatchObject({ ...FISH, codes: [] });
    }
    const withHauls = await unpack(zipSync({ 'hauls.csv': utf8('Haul,Depth\n1,20\n'), 'fish.csv': CSV }));
    expect(sampleOf(withHauls)).toMatchObject({ ...FISH, codes: ['sheet-chosen'] });
  });

  test('are asked about, down to the sheet', async () => {
    const zip = zipSync({ 'a.csv': CSV, 'b.xlsx': await workbook({ One: SHEET.slice(0, 2), Two: SHEET }) });
    expect(answers(await refusalOf(() => unpack(zip)))).toEqual(['a.csv', 'b.xlsx']);
    const [, sheet] = answers(await refusalOf(() => unpack(zip, { sheet: 'b.xlsx' })));
    const table = await unpack(zip, { sheet });
    expect(sampleOf(table)).toMatchObject(FISH);
    expect(table.sheets).toContain(table.options.sheet);
  });

  test('a declared size over the limit is refused before unpacking', async () => {
    const zip = Buffer.from(zipSync({ 'a.csv': CSV }, { level: 0 }));
    zip.writeUInt32LE(2e9, zip.indexOf('PK\x01\x02') + 24);
    expect((await refusalOf(() => unpack(zip))).message).toMatch(/Unpacked.*300 MB/);
  });

  test('damage inside a zip is noticed', async () => {
    const stored = Buffer.from(zipSync({ 'a.csv': CSV }, { level: 0 }));
    stored.write('7', stored.indexOf('210'));
    const understated = Buffer.from(zipSync({ 'a.csv': CSV }));
    understated.writeUInt32LE(CSV.length - 2, understated.indexOf('PK\x01\x02') + 24);
    for (const zip of [stored, understated]) expect((await refusalOf(() => unpack(zip))).message).toContain('damaged');
  });

  test.each([
    ['cut short', zipSync({ 'a.csv': CSV }).subarray(0, 60)],
    ['cut short', gzipSync(CSV).subarray(0, 25)],
    ['no table', zipSync({ 'map.png': CSV })],
    ['another packed file', gzipSync(gzipSync(CSV))],
    ['.ods', zipSync({ 'content.xml': CSV })],
    ['.xls', Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1)],
  ])('a refusal mentions %s', async (cause, bytes) => {
    expect((await refusalOf(() => unpack(bytes))).message).toContain(cause);
  });
});

describe('DATRAS', () => {
  const EXCHANGE = `RecordType,HaulNo,Year,Depth
HH,1,2010,50
RecordType,SpecCode,LngtCode,LngtClass,HLNoAtLngt
HL,127143,1,20,4
RecordType,SpecCode,LngtCode,LngtClas,Sex,PlusGr,Age,NoAtALK
CA,127143,.,183,F,-9,2,1
CA,127143,0,205,M,-9,3,2
CA,127143,1,24,-9,-9,4,3
CA,127143,2,30,F,-9,5,1
CA,127143,5,35,F,-9,6,1
CA,127143,1,50,F,+,10,1
CA,127143,1,22,F,-9,-9.0000,1
CA,127143,-9,22,F,-9,3,1
CA,126436,1,60,F,-9,4,1
CA,126417,0,200,F,-9,-9,1
`;
  const plaice = { filter: { SpecCode: [127143] } };
  const LENGTHS = [183, 205, 240, 300, 350];

  test.each([
    ['old', EXCHANGE],
    [
      'new',
      EXCHANGE.replaceAll('RecordType', 'RecordHeader').replace(
        'LngtCode,LngtClas,Sex,PlusGr,Age,NoAtALK',
        'LengthCode,LengthClass,Sex,AgePlusGroup,IndividualAge,NumberAtLength',
      ),
    ],
  ])('an exchange file with the %s names gives its aged fish in mm', (_, text) => {
    const sample = sampleOf(text, plaice);
    expect(sample).toMatchObject({
      age: [2, 3, 4, 5, 6],
      length: LENGTHS,
      count: [1, 2, 3, 1, 1],
      units: { length: 'mm' },
    });
    expect(Object.values(sample.skipped)).toEqual([[11], [12], [13]]);
    expect(sampleOf(text, { ...plaice, columns: { group: 'Sex' } }).labels.group).toEqual(['F', 'M']);
  });

  test('lengths are converted once, however often the table is exported and read', () => {
    expect(sampleOf(tableToCsv(read(EXCHANGE)), plaice).length).toEqual(LENGTHS);
  });

  test('midpoints add half of each class', () => {
    expect(sampleOf(read(EXCHANGE, { midpoints: true }), plaice).length).toEqual([183.5, 207.5, 245, 310, 375]);
    const smalk = 'Species,LngtClass,PlusGr,Age,CANoAtLngt\na,140,-9,1,1\na,145,-9,1,1\nb,300,-9,1,1\n';
    expect(sampleOf(read(smalk, { midpoints: true }), { columns: { group: 'Species' } }).length).toEqual([
      142.5, 147.5, 305,
    ]);
  });

  test('the species with aged fish are offered, and each answer works as a filter', async () => {
    const { question, message } = await refusalOf(() => sampleOf(EXCHANGE));
    expect(message).toContain('127143 (plaice) and 126436 (cod)');
    expect(question.answers.map(({ label }) => label)).toEqual(['127143 (plaice, 5 rows)', '126436 (cod, 1 row)']);
    expect(question.about).toBe('filter');
    expect(sampleOf(EXCHANGE, { filter: { [question.key]: [question.answers[1].value] } }).length).toEqual([600]);
  });

  test('species are named as the file names them', async () => {
    const text =
      'RecordType,SpecCode,LngtCode,LngtClass,Age,CANoAtLngt,ScientificName_WoRMS\nCA,11,1,20,2,1,Aus bus\nCA,12,1,30,3,1,Cus dus\n';
    expect((await refusalOf(() => sampleOf(text))).message).toContain('11 (Aus bus) and 12 (Cus dus)');
    expect(sampleOf(text, { filter: { ScientificName_WoRMS: ['Cus dus'] } }).length).toEqual([300]);
  });

  test.each([
    ['its Aphia column', ',Valid_Aphia', ['11,1,20,2,1,77', '77,1,30,3,1,77', '77,1,35,4,1,77', '12,1,9,1,1,78']],
    ['the list of standard species', '', ['164712,1,20,2,1', '126436,1,30,3,1', '126436,1,35,4,1', '127143,1,9,1,1']],
  ])('a filter on one of two codes of a species is noticed by %s', (_, header, rows) => {
    const text = `RecordType,SpecCode,LngtCode,LngtClass,Age,CANoAtLngt${header}\nCA,${rows.join('\nCA,')}`;
    const [first, , , other] = rows.map((row) => row.split(',')[0]);
    const { severity, message, fix } = sampleOf(text, { filter: { SpecCode: [first] } }).warning('species-split');
    expect([severity, message]).toEqual(['serious', expect.stringContaining('2 rows, 67 %')]);
    expect(sampleOf(text, fix.changes)).toMatchObject({ length: [200, 300, 350], codes: ['datras'] });
    expect(sampleOf(text, { filter: { SpecCode: [other] } }).codes).toEqual(['datras']);
  });

  test('without a length code, only a product that is always in mm is called so', () => {
    const exchange = sampleOf('RecordType,LngtClass,Age,CANoAtLngt\nCA,26,1,1\nCA,42,2,1\n');
    expect(exchange).toMatchObject({ length: [26, 42], codes: ['datras', 'length-code-unknown'] });
    expect(exchange.units).toEqual({});
    expect(exchange.told).not.toContain('is in mm, and');
    expect(sampleOf('Survey,Area,LngtClass,Age,CANoAtLngt\nx,1,65,0,1\n').units).toEqual({ length: 'mm' });
  });

  test('a download without aged fish says so', async () => {
    expect((await refusalOf(() => read(EXCHANGE.split('\n').slice(0, 4).join('\n')))).message).toContain(
      'no CA records',
    );
  });

  test('other tables with such headers are left alone', () => {
    const sample = sampleOf('RecordType,Age,LengthClass\nfish,1,12\n');
    expect(sample).toMatchObject({ length: [12], codes: [] });
    expect(sample.units).toEqual({});
  });

  const data = '../shared/data';
  test.skipIf(!existsSync(data))('real downloads have the fish that R finds in them', async () => {
    const fish = ({ count }) => count.reduce((sum, one) => sum + one);
    const exchange = await unpack(readFileSync(`${data}/datras-exchange-2010.zip`));
    expect(fish(sampleOf(exchange, { filter: { SpecCode: [172902] } }))).toBe(2573);
    expect(fish(sampleOf(read(readFileSync(`${data}/datras-smalk.csv`))))).toBe(2179);
    expect(sampleOf(read(readFileSync(`${data}/datras-ca-2026.csv`))).length.slice(0, 2)).toEqual([130, 160]);
  });
});
