/** Reads the table inside a packed file. */
import { unzipSync } from 'fflate';
import type { Progress } from '../types.ts';
import type { ReadOptions } from './options.ts';
import { readText } from './read-text.ts';
import type { Table } from './table.ts';

export async function readArchive(
  bytes: Uint8Array,
  options: ReadOptions,
  onProgress: (progress: Progress) => void,
): Promise<Table> {
  return readText(Object.values(unzipSync(bytes))[0], options, onProgress);
}
