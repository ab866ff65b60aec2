/** Reads one column for its part in a fit: which rows it rules out, and its values in the rest. */
import type { SampleColumn } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import {
  type Column,
  entryText,
  MISSING,
  NUMBER_PLUS,
  remembered,
  rememberedFor,
  spelling,
  TEXT,
} from '../table/column.ts';
import { rank } from '../table/combinations.ts';
import { groupsOf, tagsOf, variantsOf } from '../table/labels.ts';
import type { Table } from '../table/table.ts';
import { counted, lineList, listed, quoted } from '../table/wording.ts';
import type { Role, Warning } from '../types.ts';
import { monthNamed, readDates } from './dates.ts';
import { checkForCodes } from './plausibility.ts';
import { isStockRole } from './recognise.ts';
import { isRoundedTag } from './ring-rows.ts';
import type { Selection } from './selection.ts';
import { describeSkipped } from './skipped.ts';

export interface ColumnReader {
  /** Why rows with this entry are skipped, if they are. */
  fault: (entry: number) => string | undefined;
  /** Called once every column has had its say about the rows. */
  take: (selection: Selection, warnings: Warning[]) => Pick<SampleColumn, 'values' | 'labels'>;
}

const noValue = ({ name }: Column) => `have no value for ${name}`;

/** With an example, which is the first in the file. */
function unreadable(column: Column, expected: string, isBad: (entry: number) => boolean): string {
  const example = column.kinds.findIndex((kind, entry) => kind !== MISSING && isBad(entry));
  const such = example < 0 ? '' : `, such as ${quoted(entryText(column, example))}`;
  return `have something other than ${expected} for ${column.name}${such}`;
}

function spelledNumbers(column: Column, role?: string): Float64Array {
  if (role !== 'month' && role !== 'quarter') return column.numbers;
  const read = role === 'month' ? monthNamed : (text: string) => Number(/^q ?([1-4])$/i.exec(text)?.[1]);
  return column.numbers.map((value, entry) => (column.kinds[entry] === TEXT ? read(spelling(column, entry)) : value));
}

function checkCounts(column: Column, selection: Selection): void {
  const lines = selection.linesWhere(column, (entry) => column.numbers[entry] % 1 > 0);
  if (lines.length === 0) return;
  throw new Refusal(
    `The column ${quoted(column.name)} is taken as the number of fish in each row, but is not a whole number on ` +
      `${lineList(lines)}. Round it, or set the column for count to none.`,
  );
}

function plusAgeNote(column: Column, selection: Selection): Warning[] {
  const isPlus = (entry: number) => column.kinds[entry] === NUMBER_PLUS;
  const lines = selection.linesWhere(column, isPlus);
  if (lines.length === 0) return [];
  const example = selection.entries(column).entries.find(isPlus) as number;
  const message =
    `In ${counted(lines.length, 'row')} the age has a plus sign: ${lineList(lines)}. ` +
    `${spelling(column, example)} was read as ${column.numbers[example]}. If the plus means "or older", exclude ` +
    'such rows, for they make the fish look younger than they are.';
  return [{ code: 'plus-ages', severity: 'caution', message }];
}

/** Without a `role` it is a predictor, which may be negative. */
export const numberReader = rememberedFor((column: Column, role?: string): ColumnReader => {
  if (column.doubt) throw new Refusal(column.doubt.message, column.doubt.question);
  const numbers = spelledNumbers(column, role);
  const isBad = (entry: number) =>
    Number.isNaN(numbers[entry]) || (column.kinds[entry] === NUMBER_PLUS && role !== 'age');
  const isUnknown = (entry: number) => column.kinds[entry] === MISSING || numbers[entry] < 0;
  const missing = noValue(column);
  const notNumber = unreadable(column, 'a number', isBad);
  const negative = `have a negative value for ${column.name}, taken as a code for a missing one`;
  const zero = role === 'count' || role === 'samplingWeight' ? `have 0 for ${column.name}` : undefined;
  const hasFractions = role === 'count' && numbers.some((value) => value % 1 > 0);
  const hasPlus = role === 'age' && column.kinds.includes(NUMBER_PLUS);
  // A row of one fish has no standard deviation, and needs none.
  const known = role === 'sd' ? numbers.map((value, entry) => (isUnknown(entry) ? 0 : value)) : numbers;
  return {
    fault(entry) {
      if (role === 'sd' && isUnknown(entry)) return undefined;
      if (column.kinds[entry] === MISSING) return missing;
      if (isBad(entry)) return notNumber;
      if (numbers[entry] < 0 && role) return negative;
      return numbers[entry] === 0 ? zero : undefined;
    },
    take(selection, warnings) {
      if (hasFractions) checkCounts(column, selection);
      if (hasPlus) warnings.push(...plusAgeNote(column, selection));
      if (!role || role === 'age' || role === 'length') warnings.push(...checkForCodes(column, selection));
      return { values: selection.gather(column, known), labels: [] };
    },
  };
});

/** A fish without a usable weight still has its age and length, so it stays, with NaN. */
function weightReader(column: Column): ColumnReader {
  if (column.doubt) throw new Refusal(column.doubt.message, column.doubt.question);
  const { kinds, numbers } = column;
  const isBad = (entry: number) => kinds[entry] === TEXT || kinds[entry] === NUMBER_PLUS;
  const weights = numbers.map((value, entry) => (value > 0 && !isBad(entry) ? value : Number.NaN));
  const reason = unreadable(column, 'a number', isBad);
  return {
    fault: () => undefined,
    take(selection, warnings) {
      const lines = selection.linesWhere(column, isBad);
      if (lines.length > 0) {
        const message = `${describeSkipped({ reason, lines })} Such fish are fitted as not weighed. Mend the cells to use their weights.`;
        warnings.push({ code: 'weights-unreadable', severity: 'caution', message });
      }
      return { values: selection.gather(column, weights), labels: [] };
    },
  };
}

