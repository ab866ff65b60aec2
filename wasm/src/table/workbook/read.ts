/** Reads the table in a workbook: one sheet, or several of one layout. */
import { Refusal } from '../../refusal.ts';
import type { Progress } from '../../types.ts';
import { TableAssembler } from '../assemble.ts';
import { measuresNamed } from '../headers.ts';
import { HEAD_ROWS, isBlank } from '../layout.ts';
import type { ReadOptions } from '../options.ts';
import { chooseSheet } from '../sheets.ts';
import type { Table } from '../table.ts';
import { counted, lineList, listed, quoted } from '../wording.ts';
import { NO_RESULT, type Sheet, type Workbook } from './sheet.ts';
import { stacked } from './stack.ts';

type OnProgress = (progress: Progress) => void;

/** So many formulas of one column that all give 0 were not calculated, whatever the workbook says. */
const MANY_ZEROS = 5;

function glance(sheet: Sheet): { isEmpty: boolean; holdsFish: boolean } {
  let rows = 0;
  let holdsFish = false;
  try {
    sheet.read({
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

/** The lines of one column's formulas. A program that cannot calculate them stores no value, or 0 for each. */
interface Formulas {
  empty: number[];
  zero: number[];
  anyOther: boolean;
}

function uncalculatedLines({ empty, zero, anyOther }: Formulas, { awaitsCalculation }: Workbook): number[] {
  return !anyOther && (awaitsCalculation || zero.length >= MANY_ZEROS) ? [...empty, ...zero] : empty;
}

function readSheet(book: Workbook, sheet: Sheet, options: ReadOptions, onProgress: OnProgress): Table {
  const assembler = new TableAssembler({ ...options, sheet: sheet.name });
  const hiddenLines: number[] = [];
  const formulas: Formulas[] = [];
  let reported = 0;
  sheet.read({
    row(cells, line, hidden) {
      if (hidden) hiddenLines.push(line);
      assembler.add(cells, line);
    },
    formula(column, line, value) {
      formulas[column] ??= { empty: [], zero: [], anyOther: false };
      if (value === NO_RESULT) formulas[column].empty.push(line);
      else if (value === 0) formulas[column].zero.push(line);
      else formulas[column].anyOther = true;
    },
    proceed(share) {
      const done = Math.floor(100 * share);
      if (done > reported) onProgress({ label: 'Reading', done, total: 100 });
      reported = done;
      return true;
    },
  });
  const table = assembler.finish(formulas.map((own) => uncalculatedLines(own, book)));
  if (hiddenLines.length > 0) {
    const message =
      `The sheet has ${counted(hiddenLines.length, 'row')} hidden or filtered out in Excel: ${lineList(hiddenLines)}. ` +
      'Hidden rows are read like the rest. To leave them out, filter or exclude them here.';
    table.warnings.push({ code: 'hidden-rows', severity: 'caution', message });
  }
  onProgress({ label: 'Reading', done: 100, total: 100 });
  return table;
}

/** Undefined if any cannot be read, for the user may not mean that one. */
function readAlike(sheets: Sheet[], read: (sheet: Sheet) => Table): Table | undefined {
  try {
    return stacked(sheets.map(read));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function readWorkbook(
  book: Workbook,
  { delimiter, encoding, ...options }: ReadOptions,
  onProgress: OnProgress,
): Table {
  const sheets = book.sheets.map((sheet) => ({ ...sheet, ...glance(sheet) })).filter(({ isEmpty }) => !isEmpty);
  if (sheets.length === 0) throw new Refusal('The workbook is empty.');
  const names = sheets.map(({ name }) => name);
  const read = (sheet: Sheet) => readSheet(book, sheet, options, onProgress);

  const withFish = sheets.filter(({ holdsFish }) => holdsFish);
  const all = options.sheet === undefined && withFish.length > 1 ? readAlike(withFish, read) : undefined;
  if (all) {
    const others = sheets.filter(({ holdsFish }) => !holdsFish).map(({ name }) => quoted(name));
    if (others.length > 0)
      all.warnings[0].message += ` Not read, being hidden or without ages and lengths: ${listed(others)}.`;
    return { ...all, sheets: names };
  }

  const holdsFish = (name: string) => sheets[names.indexOf(name)].holdsFish;
  const { name, note } = chooseSheet({ noun: 'sheet', names, holdsFish }, options.sheet);
  const table = read(sheets[names.indexOf(name)]);
  if (note) table.warnings.unshift({ code: 'sheet-chosen', severity: 'note', message: note });
  return { ...table, sheets: names };
}
