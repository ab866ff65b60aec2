/** Numbers the combinations of several columns' labels, with the same numbers in several tables. */
import { type Column, rememberedFor } from './column.ts';
import { groupsOf, labelKey, tagsOf } from './labels.ts';

export interface Source {
  /** The same parts, in the same order, in every source. */
  columns: Column[];
  rows: Uint32Array;
}

export interface Combinations {
  /** Each combination that occurs, as its parts' labels. A missing value is empty. */
  parts: string[][];
  /** By source, each row's index into `parts`. */
  codes: Float64Array[];
}

/** An array ranks keys more quickly than a Map, up to this many unused ones in all, and this many for each row. */
const MOST_DENSE_KEYS = 1 << 22;
const MOST_DENSE_KEYS_A_ROW = 32;

/** One list of labels for the same column of several tables, and each entry's index in it. The last is for gaps. */
const sharedLabels = rememberedFor((isTag: boolean, ...columns: Column[]) => {
  const own = columns.map((column) => (isTag ? tagsOf(column) : groupsOf(column)));
  const labels = [...own[0].labels];
  const keyOf = (label: string) => (isTag ? label : labelKey(label));
  const known = new Map(own.length > 1 ? labels.map((label, index) => [keyOf(label), index]) : []);
  const indexOf = (label: string): number => {
    if (!known.has(keyOf(label))) known.set(keyOf(label), labels.push(label) - 1);
    return known.get(keyOf(label)) as number;
  };
  const indices = own.map((one, source) => one.labels.map((label, index) => (source === 0 ? index : indexOf(label))));
  const gap = labels.push('') - 1;
  return { labels, labelOf: own.map(({ labelOf }, source) => labelOf.map((label) => indices[source][label] ?? gap)) };
});

/** Replaces each key, which is below `limit`, by its rank. Returns the keys in order. */
export function rank(keys: Float64Array[], limit: number): number[] {
  const rows = keys.reduce((sum, { length }) => sum + length, 0);
  if (limit > Math.min(MOST_DENSE_KEYS + rows, MOST_DENSE_KEYS_A_ROW * rows)) {
    const seen = new Set<number>();
    for (const some of keys) for (const key of some) seen.add(key);
    const sorted = [...seen].sort((a, b) => a - b);
    const ranks = new Map(sorted.map((key, index) => [key, index]));
    for (const some of keys) for (let i = 0; i < some.length; i++) some[i] = ranks.get(some[i]) as number;
    return sorted;
  }
  const ranks = new Uint32Array(limit);
  const sorted: number[] = [];
  for (const some of keys) for (let i = 0; i < some.length; i++) ranks[some[i]] = 1;
  for (let key = 0; key < limit; key++) if (ranks[key]) ranks[key] = sorted.push(key) - 1;
  for (const some of keys) for (let i = 0; i < some.length; i++) some[i] = ranks[some[i]];
  return sorted;
}

/** `isTag` says, by part, whether case tells its labels apart. */
export function combinations(sources: Source[], isTag: boolean[] = []): Combinations {
  const codes = sources.map(({ rows }) => new Float64Array(rows.length));
  let parts: string[][] = [[]];
  for (let part = 0; part < sources[0].columns.length; part++) {
    const alike = sources.map(({ columns }) => columns[part]);
    const { labels, labelOf } = sharedLabels(isTag[part] ?? false, ...alike);
    const size = labels.length;
    sources.forEach(({ rows }, source) => {
      const [keys, entries, labelOfEntry] = [codes[source], alike[source].codes, labelOf[source]];
      for (let i = 0; i < rows.length; i++) keys[i] = keys[i] * size + labelOfEntry[entries[rows[i]]];
    });
    const earlier = parts;
    parts = rank(codes, earlier.length * size).map((key) => [...earlier[Math.floor(key / size)], labels[key % size]]);
  }
  return { parts, codes };
}

export const joinedLabel = (parts: string[]): string => parts.map((part) => part || '?').join(' / ');

/** The same for each, numbered where two would read alike, as "a / b" with "c" and "a" with "b / c" do. */
export function joinedLabels(all: string[][]): string[] {
  const seen = new Map<string, number>();
  return all.map(joinedLabel).map((label) => {
    seen.set(label, (seen.get(label) ?? 0) + 1);
    return seen.get(label) === 1 ? label : `${label} (${seen.get(label)})`;
  });
}

export function allRows(count: number): Uint32Array {
  const rows = new Uint32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}
