/** Reads delimited text, from a file or pasted from a spreadsheet. */
import { Refusal } from '../refusal.ts';
import type { Progress } from '../types.ts';
import { TableAssembler } from './assemble.ts';
import { TextSource } from './decode.ts';
import { checkedOptions, checkShape, checkSize, LIMITS, type ReadOptions } from './options.ts';
import { detectDelimiter, RowSplitter } from './split.ts';
import type { Table } from './table.ts';

const PROGRESS_BYTES = 1 << 20;

/** Counting lines takes a small part of the time that reading them does. */
function refuseTooManyLines(bytes: Uint8Array): void {
  if (bytes.length < 4 * LIMITS.rows) return;
  const lineEnd = bytes.includes(0x0a) ? 0x0a : 0x0d;
  const allowance = 1000; // For titles and notes.
  let lines = 0;
  for (let at = 0, next = 0; next >= 0 && lines <= LIMITS.rows + allowance; at = next + 1) {
    next = bytes.indexOf(lineEnd, at);
    if (next - at >= 3) lines++;
  }
  checkShape(lines - allowance, 1);
}

export function readText(bytes: Uint8Array, given: ReadOptions, onProgress: (progress: Progress) => void): Table {
  const options = checkedOptions(given);
  if (options.sheet !== undefined)
    throw new Refusal('The option sheet is for workbooks and zips, and this file is text.');
  checkSize(bytes.length);
  refuseTooManyLines(bytes);

  const source = new TextSource(bytes, options.encoding);
  const pieces = source.pieces();
  const start: string = pieces.next().value ?? '';
  const delimiter = options.delimiter ?? detectDelimiter(start, options.headerLine);
  const assembler = new TableAssembler({ ...options, delimiter });
  const splitter = new RowSplitter(delimiter, (cells, line) => assembler.add(cells, line));
  splitter.write(start.replace(/^"?sep=."?[ \t]*(?=\n)/i, ''));
  let reported = 0;
  for (const piece of pieces) {
    splitter.write(piece);
    if (source.done - reported < PROGRESS_BYTES) continue;
    reported = source.done;
    onProgress({ label: 'Reading', done: source.done, total: bytes.length });
  }
  splitter.end();

  const table = assembler.finish();
  table.options.encoding = source.encoding;
  table.warnings.push(...source.warnings);
  onProgress({ label: 'Reading', done: bytes.length, total: bytes.length });
  return table;
}
