/** Builds a table from rows of cells as they arrive, whether from text or from a workbook. */
import { Refusal } from '../refusal.ts';
import type { Warning } from '../types.ts';
import { tally } from './column.ts';
import { type Cell, ColumnBuilder, grown } from './column-builder.ts';
import { convertDatras } from './datras.ts';
import { ExchangeSections } from './exchange.ts';
import { withHauls } from './hauls.ts';
import { headerUnit, unitNamed } from './headers.ts';
import { rowOfLine } from './inspect.ts';
import { cellKind, commonest, findLayout, HEAD_ROWS, isBlank, type RawRow } from './layout.ts';
import { parseColumns } from './numbers.ts';
import { checkShape, LIMITS, type ReadOptions } from './options.ts';
import { dropStrayRows } from './stray-rows.ts';
import type { Column, Table } from './table.ts';
import { counted, lineList, listed, quoted, tidy } from './wording.ts';

export class TableAssembler {
  private readonly options: ReadOptions;
  private readonly warnings: Warning[] = [];
  private readonly sections = new ExchangeSections((cells, line) => this.accept(cells, line));
  /** The first rows wait here until there are enough to find the header. */
  private head: RawRow[] | undefined = [];
  private headers: string[] = [];
  private units: (string | undefined)[] = [];
  /** By column, whether a row of the usual width has a number there. */
  private numeric: boolean[] = [];
  /** The cells that a row of text should have; 0 for a workbook, where cells cannot slip. */
  private width = 0;
  private readonly builders: ColumnBuilder[] = [];
  private lines = new Uint32Array(64);
  private rows = 0;
  private readonly longLines: number[] = [];
  private readonly shortLines: number[] = [];

  /** `options.delimiter` is set for text and absent for a workbook. */
  constructor(options: ReadOptions) {
    this.options = { ...options };
  }

  add(cells: Cell[], line: number): void {
    if (line < (this.options.headerLine ?? 0) || cells.every(isBlank)) return;
    this.sections.add(cells, line);
  }

  /** `uncalculated` has, by column, the lines of formulas that were never calculated. */
  finish(uncalculated: number[][] = []): Table {
    const catches = this.sections.finish();
    if (this.head) this.start(this.head);
    const { options, rows } = this;
    if (rows === 0) throw new Refusal(`The table has a header, on line ${options.headerLine}, but no rows of data.`);
    const columns = this.finishColumns();
    uncalculated.forEach((lines, index) => {
      if (lines.length > 0 && columns[index]) columns[index].uncalculated = Uint32Array.from(lines).sort();
    });
    const usual = options.delimiter && ['comma', 'space', 'pipe'].includes(options.delimiter) ? 'point' : undefined;
    const decimal = parseColumns(columns, options.decimal, usual);
    const table = dropStrayRows({
      name: options.name ?? 'table',
      rows,
      lines: this.lines.slice(0, rows),
      columns,
      warnings: this.warnings,
      options: decimal ? { ...options, decimal } : options,
    });
    // A column without a name or a value is only a gap in the sheet.
    const isGap = (column: Column, index: number) =>
      !this.headers[index] && tally(column).numbers + tally(column).texts === 0;
    table.columns = table.columns.filter((column, index) => !isGap(column, index));
    this.reportMisaligned(table);
    if (catches)
      parseColumns([...catches.hauls.columns, ...catches.lengths.columns], options.decimal, decimal ?? usual);
    return withHauls(convertDatras({ ...table, catches }));
  }

  private accept(cells: Cell[], line: number): void {
    if (this.head) {
      checkShape(0, cells.findLastIndex((cell) => !isBlank(cell)) + 1);
      if (this.head.push({ cells, line }) === HEAD_ROWS) this.start(this.head);
    } else this.store(cells, line);
  }

  private start(head: RawRow[]): void {
    this.head = undefined;
    const { headerLine } = this.options;
    if (headerLine && head[0]?.line !== headerLine && !this.sections.found) {
      throw new Refusal(`The option headerLine is ${headerLine}, but no row starts on that line.`);
    }
    if (head.length === 0) throw new Refusal('The table is empty.');
    const layout = findLayout(head, headerLine === undefined ? undefined : headerLine > 0);
    const data = head.slice(layout.firstData);
    const titles = head.slice(0, layout.header < 0 ? layout.firstData : layout.header);
    this.options.headerLine = head[layout.header]?.line ?? 0;
    if (layout.header >= 0)
      this.readHeader(head[layout.header], titles.at(-1), layout.subheader && head[layout.header + 1]);
    else if (headerLine === undefined) {
      this.note('no-header', 'The table seems to have no header, so its columns are named by their positions.');
    }
    if (titles.length > 0) {
      const where = lineList(titles.map(({ line }) => line));
      this.note('rows-ignored', `The text above the table was not read as data: ${where}.`);
    }
    if (this.options.delimiter) this.settleWidth(data);
    for (const { cells, line } of data) this.store(cells, line);
  }

