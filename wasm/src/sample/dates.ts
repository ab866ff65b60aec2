/** Reads dates, as the year plus the fraction of it that has passed at midday. */
import { Refusal } from '../refusal.ts';
import { type Column, entryCounts, entryText, MISSING, NUMBER } from '../table/column.ts';
import type { ReadOptions } from '../table/options.ts';
import { alternatives, quoted } from '../table/wording.ts';
import type { Warning } from '../types.ts';

type Order = NonNullable<ReadOptions['dateOrder']>;

const DAY = 86_400_000;
/** Day 0 of Excel's serial numbers, for dates after February 1900. */
const SERIAL_ORIGIN = Date.UTC(1899, 11, 30);
const TIME_OF_DAY = /(T|[\s,:]+)\d{1,2}:\d\d.*$/;
const ORDER_NAMES: Record<Order, string> = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };

/** How the months' names begin in English, French, German, Spanish, Portuguese, Italian, Dutch and Scandinavian. */
const MONTHS = [
  /^(jan|ene|gen)/,
  /^fe[bv]/,
  /^(mar|mrz|mrt|maa|maer)/,
  /^a[pvb]r/,
  /^(ma[yijg]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|aou|ago)/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^(de[czs]|dic)/,
];

/** 1 to 12, or NaN. */
export function monthNamed(word: string): number {
  const plain = word.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  return (/^[a-z]{3,10}\.?$/.test(plain) && MONTHS.findIndex((pattern) => pattern.test(plain)) + 1) || Number.NaN;
}

function decimalYear(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  if (!(year >= 1700 && year <= 2200 && month >= 1 && month <= 12) || new Date(time).getUTCDate() !== day)
    return Number.NaN;
  const start = Date.UTC(year, 0, 1);
  return year + (time + DAY / 2 - start) / (Date.UTC(year + 1, 0, 1) - start);
}

/** Of 2012-06-30; NaN for any other text. */
export function isoDate(text: string): number {
  const [, year, month, day] = (/^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? []).map(Number);
  return decimalYear(year, month, day);
}

function fullYear(digits: string): number {
  if (digits.length === 4) return Number(digits);
  return digits.length === 2 ? Number(digits) + (Number(digits) < 50 ? 2000 : 1900) : Number.NaN;
}

/** 20120603, a serial number from 1927 to 2119, or a year with its fraction. A bare year says nothing of the season. */
function fromNumber(value: number, hasFractions: boolean): number {
  if (value >= 17_000_101) return decimalYear(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100);
  if (value >= 1700 && value <= 2200 && hasFractions) return value;
  if (value < 10_000 || value > 80_000) return Number.NaN;
  const date = new Date(SERIAL_ORIGIN + Math.floor(value) * DAY);
  return decimalYear(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate());
}

/** The three parts of a date, without weekday or ordinal ending. */
function dateParts(text: string): string[] {
  const bare = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*/i, '')
    .replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b|[年月日]/gi, ' ');
  return bare.match(/\d+|[\p{L}\p{M}]+/gu) ?? [];
}

function inOrder(parts: string[], order: Order): number {
  const [day, month, year] = ['d', 'm', 'y'].map((letter) => parts[order.indexOf(letter)]);
  if (!/^\d\d?$/.test(day)) return Number.NaN;
  return decimalYear(fullYear(year), /^\d\d?$/.test(month) ? Number(month) : monthNamed(month), Number(day));
}

/** The order that a date's own form shows, if any. */
function evidentOrder([first, second, third]: string[], given?: Order): Order | undefined {
  if (/^\d{4}$/.test(first)) return 'ymd';
  if (/^\D/.test(first)) return 'mdy';
  if (/^\D/.test(second)) return given === 'ymd' && third.length <= 2 ? 'ymd' : 'dmy';
  return given;
}

interface OpenDate {
  entry: number;
  text: string;
  parts: string[];
}

