/** Reads the rows of one sheet as they stream past, so that a million need no more memory than a few. */
import type { Cell } from '../column-builder.ts';
import { checkShape, LIMITS } from '../options.ts';
import { NO_RESULT, type RowVisitor, serialDate } from './sheet.ts';
import { type Attributes, damagedWorkbook, unescaped, walkXml, withTightAttributes } from './xml.ts';

/** What a workbook's sheets share. */
export interface Book {
  strings: string[];
  /** By style number. */
  isDateStyle: boolean[];
  /** The time of serial number 0, in ms. */
  dateOrigin: number;
}

/** From 0, for a reference such as "AB12". */
function columnIndex(reference: string): number {
  let number = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) number = number * 26 + (reference.charCodeAt(i) & 31);
  return number - 1;
}

/** For the cell that opens each range merged down a column, such as "B2", the range's last row. */
function mergedDown(xml: Uint8Array): Map<string, number> {
  // The ranges are listed after the cells, so only the end of the part is decoded.
  const mark = new TextEncoder().encode('sheetData');
  let at = xml.length;
  do at = xml.lastIndexOf(mark[0], at - 1);
  while (at > 0 && !mark.every((byte, i) => xml[at + i] === byte));
  const end = withTightAttributes(new TextDecoder().decode(xml.subarray(at)));
  const ranges = end.matchAll(/mergeCell\s+ref=["']([A-Z]+(\d+)):[A-Z]+(\d+)["']/g);
  return new Map(
    [...ranges].filter(([, , first, last]) => first !== last).map(([, cell, , last]) => [cell, Number(last)]),
  );
}

function cellValue(book: Book, { t: type = 'n', s: style }: Attributes, text: string): Cell {
  if (type === 'b') return text === '1' || text === 'true' ? 'TRUE' : 'FALSE';
  if (type === 's') {
    if (book.strings[Number(text)] === undefined) throw damagedWorkbook('the text of a cell is missing');
    return book.strings[Number(text)];
  }
  const value = type === 'n' && text.trim() !== '' ? Number(text) : Number.NaN;
  if (Number.isNaN(value)) return unescaped(text);
  return style !== undefined && book.isDateStyle[Number(style)] ? serialDate(value, book.dateOrigin) : value;
}

/** A value merged down several rows, as a year or a site often is, belongs to each of them. */
export function readRows(book: Book, xml: Uint8Array, visitor: RowVisitor): void {
  const merges = mergedDown(xml);
  const carried = new Map<number, { value: Cell; lastLine: number }>();
  let cells: Cell[] = [];
  let line = 0;
  let hidden = false;
  let column = -1;
  let cell: Attributes = {};
  let text = '';
  let isFormula = false;
  let inValue = false;
  let inPronunciation = false;

  const put = (index: number, value: Cell) => {
    if (index >= LIMITS.columns) checkShape(0, index + 1);
    while (cells.length < index) cells.push('');
    cells[index] = value;
  };
  const closeCell = () => {
    const value = text === '' ? NO_RESULT : cellValue(book, cell, text);
    if (isFormula) visitor.formula?.(column, line, value);
    put(column, value);
    const lastLine = merges.size > 0 ? merges.get(cell.r ?? '') : undefined;
    if (lastLine) carried.set(column, { value, lastLine });
  };
  const closeRow = () => {
    for (const [index, { value, lastLine }] of carried) {
      if (line > lastLine) carried.delete(index);
      else put(index, value);
    }
    visitor.row(cells, line, hidden);
  };

  walkXml(xml, {
    open(name, attributes) {
      if (name === 'c') {
        cell = attributes();
        column = cell.r ? columnIndex(cell.r) : column + 1;
        text = '';
        isFormula = false;
      } else if (name === 'f') isFormula = true;
      else if (name === 'row') {
        const row = attributes();
        const next = row.r ? Number(row.r) : line + 1;
        if (!(next > line)) throw damagedWorkbook(`row ${next} is out of order`);
        [line, column, cells, hidden] = [next, -1, [], row.hidden === '1' || row.hidden === 'true'];
      } else if (name === 'rPh') inPronunciation = true;
      inValue = name === 'v' || (name === 't' && !inPronunciation);
    },
    text(piece) {
      if (inValue) text += piece;
    },
    close(name) {
      inValue = false;
      // A formula may also have been calculated, and have given empty text.
      if (name === 'c' && (text !== '' || (isFormula && cell.t !== 'str'))) closeCell();
      else if (name === 'row' && cells.length > 0) closeRow();
      else if (name === 'rPh') inPronunciation = false;
    },
    proceed: (done) => visitor.proceed(done / xml.length),
  });
}
