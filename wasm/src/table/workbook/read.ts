/**
 * Reads a sheet of an Excel workbook. The XML is streamed through saxen, because read-excel-file, the usual
 * reader, holds a whole sheet as arrays and overflows its stack within Excel's million rows.
 */
import type { UnzipFileInfo } from 'fflate';
import { Refusal } from '../../refusal.ts';
import type { Progress } from '../../types.ts';
import { TableAssembler } from '../assemble.ts';
import { measuresNamed } from '../headers.ts';
import { HEAD_ROWS, isBlank } from '../layout.ts';
import type { ReadOptions } from '../options.ts';
import { chooseSheet } from '../sheets.ts';
import type { Table } from '../table.ts';
import { counted, lineList } from '../wording.ts';
import { unzip } from '../zip.ts';
import { type Book, NEEDED_PART, openBook, type Sheet } from './book.ts';
import { readRows } from './rows.ts';

function glance(book: Book, sheet: Sheet): { isEmpty: boolean; holdsFish: boolean } {
  let rows = 0;
  let holdsFish = false;
  try {
    readRows(book, sheet.xml, {
      row(cells) {
        if (!cells.every(isBlank) && rows++ < HEAD_ROWS) holdsFish ||= measuresNamed(cells) === 2;
      },
      proceed: () => rows < HEAD_ROWS && !holdsFish,
    });
  } catch (error) {
    // A faulty sheet is refused only if it is the one to be read.
    if (!(error instanceof Refusal)) throw error;
    rows++;
  }
  return { isEmpty: rows === 0, holdsFish: holdsFish && !sheet.hidden };
}

export function readWorkbook(
  bytes: Uint8Array,
  entries: UnzipFileInfo[],
  { delimiter, encoding, ...options }: ReadOptions,
  onProgress: (progress: Progress) => void,
): Table {
  const needed = entries.filter(({ name }) => NEEDED_PART.test(name));
  const book = openBook(unzip(bytes, needed));
  const sheets = book.sheets.map((sheet) => ({ ...sheet, ...glance(book, sheet) })).filter(({ isEmpty }) => !isEmpty);
  if (sheets.length === 0) throw new Refusal('The workbook is empty.');
  const names = sheets.map(({ name }) => name);
  const holdsFish = (name: string) => sheets[names.indexOf(name)].holdsFish;
  const { name, note } = chooseSheet({ noun: 'sheet', names, holdsFish }, options.sheet);

  const { xml } = sheets[names.indexOf(name)];
  const assembler = new TableAssembler({ ...options, sheet: name });
  const hiddenLines: number[] = [];
  readRows(book, xml, {
    row(cells, line, hidden) {
      if (hidden) hiddenLines.push(line);
      assembler.add(cells, line);
    },
    proceed(done) {
      if (done % (1 << 21) === 0) onProgress({ label: 'Reading', done, total: xml.length });
      return true;
    },
  });
  const table = assembler.finish();
  if (note) table.warnings.unshift({ code: 'sheet-chosen', message: note });
  if (hiddenLines.length > 0) {
    const message =
      `The sheet has ${counted(hiddenLines.length, 'row')} hidden or filtered out in Excel: ${lineList(hiddenLines)}. ` +
      'Hidden rows are read like the rest. To leave them out, filter or exclude them here.';
    table.warnings.push({ code: 'hidden-rows', message });
  }
  onProgress({ label: 'Reading', done: xml.length, total: xml.length });
  return { ...table, sheets: names };
}
