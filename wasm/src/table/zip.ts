/** Unpacks zip and gzip files, within the size limit. */
import { Gunzip, type UnzipFileInfo, unzipSync, ZipPassThrough } from 'fflate';
import { Refusal } from '../refusal.ts';
import { checkSize } from './options.ts';

const UNPACKED = 'Unpacked, the file';

function unpacking<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(
      'The file cannot be unpacked: it is damaged, cut short, locked with a password or packed in an unusual way. ' +
        'Download or save it again, or unpack it yourself and open the table in it.',
    );
  }
}

export function listZip(bytes: Uint8Array): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = [];
  const filter = (entry: UnzipFileInfo) => {
    entries.push(entry);
    return false;
  };
  unpacking(() => unzipSync(bytes, { filter }));
  return entries;
}

/** fflate does not compare checksums, and without that a damaged file can unpack to other digits. */
function checksum(bytes: Uint8Array): number {
  const entry = new ZipPassThrough('');
  entry.ondata = () => {};
  entry.push(bytes, true);
  return entry.crc >>> 0;
}

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** From the zip's directory, which is at its end. */
function storedChecksums(bytes: Uint8Array): Set<number> {
  const view = viewOf(bytes);
  const checksums = new Set<number>();
  for (let at = bytes.length - 46, left = listZip(bytes).length; at >= 0 && left > 0; at--) {
    if (view.getUint32(at, true) !== 0x02014b50) continue;
    checksums.add(view.getUint32(at + 16, true));
    left--;
  }
  return checksums;
}

/** Each entry is unpacked into a buffer of the size that it declares, so a false size cannot exhaust memory. */
export function unzip(bytes: Uint8Array, entries: UnzipFileInfo[]): Record<string, Uint8Array> {
  const size = entries.reduce((sum, { originalSize }) => sum + originalSize, 0);
  checkSize(size, UNPACKED);
  const names = new Set(entries.map(({ name }) => name));
  const checksums = storedChecksums(bytes);
  return unpacking(() => {
    const files = unzipSync(bytes, { filter: ({ name }) => names.delete(name) });
    if (!Object.values(files).every((file) => checksums.has(checksum(file)))) throw new Error('Wrong checksum');
    return files;
  });
}

export function gunzip(bytes: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    size += piece.length;
    checkSize(size, UNPACKED);
    pieces.push(piece);
  });
  // Small steps, for one can swell a thousandfold before its size is checked.
  const step = 1 << 15;
  unpacking(() => {
    for (let at = 0; at < bytes.length; at += step)
      stream.push(bytes.subarray(at, at + step), at + step >= bytes.length);
  });
  const whole = new Uint8Array(size);
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  // The trailer covers only the last of several files joined end to end, and then its size differs.
  const trailer = (offset: number) => viewOf(bytes).getUint32(bytes.length - offset, true);
  unpacking(() => {
    if (trailer(4) === size && trailer(8) !== checksum(whole)) throw new Error('Wrong checksum');
  });
  return whole;
}