  private readHeader(header: RawRow, above: RawRow | undefined, below: RawRow | false): void {
    const texts = ({ cells }: RawRow) => cells.map((cell) => tidy(String(cell)));
    const lower = below ? texts(below) : [];
    // A name in a cell merged over two rows is stored in the upper one.
    const upper = above?.line === header.line - 1 && texts(above).filter(Boolean).length > 1 ? texts(above) : [];
    this.units = lower.map(unitNamed);
    this.headers = texts(header).map(
      (name, index) => name || (this.units[index] ? '' : lower[index]) || upper[index] || '',
    );
    if (below) this.note('rows-ignored', `Line ${below.line} was read as part of the header, not as data.`);
  }

  private settleWidth(data: RawRow[]): void {
    const usual = commonest(data.map(({ cells }) => cells.length));
    const full = data.filter(({ cells }) => cells.length === usual);
    this.numeric = Array.from({ length: Math.min(usual, LIMITS.columns) }, (_, index) =>
      full.some(({ cells }) => cellKind(cells[index]) === 'number'),
    );
    const named = this.headers.length;
    const endsEmpty = full.every(({ cells }) => cells.slice(named).every(isBlank));
    const startsUnique = new Set(full.map(({ cells }) => cells[0])).size === full.length;
    if (named > 0 && usual === named + 1 && !endsEmpty && startsUnique) {
      this.headers.unshift('');
      this.units.unshift(undefined);
      this.note(
        'row-names',
        'The rows have one cell more than the header, so the first is taken as a row name, as R writes them. ' +
          'If it is not, give every column a name.',
      );
    }
    this.width = named === 0 || endsEmpty ? Math.max(usual, named) : this.headers.length;
  }

  /** Whether a row with too many cells has had some pushed along, as by the comma in an unquoted 12,5. */
  private hasSlipped(cells: Cell[]): boolean {
    const last = cells.findLastIndex((cell) => !isBlank(cell));
    if (last >= this.width) return true;
    return this.options.delimiter === 'comma' && !this.numeric[last] && cellKind(cells[last]) === 'number';
  }

  private store(cells: Cell[], line: number): void {
    const { builders, width } = this;
    const row = this.rows++;
    if (row === this.lines.length) this.lines = grown(this.lines, 0);
    this.lines[row] = line;
    let count = cells.length;
    if (count < width) this.shortLines.push(line);
    else if (count > width && width > 0) {
      if (this.hasSlipped(cells)) this.longLines.push(line);
      count = width;
    }
    for (let index = 0; index < count; index++) {
      const cell = cells[index];
      if (cell === '') continue;
      if (index >= builders.length) checkShape(row, index + 1);
      while (index >= builders.length) builders.push(new ColumnBuilder());
      builders[index].set(row, cell);
    }
    if (row % 4096 === 0) checkShape(this.rows, builders.length);
  }

  private finishColumns(): Column[] {
    const { headers, builders } = this;
    const count = Math.max(builders.length, headers.findLastIndex(Boolean) + 1);
    checkShape(this.rows, count);
    const taken = new Set<string>();
    const repeats: string[] = [];
    const columns = Array.from({ length: count }, (_, index) => {
      const header = headers[index] || `Column ${index + 1}`;
      let name = header;
      for (let copy = 2; taken.has(name) || (name !== header && headers.includes(name)); copy++) {
        name = `${header} (${copy})`;
      }
      taken.add(name);
      if (name !== header) repeats.push(quoted(name));
      const column = (builders[index] ?? new ColumnBuilder()).finish(name, this.rows);
      const unit = this.units[index] ?? headerUnit(header);
      return unit ? { ...column, unit } : column;
    });
    if (repeats.length > 0) {
      this.note('duplicate-headers', `Some columns share a header. The later ones are called ${listed(repeats)}.`);
    }
    return columns;
  }

  private reportMisaligned(table: Table): void {
    const stillIn = (lines: number[]) => Uint32Array.from(lines.filter((line) => rowOfLine(table, line) >= 0));
    const [long, short] = [stillIn(this.longLines), stillIn(this.shortLines)];
    if (long.length > table.rows / 2) {
      throw new Refusal(
        `Most rows, starting with line ${long[0]}, have more cells than the header's ${this.width}. A column may lack ` +
          'its name, or values such as 12,5 their quotes. Mend the file, or set the option delimiter or the option headerLine.',
      );
    }
    const misaligned = [{ reason: 'have more cells than the header', lines: long }];
    // Spaces cannot mark an empty cell, so there is no telling which one is absent.
    if (this.options.delimiter === 'space')
      misaligned.push({ reason: 'have fewer cells than the header', lines: short });
    else if (short.length > 0) {
      const message =
        `The last columns are taken as empty in ${counted(short.length, 'row')} with fewer cells than the rest: ` +
        `${lineList(short)}. Check that no cell is missing further left.`;
      table.warnings.push({ code: 'short-rows', severity: 'caution', message });
    }
    table.misaligned = misaligned.filter(({ lines }) => lines.length > 0);
  }

  private note(code: string, message: string): void {
    this.warnings.push({ code, severity: 'note', message });
  }
}
