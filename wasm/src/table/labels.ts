/** A column's values as categories: which spellings are one label, and the labels' order. */
import { type Column, entryCounts, entryText, MISSING, NUMBER, rawSpelling, remembered } from './column.ts';
import { tidy } from './wording.ts';

export interface Categories {
  /** In natural order. */
  labels: string[];
  /** For each entry, its label's index; -1 if it is missing or in no row. */
  labelOf: Int32Array;
}

/** The same for labels that differ only in case or spaces. A space between digits stays: "1 1" is not "11". */
export function labelKey(text: string): string {
  return tidy(text)
    .toLowerCase()
    .replace(/(?<!\d) | (?!\d)/g, '');
}

/** 12.0 is how some programs write the label 12, but 1.10 may be another station than 1.1. */
function labelText(column: Column, entry: number): string {
  const text = tidy(entryText(column, entry));
  return column.kinds[entry] === NUMBER ? text.replace(/[.,]00?$/, '') : text;
}

/** Sorts "Site 2" before "Site 10", and the same way in every locale. */
function naturalKey(label: string): string {
  const plain = /[^ -~]/.test(label) ? label.normalize('NFD').replace(/\p{M}/gu, '') : label;
  return plain.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}

const compareText = (a: string, b: string) => (a < b ? -1 : Number(a > b));

function categorise(column: Column, keyOf: (label: string) => string): Categories {
  const counts = entryCounts(column);
  const labelOf = new Int32Array(counts.length).fill(-1);
  const indexOfKey = new Map<string, number>();
  // Each label is spelled as in the entry that the most rows have.
  const entries: number[] = [];
  const texts: string[] = [];
  for (let entry = 0; entry < counts.length; entry++) {
    if (counts[entry] === 0 || column.kinds[entry] === MISSING) continue;
    const text = labelText(column, entry);
    if (text === '') continue;
    const key = keyOf(text);
    const index = indexOfKey.get(key) ?? texts.length;
    if (index === texts.length) indexOfKey.set(key, index);
    if (index === texts.length || (counts[entry] - counts[entries[index]] || compareText(texts[index], text)) > 0) {
      entries[index] = entry;
      texts[index] = text;
    }
    labelOf[entry] = index;
  }

  const values = Float64Array.from(entries, (entry) => column.numbers[entry]);
  const keys = texts.map((text, index) => (Number.isNaN(values[index]) ? naturalKey(text) : ''));
  const order = Array.from(texts.keys()).sort(
    (a, b) => values[a] - values[b] || compareText(keys[a], keys[b]) || compareText(texts[a], texts[b]),
  );
  const rank = new Int32Array(order.length);
  order.forEach((index, position) => {
    rank[index] = position;
  });
  return {
    labels: order.map((index) => texts[index]),
    labelOf: labelOf.map((index) => (index < 0 ? -1 : rank[index])),
  };
}

/** Groups, for which `f` and `F ` are one. */
export const groupsOf = remembered((column) => categorise(column, labelKey));

/** Tags, for which case counts: colour codes and visible implants use it to tell fish apart. */
export const tagsOf = remembered((column) => categorise(column, (label) => label));

/** For each group that is spelled in several ways, by its index, those spellings. */
export const variantsOf = remembered((column) => {
  const { labels, labelOf } = groupsOf(column);
  const entriesIn = new Uint32Array(labels.length);
  for (const label of labelOf) if (label >= 0) entriesIn[label]++;
  const variants = new Map<number, Set<string>>();
  labelOf.forEach((label, entry) => {
    if (label < 0 || entriesIn[label] < 2) return;
    const text = rawSpelling(column, entry).normalize('NFC') || entryText(column, entry);
    variants.set(label, (variants.get(label) ?? new Set<string>()).add(text));
  });
  return new Map([...variants].filter(([, spellings]) => spellings.size > 1));
});
