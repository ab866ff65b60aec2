/** ICES DATRAS downloads: exchange files, with their sections of records, and SMALK. */
import { Refusal } from '../refusal.ts';
import { type Column, entryText, MISSING, NUMBER } from './column.ts';
import { type Cell, ColumnBuilder } from './column-builder.ts';
import { headerScore, plainName } from './headers.ts';
import type { Table } from './table.ts';
import { counted, lineList } from './wording.ts';

const NAMES = {
  record: ['recordtype', 'recordheader'],
  lengthCode: ['lngtcode', 'lengthcode'],
  length: ['lngtclas', 'lngtclass', 'lengthclass'],
  count: ['noatalk', 'canoatlngt', 'numberatlength'],
  plusGroup: ['plusgr', 'ageplusgroup'],
};

/** By length code: mm in a unit of the length class, and the width of a class in mm. */
const LENGTH_CODES = new Map([
  ['.', { scale: 1, width: 1 }],
  ['0', { scale: 1, width: 5 }],
  ['1', { scale: 10, width: 10 }],
  ['2', { scale: 10, width: 20 }],
  ['5', { scale: 10, width: 50 }],
]);

export function datrasColumn({ columns }: Table, meaning: keyof typeof NAMES): Column | undefined {
  return columns.find(({ name }) => NAMES[meaning].includes(plainName(name)));
}

/** The columns that name the species, the most readable first. */
export function speciesColumns({ columns }: Table): Column[] {
  const score = ({ name }: Column) => headerScore(name, 'species');
  return columns.filter((column) => score(column) > 0).sort((a, b) => score(b) - score(a));
}

/** Passes on only the aged fish (CA) of an exchange file, under their own header. Other tables pass unchanged. */
export class ExchangeSections {
  /** Whether this is an exchange file. */
  found = false;
  private readonly pass: (cells: Cell[], line: number) => void;
  private seen = 0;
  private hasFish = false;
  /** A header is held until the row below shows whose it is. */
  private header?: [Cell[], number];

  constructor(pass: (cells: Cell[], line: number) => void) {
    this.pass = pass;
  }

  add(cells: Cell[], line: number): void {
    const first = this.found || this.seen++ < 20 ? String(cells[0]).trim().toUpperCase() : '';
    if (this.header && /^(HH|HL|CA)$/.test(first)) this.found = true;
    const wanted = !this.found || first === 'CA';
    if (this.header && wanted) this.pass(...this.header);
    this.header = first === 'RECORDTYPE' || first === 'RECORDHEADER' ? [cells, line] : undefined;
    if (wanted && !this.header) this.pass(cells, line);
    if (this.found && wanted) this.hasFish = true;
  }

  finish(): void {
    if (this.header && !this.found) this.pass(...this.header);
    if (this.found && !this.hasFish) {
      throw new Refusal(
        'This DATRAS file has no CA records, which hold the aged fish. Download it again with CA ticked.',
      );
    }
  }
}

function withMissingCode(column: Column): Column {
  const kinds = column.kinds.map((kind, entry) => (column.numbers[entry] === -9 ? MISSING : kind));
  return { ...column, kinds, numbers: column.numbers.map((value) => (value === -9 ? Number.NaN : value)) };
}

/** Without length codes, a species' class width is the widest of 10, 5 and 1 mm that all its lengths are steps of. */
function inferredWidths(table: Table, { codes, numbers }: Column): (row: number) => number {
  const species = speciesColumns(table)[0];
  const widths = new Uint8Array(species?.kinds.length ?? 1).fill(10);
  const speciesOf = (row: number) => species?.codes[row] ?? 0;
  for (let row = 0; row < table.rows; row++) {
    const length = numbers[codes[row]];
    if (length % widths[speciesOf(row)] > 0) widths[speciesOf(row)] = length % 5 === 0 ? 5 : 1;
  }
  return (row) => widths[speciesOf(row)];
}

function lengthsInMillimetres(table: Table, length: Column): Column {
  const code = datrasColumn(table, 'lengthCode');
  const classes = code && Array.from(code.kinds, (_, entry) => LENGTH_CODES.get(entryText(code, entry)));
  const inferred = code ? undefined : inferredWidths(table, length);
  const builder = new ColumnBuilder();
  const unknown: number[] = [];
  for (let row = 0; row < table.rows; row++) {
    if (length.kinds[length.codes[row]] !== NUMBER) continue;
    const lengthClass = inferred ? { scale: 1, width: inferred(row) } : classes?.[code?.codes[row] ?? 0];
    if (!lengthClass) unknown.push(table.lines[row]);
    else {
      const lower = length.numbers[length.codes[row]] * lengthClass.scale;
      builder.set(row, table.options.midpoints ? lower + lengthClass.width / 2 : lower);
    }
  }
  if (unknown.length > 0) {
    const message =
      `The length is left empty in ${counted(unknown.length, 'row')} whose ${code?.name} does not say whether it is ` +
      `in mm or cm: ${lineList(unknown)}.`;
    table.warnings.push({ code: 'length-code-unknown', message });
  }
  return { ...builder.finish(length.name, table.rows), unit: 'mm', doubt: length.doubt };
}

/** Turns -9 into a missing value and lengths into mm, if the table is from DATRAS. */
export function convertDatras(table: Table): Table {
  const has = (meaning: keyof typeof NAMES) => datrasColumn(table, meaning) !== undefined;
  const { midpoints } = table.options;
  const ignoreMidpoints = (why: string) => {
    if (midpoints)
      table.warnings.push({ code: 'option-unused', message: `The option midpoints was not used: ${why}.` });
  };
  // "NumberAtLength" beside "LengthClass" could head anyone's table, in any unit.
  const hasOwnCount = has('count') && plainName(datrasColumn(table, 'count')?.name ?? '') !== 'numberatlength';
  const hasRecords = datrasColumn(table, 'record')?.text.includes('CA');
  if (!has('length') || !(hasRecords || has('lengthCode') || has('plusGroup') || hasOwnCount)) {
    ignoreMidpoints('it applies only to DATRAS files');
    return table;
  }
  const converted = { ...table, datras: true, columns: table.columns.map(withMissingCode) };
  const length = datrasColumn(converted, 'length') as Column;
  if (length.unit) {
    ignoreMidpoints(`the lengths have been converted to ${length.unit} already`);
    return converted;
  }
  converted.columns[converted.columns.indexOf(length)] = lengthsInMillimetres(converted, length);
  const widths = has('lengthCode') ? '' : ", whose width is judged from the steps between each species' lengths";
  const meaning = midpoints
    ? `the middle of its length class${widths}`
    : 'the lower bound of its length class; the option midpoints takes the middle instead';
  const message = `This is a DATRAS table of aged fish. Each length is in mm, and is ${meaning}.`;
  converted.warnings.push({ code: 'datras', message });
  return converted;
}
