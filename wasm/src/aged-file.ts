/** The second file of an analysis, which holds the aged fish that go with its tags. */
import { type AgedColumns, withAgedFish } from './aged-fish.ts';
import { readTable } from './read.ts';
import type { ReadOptions, Table } from './table/table.ts';
import type { RunOptions } from './types.ts';

/** A second file as an analysis holds it. */
export interface AgedFile {
  data: Blob;
  read: ReadOptions;
  columns?: AgedColumns;
}

/** Reads the second file of an analysis, and joins it to `tags`. */
export async function readAgedFile(
  tags: Table,
  { data, read, columns }: AgedFile,
  options?: RunOptions,
): Promise<Table> {
  return withAgedFish(tags, await readTable(data, { ...read, ...options }), columns);
}
