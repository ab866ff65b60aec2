/** What the user can tell the reader, and how much it will read. */
import { Refusal } from '../refusal.ts';
import type { OptionDescription } from '../types.ts';

export const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t', space: ' ', pipe: '|' } as const;
export const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'macintosh',
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
] as const;

/** Each is detected when absent. */
export interface ReadOptions {
  /** The file's name, for messages and reports. */
  name?: string;
  /** A sheet of a workbook, or a file in a zip. */
  sheet?: string;
  delimiter?: keyof typeof DELIMITERS;
  decimal?: 'point' | 'comma';
  encoding?: (typeof ENCODINGS)[number];
  /** Counted from 1; 0 for a table without a header. */
  headerLine?: number;
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** For DATRAS files and age-length keys: the middle of each length class in place of its lower bound. */
  midpoints?: boolean;
  /** For radii or increments across columns. Dahl-Lea, unless there is an `intercept`. */
  backCalculation?: 'dahl-lea' | 'fraser-lee';
  /** Fraser-Lee's, in the unit of length. */
  intercept?: number;
}

export const LIMITS = {
  /** Of the file, and of the table in it once unpacked. */
  bytes: 300_000_000,
  rows: 6_000_000,
  columns: 2_000,
  /** Rows times columns. */
  cells: 300_000_000,
} as const;

/** `sheet` has no fixed choices: they are the `sheets` of the table. */
export const READ_OPTIONS: OptionDescription[] = [
  {
    key: 'sheet',
    type: 'choice',
    help: 'The sheet of a workbook, or the file in a zip. Sheets of one layout are stacked.',
  },
  { key: 'delimiter', type: 'choice', choices: Object.keys(DELIMITERS), help: 'What separates the columns.' },
  { key: 'decimal', type: 'choice', choices: ['point', 'comma'], help: 'The decimal mark: 12.5 or 12,5.' },
  { key: 'encoding', type: 'choice', choices: [...ENCODINGS], help: 'How the letters of a text file are stored.' },
  {
    key: 'headerLine',
    type: 'integer',
    least: 0,
    most: LIMITS.rows,
    help: 'The line that holds the column names; 0 if there is none.',
  },
  {
    key: 'dateOrder',
    type: 'choice',
    choices: ['dmy', 'mdy', 'ymd'],
    help: 'The order of day, month and year in dates such as 03/04/2012.',
  },
  {
    key: 'midpoints',
    type: 'flag',
    default: false,
    help: 'In a DATRAS file or an age-length key, use the middle of each length class instead of its lower bound.',
  },
  {
    key: 'backCalculation',
    type: 'choice',
    choices: ['dahl-lea', 'fraser-lee'],
    help: 'How radii or increments across columns become lengths.',
  },
  {
    key: 'intercept',
    type: 'number',
    help: 'For Fraser-Lee: the length at which the structure forms. If absent, from the line of length on radius.',
  },
];

function expectation({ type, choices, least = 0, most = 0 }: OptionDescription, value: unknown): string | undefined {
  if (type === 'flag') return typeof value === 'boolean' ? undefined : 'true or false';
  if (type === 'number') return Number.isFinite(value) ? undefined : 'a number';
  if (type === 'integer') {
    const fits = typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most;
    return fits ? undefined : `a whole number from ${least} to ${most}`;
  }
  if (choices) return choices.includes(value as string) ? undefined : `one of ${choices.join(', ')}`;
  return typeof value === 'string' ? undefined : 'a name';
}

const ALIASES = new Map([
  ...Object.entries(DELIMITERS).map(([name, mark]) => [mark, name] as const),
  ...Object.entries({ '\\t': 'tab', '.': 'point', utf8: 'utf-8', cp1252: 'windows-1252', latin1: 'windows-1252' }),
  ...Object.entries({ dahllea: 'dahl-lea', fraserlee: 'fraser-lee' }),
]);

/** A copy without the unset options. A mark may be given as its character, and a sheet named 2012 as a number. */
export function checkedOptions(options: ReadOptions): ReadOptions {
  const checked: Record<string, unknown> = {};
  for (const [key, given] of Object.entries(options ?? {})) {
    if (given === undefined || given === null) continue;
    const option =
      key === 'name' ? { key, type: 'choice' as const, help: '' } : READ_OPTIONS.find((o) => o.key === key);
    if (!option) {
      const known = READ_OPTIONS.map((o) => o.key).join(', ');
      throw new Refusal(`There is no read option "${key}". The options are name, ${known}.`);
    }
    let value: unknown = given;
    if (option.choices && typeof given === 'string') value = ALIASES.get(given.toLowerCase()) ?? given.toLowerCase();
    if (key === 'sheet' && typeof given === 'number') value = String(given);
    const expected = expectation(option, value);
    if (expected) throw new Refusal(`The option ${key} must be ${expected}, not ${JSON.stringify(given)}.`);
    checked[key] = value;
  }
  return checked;
}

/** `what` opens the sentence: "The file", "Unpacked, the table". */
export function checkSize(bytes: number, what = 'The file'): void {
  if (bytes <= LIMITS.bytes) return;
  throw new Refusal(
    `${what} is larger than the limit of ${LIMITS.bytes / 1e6} MB. Save only the columns and rows that you need.`,
  );
}

export function checkShape(rows: number, columns: number): void {
  const sizes = { rows, columns, cells: rows * columns };
  for (const key of ['rows', 'columns', 'cells'] as const) {
    if (sizes[key] <= LIMITS[key]) continue;
    const limit = LIMITS[key].toLocaleString('en');
    throw new Refusal(`The table has more than the limit of ${limit} ${key}. Save only the part that you need.`);
  }
}
