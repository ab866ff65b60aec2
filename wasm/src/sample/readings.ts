/** Several readers' ages of each fish. */
import type { SampleColumn } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import { type Column, MISSING } from '../table/column.ts';
import type { Table } from '../table/table.ts';
import { listed, quoted } from '../table/wording.ts';
import { asAges } from './candidates.ts';
import type { Named } from './recognise.ts';
import { requireColumn } from './request.ts';
import type { Selection } from './selection.ts';
import { numberReader } from './values.ts';

export interface Reading {
  /** The name that the spec gave. */
  key: string;
  asRead: Column;
  column: Column;
  /** Why rows with this entry are skipped. A gap is no fault, and a negative number is a code for one. */
  fault: (entry: number) => string | undefined;
}

export function readingsIn(table: Table, keys: string[]): Reading[] {
  const readings = keys.map((key): Reading => {
    const asRead = requireColumn(table, key, 'for "ageingError.readings"');
    const column = asAges(asRead);
    const reader = numberReader(column, 'age');
    const fraction = `have a reading in ${column.name} that is not a whole number`;
    const fault = (entry: number) =>
      column.kinds[entry] === MISSING || column.numbers[entry] < 0
        ? undefined
        : (reader.fault(entry) ?? (column.numbers[entry] % 1 > 0 ? fraction : undefined));
    return { key, asRead, column, fault };
  });
  const twice = readings.find(({ column }, index) => readings.findIndex((one) => one.column === column) < index);
  if (twice) throw new Refusal(`"ageingError.readings" names the column ${quoted(twice.column.name)} twice.`);
  return readings;
}

/** With readings the age is named after one of them, so that the filled spec can be fitted again. */
export function withAgeNamed(table: Table, readings: Reading[], named: Named): Named {
  if (readings.length === 0) return named;
  const age = typeof named.age === 'string' ? requireColumn(table, named.age, 'for age') : readings[0].asRead;
  if (readings.some(({ asRead }) => asRead === age)) return { ...named, age: age.name };
  throw new Refusal(
    `"columns.age" is ${quoted(age.name)}, which is not among "ageingError.readings", ` +
      `${listed(readings.map(({ column }) => quoted(column.name)))}. Choose one of those as the age, or add it to them.`,
  );
}

/** Each row's first reading, under the name of `age`. Its entries are those of all the readings, end to end. */
export function firstReadings(readings: Reading[], { name, unit }: Column): Column {
  const columns = readings.map(({ column }) => column);
  const entries = columns.reduce((sum, { kinds }) => sum + kinds.length, 0);
  const [kinds, numbers, bounds] = [new Uint8Array(entries), new Float64Array(entries), new Uint32Array(entries + 1)];
  const codes = new Uint32Array(columns[0].codes.length);
  let [text, start] = ['', 0];
  for (const column of columns) {
    kinds.set(column.kinds, start);
    numbers.set(column.numbers, start);
    bounds.set(
      column.bounds.map((bound) => bound + text.length),
      start,
    );
    for (let row = 0; row < codes.length; row++) {
      const isOpen = kinds[codes[row]] === MISSING || numbers[codes[row]] < 0;
      if (isOpen && column.kinds[column.codes[row]] !== MISSING) codes[row] = start + column.codes[row];
    }
    text += column.text;
    start += column.kinds.length;
  }
  return { name, unit, codes, text, bounds, kinds, numbers };
}

export const takeReading = ({ key, column }: Reading, selection: Selection): SampleColumn => ({
  key,
  name: column.name,
  values: selection.gather(column, column.numbers).map((age) => (age < 0 ? Number.NaN : age)),
  labels: [],
});
