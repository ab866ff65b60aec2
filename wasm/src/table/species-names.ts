/** Which species a code stands for. */
import { type Column, rememberedFor, tally } from './column.ts';
import { speciesColumns } from './datras.ts';
import { groupsOf } from './labels.ts';
import type { Table } from './table.ts';

/** Species that the ICES surveys often age, by their ITIS and WoRMS codes, for older files give no names. */
const COMMON_NAMES: Record<string, number[]> = {
  herring: [161722, 126417],
  sprat: [161789, 126425],
  pilchard: [161813, 126421],
  cod: [164712, 126436],
  haddock: [164744, 126437],
  whiting: [164758, 126438],
  'blue whiting': [164774, 126439],
  saithe: [164727, 126441],
  'Norway pout': [164756, 126444],
  bib: [164755, 126445],
  hake: [164795, 126484],
  anglerfish: [164501, 126555],
  'grey gurnard': [167044, 150637],
  'red mullet': [169419, 126985],
  'striped red mullet': [169418, 126986],
  'horse mackerel': [168588, 126822],
  mackerel: [172414, 127023],
  plaice: [172902, 127143],
  dab: [172881, 127139],
  witch: [172873, 127136],
  'lemon sole': [172888, 127140],
  sole: [173001, 173002, 127160],
  megrim: [172835, 127146],
  brill: [172749, 127150],
  turbot: [616195, 172748, 154473],
};

const listedAs = (code: string) => Object.keys(COMMON_NAMES).find((name) => COMMON_NAMES[name].includes(Number(code)));

/** The same for all codes of a species in the list. */
export const speciesName = (label: string): string => listedAs(label) ?? label;

export const labelAt = (column: Column, row: number): string | undefined =>
  groupsOf(column).labels[groupsOf(column).labelOf[column.codes[row]]];

export interface Species {
  /** The same for all the codes of one species in a DATRAS file. */
  identity: string;
  /** Where the label is a code, from another column or the list above. */
  name?: string;
}

/** For each of the column's labels, in the order of `groupsOf`. Undefined unless it is a column of species. */
export const speciesOfLabels = rememberedFor((table: Table, column: Column): Species[] | undefined => {
  const columns = speciesColumns(table);
  if (!columns.includes(column)) return undefined;
  const { labels, labelOf } = groupsOf(column);
  const twins = columns.map((other) => {
    const own = labels.map((): string | undefined => undefined);
    column.codes.forEach((entry, row) => {
      if (labelOf[entry] >= 0) own[labelOf[entry]] ??= labelAt(other, row);
    });
    return own;
  });
  const spelled = twins.filter((_, index) => tally(columns[index]).texts > tally(columns[index]).numbers);
  return labels.map((label, index) => {
    // The columns are in order of how well they join a species' codes.
    const codes = twins.flatMap((own) => own[index] ?? []);
    const isCode = /^\d+$/.test(label);
    const isName = (text = '') => text !== label && text.length > (isCode ? 0 : label.length) && !/ /.test(label);
    const listed = table.datras && isCode ? codes.map(listedAs).find(Boolean) : undefined;
    const name = spelled.map((own) => own[index]).find(isName) ?? listed;
    return { identity: table.datras ? speciesName(codes[0]) : label, name };
  });
});

/** By label, the names of the species in a column of codes. Empty for any other column. */
export function speciesNames(table: Table, columnName: string): Map<string, string> {
  const column = table.columns.find(({ name }) => name === columnName);
  const species = column && speciesOfLabels(table, column);
  if (!species) return new Map();
  return new Map(species.flatMap(({ name }, index) => (name ? [[groupsOf(column).labels[index], name] as const] : [])));
}
