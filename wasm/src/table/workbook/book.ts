/** What a workbook's sheets share: their names, the strings, and which cell styles are dates (ECMA-376, part 1). */
import { unescaped, walkXml } from './xml.ts';

export interface Sheet {
  name: string;
  hidden: boolean;
  xml: Uint8Array;
}

export interface Book {
  sheets: Sheet[];
  strings: string[];
  /** By style number. */
  isDateStyle: boolean[];
  /** The time of serial number 0, in ms. */
  dateOrigin: number;
}

export const NEEDED_PART = /^xl\/(_rels\/workbook\.xml\.rels|(worksheets\/)?(?!calcChain)[^/]+\.xml)$/i;

/** The built-in formats that show a date, the East Asian ones included. */
const isBuiltInDate = (id: number) => /^(1[4-7]|22|2[7-9]|3[016]|5[0-478])$/.test(String(id));

/** Quoted text, escaped letters and [colours] aside, a date format has a day or a year; "m" may be minutes. */
function isDateFormat(code: string): boolean {
  return /[dy]|mmm/i.test(code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]/g, ''));
}

function readStrings(xml?: Uint8Array): string[] {
  const strings: string[] = [];
  let text = '';
  let inText = false;
  let inPronunciation = false;
  walkXml(xml, {
    open(name) {
      if (name === 'rPh') inPronunciation = true;
      inText = name === 't' && !inPronunciation;
    },
    text(piece) {
      if (inText) text += piece;
    },
    close(name) {
      inText = false;
      if (name === 'rPh') inPronunciation = false;
      if (name !== 'si') return;
      strings.push(unescaped(text));
      text = '';
    },
  });
  return strings;
}

function readDateStyles(xml?: Uint8Array): boolean[] {
  const custom = new Map<number, boolean>();
  const styles: boolean[] = [];
  let inCellStyles = false;
  walkXml(xml, {
    open(name, attributes, decode) {
      const { numFmtId = '0', formatCode = '' } = attributes();
      const id = Number(numFmtId);
      if (name === 'numFmt') custom.set(id, isDateFormat(decode(formatCode)));
      if (name === 'cellXfs') inCellStyles = true;
      if (name === 'xf' && inCellStyles) styles.push(custom.get(id) ?? isBuiltInDate(id));
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return styles;
}

export function openBook(files: Record<string, Uint8Array>): Book {
  const parts = new Map(Object.entries(files).map(([path, xml]) => [path.toLowerCase(), xml]));
  const links: { id?: string; type?: string; xml?: Uint8Array }[] = [];
  walkXml(parts.get('xl/_rels/workbook.xml.rels'), {
    open(_, attributes) {
      const { Id, Type, Target = '' } = attributes();
      const path = Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`;
      links.push({ id: Id, type: Type?.split('/').at(-1), xml: parts.get(path.toLowerCase()) });
    },
  });
  const part = (kind: string) =>
    links.find(({ type }) => type === kind)?.xml ?? parts.get(`xl/${kind.toLowerCase()}.xml`);

  const sheets: Sheet[] = [];
  let dateOrigin = Date.UTC(1899, 11, 30);
  walkXml(parts.get('xl/workbook.xml'), {
    open(tag, attributes, decode) {
      const { name = '', state = 'visible', date1904, ...others } = attributes();
      if (tag === 'workbookPr' && (date1904 === '1' || date1904 === 'true')) dateOrigin = Date.UTC(1904, 0, 1);
      if (tag !== 'sheet') return;
      const link = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
      const xml = links.find(({ id, type }) => id === link && type === 'worksheet')?.xml;
      if (xml) sheets.push({ name: unescaped(decode(name)), hidden: state !== 'visible', xml });
    },
  });
  return {
    sheets,
    strings: readStrings(part('sharedStrings')),
    isDateStyle: readDateStyles(part('styles')),
    dateOrigin,
  };
}
