/** Reads delimited text, from a file or pasted from a spreadsheet. */
import Papa from 'papaparse';
import type { Progress } from '../types.ts';
import { checkedOptions, checkSize, type ReadOptions } from './options.ts';
import { type Table, tableFromColumns } from './table.ts';

export function readText(bytes: Uint8Array, options: ReadOptions, onProgress: (progress: Progress) => void): Table {
  const { name = 'table' } = checkedOptions(options);
  checkSize(bytes.length);
  const [header = [], ...rows] = Papa.parse<string[]>(new TextDecoder().decode(bytes), { skipEmptyLines: true }).data;
  onProgress({ label: 'Reading', done: bytes.length, total: bytes.length });
  return tableFromColumns(
    name,
    header.map((name, index) => ({ name, values: rows.map((row) => row[index]) })),
  );
}
