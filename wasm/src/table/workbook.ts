/** Reads a sheet of an Excel workbook. */
import { type UnzipFileInfo, zipSync } from 'fflate';
import readWorkbookSheets from 'read-excel-file/universal';
import { Refusal } from '../refusal.ts';
import type { Progress } from '../types.ts';
import { TableAssembler } from './assemble.ts';
import type { Cell } from './column-builder.ts';
import { measuresNamed } from './headers.ts';
import { HEAD_ROWS } from './layout.ts';
import { LIMITS, type ReadOptions } from './options.ts';
import { chooseSheet } from './sheets.ts';
import type { Table } from './table.ts';
import { unzip } from './zip.ts';

const NEEDED_PART = /^xl\/(_rels\/workbook\.xml\.rels|(worksheets\/)?(?!calcChain)[^/]+\.xml)$/;

/** The rectangle that a sheet's values span, and about how many are numbers, from a quick pass over its XML. */
function survey(xml: Uint8Array): { cells: number; numbers: number } {
  const decoder = new TextDecoder();
  const filledCell = /<(?:\w+:)?c [^<>]*?\br="([A-Z]+)(\d+)"[^<>/]*>/g;
  let lastColumn = 'A';
  let lastRow = 0;
  let numbers = 0;
  for (let at = 0; at < xml.length; at += 1 << 20) {
    for (const match of decoder.decode(xml.subarray(at, at + (1 << 20))).matchAll(filledCell)) {
      const column = match[1];
      if ((column.length - lastColumn.length || Number(column > lastColumn)) > 0) lastColumn = column;
      lastRow = Math.max(lastRow, Number(match[2]));
      if (!/ t="[^n]/.test(match[0])) numbers++;
    }
  }
  const columns = [...lastColumn].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
  return { cells: columns * lastRow, numbers };
}

/** The reader gets the parts uncompressed: their size is then checked, and it starts no workers to unpack them. */
function repack(bytes: Uint8Array, entries: UnzipFileInfo[]): { buffer: ArrayBuffer; numbers: number } {
  const parts = unzip(
    bytes,
    entries.filter(({ name }) => NEEDED_PART.test(name)),
  );
  const sheets = Object.keys(parts)
    .filter((name) => name.includes('worksheets/'))
    .map((name) => survey(parts[name]));
  if (sheets.reduce((sum, { cells }) => sum + cells, 0) > LIMITS.workbookCells) {
    throw new Refusal(
      `The workbook's sheets span more than the limit of ${LIMITS.workbookCells.toLocaleString('en')} cells. ` +
        'Delete any stray cell far from the table, or save the sheet as CSV.',
    );
  }
  return {
    buffer: zipSync(parts, { level: 0 }).buffer,
    numbers: sheets.reduce((sum, { numbers }) => sum + numbers, 0),
  };
}

function toCell(value: unknown): Cell {
  if (typeof value === 'number' || typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (!(value instanceof Date)) return '';
  if (Number.isNaN(value.getTime())) return '#VALUE!';
  const toTheSecond = new Date(Math.round(value.getTime() / 1000) * 1000);
  return toTheSecond.toISOString().replace('.000Z', '').replace('T00:00:00', '').replace('T', ' ');
}

async function readSheets(bytes: Uint8Array, entries: UnzipFileInfo[], onProgress: (progress: Progress) => void) {
  const { buffer, numbers } = repack(bytes, entries);
  let done = 0;
  // The reader reports no progress, but it does ask for each number to be parsed.
  const parseNumber = (text: string) => {
    if (++done % 100_000 === 0) onProgress({ label: 'Reading', done: Math.min(done, numbers), total: numbers });
    return Number(text);
  };
  try {
    const sheets = await readWorkbookSheets(buffer, { parseNumber, trim: false });
    // A chart on a sheet of its own has no cells at all.
    return sheets.filter(({ data }) => data?.some((row) => row.some((cell) => cell !== null)));
  } catch (error) {
    const cause = error instanceof Error ? ` (${error.message.slice(0, 120)})` : '';
    throw new Refusal(`The workbook cannot be read${cause}. Open it in Excel and save it again, or save it as CSV.`);
  }
}

export async function readWorkbook(
  bytes: Uint8Array,
  entries: UnzipFileInfo[],
  { delimiter, encoding, ...options }: ReadOptions,
  onProgress: (progress: Progress) => void,
): Promise<Table> {
  const sheets = new Map((await readSheets(bytes, entries, onProgress)).map(({ sheet, data }) => [sheet, data]));
  if (sheets.size === 0) throw new Refusal('The workbook is empty.');
  const rowsOf = (name: string) => sheets.get(name) ?? [];
  const holdsFish = (name: string) =>
    rowsOf(name)
      .slice(0, HEAD_ROWS)
      .some((row) => measuresNamed(row.map(toCell)) === 2);
  const names = [...sheets.keys()];
  const { name, note } = chooseSheet({ noun: 'sheet', names, holdsFish }, options.sheet);

  const assembler = new TableAssembler({ ...options, sheet: name });
  rowsOf(name).forEach((row, index) => {
    assembler.add(row.map(toCell), index + 1);
  });
  const table = assembler.finish();
  if (note) table.warnings.unshift({ code: 'sheet-chosen', message: note });
  onProgress({ label: 'Reading', done: 1, total: 1 });
  return { ...table, sheets: names };
}
