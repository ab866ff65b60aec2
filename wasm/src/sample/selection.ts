/** The rows still in a sample, and why the others are not. */
import type { SkippedRows } from '../engine/sample.ts';
import { rememberedFor, spelling } from '../table/column.ts';
import { allRows, rank } from '../table/combinations.ts';
import { datrasColumn } from '../table/datras.ts';
import type { Column, Table } from '../table/table.ts';

type ReasonFor = (entry: number) => string | undefined;

/** For each entry, the number of its reason from 1, or 0. Each subset of a table asks again. */
const faultsIn = rememberedFor((column: Column, reasonFor: ReasonFor) => {
  const reasons: string[] = [];
  const marks = new Uint8Array(column.kinds.length);
  for (let entry = 0; entry < marks.length; entry++) {
    const reason = reasonFor(entry);
    if (reason) marks[entry] = reasons.indexOf(reason) + 1 || reasons.push(reason);
  }
  return { reasons, marks };
});

/** What is done to a selection must cost time in proportion to its own rows, for a table may have thousands. */
export class Selection {
  /** Indices into the table, increasing. */
  rows: Uint32Array;
  readonly skipped: SkippedRows[] = [];
  private readonly table: Table;

  constructor(table: Table, rows = allRows(table.rows)) {
    this.table = table;
    this.rows = rows;
  }

  /** The same rows, with none skipped yet. */
  copy(): Selection {
    return new Selection(this.table, this.rows.slice());
  }

  /** Takes out the other rows without a word. */
  keep(test: (row: number) => boolean): void {
    const { rows } = this;
    let kept = 0;
    for (let i = 0; i < rows.length; i++) if (test(rows[i])) rows[kept++] = rows[i];
    this.rows = rows.subarray(0, kept);
  }

  /** Takes out the rows whose entry has a nonzero mark, and returns their lines by mark, counted from 1. */
  remove(codes: Column['codes'], marks: Uint8Array, keepLines = true): number[][] {
    const { rows } = this;
    const removed: number[][] = [];
    let kept = 0;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const mark = marks[codes[row]];
      if (mark === 0) rows[kept++] = row;
      else if (keepLines) {
        removed[mark - 1] ??= [];
        removed[mark - 1].push(this.table.lines[row]);
      }
    }
    this.rows = rows.subarray(0, kept);
    return removed;
  }

  /** Skips each row for the reason, if any, that is given for its entry. Entries without rows are asked too. */
  skipEntries(column: Column, reasonFor: ReasonFor): void {
    const { reasons, marks } = faultsIn(column, reasonFor);
    this.remove(column.codes, marks).forEach((lines, index) => {
      this.skipped.push({ reason: reasons[index], lines: Uint32Array.from(lines) });
    });
  }

  skipRows(test: (row: number) => boolean, reason: string, isExplained = false): void {
    const removed: number[] = [];
    this.keep((row) => {
      const isSkipped = test(row);
      if (isSkipped) removed.push(this.table.lines[row]);
      return !isSkipped;
    });
    if (removed.length > 0)
      this.skipped.push({ reason, lines: Uint32Array.from(removed), ...(isExplained && { isExplained }) });
  }

  skipLines(lines: Iterable<number>, reason: string): void {
    const listed = new Set(lines);
    this.skipRows((row) => listed.has(this.table.lines[row]), reason);
  }

  /** For each selected row, what `byEntry` holds for its entry. */
  gather({ codes }: Column, byEntry: Float64Array | Int32Array): Float64Array {
    const { rows } = this;
    const values = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) values[i] = byEntry[codes[rows[i]]];
    return values;
  }

  /** The entries that the selected rows hold, increasing; and for each row, the place of its entry among them. */
  entries({ codes, kinds }: Column): { entries: number[]; places: Float64Array } {
    const { rows } = this;
    const places = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) places[i] = codes[rows[i]];
    return { entries: rank([places], kinds.length), places };
  }

  /** How many selected rows hold each entry. Only for a column of few entries. */
  counts({ codes, kinds }: Column): Uint32Array {
    const { rows } = this;
    const counts = new Uint32Array(kinds.length);
    for (let i = 0; i < rows.length; i++) counts[codes[rows[i]]]++;
    return counts;
  }

  lines(): Uint32Array {
    const { rows } = this;
    const lines = new Uint32Array(rows.length);
    for (let i = 0; i < rows.length; i++) lines[i] = this.table.lines[rows[i]];
    return lines;
  }

  linesWhere({ codes }: Column, test: (entry: number) => boolean): Uint32Array {
    return this.rows.filter((row) => test(codes[row])).map((row) => this.table.lines[row]);
  }
}

export function skipDatrasRows(table: Table, selection: Selection): void {
  const record = datrasColumn(table, 'record');
  const plusGroup = datrasColumn(table, 'plusGroup');
  const otherRecord = 'belong to DATRAS records other than CA';
  const minimumAge = 'belong to a plus group, whose age is only a minimum';
  if (record)
    selection.skipEntries(record, (entry) => (/^H[HL]$/i.test(spelling(record, entry)) ? otherRecord : undefined));
  if (plusGroup)
    selection.skipEntries(plusGroup, (entry) => (spelling(plusGroup, entry).endsWith('+') ? minimumAge : undefined));
}
