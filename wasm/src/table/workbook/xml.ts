/** Walks one XML part of a workbook, a piece at a time. */
import { Parser } from 'saxen';
import { Refusal } from '../../refusal.ts';

export type Attributes = Record<string, string | undefined>;

/** Names come without their namespace prefix. */
export interface Visitor {
  /** The attributes' entities are not decoded. */
  open(name: string, attributes: () => Attributes, decode: (text: string) => string): void;
  close?(name: string): void;
  text?(text: string): void;
  /** Called after each piece with the bytes read so far. Returning false stops the walk. */
  proceed?(done: number): boolean;
}

const PIECE_BYTES = 1 << 15;

export function damagedWorkbook(cause: string): Refusal {
  return new Refusal(`The workbook cannot be read (${cause}). Open it in Excel and save it again, or save it as CSV.`);
}

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

export function walkXml(xml: Uint8Array | undefined, visitor: Visitor): void {
  if (!xml) return;
  const parser = new Parser();
  parser.on('openTag', (name, attributes, decode) => visitor.open(localName(name), attributes, decode));
  parser.on('closeTag', (name) => visitor.close?.(localName(name)));
  parser.on('text', (text, decode) => visitor.text?.(text.includes('&') ? decode(text) : text));
  parser.on('cdata', (text) => visitor.text?.(text));
  const decoder = new TextDecoder();
  try {
    for (let at = 0; at < xml.length; at += PIECE_BYTES) {
      parser.write(decoder.decode(xml.subarray(at, at + PIECE_BYTES), { stream: true }));
      if (visitor.proceed?.(at) === false) return;
    }
    parser.end();
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : damagedWorkbook(
          String((error as Error).message)
            .split('\n')[0]
            .slice(0, 100),
        );
  }
}

/** Excel writes a control character as _x000D_. */
export function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}