function askForOrder(column: Column, dates: OpenDate[], orders: Order[]): Refusal {
  const readings = ({ parts }: OpenDate) => orders.map((order) => inOrder(parts, order));
  const isTelling = (date: OpenDate) => new Set(readings(date)).size === orders.length;
  const example = dates.find((date) => isTelling(date) && !readings(date).some(Number.isNaN)) ?? dates.find(isTelling);
  const { text, parts } = example ?? dates[0];
  const answers = orders.map((order) => {
    const [day, month, year] = ['d', 'm', 'y'].map((letter) => parts[order.indexOf(letter)]);
    const date = new Date(Date.UTC(fullYear(year), Number(month) - 1, Number(day)));
    const spelled = Number.isNaN(inOrder(parts, order))
      ? 'no date'
      : date.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
    return { label: `${ORDER_NAMES[order]}: ${text} is ${spelled}`, value: order };
  });
  const choices = alternatives(orders.map((order) => `${order} (${ORDER_NAMES[order].toLowerCase()})`));
  return new Refusal(
    `The dates in the column ${quoted(column.name)}, such as ${text}, do not settle the order of day and month. ` +
      `Set the option dateOrder to ${choices}.`,
    { about: 'read', key: 'dateOrder', answers },
  );
}

/** An order is out if another reads every date that it does, and more. */
function settleOrder(column: Column, dates: OpenDate[]): Order {
  const read = (order: Order) => dates.map(({ parts }) => inOrder(parts, order));
  const orders: Order[] = ['dmy', 'mdy'];
  // 12-06-03 can have its year first; with slashes or points, that is assumed only when nothing else fits.
  const fits = (order: Order) => !read(order).some(Number.isNaN);
  if (fits('ymd') && (dates[0].text.includes('-') || !orders.some(fits))) orders.push('ymd');
  const readings = orders.map(read);
  const covers = (a: number[], b: number[]) => b.every((value, i) => Number.isNaN(value) || !Number.isNaN(a[i]));
  const left = readings.filter((one) => !readings.some((other) => covers(other, one) && !covers(one, other)));
  const orderOf = (reading: number[]) => orders[readings.indexOf(reading)];
  if (left.every((one) => one.every((value, i) => Object.is(value, left[0][i])))) return orderOf(left[0]);
  throw askForOrder(column, dates, left.map(orderOf));
}

/** For each entry its date, or NaN. The order of day and month is judged from the whole column. */
export function readDates(column: Column, given: Order | undefined, warnings: Warning[]): Float64Array {
  const counts = entryCounts(column);
  const values = new Float64Array(counts.length).fill(Number.NaN);
  const hasFractions = column.numbers.some((value) => value % 1 > 0 && value < 2200);
  // With times of day every row can differ, so each day is read once, for its first entry.
  const firstOfDay = new Map<string, number>();
  const sameDay = counts.map((_, entry) => entry);
  const open: OpenDate[] = [];
  const daysOfIsoDates: number[] = [];
  const daysOfOtherDates: number[] = [];
  counts.forEach((count, entry) => {
    if (count === 0 || column.kinds[entry] === MISSING) return;
    if (column.kinds[entry] === NUMBER) {
      values[entry] = fromNumber(column.numbers[entry], hasFractions);
      return;
    }
    const text = entryText(column, entry).slice(0, 80).replace(TIME_OF_DAY, '');
    sameDay[entry] = firstOfDay.get(text) ?? entry;
    if (sameDay[entry] !== entry) return;
    firstOfDay.set(text, entry);
    const parts = dateParts(text);
    if (parts.length !== 3) return;
    const order = evidentOrder(parts, given);
    if (order) values[entry] = inOrder(parts, order);
    else open.push({ entry, text, parts });
    if (parts[0].length === 4) daysOfIsoDates.push(Number(parts[2]));
    else daysOfOtherDates.push(Math.max(Number(parts[0]), Number(parts[1])));
  });
  if (open.length > 0) {
    const order = settleOrder(column, open);
    for (const { entry, parts } of open) values[entry] = inOrder(parts, order);
  }
  const splitAtTwelve = daysOfIsoDates.every((day) => day <= 12) && daysOfOtherDates.every((day) => day > 12);
  if (splitAtTwelve && daysOfIsoDates.length > 1 && daysOfOtherDates.length > 1) {
    warnings.push({
      code: 'dates-half-converted',
      severity: 'caution',
      message:
        `In the column ${quoted(column.name)}, dates up to the 12th of a month are stored in one way and later ones ` +
        'in another. A spreadsheet does that when it swaps day and month. Check those dates against the field records.',
    });
  }
  return values.map((_, entry) => values[sameDay[entry]]);
}
