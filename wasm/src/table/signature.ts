/** Tells packed files from text by their first bytes, without loading the code that unpacks them. */

const SIGNATURES = {
  zip: [0x50, 0x4b, 0x03, 0x04],
  emptyZip: [0x50, 0x4b, 0x05, 0x06],
  gzip: [0x1f, 0x8b],
  /** An old .xls workbook, or a new one with a password. */
  compound: [0xd0, 0xcf, 0x11, 0xe0],
};

export function archiveKind(bytes: Uint8Array): keyof typeof SIGNATURES | undefined {
  const kinds = Object.keys(SIGNATURES) as (keyof typeof SIGNATURES)[];
  return kinds.find((kind) => SIGNATURES[kind].every((byte, i) => bytes[i] === byte));
}

export function isArchive(bytes: Uint8Array): boolean {
  return archiveKind(bytes) !== undefined;
}
