/** Turns a text file's bytes into pieces of text with plain line ends, a piece at a time. */
import { Refusal } from '../refusal.ts';
import type { Warning } from '../types.ts';
import { ENCODINGS, type ReadOptions } from './options.ts';
import { quoted } from './wording.ts';

type Encoding = NonNullable<ReadOptions['encoding']>;

/** The first piece shows the delimiter. The rest are small enough for the garbage collector's nursery. */
const FIRST_PIECE_BYTES = 1 << 17;
const PIECE_BYTES = 1 << 15;

function markedEncoding(bytes: Uint8Array): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero that pads each digit and delimiter.
  const zeros = [0, 0];
  const start = bytes.subarray(0, 2000);
  start.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (zeros[1] > start.length / 5 && zeros[0] < zeros[1] / 10) return 'utf-16le';
  if (zeros[0] > start.length / 5 && zeros[1] < zeros[0] / 10) return 'utf-16be';
  return undefined;
}

function refuseOtherFormats(start: string): void {
  const advice = 'Save the table as CSV or as an Excel workbook (.xlsx).';
  const formats: [RegExp, string][] = [
    [/^%PDF-/, 'a PDF document'],
    [/^\s*<(\?xml|!doctype|html|table)/i, 'HTML or XML'],
    [/^\s*(\[\s*[{[]|\{\s*")/, 'JSON'],
    [/^\{\\rtf/, 'rich text'],
  ];
  const format = formats.find(([pattern]) => pattern.test(start))?.[1];
  if (format) throw new Refusal(`The file is ${format}, which cannot be read. ${advice}`);
  const controls = start.replace(/[\P{Cc}\t\r\n\x80-\x9f]/gu, '').length;
  if (controls > 2 + start.length / 20) throw new Refusal(`The file is not a table of text. ${advice}`);
}

const BEYOND_ASCII = /\P{ASCII}+/gu;
/** Western languages do not put four accented letters together, or a symbol inside a word. */
const UNLIKELY_WESTERN = /\P{ASCII}{4}|[\x80-\x9f¡-¬®-±³¶-¹¼-¿×÷][a-z]|[a-z][\x80-\x9f¡-©¼-¿]|\uFFFD/u;

export class TextSource {
  /** As given or marked; otherwise UTF-8 until some of it proves not to be. */
  encoding: Encoding;
  readonly warnings: Warning[] = [];
  /** Bytes decoded so far. */
  done = 0;
  private readonly bytes: Uint8Array;
  private readonly isKnown: boolean;

  constructor(bytes: Uint8Array, given?: Encoding) {
    const known = given ?? markedEncoding(bytes);
    this.bytes = bytes;
    this.isKnown = known !== undefined;
    this.encoding = known ?? 'utf-8';
  }

  /** Every line end is "\n". A piece may stop in mid-line. */
  *pieces(): Generator<string> {
    const decoder = new TextDecoder(this.encoding, { ignoreBOM: true });
    let held = '';
    while (this.done < this.bytes.length) {
      const isFirst = this.done === 0;
      const piece = this.nextBytes();
      const more = this.done < this.bytes.length;
      let text = this.isKnown ? decoder.decode(piece, { stream: true }) : decoder.decode(piece);
      if (isFirst) refuseOtherFormats(text.slice(0, 2000));
      if (text.includes('\uFFFD')) text = this.mend(text, piece);
      text = held + text;
      // The "\n" that completes a "\r" may be in the next piece.
      held = more ? (/\r{1,2}$/.exec(text.slice(-2))?.[0] ?? '') : '';
      text = text.slice(0, text.length - held.length);
      if (text.includes('\r')) text = text.replace(/\r\r\n|\r\n?/g, '\n');
      // Padding, a DOS end-of-file mark, and the byte-order mark of a file pasted onto another.
      for (const stray of ['\0', '\x1a', '\uFEFF']) if (text.includes(stray)) text = text.replaceAll(stray, '');
      yield text;
    }
  }

  /** Stops after an ASCII byte where it can, so that no character of UTF-8 is cut in two. */
  private nextBytes(): Uint8Array {
    const { bytes, done } = this;
    let end = Math.min(done === 0 ? FIRST_PIECE_BYTES : done + PIECE_BYTES, bytes.length);
    const limit = Math.min(end + PIECE_BYTES, bytes.length);
    while (end < limit && bytes[end - 1] >= 0x80) end++;
    this.done = end;
    return bytes.subarray(done, end);
  }

  /** Takes each run of bytes that is not UTF-8 as Windows-1252. A file edited in two programs can hold both. */
  private mend(text: string, piece: Uint8Array): string {
    if (this.isKnown) {
      this.checkLetters(text.slice(Math.max(0, text.indexOf('\uFFFD') - 20)));
      return text;
    }
    this.encoding = 'windows-1252';
    // Without `stream`, Node 20 decodes this as Latin-1, which lacks œ, š and the curly quotes.
    const western = new TextDecoder('windows-1252').decode(piece, { stream: true }).match(BEYOND_ASCII) ?? [];
    let index = -1;
    const mended = text.replace(BEYOND_ASCII, (run) => {
      index++;
      return run.includes('\uFFFD') ? (western[index] ?? run) : run;
    });
    this.checkLetters(mended.slice(Math.max(0, text.indexOf('\uFFFD') - 20)));
    return mended;
  }

  private checkLetters(text: string): void {
    if (this.warnings.length > 0) return;
    const words = text.slice(0, 20_000).split(/[\s,;|"]+/);
    const example = words.find((word) => UNLIKELY_WESTERN.test(word));
    if (!example) return;
    this.warnings.push({
      code: 'encoding',
      severity: 'note',
      message:
        `The file was read as ${this.encoding}, which gives ${quoted(example)}. Numbers are not affected. If those ` +
        `letters are wrong, save the file as UTF-8 or set the option encoding (${ENCODINGS.join(', ')}).`,
    });
  }
}
