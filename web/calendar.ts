/** Fractions of the year as days and months, in a year of 365 days. */
import type { ScaleOptions } from '@observablehq/plot';

const NEW_YEAR = Date.UTC(2001, 0, 1);
const YEAR = Date.UTC(2002, 0, 1) - NEW_YEAR;

export const dateAt = (time: number): Date => new Date(NEW_YEAR + (time - Math.floor(time)) * YEAR);

const inEnglish = (date: Date, options: Intl.DateTimeFormatOptions): string =>
  date.toLocaleDateString('en-GB', { ...options, timeZone: 'UTC' });

/** "24 April" */
export const dayOf = (time: number | null | undefined): string =>
  time == null ? 'an unknown day' : inEnglish(dateAt(time === 1 ? 0.9999 : time), { day: 'numeric', month: 'long' });

export const MONTHS = Array.from({ length: 12 }, (_, month) =>
  inEnglish(new Date(Date.UTC(2001, month)), { month: 'long' }),
);

/** The x axis of a plot over the year that starts at `from`. */
export const yearAxis = (label: string, width: number, from = 0): ScaleOptions => ({
  label,
  domain: [from, from + 1],
  ticks: MONTHS.map((_, month) => (Math.ceil(12 * from) + month) / 12).filter(
    (_, month) => month % (width > 560 ? 1 : 2) === 0,
  ),
  tickFormat: (time: number) => MONTHS[Math.round(12 * time + 12) % 12].slice(0, 3),
});
