import type { WorkerKind } from './platform/platform.ts';
import { Refusal } from './refusal.ts';
import { isArchive } from './table/signature.ts';
import { checkSize, type ReadOptions, type Table } from './table/table.ts';
import type { RunOptions } from './types.ts';
import { WorkerClient } from './workers/client.ts';
import { abortably, withWorker } from './workers/pool.ts';
import { bytesOf } from './workers/read-request.ts';

export type TableSource = Uint8Array | ArrayBuffer | Blob | string;

const SIGNATURE_BYTES = 512;

function asBinary(input: TableSource): Blob | Uint8Array {
  if (typeof input === 'string') return new TextEncoder().encode(input);
  if (input instanceof Blob) return input;
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  throw new Refusal('readTable needs the contents of a file: bytes, a Blob or text.');
}

/** Reads delimited text, a workbook or a zip, in a worker. A string is the table's text, not a path. */
export async function readTable(
  input: TableSource,
  { signal, onProgress, ...options }: ReadOptions & Omit<RunOptions, 'workers'> = {},
): Promise<Table> {
  const source = asBinary(input);
  checkSize(source instanceof Blob ? source.size : source.length);
  const request = { source, options: input instanceof File ? { name: input.name, ...options } : options };
  if (!isArchive(await bytesOf(source.slice(0, SIGNATURE_BYTES)))) {
    return withWorker(signal, async (worker) => {
      const table = await worker.call('read', request, onProgress);
      worker.learns(table);
      return table;
    });
  }

  const readBy = async (kind: WorkerKind): Promise<Table> => {
    const worker = new WorkerClient(kind);
    try {
      return await abortably(worker, signal, () => worker.call('read', request, onProgress));
    } finally {
      worker.terminate();
    }
  };
  // The archive worker gives nothing for a format that only the larger one reads.
  return (await readBy('archive')) ?? readBy('spreadsheet');
}
