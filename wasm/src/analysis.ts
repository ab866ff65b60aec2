/** A saved analysis: one line of JSON, then the data files' own bytes. docs/saved-analyses.md gives the format. */
import type { AgedFile } from './aged-file.ts';
import { VERSION } from './methods.ts';
import { Refusal } from './refusal.ts';
import type { ReadOptions } from './table/table.ts';
import type { Spec } from './types.ts';

export interface Analysis {
  /** The file as it was opened. */
  data: Blob;
  read: ReadOptions;
  spec: Spec;
  /** A second file, of aged fish. */
  aged?: AgedFile;
}

/** Format 2 adds the second file. An analysis without one is written as format 1, which every release opens. */
const FORMAT = 2;
const OPENING = '{"annuli":"analysis"';
const CHUNK_BYTES = 2 ** 22;
const NEWLINE = 10;

async function* chunksOf(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += CHUNK_BYTES) {
    yield new Uint8Array(await blob.slice(at, at + CHUNK_BYTES).arrayBuffer());
  }
}

/** 32-bit FNV-1a. Web Crypto is missing on plain-HTTP portals, and only accidents need catching. */
async function checksumOf(data: Blob): Promise<number> {
  let hash = 0x811c9dc5;
  for await (const chunk of chunksOf(data)) {
    for (let index = 0; index < chunk.length; index++) hash = Math.imul(hash ^ chunk[index], 0x01000193);
  }
  return hash >>> 0;
}

async function firstLineBytes(file: Blob): Promise<number> {
  let passed = 0;
  for await (const chunk of chunksOf(file)) {
    const at = chunk.indexOf(NEWLINE);
    if (at >= 0) return passed + at;
    passed += chunk.length;
  }
  return passed;
}

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);

const sealOf = async (data: Blob) => ({ bytes: data.size, checksum: await checksumOf(data) });

export async function saveAnalysis({ data, read, spec, aged }: Analysis): Promise<Blob> {
  const head = {
    annuli: 'analysis',
    format: aged ? 2 : 1,
    version: VERSION,
    read,
    spec,
    ...(await sealOf(data)),
    aged: aged && { read: aged.read, columns: aged.columns, ...(await sealOf(aged.data)) },
  };
  return new Blob([JSON.stringify(head), '\n', data, aged?.data ?? ''], { type: 'application/octet-stream' });
}

/** True also for a file that only has the name of one, so that `openAnalysis` can say that it is damaged. */
export async function isAnalysis(file: Blob, name = ''): Promise<boolean> {
  return /\.annuli$/i.test(name) || (await file.slice(0, OPENING.length).text()) === OPENING;
}

export async function openAnalysis(file: Blob): Promise<Analysis> {
  const damaged = (how: string): Refusal =>
    new Refusal(`This saved analysis is damaged: ${how}. Open another copy of it, or the original data file.`);
  const headBytes = await firstLineBytes(file);
  const head = await file
    .slice(0, headBytes)
    .text()
    .then(JSON.parse)
    .catch(() => undefined);
  if (head?.annuli !== 'analysis' || !(head.format >= 1)) throw damaged('its first line cannot be read');
  if (head.format > FORMAT) {
    throw new Refusal(
      `This analysis was saved by a later version of Annuli (${head.version}, format ${head.format}). ` +
        `This is version ${VERSION}, which opens formats up to ${FORMAT}; use a newer one.`,
    );
  }
  const { read, spec, aged } = head;
  if (![read, spec, aged ? aged.read : {}].every(isObject)) throw damaged('its settings are missing');
  const body = file.slice(headBytes + 1);
  const bytes = head.bytes + (aged?.bytes ?? 0);
  if (body.size !== bytes) throw damaged(`it should hold ${bytes} bytes of data, but holds ${body.size}`);
  const checked = async (data: Blob, checksum: unknown): Promise<Blob> => {
    if ((await checksumOf(data)) !== checksum) throw damaged('its data have changed since it was saved');
    return data;
  };
  const data = await checked(body.slice(0, head.bytes), head.checksum);
  if (!aged) return { data, read, spec };
  const second = await checked(body.slice(head.bytes), aged.checksum);
  return { data, read, spec, aged: { data: second, read: aged.read, columns: aged.columns } };
}
