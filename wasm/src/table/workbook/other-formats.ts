/** Opens `.xls`, `.xlsb` and `.ods` workbooks with SheetJS. It is large, so only the worker for such files has it. */
import { type CellObject, read, type WorkSheet } from '@e965/xlsx';
import { Refusal } from '../../refusal.ts';
import type { Cell } from '../column-builder.ts';
import { checkShape } from '../options.ts';
import { dateOrigin, isDateFormat, NO_RESULT, type RowVisitor, serialDate, type Workbook } from './sheet.ts';

function cellValue(cell: CellObject | undefined, origin: number): Cell {
  if (!cell || cell.t === 'z' || cell.v === undefined) return cell?.f ? NO_RESULT : '';
  if (cell.t === 'e') return '#N/A';
  if (cell.t === 'b') return cell.v ? 'TRUE' : 'FALSE';
  if (typeof cell.v !== 'number') return String(cell.v);
  return typeof cell.z === 'string' && isDateFormat(cell.z) ? serialDate(cell.v, origin) : cell.v;
}

function readRows(sheet: WorkSheet, origin: number, visitor: RowVisitor): void {
  const rows: CellObject[][] = sheet['!data'] ?? [];
  const mergedDown = (sheet['!merges'] ?? []).filter(({ s, e }) => e.r > s.r);
  for (const { s, e } of mergedDown) {
    for (let row = s.r + 1; row <= Math.min(e.r, rows.length - 1); row++)
      if (rows[row]) rows[row][s.c] = rows[s.r]?.[s.c];
  }
  for (let row = 0; row < rows.length; row++) {
    if (!rows[row]) continue;
    checkShape(0, rows[row].findLastIndex((cell) => cell?.v !== undefined) + 1);
    const cells = Array.from(rows[row], (cell, column) => {
      const value = cellValue(cell, origin);
      if (cell?.f) visitor.formula?.(column, row + 1, value);
      return value;
    });
    if (cells.some((cell) => cell !== '')) visitor.row(cells, row + 1, sheet['!rows']?.[row]?.hidden === true);
    if (row % 256 === 0 && !visitor.proceed(row / rows.length)) return;
  }
}

export function openOtherFormat(bytes: Uint8Array): Workbook {
  try {
    // Styles bring the marks of hidden rows.
    const book = read(bytes, {
      type: 'array',
      dense: true,
      cellNF: true,
      cellStyles: true,
      cellText: false,
      cellHTML: false,
    });
    const origin = dateOrigin(book.Workbook?.WBProps?.date1904 === true);
    const sheets = book.SheetNames.map((name, index) => ({
      name,
      hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
      read: (visitor: RowVisitor) => readRows(book.Sheets[name], origin, visitor),
    }));
    return { sheets, awaitsCalculation: false };
  } catch (error) {
    const cause = /password|encrypt/i.test(String(error))
      ? 'is locked with a password'
      : 'is damaged, or is no .xls, .xlsb or .ods workbook';
    throw new Refusal(
      `The file ${cause}. Open it in a spreadsheet program, and save it as a plain workbook (.xlsx) or as CSV.`,
    );
  }
}