/** A covariate may be negative, and a row without a number keeps its fish. */
const covariateReader = (column: Column): ColumnReader => ({ ...numberReader(column), fault: () => undefined });

export function dateReader(table: Table, column: Column): ColumnReader {
  const notes: Warning[] = [];
  const dates = readDates(column, table.options.dateOrder, notes);
  const missing = noValue(column);
  const notDate = unreadable(column, 'a date', (entry) => Number.isNaN(dates[entry]));
  return {
    fault(entry) {
      if (column.kinds[entry] === MISSING || column.numbers[entry] < 0) return missing;
      return Number.isNaN(dates[entry]) ? notDate : undefined;
    },
    take(selection, warnings) {
      warnings.push(...notes);
      return { values: selection.gather(column, dates), labels: [] };
    },
  };
}

/** `used` are indices of the column's labels. */
export function mergedGroupsNote(column: Column, used: number[]): Warning[] {
  const { labels } = groupsOf(column);
  const merges = used.flatMap((label) => {
    const spellings = variantsOf(column).get(label);
    return spellings ? `${listed([...spellings].map(quoted), 5)} as ${quoted(labels[label])}` : [];
  });
  if (merges.length === 0) return [];
  const more = merges.length > 5 ? `; and ${merges.length - 5} more` : '';
  const message =
    `In the column ${quoted(column.name)}, labels that differ only in case or spaces were taken as one: ` +
    `${merges.slice(0, 5).join('; ')}${more}. If they are different groups, rename them.`;
  return [{ code: 'labels-merged', severity: 'note', message }];
}

const tagCaseNote = remembered((column): Warning[] => {
  if (column.text === column.text.toLowerCase() || column.text === column.text.toUpperCase()) return [];
  const seen = new Map<string, string>();
  for (const tag of tagsOf(column).labels) {
    const twin = seen.get(tag.toLowerCase());
    seen.set(tag.toLowerCase(), tag);
    if (twin === undefined) continue;
    const message =
      `Some tags in ${quoted(column.name)} differ only in case, such as ${quoted(twin)} and ${quoted(tag)}. ` +
      'They were taken as different fish. If they are the same fish, spell them alike.';
    return [{ code: 'tags-differ-in-case', severity: 'caution', message }];
  }
  return [];
});

export const categoryReader = rememberedFor((column: Column, isTag: boolean): ColumnReader => {
  const { labels, labelOf } = isTag ? tagsOf(column) : groupsOf(column);
  const missing = noValue(column);
  const gap = labels.length;
  const labelOrGap = labelOf.map((label) => (label < 0 ? gap : label));
  const rounded = `have a tag in ${column.name} that a spreadsheet has rounded to a form like 9.85E+14`;
  return {
    fault(entry) {
      if (labelOf[entry] < 0) return missing;
      if (!isTag) return undefined;
      // Fish that share a missing-value code or a rounded tag would be fitted as one fish.
      if (column.numbers[entry] < 0 && /^-9+$/.test(labels[labelOf[entry]])) return missing;
      return isRoundedTag(column, entry) ? rounded : undefined;
    },
    take(selection, warnings) {
      const places = selection.gather(column, labelOrGap);
      const used = rank([places], gap + 1);
      const hasGaps = used.at(-1) === gap;
      if (hasGaps) used.pop();
      warnings.push(...(isTag ? tagCaseNote(column) : mergedGroupsNote(column, used)));
      const values = hasGaps ? places.map((place) => (place < used.length ? place : Number.NaN)) : places;
      return { values, labels: used.map((label) => labels[label]) };
    },
  };
});

/** A predictor is a number if all its values in the selected rows are, and else a category. */
export function predictorReader(column: Column, selection: Selection, warnings: Warning[]): ColumnReader {
  let numbers = 0;
  const words: number[] = [];
  for (const entry of selection.entries(column).entries) {
    if (column.kinds[entry] === TEXT || column.kinds[entry] === NUMBER_PLUS) words.push(entry);
    else if (column.kinds[entry] !== MISSING) numbers++;
  }
  if (words.length === 0) return numberReader(column);
  if (numbers > 4 * words.length) {
    const lines = selection.linesWhere(column, (entry) => column.kinds[entry] !== MISSING && entry === words[0]);
    const message =
      `The column ${quoted(column.name)} is mostly numbers, but was taken as categories because it also holds ` +
      `${quoted(spelling(column, words[0]))}: ${lineList(lines)}. To use it as a number, mend or empty such cells.`;
    warnings.push({ code: 'numbers-as-categories', severity: 'caution', message });
  }
  return categoryReader(column, false);
}

export function roleReader(table: Table, role: Role, column: Column): ColumnReader {
  if (role.kind === 'category') return categoryReader(column, role.name === 'id' && !isStockRole(role));
  if (role.name === 'weight') return weightReader(column);
  if (role.name === 'covariate') return covariateReader(column);
  return role.kind === 'date' ? dateReader(table, column) : numberReader(column, role.name);
}
