/** The sections of a DATRAS exchange file: aged fish (CA), hauls (HH) and numbers at length (HL). */
import { Refusal } from '../refusal.ts';
import { type Cell, ColumnBuilder, grown } from './column-builder.ts';
import { plainName } from './headers.ts';
import { isBlank } from './layout.ts';
import { checkShape } from './options.ts';
import type { Table } from './table.ts';
import { tidy } from './wording.ts';

/** Columns that no fit uses, and whose many values would take the most room. */
const UNUSED =
  /^(record(type|header)|total(no|number)|nomeas|subsample(dnumber|weight)|subwgt|catcatchwgt|speciescategoryweight)$/;

/** Collects the records of one type. Downloads that were joined end to end may each have their own order of columns. */
class Records {
  private readonly builders = new Map<string, ColumnBuilder>();
  private byPosition: (ColumnBuilder | undefined)[] = [];
  private lines = new Uint32Array(64);
  private rows = 0;
  /** Most cells repeat the one above, for the records come haul by haul. */
  private above: Cell[] = [];
  private readonly longLines: number[] = [];

  setHeader(cells: Cell[]): void {
    checkShape(0, this.builders.size + cells.length);
    this.above = [];
    this.byPosition = cells.map((cell) => {
      const name = tidy(String(cell));
      if (name === '' || UNUSED.test(plainName(name))) return undefined;
      if (!this.builders.has(name)) this.builders.set(name, new ColumnBuilder());
      return this.builders.get(name);
    });
  }

  add(cells: Cell[], line: number): void {
    const { byPosition, above } = this;
    const row = this.rows++;
    if (row === this.lines.length) this.lines = grown(this.lines, 0);
    this.lines[row] = line;
    if (cells.length > byPosition.length && !cells.slice(byPosition.length).every(isBlank)) this.longLines.push(line);
    const count = Math.min(cells.length, byPosition.length);
    for (let index = 0; index < count; index++) {
      if (cells[index] === above[index]) byPosition[index]?.repeat(row);
      else byPosition[index]?.set(row, cells[index]);
    }
    this.above = cells;
    if (row % 4096 === 0) checkShape(row, this.builders.size);
  }

  finish(name: string): Table | undefined {
    const { rows } = this;
    if (rows === 0 || this.builders.size === 0) return undefined;
    const columns = [...this.builders].map(([header, builder]) => builder.finish(header, rows));
    const misaligned = [{ reason: 'have more cells than the header', lines: Uint32Array.from(this.longLines) }];
    return { name, rows, lines: this.lines.slice(0, rows), columns, warnings: [], options: {}, misaligned };
  }
}

/** Passes on the aged fish of an exchange file under their own header, and keeps the rest. Other tables pass unchanged. */
export class ExchangeSections {
  /** Whether this is an exchange file. */
  found = false;
  private readonly pass: (cells: Cell[], line: number) => void;
  private readonly records = { HH: new Records(), HL: new Records() };
  private seen = 0;
  private hasFish = false;
  /** A header is held until the row below shows whose it is. */
  private header?: [Cell[], number];

  constructor(pass: (cells: Cell[], line: number) => void) {
    this.pass = pass;
  }

  add(cells: Cell[], line: number): void {
    const first = this.found || this.seen++ < 20 ? String(cells[0]).trim().toUpperCase() : '';
    if (this.header && /^(HH|HL|CA)$/.test(first)) this.found = true;
    if (this.found && (first === 'HH' || first === 'HL')) {
      if (this.header) this.records[first].setHeader(this.header[0]);
      this.records[first].add(cells, line);
    }
    const wanted = !this.found || first === 'CA';
    if (this.header && wanted) this.pass(...this.header);
    this.header = first === 'RECORDTYPE' || first === 'RECORDHEADER' ? [cells, line] : undefined;
    if (wanted && !this.header) this.pass(cells, line);
    if (this.found && wanted) this.hasFish = true;
  }

  /** The HH and HL records, unparsed, if there are both: neither gives a catch without the other. */
  finish(): Table['catches'] {
    if (this.header && !this.found) this.pass(...this.header);
    if (this.found && !this.hasFish) {
      throw new Refusal(
        'This DATRAS file has no CA records, which hold the aged fish. Download it again with CA ticked.',
      );
    }
    const [hauls, lengths] = [this.records.HH.finish('HH'), this.records.HL.finish('HL')];
    return hauls && lengths && { hauls, lengths };
  }
}
