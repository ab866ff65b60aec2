/**
 * Opens an Excel workbook (ECMA-376). Its XML is streamed through saxen, because the usual readers hold a whole sheet as
 * arrays, and run out of stack or memory within Excel's million rows.
 */
import type { UnzipFileInfo } from 'fflate';
import { unzip } from '../zip.ts';
import { readRows } from './rows.ts';
import { dateOrigin, isDateFormat, type RowVisitor, type Workbook } from './sheet.ts';
import { unescaped, walkXml } from './xml.ts';

interface Link {
  id?: string;
  type?: string;
  path: string;
}

/** The built-in formats that show a date, the East Asian ones included. */
const isBuiltInDate = (id: number) => /^(1[4-7]|22|2[7-9]|3[016]|5[0-478])$/.test(String(id));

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

/** One spelling of a part's name: no matter its case, its slashes or its steps up. */
function partName(path: string): string {
  const steps: string[] = [];
  for (const step of path.toLowerCase().replaceAll('%20', ' ').split(/[\\/]/)) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

/** The parts of a zip, which are found by the relationships between them and not by their names. */
class Package {
  private readonly bytes: Uint8Array;
  private readonly entries: Map<string, UnzipFileInfo>;

  constructor(bytes: Uint8Array, entries: UnzipFileInfo[]) {
    this.bytes = bytes;
    this.entries = new Map(entries.map((entry) => [partName(entry.name), entry]));
  }

  has(path: string): boolean {
    return this.entries.has(path);
  }

  /** Unpacked together, so that their total is held to the size limit. */
  read(paths: string[]): (Uint8Array | undefined)[] {
    const files = unzip(
      this.bytes,
      [...new Set(paths)].flatMap((path) => this.entries.get(path) ?? []),
    );
    return paths.map((path) => files[this.entries.get(path)?.name ?? '']);
  }

  /** `path` is '' for the package itself. */
  linksFrom(path: string): Link[] {
    const cut = path.lastIndexOf('/') + 1;
    const folder = path.slice(0, cut);
    const links: Link[] = [];
    walkXml(this.read([`${folder}_rels/${path.slice(cut)}.rels`])[0], {
      open(_, attributes, decode) {
        const { Id, Type, Target = '' } = attributes();
        links.push({
          id: Id,
          type: Type?.split('/').at(-1),
          path: partName((/^[\\/]/.test(Target) ? '' : folder) + decode(Target)),
        });
      },
    });
    return links;
  }
}

const USUAL_PATH = 'xl/workbook.xml';

/** The name of the zip's main part, if it is an Office document. */
export function mainPart(bytes: Uint8Array, entries: UnzipFileInfo[]): string | undefined {
  const parts = new Package(bytes, entries);
  const linked = parts.has('_rels/.rels')
    ? parts.linksFrom('').find(({ type }) => type === 'officeDocument')?.path
    : undefined;
  return [linked, USUAL_PATH, 'xl/workbook.bin'].find((path) => path && parts.has(path));
}

export function openBook(bytes: Uint8Array, entries: UnzipFileInfo[], path: string): Workbook {
  const parts = new Package(bytes, entries);
  const links = parts.linksFrom(path);
  const listed: { name: string; hidden: boolean; path: string }[] = [];
  const isSet = (flag?: string) => flag === '1' || flag === 'true';
  let [countsFrom1904, awaitsCalculation] = [false, false];
  walkXml(parts.read([path])[0], {
    open(tag, attributes, decode) {
      const { name = '', state = 'visible', date1904, fullCalcOnLoad, ...others } = attributes();
      if (tag === 'workbookPr') countsFrom1904 ||= isSet(date1904);
      if (tag === 'calcPr') awaitsCalculation = isSet(fullCalcOnLoad);
      if (tag !== 'sheet') return;
      const wanted = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
      const link = links.find(({ id, type }) => id === wanted && type === 'worksheet');
      if (link && parts.has(link.path))
        listed.push({ name: unescaped(decode(name)), hidden: state !== 'visible', path: link.path });
    },
  });
  const shared = (kind: string) => links.find(({ type }) => type === kind)?.path ?? `xl/${kind.toLowerCase()}.xml`;
  const [strings, styles, ...sheets] = parts.read([
    shared('sharedStrings'),
    shared('styles'),
    ...listed.map((sheet) => sheet.path),
  ]);
  const book = {
    strings: readStrings(strings),
    isDateStyle: readDateStyles(styles),
    dateOrigin: dateOrigin(countsFrom1904),
  };
  return {
    sheets: listed.map(({ name, hidden }, index) => ({
      name,
      hidden,
      read: (visitor: RowVisitor) => readRows(book, sheets[index] as Uint8Array, visitor),
    })),
    awaitsCalculation,
  };
}
