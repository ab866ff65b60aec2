/** Reads the table in a packed file: a workbook, a zip or a gzip. Only this entry pulls in the code that unpacks. */
import type { UnzipFileInfo } from 'fflate';
import { Refusal } from '../refusal.ts';
import type { Progress } from '../types.ts';
import { measuresNamed } from './headers.ts';
import { checkedOptions, checkSize, type ReadOptions } from './options.ts';
import { readText } from './read-text.ts';
import { chooseSheet } from './sheets.ts';
import { archiveKind, isArchive } from './signature.ts';
import type { Table } from './table.ts';
import { listed, quoted } from './wording.ts';
import { mainPart, openBook } from './workbook/book.ts';
import { readWorkbook } from './workbook/read.ts';
import type { Workbook } from './workbook/sheet.ts';
import { gunzip, listZip, unzip } from './zip.ts';

type OnProgress = (progress: Progress) => void;

interface Reader {
  onProgress: OnProgress;
  openOtherFormat?: (bytes: Uint8Array) => Workbook;
}

class NeedsOtherFormats extends Error {}

const TABLE_FILE = /(\.(csv|tsv|tab|txt|dat|prn|xls[xmb]?|ods)|(^|\/)[^./]+)$/i;
const SYSTEM_FILE = /(^|\/)(__MACOSX\/|\.[^./]|~\$)/;
const PAPERWORK = /(^|\/)(disclaimer|read_?me|licen[cs]e|citation)[^/]*$/i;
/** Up to this many bytes, the tables in a zip are all read to see which holds fish. */
const TRIAL_BYTES = 20_000_000;

function unreadable(format: string): Refusal {
  return new Refusal(`The file is ${format}, which cannot be read. Save it as an Excel workbook (.xlsx) or as CSV.`);
}

function tableEntries(entries: UnzipFileInfo[]): UnzipFileInfo[] {
  const files = entries.filter(({ name, originalSize }) => originalSize > 0 && !SYSTEM_FILE.test(name));
  const tables = files.filter(({ name }) => TABLE_FILE.test(name));
  if (tables.length === 0) {
    const contents = files.length > 0 ? `only ${listed(files.map(({ name }) => quoted(name)))}` : 'nothing at all';
    throw new Refusal(`The zip holds no table (.csv, .tsv, .txt or a workbook): it holds ${contents}.`);
  }
  const data = tables.filter(({ name }) => !PAPERWORK.test(name));
  return data.length > 0 ? data : tables;
}

/** A sheet of a workbook that is one of several files is asked for as "file.xlsx/Sheet". */
async function readZip(bytes: Uint8Array, entries: UnzipFileInfo[], options: ReadOptions, reader: Reader) {
  const { onProgress } = reader;
  const tables = new Map(tableEntries(entries).map((entry) => [entry.name, entry]));
  const names = [...tables.keys()];
  const read = (name: string, sheet: string | undefined, report: OnProgress) =>
    readInner(
      unzip(bytes, [tables.get(name) as UnzipFileInfo])[name],
      { ...options, sheet },
      { ...reader, onProgress: report },
    );
  if (names.length === 1) return read(names[0], options.sheet === names[0] ? undefined : options.sheet, onProgress);

  const likely = new Set(names);
  const size = [...tables.values()].reduce((sum, { originalSize }) => sum + originalSize, 0);
  for (const name of options.sheet === undefined && size <= TRIAL_BYTES ? names : []) {
    // A file that is refused may yet be the one that the user means.
    const table = await read(name, undefined, () => {}).catch((error) => {
      if (error instanceof NeedsOtherFormats) throw error;
    });
    if (table && measuresNamed(table.columns.map((column) => column.name)) < 2) likely.delete(name);
  }
  const book = names.find((name) => options.sheet?.startsWith(`${name}/`));
  const holdsFish = (name: string) => likely.has(name);
  const { name, note } = chooseSheet({ noun: 'file', names, holdsFish }, book ?? options.sheet);
  const table = await read(name, book && options.sheet?.slice(book.length + 1), onProgress).catch((error) => {
    if (error instanceof Refusal && error.question?.key === 'sheet') {
      for (const answer of error.question.answers) answer.value = `${name}/${answer.value}`;
      error.message += ` Put ${quoted(`${name}/`)} before its name.`;
    }
    throw error;
  });
  if (note) table.warnings.unshift({ code: 'sheet-chosen', severity: 'note', message: note });
  const inner = (table.sheets?.length ?? 0) > 1 ? table.sheets?.map((sheet) => `${name}/${sheet}`) : undefined;
  const sheets = names.flatMap((one) => (one === name && inner ? inner : one));
  return {
    ...table,
    sheets,
    options: { ...table.options, sheet: inner && table.options.sheet ? `${name}/${table.options.sheet}` : name },
  };
}

async function readInner(bytes: Uint8Array, options: ReadOptions, reader: Reader): Promise<Table> {
  return isArchive(bytes) ? readPacked(bytes, options, reader, true) : readText(bytes, options, reader.onProgress);
}

async function readPacked(bytes: Uint8Array, options: ReadOptions, reader: Reader, isInner: boolean) {
  const kind = archiveKind(bytes);
  const entries = kind === 'gzip' || kind === 'compound' ? [] : listZip(bytes);
  const holds = (path: string) => entries.some(({ name }) => name === path);
  const main = mainPart(bytes, entries);
  if (kind === 'compound' || holds('content.xml') || main?.endsWith('.bin')) {
    if (!reader.openOtherFormat) throw new NeedsOtherFormats();
    checkSize(
      entries.reduce((sum, { originalSize }) => sum + originalSize, 0),
      'Unpacked, the file',
    );
    return readWorkbook(reader.openOtherFormat(bytes), options, reader.onProgress);
  }
  if (main && /^(word|ppt)\//.test(main)) throw unreadable('a Word or PowerPoint document');
  if (main) return readWorkbook(openBook(bytes, entries, main), options, reader.onProgress);
  if (holds('Index/Document.iwa')) throw unreadable('a Numbers document');
  if (isInner) throw new Refusal('The file holds another packed file. Unpack it, and open the table inside.');
  if (kind === 'gzip') return readInner(gunzip(bytes), options, reader);
  return readZip(bytes, entries, options, reader);
}

/** Undefined if the file needs `openOtherFormat`, and that is not given. */
export async function readArchive(
  bytes: Uint8Array,
  given: ReadOptions,
  onProgress: OnProgress,
  openOtherFormat?: Reader['openOtherFormat'],
): Promise<Table | undefined> {
  const options = checkedOptions(given);
  checkSize(bytes.length);
  onProgress({ label: 'Unpacking', done: 0, total: 1 });
  return readPacked(bytes, options, { onProgress, openOtherFormat }, false).catch((error) => {
    if (error instanceof NeedsOtherFormats) return undefined;
    throw error;
  });
}
