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

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** saxen's own decoder cuts a character beyond U+FFFF down to 16 bits. */
function decode(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#x([\da-f]{1,6})|#(\d{1,7})|(\w+));/gi, (entity, hex, decimal, name) => {
    if (name) return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : entity;
    const point = hex ? Number.parseInt(hex, 16) : Number(decimal);
    return point <= 0x10ffff ? String.fromCodePoint(point) : entity;
  });
}

/** XML allows spaces around an attribute's equals sign, and saxen drops such an attribute. */
export function withTightAttributes(xml: string): string {
  if (!/\s=|=\s/.test(xml)) return xml;
  const tighten = (tag: string) => tag.replace(/("[^"]*"|'[^']*')|\s*=\s*/g, (_, value) => value ?? '=');
  return xml.replace(/<[\w:](?:"[^"<]*"|'[^'<]*'|[^<>"'])*>/g, tighten);
}

export function walkXml(xml: Uint8Array | undefined, visitor: Visitor): void {
  if (!xml) return;
  const parser = new Parser();
  parser.on('openTag', (name, attributes) => visitor.open(localName(name), attributes, decode));
  parser.on('closeTag', (name) => visitor.close?.(localName(name)));
  parser.on('text', (text) => visitor.text?.(decode(text)));
  parser.on('cdata', (text) => visitor.text?.(text));
  const decoder = new TextDecoder();
  try {
    // Each piece is cut before its last tag, so that no tag is in two.
    let held = '';
    for (let at = 0; at < xml.length; at += PIECE_BYTES) {
      const piece = decoder.decode(xml.subarray(at, at + PIECE_BYTES), { stream: true });
      const cut = at + PIECE_BYTES < xml.length ? piece.lastIndexOf('<') : piece.length;
      if (cut >= 0) parser.write(withTightAttributes(held + piece.slice(0, cut)));
      held = cut >= 0 ? piece.slice(cut) : held + piece;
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
