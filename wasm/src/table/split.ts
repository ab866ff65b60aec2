/** Splits text into rows of cells, and finds out what separates them. */
import Papa from 'papaparse';
import { Refusal } from '../refusal.ts';
import { measuresNamed } from './headers.ts';
import { cellKind, commonest, findLayout, HEAD_ROWS, isBlank, type RawRow } from './layout.ts';
import { DELIMITERS } from './options.ts';

type Delimiter = keyof typeof DELIMITERS;

const LONGEST_ROW = 1 << 20;

function unclosedQuote(line: number): Refusal {
  return new Refusal(
    `A cell on line ${line} opens with a quotation mark (") that does not close at the end of the cell, so the rows ` +
      'after it cannot be told apart. Remove the mark, or put the whole cell in quotes and double those inside it.',
  );
}

/** Runs of spaces count as one, and a unit in brackets belongs to the word before it. */
function withoutPadding(cells: string[]): string[] {
  const kept: string[] = [];
  for (const cell of cells) {
    if (cell === '' || (cell === '#' && kept.length === 0)) continue;
    if (/^[([]\p{L}+[)\]]$/u.test(cell) && /\p{L}$/u.test(kept.at(-1) ?? '')) kept[kept.length - 1] += ` ${cell}`;
    else kept.push(cell);
  }
  return kept;
}

export class RowSplitter {
  private readonly mark: string;
  private readonly onRow: (cells: string[], line: number) => void;
  private line = 1;
  /** The start of a row that the last piece did not finish. */
  private rest = '';

  constructor(delimiter: Delimiter, onRow: (cells: string[], line: number) => void) {
    this.mark = DELIMITERS[delimiter];
    this.onRow = onRow;
  }

  write(piece: string): void {
    const text = this.rest + piece;
    const end = text.lastIndexOf('\n') + 1;
    this.rest = this.split(text.slice(0, end)) + text.slice(end);
    if (this.rest.length <= LONGEST_ROW) return;
    if (this.rest.includes('\n')) throw unclosedQuote(this.line);
    throw new Refusal(`Line ${this.line} is over a million characters long, so the file is not a table of text.`);
  }

  end(): void {
    if (this.rest && this.split(`${this.rest}\n`)) throw unclosedQuote(this.line);
  }

  /** Takes whole lines, and returns those of a row whose quotes are still open. */
  private split(lines: string): string {
    const { mark } = this;
    const hasQuotes = lines.includes('"');
    let text = lines;
    if (mark === ' ') text = text.replaceAll('\t', ' ').replace(/(^| )""(?= |$)/gm, '$1" "');
    // Papa Parse sees a quote only at the very start of a cell.
    else if (text.includes(' "')) text = text.replace(new RegExp(`(^|[${mark}]) +"(?!")`, 'gm'), '$1"');
    const parser = new Papa.Parser({ delimiter: mark, newline: '\n', fastMode: false });
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(text, 0, true);
    for (let row = 0; row < data.length; row++) {
      if (row === errors[0]?.row) throw unclosedQuote(this.line);
      const cells = mark === ' ' ? withoutPadding(data[row]) : data[row];
      const breaks = hasQuotes ? this.breaksWithin(cells) : 0;
      this.onRow(cells, this.line);
      this.line += 1 + breaks;
    }
    return text.slice(meta.cursor);
  }

  private breaksWithin(cells: string[]): number {
    let breaks = 0;
    for (const cell of cells) {
      if (!cell.includes('\n')) continue;
      const lines = cell.split('\n');
      // Two ditto marks make a well-formed cell that swallows the fish between them.
      const isRow = (parts: string[]) =>
        parts.length >= cells.length && parts.filter((part) => cellKind(part) === 'number').length >= 2;
      const isDitto = (cell[0] === this.mark || cell[0] === '\n') && isRow(lines.join(this.mark).split(this.mark));
      if (isDitto || lines.slice(1).some((line) => isRow(line.split(this.mark)))) throw unclosedQuote(this.line);
      breaks += lines.length - 1;
    }
    return breaks;
  }
}

function firstRows(text: string, delimiter: Delimiter, fromLine: number): RawRow[] {
  const rows: RawRow[] = [];
  const splitter = new RowSplitter(delimiter, (cells, line) => {
    if (line >= fromLine && !cells.every(isBlank)) rows.push({ cells: cells.slice(0, 100), line });
  });
  try {
    splitter.write(text);
    splitter.end();
  } catch (error) {
    // Quotes seem broken under a wrong delimiter. If they are under the right one too, the real reading says so.
    if (!(error instanceof Refusal)) throw error;
    rows.push({ cells: ['"'], line: 0 }); // Counts against the delimiter, as a row that it cannot split.
  }
  return rows;
}

/** None unless most rows are split: a title such as "Length at age" has its spaces whatever the rows below do. */
function headerOf(rows: RawRow[]): RawRow['cells'] {
  const isSplit = rows.filter(({ cells }) => cells.length > 1).length > rows.length / 2;
  return isSplit ? (rows[findLayout(rows).header]?.cells ?? []) : [];
}

/** The right delimiter gives rows of one width, a header as wide, clean numbers, and an age and a length. */
function plausibility(rows: RawRow[]): number {
  const width = commonest(rows.map(({ cells }) => cells.length).filter((length) => length > 1));
  if (width === 0) return 0;
  const regular = rows.filter(({ cells }) => cells.length === width);
  const cells = regular.flatMap((row) => row.cells).filter((cell) => !isBlank(cell));
  const header = headerOf(rows);
  const numbers = cells.filter((cell) => cellKind(cell) === 'number').length / cells.length;
  const split = rows.filter((row) => row.cells.length > 1).length;
  return (split + regular.length) / rows.length + numbers + Number(header.length === width) / 2 + measuresNamed(header);
}

/** `start` is the file's first piece of text. */
export function detectDelimiter(start: string, headerLine = 0): Delimiter {
  const candidates: Delimiter[] = ['tab', 'semicolon', 'comma', 'pipe', 'space'];
  const declared = /^"?sep=(.)"?\s*\n/i.exec(start)?.[1];
  const lines = start.split('\n', headerLine + HEAD_ROWS);
  const text = lines.join('\n');
  const marks = declared ?? text.replace('\t\t', '\t ');
  const present = candidates.filter((name) => marks.includes(DELIMITERS[name]));
  if (present.length < 2) return present[0] ?? 'comma';
  const rows = present.map((name) => firstRows(text, name, headerLine < lines.length ? headerLine : 0));
  const scores = rows.map(plausibility);
  // Spaces also part the words of labels, and lose the empty cells between tabs. So against another mark that gives
  // a header they prevail only if every row then lines up.
  const bySpace = rows[present.indexOf('space')];
  const linesUp = bySpace?.every(({ cells }) => cells.length === bySpace[0].cells.length);
  const hasRival = rows.some((rival) => rival !== bySpace && measuresNamed(headerOf(rival)) === 2);
  if (bySpace && hasRival && !linesUp) scores.pop();
  return present[scores.indexOf(Math.max(...scores))];
}
