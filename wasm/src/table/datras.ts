/** ICES DATRAS downloads: exchange files, SMALK and ALK. */
import { type Column, entryText, MISSING, NUMBER, remembered } from './column.ts';
import { ColumnBuilder } from './column-builder.ts';
import { headerScore, plainName } from './headers.ts';
import type { Table } from './table.ts';
import { wideLayout } from './wide/layout.ts';
import { counted, lineList, quoted } from './wording.ts';

const NAMES = {
  record: ['recordtype', 'recordheader'],
  lengthCode: ['lngtcode', 'lengthcode'],
  length: ['lngtclas', 'lngtclass', 'lengthclass'],
  count: ['noatalk', 'canoatlngt', 'numberatlength'],
  plusGroup: ['plusgr', 'ageplusgroup'],
  firstAge: ['age0', 'age1'],
  /** Only the products that DATRAS calculates have this column under this name. */
  product: ['area'],
  weight: ['indwgt', 'individualweight'],
  sex: ['sex', 'individualsex', 'speciessex'],
  survey: ['survey'],
  year: ['year'],
  quarter: ['quarter'],
  country: ['country'],
  ship: ['ship', 'platform'],
  gear: ['gear'],
  station: ['stno', 'stationname'],
  haulNumber: ['haulno', 'haulnumber'],
  speciesCode: ['speccode', 'speciescode'],
  aphia: ['validaphia', 'validaphiaid', 'aphiaid'],
  // Of HH records.
  duration: ['hauldur', 'haulduration'],
  haulValidity: ['haulval', 'haulvalidity'],
  dataType: ['datatype'],
  // Of HL records.
  measured: ['hlnoatlngt', 'numberatlength'],
  subFactor: ['subfactor', 'subsamplingfactor'],
  speciesValidity: ['specval', 'speciesvalidity'],
};

/** Hardly an aged fish of these surveys is longer. */
const LONGEST_IN_CM = 200;

/** By length code: mm in a unit of the length class, and the width of a class in mm. */
export const LENGTH_CODES = new Map([
  ['.', { scale: 1, width: 1 }],
  ['0', { scale: 1, width: 5 }],
  ['1', { scale: 10, width: 10 }],
  ['2', { scale: 10, width: 20 }],
  ['5', { scale: 10, width: 50 }],
]);

const plainNameOf = remembered(({ name }) => plainName(name));
const speciesScore = remembered(({ name }) => headerScore(name, 'species'));

export function datrasColumn({ columns }: Table, meaning: keyof typeof NAMES): Column | undefined {
  return columns.find((column) => NAMES[meaning].includes(plainNameOf(column)));
}

export const meaningOf = (column: Column): keyof typeof NAMES | undefined =>
  (Object.keys(NAMES) as (keyof typeof NAMES)[]).find((meaning) => NAMES[meaning].includes(plainNameOf(column)));

/** The columns that name the species, the most readable first. */
export function speciesColumns({ columns }: Table): Column[] {
  return columns.filter((column) => speciesScore(column) > 0).sort((a, b) => speciesScore(b) - speciesScore(a));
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

/** In mm by their length codes; without codes, in the unit that they have. */
function convertedLengths(table: Table, length: Column): { column: Column; unknown: number[] } {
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
    table.warnings.push({ code: 'length-code-unknown', severity: 'caution', message });
  }
  const { doubt, uncalculated } = length;
  return { column: { ...builder.finish(length.name, table.rows), doubt, uncalculated }, unknown };
}

/** HH or HL records, read by the same rules as the aged fish. */
function convertedRecords(records: Table, { midpoints }: Table['options']): Table {
  const converted = { ...records, options: { midpoints }, columns: records.columns.map(withMissingCode) };
  const length = datrasColumn(converted, 'length');
  if (!length || length.unit || !datrasColumn(converted, 'lengthCode')) return converted;
  const { column, unknown } = convertedLengths(converted, length);
  converted.columns[converted.columns.indexOf(length)] = { ...column, unit: 'mm' };
  return { ...converted, unknownLengths: Uint32Array.from(unknown) };
}

/** SMALK and ALK downloads have no length code and are in mm. In an exchange file, only the code tells mm from cm. */
function isInMillimetres(table: Table, length: Column): boolean {
  if (datrasColumn(table, 'record')) return false;
  return datrasColumn(table, 'product') !== undefined || length.numbers.some((value) => value > LONGEST_IN_CM);
}

function isFromDatras(table: Table): boolean {
  const has = (meaning: keyof typeof NAMES) => datrasColumn(table, meaning) !== undefined;
  // "NumberAtLength" beside "LengthClass" could head anyone's table, in any unit.
  const hasOwnCount = has('count') && plainName(datrasColumn(table, 'count')?.name ?? '') !== 'numberatlength';
  const hasRecords = datrasColumn(table, 'record')?.text.includes('CA');
  const isKey = has('firstAge') && /^lngt/.test(plainName(datrasColumn(table, 'length')?.name ?? ''));
  return has('length') && (hasRecords || has('lengthCode') || has('plusGroup') || hasOwnCount || isKey);
}

/** Turns -9 into a missing value and lengths into mm, if the table is from DATRAS. */
export function convertDatras(table: Table): Table {
  const { midpoints } = table.options;
  const ignoreMidpoints = (why: string) => {
    if (midpoints)
      table.warnings.push({
        code: 'option-unused',
        severity: 'note',
        message: `The option midpoints was not used: ${why}.`,
      });
  };
  if (!isFromDatras(table)) {
    if (midpoints && wideLayout(table)?.kind !== 'key')
      ignoreMidpoints('it applies only to DATRAS files and age-length keys');
    return table;
  }
  const converted = { ...table, datras: true, columns: table.columns.map(withMissingCode) };
  const weight = datrasColumn(converted, 'weight');
  if (weight) weight.unit ??= 'g';
  if (table.catches) {
    const { hauls, lengths } = table.catches;
    converted.catches = {
      hauls: convertedRecords(hauls, table.options),
      lengths: convertedRecords(lengths, table.options),
    };
  }
  const length = datrasColumn(converted, 'length') as Column;
  if (length.unit) {
    ignoreMidpoints(`the lengths have been converted to ${length.unit} already`);
    return converted;
  }
  const hasCode = datrasColumn(table, 'lengthCode') !== undefined;
  const unit = hasCode || isInMillimetres(converted, length) ? 'mm' : undefined;
  converted.columns[converted.columns.indexOf(length)] = { ...convertedLengths(converted, length).column, unit };
  const widths = hasCode ? '' : ", whose width is judged from the steps between each species' lengths";
  const meaning = midpoints
    ? `the middle of its length class${widths}`
    : 'the lower bound of its length class; the option midpoints takes the middle instead';
  const message = `This is a DATRAS table of aged fish. Each length is ${unit ? 'in mm, and is ' : ''}${meaning}.`;
  converted.warnings.push({ code: 'datras', severity: 'note', message });
  if (!unit) {
    const message =
      `The table has no column LngtCode, which says of each row whether ${quoted(length.name)} is in mm or in cm. The ` +
      'lengths are fitted as they stand, with no unit. A file can mix the two, so download it again with that column.';
    converted.warnings.push({ code: 'length-code-unknown', severity: 'caution', message });
  }
  return converted;
}
