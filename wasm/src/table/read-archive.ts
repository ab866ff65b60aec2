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
import { readWorkbook } from './workbook/read.ts';
import { gunzip, listZip, unzip } from './zip.ts';

type OnProgress = (progress: Progress) => void;

const TABLE_FILE = /(\.(csv|tsv|tab|txt|dat|prn|xls[xm]?)|(^|\/)[^./]+)$/i;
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
    throw new Refusal(`The zip holds no table (.csv, .tsv, .txt or .xlsx): it holds ${contents}.`);
  }
  const data = tables.filter(({ name }) => !PAPERWORK.test(name));
  return data.length > 0 ? data : tables;
}

/** A sheet of a workbook that is one of several files is asked for as "file.xlsx/Sheet". */
async function readZip(bytes: Uint8Array, entries: UnzipFileInfo[], options: ReadOptions, onProgress: OnProgress) {
  const tables = new Map(tableEntries(entries).map((entry) => [entry.name, entry]));
  const names = [...tables.keys()];
  const read = (name: string, sheet: string | undefined, report: OnProgress) =>
    readInner(unzip(bytes, [tables.get(name) as UnzipFileInfo])[name], { ...options, sheet }, report);
  if (names.length === 1) return read(names[0], options.sheet === names[0] ? undefined : options.sheet, onProgress);

  const likely = new Set(names);
  const size = [...tables.values()].reduce((sum, { originalSize }) => sum + originalSize, 0);
  for (const name of options.sheet === undefined && size <= TRIAL_BYTES ? names : []) {
    // A file that is refused may yet be the one that the user means.
    const table = await read(name, undefined, () => {}).catch(() => undefined);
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
  if (note) table.warnings.unshift({ code: 'sheet-chosen', message: note });
  const inner = (table.sheets?.length ?? 0) > 1 ? table.sheets?.map((sheet) => `${name}/${sheet}`) : undefined;
  const sheets = names.flatMap((one) => (one === name && inner ? inner : one));
  return { ...table, sheets, options: { ...table.options, sheet: inner ? `${name}/${table.options.sheet}` : name } };
}

async function readInner(bytes: Uint8Array, options: ReadOptions, onProgress: OnProgress): Promise<Table> {
  return isArchive(bytes) ? readPacked(bytes, options, onProgress, true) : readText(bytes, options, onProgress);
}

async function readPacked(bytes: Uint8Array, options: ReadOptions, onProgress: OnProgress, isInner: boolean) {
  const kind = archiveKind(bytes);
  if (kind === 'compound') throw unreadable('an old Excel workbook (.xls) or one locked with a password');
  const entries = kind === 'gzip' ? [] : listZip(bytes);
  const holds = (pattern: RegExp) => entries.some(({ name }) => pattern.test(name));
  if (holds(/^xl\/workbook\.xml$/)) return readWorkbook(bytes, entries, options, onProgress);
  if (holds(/^xl\/workbook\.bin$/)) throw unreadable('a binary Excel workbook (.xlsb)');
  if (holds(/^content\.xml$/)) throw unreadable('an OpenDocument file (.ods)');
  if (holds(/^Index\/Document\.iwa$/)) throw unreadable('a Numbers document');
  if (isInner) throw new Refusal('The file holds another packed file. Unpack it, and open the table inside.');
  if (kind === 'gzip') return readInner(gunzip(bytes), options, onProgress);
  return readZip(bytes, entries, options, onProgress);
}

export async function readArchive(bytes: Uint8Array, given: ReadOptions, onProgress: OnProgress): Promise<Table> {
  const options = checkedOptions(given);
  checkSize(bytes.length);
  onProgress({ label: 'Unpacking', done: 0, total: 1 });
  return readPacked(bytes, options, onProgress, false);
}
