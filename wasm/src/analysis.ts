/** A saved analysis: one line of JSON, then the data file's own bytes. docs/saved-analyses.md gives the format. */
import { VERSION } from './methods.ts';
import { Refusal } from './refusal.ts';
import type { ReadOptions } from './table/table.ts';
import type { Spec } from './types.ts';

export interface Analysis {
  /** The file as it was opened. */
  data: Blob;
  read: ReadOptions;
  spec: Spec;
}

const FORMAT = 1;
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

export async function saveAnalysis({ data, read, spec }: Analysis): Promise<Blob> {
  const checksum = await checksumOf(data);
  const head = { annuli: 'analysis', format: FORMAT, version: VERSION, read, spec, bytes: data.size, checksum };
  return new Blob([JSON.stringify(head), '\n', data], { type: 'application/octet-stream' });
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
        `This is version ${VERSION}, which opens format ${FORMAT}; use a newer one.`,
    );
  }
  if (!isObject(head.read) || !isObject(head.spec)) throw damaged('its settings are missing');
  const data = file.slice(headBytes + 1);
  if (data.size !== head.bytes) throw damaged(`it should hold ${head.bytes} bytes of data, but holds ${data.size}`);
  if ((await checksumOf(data)) !== head.checksum) throw damaged('its data have changed since it was saved');
  return { data, read: head.read, spec: head.spec };
}
