/** Sorts a column's cells into numbers, missing values and text, and settles the decimal mark. */
import { type Column, MISSING, NUMBER, NUMBER_PLUS, spelling, TEXT } from './column.ts';
import type { ReadOptions } from './options.ts';
import { quoted } from './wording.ts';

type Mark = NonNullable<ReadOptions['decimal']>;

const MISSING_CODE =
  /^(|na|n\/a|n\.a\.?|<na>|nan|null|\\n|[.?–—-]|--|#(n\/a|nv|formula|null!|div\/0!|value!|ref!|num!|name\?))$/i;
const WITH_POINT = /^[+-]?((\d+|[1-9]\d{0,2}(,\d{3})+|[1-9]\d{0,2}([\s'’]\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?((\d+|[1-9]\d{0,2}(\.\d{3})+|[1-9]\d{0,2}([\s'’]\d{3})+)(,\d+)?|,\d+)(e[+-]?\d+)?$/i;

export function isMissing(text: string): boolean {
  return MISSING_CODE.test(text);
}

function withAsciiDigits(text: string): string {
  return text.replace(/[＋-９−]/g, (character) => (character === '−' ? '-' : character.normalize('NFKC')));
}

/** NaN unless the text is a finite number written with this decimal mark. */
export function parseNumber(text: string, mark: Mark): number {
  if (!(mark === 'point' ? WITH_POINT : WITH_COMMA).test(text)) return Number.NaN;
  const bare = mark === 'point' ? text.replace(/[,\s'’]/g, '') : text.replace(/[.\s'’]/g, '').replace(',', '.');
  const value = Number(bare) + 0;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Whether the text is a number under either decimal mark. */
export function looksNumeric(text: string): boolean {
  const bare = withAsciiDigits(text).replace(/\s?\+$/, '');
  return WITH_POINT.test(bare) || WITH_COMMA.test(bare);
}

/** What a column's own cells say about its decimal mark. */
interface Evidence {
  marks: Set<Mark>;
  /** Entries such as 1,234, which are numbers under both marks. */
  twoWays: number[];
  /** The largest of the entries that are not. */
  largest: number;
}

function parseEntry(column: Column, entry: number, given: Mark | undefined, evidence: Evidence): void {
  const text = spelling(column, entry);
  let value = Number.NaN;
  let kind = NUMBER;
  if (/^\d{1,15}$/.test(text)) value = Number(text);
  else if (given !== 'comma' && /^\d{1,15}\.(\d\d?|\d{4,})$/.test(text)) {
    value = Number(text);
    evidence.marks.add('point');
  } else if (isMissing(text)) kind = MISSING;
  else if (/^[+\-−.,]?[\d０-９]/.test(text)) {
    if (text.endsWith('+')) kind = NUMBER_PLUS;
    const bare = withAsciiDigits(text).replace(/\s?\+$/, '');
    const point = given === 'comma' ? Number.NaN : parseNumber(bare, 'point');
    const comma = given === 'point' ? Number.NaN : parseNumber(bare, 'comma');
    value = Number.isNaN(point) ? comma : point;
    if (Number.isNaN(point) !== Number.isNaN(comma)) evidence.marks.add(Number.isNaN(point) ? 'comma' : 'point');
    else if (!Number.isNaN(point) && point !== comma) evidence.twoWays.push(entry);
  }
  if (value > evidence.largest && evidence.twoWays.at(-1) !== entry) evidence.largest = value;
  column.numbers[entry] = value;
  column.kinds[entry] = Number.isNaN(value) && kind !== MISSING ? TEXT : kind;
}

function parseEntries(column: Column, given: Mark | undefined): Evidence {
  const evidence: Evidence = { marks: new Set(), twoWays: [], largest: 0 };
  for (let entry = 0; entry < column.kinds.length; entry++) {
    if (column.kinds[entry] === TEXT) parseEntry(column, entry, given, evidence);
    else if (column.numbers[entry] > evidence.largest) evidence.largest = column.numbers[entry];
  }
  return evidence;
}

function twoWayValue(column: Column, entry: number, mark: Mark): number {
  return parseNumber(withAsciiDigits(spelling(column, entry)).replace(/\s?\+$/, ''), mark);
}

/** The decimal mark under which 1,020 among 870 and 987 continues the series, if the column is like that. */
function markOfThousands(column: Column, { twoWays, largest }: Evidence): Mark | undefined {
  if (largest < 100 || largest >= 1000) return undefined;
  return (['point', 'comma'] as const).find((mark) => {
    const values = twoWays.map((entry) => twoWayValue(column, entry, mark));
    return values.every((value) => value >= 1000) && values.some((value) => value < 10 * largest);
  });
}

function only(marks: Set<Mark>): Mark | undefined {
  return marks.size === 1 ? [...marks][0] : undefined;
}

function settleMark(column: Column, evidence: Evidence, fileMarks: Set<Mark>, usual?: Mark): Mark | undefined {
  if (evidence.marks.size > 0) return only(evidence.marks);
  const thousands = markOfThousands(column, evidence);
  const hasComma = evidence.twoWays.some((entry) => spelling(column, entry).includes(','));
  const expected = fileMarks.size > 0 ? only(fileMarks) : undefined;
  if (thousands) return (expected ?? usual ?? thousands) === thousands ? thousands : undefined;
  if (expected && usual && expected !== usual && !hasComma) return undefined;
  return expected ?? (hasComma ? undefined : usual);
}

function askForMark(column: Column, entry: number): Column['doubt'] {
  const text = spelling(column, entry);
  const [point, comma] = [twoWayValue(column, entry, 'point'), twoWayValue(column, entry, 'comma')];
  return {
    message:
      `In the column ${quoted(column.name)}, ${text} could mean ${point} or ${comma}. ` +
      'Set the option decimal to point or comma, whichever is the decimal mark.',
    question: {
      about: 'read',
      key: 'decimal',
      answers: [
        { label: `Decimal point: ${text} is ${point}`, value: 'point' },
        { label: `Decimal comma: ${text} is ${comma}`, value: 'comma' },
      ],
    },
  };
}

/**
 * Fills in `kinds` and `numbers`, and returns the decimal mark if the table shows just one. A cell like 1,234 follows
 * the rest of its column, then the other columns, then the mark that is `usual` for this kind of file.
 */
export function parseColumns(columns: Column[], given?: Mark, usual?: Mark): Mark | undefined {
  const evidence = columns.map((column) => parseEntries(column, given));
  const fileMarks = new Set(evidence.flatMap(({ marks }) => [...marks]));
  columns.forEach((column, index) => {
    const { twoWays } = evidence[index];
    if (twoWays.length === 0) return;
    const mark = settleMark(column, evidence[index], fileMarks, usual);
    if (mark) for (const entry of twoWays) column.numbers[entry] = twoWayValue(column, entry, mark);
    else column.doubt = askForMark(column, twoWays[0]);
  });
  return given ?? (columns.some(({ doubt }) => doubt) ? undefined : only(fileMarks));
}
