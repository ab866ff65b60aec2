/** Seeded properties: a table written in any dialect reads back as itself, and no input crashes the reader. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tableToCsv } from '../../wasm/src/csv.ts';
import { read, sampleOf } from './reader-support.ts';

const SITES = ['Røst', 'Lac Léman', 'North, upper', 'Bay; inner', 'The "Pit"', 'Two\nlines', '7B'];
const HEADERS = [
  { age: 'Age', length: 'TL(mm)' },
  { age: 'age_yrs', length: 'Fork length, cm' },
  { age: 'ALTER', length: 'Länge' },
  { age: 'Âge', length: 'Longueur' },
];

const fish = fc.record({
  site: fc.constantFrom(...SITES),
  age: fc.option(fc.integer({ min: 0, max: 30 }), { freq: 8 }),
  length: fc.integer({ min: 3000, max: 14_000 }).map((tenths) => tenths / 10),
});

const dialect = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', ' ', '|'),
  decimal: fc.constantFrom('.', ','),
  thousands: fc.constantFrom('', 'mark', '\u00a0'),
  quoteAll: fc.boolean(),
  encoding: fc.constantFrom('utf8', 'utf8 marked', 'utf16le marked', 'utf16le', 'utf16be marked', 'latin1'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  finalLineEnd: fc.boolean(),
  missing: fc.constantFrom('', 'NA', 'N/A', '.', '#N/A', 'NULL', '-9', '-999'),
  headers: fc.constantFrom(...HEADERS),
  order: fc.shuffledSubarray(['site', 'age', 'length'], { minLength: 3 }),
  above: fc.constantFrom([], [['Perch survey 2012'], []], [['Exported:', '2012-06-03'], ['Rows:', '40'], []]),
  below: fc.constantFrom('nothing', 'total', 'note'),
  rowNames: fc.boolean(),
  gap: fc.option(fc.nat(5)),
});

/** The file's bytes, and the line on which each fish starts. */
function write(school, d) {
  const group = d.thousands === 'mark' ? { '.': ',', ',': '.' }[d.decimal] : d.thousands;
  const number = (value) => String(value).replace(/^(\d)(\d{3})|\./g, (_, a, b) => (a ? a + group + b : d.decimal));
  const needsQuotes = (cell) =>
    /["\n]/.test(cell) || cell.includes(d.delimiter) || (cell === '' && d.delimiter === ' ');
  const line = (cells) =>
    cells.map((cell) => (d.quoteAll || needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(d.delimiter);
  const row = (name, cells) => line([...(d.rowNames ? [name] : []), ...d.order.map((key) => cells[key])]);

  const text = [...d.above.map(line), row('', { site: 'Site', ...d.headers })];
  const lines = school.map(({ site, age, length }, index) => {
    if (index === d.gap) text.push('');
    const start = text.join('\n').split('\n').length + 1;
    text.push(row(String(index + 1), { site, age: age === null ? d.missing : String(age), length: number(length) }));
    return start;
  });
  if (d.below === 'total') text.push(row('', { site: '', age: 'Total', length: '9876' }));
  if (d.below === 'note') text.push('', line(['Aged from otoliths']));

  const [encoding, marked] = d.encoding.split(' ');
  const whole = `${marked ? '\uFEFF' : ''}${text.join('\n')}${d.finalLineEnd ? '\n' : ''}`.replaceAll('\n', d.lineEnd);
  const bytes = encoding === 'utf16be' ? Buffer.from(whole, 'utf16le').swap16() : Buffer.from(whole, encoding);
  return { bytes, lines };
}

// One fish shows the decimal mark. Without it the reader may rightly ask.
const school = fc
  .array(fish, { minLength: 2, maxLength: 30 })
  .map((others) => [...others, { site: 'Røst', age: 3, length: 412.5 }]);

test('a table reads back from any dialect, and again from its export', () => {
  const property = fc.property(school, dialect, (school, dialect) => {
    const { bytes, lines } = write(school, dialect);
    const aged = school.filter(({ age }) => age !== null);
    const expected = {
      age: aged.map(({ age }) => age),
      length: aged.map(({ length }) => length),
      group: aged.map(({ site }) => site.replace('\n', ' ')),
    };
    const table = read(bytes);
    const spec = { columns: { group: 'Site' } };
    const sample = sampleOf(table, spec);
    expect(sample).toMatchObject({ ...expected, lines: lines.filter((_, i) => school[i].age !== null) });
    expect(Object.values(sample.skipped).flat()).toEqual(lines.filter((_, i) => school[i].age === null));
    expect(sampleOf(read(bytes, table.options), { columns: sample.columns })).toMatchObject(expected);
    expect(sampleOf(tableToCsv(table), spec)).toMatchObject(expected);
  });
  fc.assert(property, { seed: 4, numRuns: Number(process.env.RUNS ?? 400) });
});

test('any jumble gives a refusal or a sample that the core can take', () => {
  const scraps = ['Age', 'Length', 'count', 'Total', '1', '20', '0', '-9', '1e999', '3+', 'NA', 'x', '\uFEFF', '\0'];
  const scrap = fc.constantFrom(...scraps, ...',,,;\t .""\n\n\n\r');
  const start = fc.constantFrom(
    '',
    'Age,Length\n1,2\n',
    'Age Length count\n1 2 3\n',
    'RecordType,Age,LngtClas\nCA,1,2\n',
  );
  let samples = 0;
  const property = fc.property(start, fc.array(scrap, { maxLength: 60, size: 'max' }), (start, scraps) => {
    try {
      const { age, length, count = [], lines } = sampleOf(start + scraps.join(''));
      samples++;
      expect(lines.length).toBeGreaterThan(0);
      expect([...age, ...length].every((value) => Number.isFinite(value) && value >= 0)).toBe(true);
      expect(count.every((value) => Number.isInteger(value) && value >= 1)).toBe(true);
    } catch (error) {
      if (error.name !== 'Refusal') throw error;
    }
  });
  fc.assert(property, { seed: 4, numRuns: Number(process.env.RUNS ?? 1000) });
  expect(samples).toBeGreaterThan(100);
});
