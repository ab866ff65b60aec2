/** Reads the rows of one sheet as they stream past, so that a million need no more memory than a few. */
import type { Cell } from '../column-builder.ts';
import { checkShape, LIMITS } from '../options.ts';
import type { Book } from './book.ts';
import { type Attributes, damagedWorkbook, unescaped, walkXml } from './xml.ts';

export interface RowVisitor {
  /** Gets only the rows that hold something. */
  row(cells: Cell[], line: number, hidden: boolean): void;
  proceed(done: number): boolean;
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
  const ranges = new TextDecoder().decode(xml.subarray(at)).matchAll(/mergeCell ref="([A-Z]+(\d+)):[A-Z]+(\d+)"/g);
  return new Map(
    [...ranges].filter(([, , first, last]) => first !== last).map(([, cell, , last]) => [cell, Number(last)]),
  );
}

function dateText(time: number): string {
  const iso = new Date(Math.round(time / 1000) * 1000).toISOString();
  return iso.endsWith('T00:00:00.000Z') ? iso.slice(0, 10) : `${iso.slice(0, 10)} ${iso.slice(11, 19)}`;
}

function cellValue(book: Book, { t: type = 'n', s: style }: Attributes, text: string): Cell {
  if (type === 'b') return text === '1' || text === 'true' ? 'TRUE' : 'FALSE';
  if (type === 's') {
    if (book.strings[Number(text)] === undefined) throw damagedWorkbook('the text of a cell is missing');
    return book.strings[Number(text)];
  }
  const value = type === 'n' && text.trim() !== '' ? Number(text) : Number.NaN;
  if (Number.isNaN(value)) return unescaped(text);
  const isDate = style !== undefined && book.isDateStyle[Number(style)] && value >= 0 && value < 2e6;
  return isDate ? dateText(book.dateOrigin + value * 86_400_000) : value;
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
  let inValue = false;
  let inPronunciation = false;

  const put = (index: number, value: Cell) => {
    if (index >= LIMITS.columns) checkShape(0, index + 1);
    while (cells.length < index) cells.push('');
    cells[index] = value;
  };
  const closeCell = () => {
    const value = cellValue(book, cell, text);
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
      } else if (name === 'row') {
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
      if (name === 'c' && text !== '') closeCell();
      else if (name === 'row' && cells.length > 0) closeRow();
      else if (name === 'rPh') inPronunciation = false;
    },
    proceed: visitor.proceed,
  });
}
