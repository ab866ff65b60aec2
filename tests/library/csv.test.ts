import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { tableToCsv, toCsv } from '../../wasm/src/csv.ts';
import { read } from './reader-support.ts';

test('rows are written for Excel, under all their keys', () => {
  const rows = [
    { ID: 'Røst, "north"', t0: -0.5 },
    { ID: '-2', se: null, ok: true },
  ];
  expect(toCsv(rows)).toBe('\uFEFF"ID",t0,se,ok\r\n"Røst, ""north""",-0.5,,\r\n-2,,,true\r\n');
});

test('no label or header becomes a formula, whichever delimiter the spreadsheet splits at', () => {
  const label = fc.string({ unit: fc.constantFrom(...'=+-@a(";,\t\r\n '), maxLength: 6 });
  const property = fc.property(label, label, (key, value) => {
    const text = toCsv([{ first: 'x', [key]: value }]).slice(1);
    for (const delimiter of [',', ';', '\t']) {
      const cells = Papa.parse(text, { delimiter }).data.flat();
      expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 1000 });
});

test('a table is written with plain numbers and its tags as they were', () => {
  const table = read('Tag;Note;TL\n;;mm\n007;=1+1;1.234,5\n8.10;NA;-9\n');
  expect(tableToCsv(table)).toBe("\uFEFFTag,Note,TL (mm)\r\n007,'=1+1,1234.5\r\n8.10,,-9\r\n");
});
