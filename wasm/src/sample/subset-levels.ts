/** The values of one column of `by`. Two cells are one value if a filter could not tell them apart. */
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { type Column, entryCounts, entryText, MISSING, remembered } from '../table/column.ts';
import { groupsOf, labelKey } from '../table/labels.ts';
import { speciesOfLabels } from '../table/species-names.ts';
import type { Table } from '../table/table.ts';
import { listed, quoted } from '../table/wording.ts';
import { type Condition, UNWANTED } from './conditions.ts';
import type { Selection } from './selection.ts';
import { mergedGroupsNote } from './values.ts';

export interface Level {
  /** As the most rows have it. */
  label: string;
  /** What a filter must list to keep it. */
  values: (string | number)[];
  speciesName?: string;
}

/** The class of an entry is its index in `levels`. */
export interface Factor extends Omit<Condition, 'wanted'> {
  levels: Level[];
}

const identityOf = (column: Column, entry: number): string | number =>
  Math.abs(column.numbers[entry]) <= Number.MAX_SAFE_INTEGER
    ? column.numbers[entry]
    : labelKey(entryText(column, entry));

function mergedNote({ name }: Column, merged: string[][], areSpecies: boolean): Finding[] {
  if (merged.length === 0) return [];
  const which = merged.slice(0, 5).map((labels) => listed(labels.map(quoted), 5));
  const all = `${which.join('; ')}${merged.length > 5 ? `; and ${merged.length - 5} more` : ''}`;
  const message = areSpecies
    ? `In the column ${quoted(name)}, the codes of one species were taken as one subset: ${all}.`
    : `In the column ${quoted(name)}, labels that are the same number were taken as one subset: ${all}. If they differ, put a letter before each.`;
  return [{ code: 'labels-merged', severity: areSpecies ? 'note' : 'caution', message }];
}

/** Those that the selected rows have, in natural order. The codes of one DATRAS species are one. */
export function factorOf(table: Table, column: Column, selection: Selection, warnings: Finding[]): Factor {
  if (column.doubt) throw new Refusal(column.doubt.message, column.doubt.question);
  const { labels, labelOf } = groupsOf(column);
  const species = speciesOfLabels(table, column);
  const entries = selection.entries(column).entries.filter((entry) => labelOf[entry] >= 0);
  const alike = new Map<string | number, number[]>();
  for (const entry of entries.sort((a, b) => labelOf[a] - labelOf[b])) {
    const key = (table.datras && species?.[labelOf[entry]].identity) || identityOf(column, entry);
    alike.set(key, [...(alike.get(key) ?? []), entry]);
  }

  const rows = entryCounts(column);
  const levelOf = new Map<string | number, number>();
  const merged: string[][] = [];
  const levels = [...alike.values()].map((own, level): Level => {
    const spellings = [...new Set(own.sort((a, b) => rows[b] - rows[a]).map((entry) => labels[labelOf[entry]]))];
    if (spellings.length > 1) merged.push(spellings);
    const values = own.map((entry) => {
      const [identity, label] = [identityOf(column, entry), labels[labelOf[entry]]];
      levelOf.set(identity, level);
      return typeof identity === 'number' && Number(label) !== identity ? identity : label;
    });
    return { label: spellings[0], values: [...new Set(values)], speciesName: species?.[labelOf[own[0]]].name };
  });
  warnings.push(
    ...mergedGroupsNote(column, [...new Set(entries.map((entry) => labelOf[entry]))]),
    ...mergedNote(column, merged, Boolean(table.datras && species)),
  );
  const classesOf = remembered((own) =>
    Int32Array.from(own.kinds, (kind, entry) =>
      kind === MISSING ? UNWANTED : (levelOf.get(identityOf(own, entry)) ?? UNWANTED),
    ),
  );
  return { column, classesOf, levels };
}
