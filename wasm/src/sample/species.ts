/** Keeps several species from being fitted as one unawares, and one from being cut in two. */
import type { Sample, SampleColumn } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { tally } from '../table/column.ts';
import { speciesColumns } from '../table/datras.ts';
import { groupsOf } from '../table/labels.ts';
import type { Column, Table } from '../table/table.ts';
import { counted, listed, quoted } from '../table/wording.ts';
import { applyFilter } from './filter.ts';
import type { FilterValue } from './request.ts';
import { Selection } from './selection.ts';

/** The standard species of the North Sea surveys by their ITIS and WoRMS codes, for older files give no names. */
const COMMON_NAMES: [string, string, string][] = [
  ['herring', '161722', '126417'],
  ['sprat', '161789', '126425'],
  ['cod', '164712', '126436'],
  ['haddock', '164744', '126437'],
  ['whiting', '164758', '126438'],
  ['saithe', '164727', '126441'],
  ['Norway pout', '164756', '126444'],
  ['mackerel', '172414', '127023'],
  ['plaice', '172902', '127143'],
  ['sole', '173001', '127160'],
];

interface Species {
  label: string;
  rows: number;
  /** From another column or the list above, where the label is a code. */
  name?: string;
}

const listedAs = (code: string) => COMMON_NAMES.find((codes) => codes.includes(code, 1));
/** The same for both codes of a species in the list. */
export const speciesName = (label: string): string => listedAs(label)?.[0] ?? label;
const labelAt = (column: Column, row: number): string | undefined =>
  groupsOf(column).labels[groupsOf(column).labelOf[column.codes[row]]];

/** The commonest first. A species that is here under both its codes stands once. */
function speciesIn(table: Table, column: Column, selection: Selection): Species[] {
  const names = speciesColumns(table).find((other) => other !== column && tally(other).texts > tally(other).numbers);
  const { labels, labelOf } = groupsOf(column);
  const species: Species[] = labels.map((label) => ({ label, rows: 0 }));
  for (const row of selection.rows) {
    const one = species[labelOf[column.codes[row]]];
    if (!one || one.rows++ > 0 || !table.datras || !/^\d+$/.test(one.label)) continue;
    one.name = (names && labelAt(names, row)) ?? listedAs(one.label)?.[0];
  }
  const present = species.filter(({ rows }) => rows > 0).sort((a, b) => b.rows - a.rows);
  return present.filter(({ name }, index) => !name || present.findIndex((other) => other.name === name) === index);
}

export const groupBy = ({ name }: Column): Finding['fix'] => ({
  label: `Group by ${name}`,
  changes: { 'columns.group': name },
});

/** Whether no group holds two species, as when each population is of one. */
function keepsApart({ values, labels }: SampleColumn, species: Float64Array): boolean {
  const speciesOfGroup = new Int32Array(labels.length).fill(-1);
  return values.every((group, row) => {
    if (speciesOfGroup[group] < 0) speciesOfGroup[group] = species[row];
    return species[row] < 0 || species[row] === speciesOfGroup[group];
  });
}

/** Whether a filter on a column of codes leaves out fish of the same species that have its other code. */
export function checkSpeciesCodes(table: Table, filter: [Column, FilterValue[]][]): Finding[] {
  const columns = table.datras ? speciesColumns(table) : [];
  const [column, values = []] = filter.find(([filtered]) => columns.includes(filtered)) ?? [];
  if (!column) return [];
  const [kept, others] = [filter, filter.filter(([filtered]) => filtered !== column)].map((conditions) => {
    const selection = new Selection(table);
    applyFilter(table, conditions, selection);
    return selection;
  });
  // The columns are in order of how well they join a species' codes.
  const speciesAt = (row: number) => speciesName(columns.map((one) => labelAt(one, row)).find(Boolean) ?? '');
  const wanted = new Set(Array.from(kept.rows, speciesAt));
  const keptCodes = new Set(Array.from(kept.rows, (row) => labelAt(column, row)));
  const lost = Array.from(
    others.rows.filter((row) => wanted.has(speciesAt(row))),
    (row) => labelAt(column, row),
  ).filter((code): code is string => code !== undefined && !keptCodes.has(code));
  if (lost.length === 0) return [];
  const codes = [...new Set(lost)];
  const share = lost.length / (lost.length + kept.rows.length);
  const message =
    `The same species also has the code ${listed(codes)} in ${quoted(column.name)}, for DATRAS uses both ITIS and WoRMS ` +
    `codes. The filter leaves out those ${counted(lost.length, 'row')}, ${Math.round(100 * share)} % of the species' rows, ` +
    'which may be whole countries or years.';
  const widened = Object.fromEntries(
    filter.map(([one, own]) => [one.name, one === column ? [...values, ...codes] : own]),
  );
  const fix = { label: `Add the code ${listed(codes)}`, changes: { filter: widened } };
  return [{ code: 'species-split', severity: share > 0.25 ? 'serious' : 'caution', message, fix }];
}

/** `chosen` are the columns that the spec filters, groups or predicts by. */
export function checkSpecies(
  table: Table,
  selection: Selection,
  sample: Pick<Sample, 'roles' | 'extras'>,
  chosen: Column[],
  takesGroup: boolean,
): Finding[] {
  const columns = speciesColumns(table);
  if (columns.some((column) => chosen.includes(column))) return [];
  const filled = (column: Column) => tally(column).numbers + tally(column).texts;
  const fullest = Math.max(...columns.map(filled));
  const column = columns.find((one) => filled(one) === fullest);
  const species = column ? speciesIn(table, column, selection) : [];
  if (!column || species.length < 2) return [];
  const groupings = [...sample.roles.filter(({ key }) => key !== 'id'), ...sample.extras];
  const speciesOfRow = selection.gather(column, groupsOf(column).labelOf);
  if (groupings.some((grouping) => grouping.labels.length > 0 && keepsApart(grouping, speciesOfRow))) return [];

  const answers = species.map(({ label, rows, name }) => ({
    label: `${label} (${name ? `${name}, ` : ''}${counted(rows, 'row')})`,
    value: label,
  }));
  if (table.datras) {
    const named = species.map(({ label, name }) => (name ? `${label} (${name})` : label));
    throw new Refusal(
      `This DATRAS file holds aged fish of ${species.length} species. Choose one with a filter on ` +
        `${quoted(column.name)}: ${listed(named, 200)}.`,
      { about: 'filter', key: column.name, answers },
    );
  }
  const message =
    `The column ${quoted(column.name)} holds ${species.length} species, which are fitted as if they were one: ` +
    `${listed(
      answers.map(({ label }) => label),
      8,
    )}. To keep them apart, filter on that column${takesGroup ? ' or use it as a group' : ''}.`;
  return [{ code: 'several-species', severity: 'serious', message, fix: takesGroup ? groupBy(column) : undefined }];
}
