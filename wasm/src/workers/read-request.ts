import type { ReadOptions } from '../table/table.ts';

export interface ReadRequest {
  /** A Blob crosses to a worker without being copied. */
  source: Blob | Uint8Array;
  options: ReadOptions;
}

export async function bytesOf(source: Blob | Uint8Array): Promise<Uint8Array> {
  return source instanceof Blob ? new Uint8Array(await source.arrayBuffer()) : source;
}
