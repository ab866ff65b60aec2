/** Numbers, units and lists as the page writes them. */
import type { Result, Row, Table, Value } from 'annuli';

const formats = new Map<number, Intl.NumberFormat>();

function withDecimals(value: number, decimals: number): string {
  let format = formats.get(decimals);
  if (!format) {
    const useGrouping = 'min2' as unknown as boolean;
    format = new Intl.NumberFormat('en', {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
      useGrouping,
    });
    formats.set(decimals, format);
  }
  return format.format(value).replace('-', '−');
}

/** Two decimals, or three significant digits below 1; more where the standard error `se` is small enough to need them. */
export function number(value: Value | undefined, se?: Value): string {
  if (value === undefined) return '';
  if (value === null) return 'none';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value;
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e12) return withDecimals(value, 0);
  const usual = size >= 1 ? 2 : 2 - Math.floor(Math.log10(size));
  const needed = typeof se === 'number' && se > 0 ? 1 - Math.floor(Math.log10(se)) : 0;
  const more = Math.min(Math.max(needed - usual, 0), 3);
  if (size >= 1e12 || size < 1e-4) return value.toExponential(2 + more).replaceAll('-', '−');
  return withDecimals(value, usual + more);
}

/** To this many significant digits. */
export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

export const percent = (share: Value | undefined, decimals = 0): string =>
  typeof share === 'number' ? `${Number((100 * share).toFixed(decimals))} %` : 'none';

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

/** "a, b and c" */
export const listed = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** "3.78 to 3.95", or what is known of it. */
export function interval({ lower = null, upper = null }: Row): string {
  if (lower === null) return upper === null ? 'no limits' : `at most ${number(upper)}`;
  return upper === null ? `at least ${number(lower)}` : `${number(lower)} to ${number(upper)}`;
}

/** "95 %" */
export const level = (result: { spec: { level: number } }): string => percent(result.spec.level, 2);

/** No fish lives this many years, so such ages are in another unit. */
const OLDEST_IN_YEARS = 250;

/** The unit that the header or the user gave. Ages are otherwise taken as years, where they could be. */
export function unit(result: Result, role: string): string {
  const isTooOld = ({ age }: Row): boolean => typeof age === 'number' && age > OLDEST_IN_YEARS;
  return result.units[role] ?? (role === 'age' && !result.tables.fish?.some(isTooOld) ? 'years' : '');
}

/** "432 mm" */
export const withUnit = (result: Result, role: string, value: Value | undefined): string =>
  `${number(value)} ${unit(result, role)}`.trim();

/** "Length (mm)" */
export function axis(result: Result, role: string, label = capitalised(role)): string {
  const name = unit(result, role);
  return name ? `${label} (${name})` : label;
}

/** "3.87 years (3.78 to 3.95)" */
export const estimate = (result: Result, row: Row, role = ''): string =>
  `${withUnit(result, role, row.estimate)} (${interval(row)})`;

export const fileNames = ({ name, joined }: Table): string => (joined ? `${name} and ${joined.name}` : name);

/** A name for a download. */
export const slug = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 60) || 'annuli';

export const warns = (result: Result, code: string): boolean =>
  result.warnings.some((warning) => warning.code === code);
