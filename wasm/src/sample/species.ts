/** Keeps several species from being fitted as one unawares, and one from being cut in two. */
import type { Sample, SampleColumn } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import { tally } from '../table/column.ts';
import { speciesColumns } from '../table/datras.ts';
import { groupsOf } from '../table/labels.ts';
import { labelAt, speciesName, speciesOfLabels } from '../table/species-names.ts';
import type { Column, Table } from '../table/table.ts';
import { counted, listed, quoted } from '../table/wording.ts';
import type { FilterRule } from '../types.ts';
import { applyFilter } from './filter.ts';
import type { Filter } from './filter-rule.ts';
import type { SampleRequest } from './prepared.ts';
import { Selection } from './selection.ts';

interface Present {
  label: string;
  rows: number;
  identity: string;
  name?: string;
}

/** The labels of a column of species that the selected rows have, the commonest first. */
function labelsIn(table: Table, column: Column, selection: Selection): Present[] {
  const { labels, labelOf } = groupsOf(column);
  const rows = new Uint32Array(labels.length);
  for (const row of selection.rows) rows[labelOf[column.codes[row]]]++;
  return (speciesOfLabels(table, column) ?? [])
    .flatMap((species, index) => (rows[index] > 0 ? { ...species, label: labels[index], rows: rows[index] } : []))
    .sort((a, b) => b.rows - a.rows);
}

const isFirstCode = ({ identity }: Present, index: number, all: Present[]): boolean =>
  all.findIndex((other) => other.identity === identity) === index;

/** By the fullest column of species, if there is one. A species that is here under several codes stands once. */
export function speciesIn(table: Table, selection: Selection): { column?: Column; species: Present[] } {
  const columns = speciesColumns(table);
  const filled = (column: Column) => tally(column).numbers + tally(column).texts;
  const fullest = Math.max(...columns.map(filled));
  const column = columns.find((one) => filled(one) === fullest);
  return { column, species: column ? labelsIn(table, column, selection).filter(isFirstCode) : [] };
}

const eachApart = ({ name }: Column, { by = [] }: SampleRequest) => ({
  label: `Fit each ${name} apart`,
  changes: { by: [...by, name] },
});

/** The ways to keep the values of a column from being pooled. */
export function keepingApart(column: Column, request: SampleRequest, takesGroup: boolean) {
  const apart = eachApart(column, request);
  const grouped = { label: `Group by ${column.name}`, changes: { 'columns.group': column.name } };
  return {
    advice: `filter on that column,${takesGroup ? ' use it as a group,' : ''} or fit each apart`,
    fixes: takesGroup ? { fix: grouped, otherFixes: [apart] } : { fix: apart },
  };
}

/** Whether no group holds two species, as when each population is of one. */
function keepsApart({ values, labels }: SampleColumn, species: Float64Array): boolean {
  const speciesOfGroup = new Int32Array(labels.length).fill(-1);
  return values.every((group, row) => {
    if (speciesOfGroup[group] < 0) speciesOfGroup[group] = species[row];
    return species[row] < 0 || species[row] === speciesOfGroup[group];
  });
}

/** Whether a filter on a column of codes leaves out fish of the same species that have its other code. */
export function checkSpeciesCodes(table: Table, filter: Filter): Finding[] {
  const columns = table.datras ? speciesColumns(table) : [];
  const [column, rule] = filter.find(([filtered]) => columns.includes(filtered)) ?? [];
  if (!column || !rule) return [];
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
  const lostSpecies = new Set(
    Array.from(
      others.rows.filter((row) => codes.includes(labelAt(column, row) ?? '')),
      speciesAt,
    ),
  );
  const twins = [
    ...new Set(
      Array.from(
        kept.rows.filter((row) => lostSpecies.has(speciesAt(row))),
        (row) => labelAt(column, row) ?? '',
      ),
    ),
  ];
  const [label, mended] = rule.not
    ? [`Leave out the code ${listed(twins)} too`, { ...rule, not: [...rule.not, ...twins] }]
    : [`Add the code ${listed(codes)}`, [...(rule.in ?? [...keptCodes].filter(Boolean)), ...codes]];
  const asGiven = (own: FilterRule) => (Object.keys(own).length === 1 && own.in) || own;
  const widened = Object.fromEntries(filter.map(([one, own]) => [one.name, one === column ? mended : asGiven(own)]));
  const fix = { label, changes: { filter: widened } };
  return [{ code: 'species-split', severity: share > 0.25 ? 'serious' : 'caution', message, fix }];
}

/** Whether groups by a column of codes cut one species in two. */
export function checkSpeciesGroups(table: Table, selection: Selection, group: Column | undefined): Finding[] {
  const column = table.datras && (group?.parts ?? [group]).find((part) => part && speciesOfLabels(table, part));
  const present = column ? labelsIn(table, column, selection) : [];
  const second = present.find((one, index) => !isFirstCode(one, index, present));
  if (!column || !second) return [];
  const codes = present.filter(({ identity }) => identity === second.identity).map(({ label }) => label);
  const message =
    `The codes ${listed(codes)} in ${quoted(column.name)} are one species${second.name ? `, ${second.name}` : ''}, but are ` +
    'taken as different groups. Fitting each species apart joins them.';
  return [{ code: 'species-split', severity: 'caution', message }];
}

/** `chosen` are the columns that the spec keeps values of, divides, groups or predicts by. */
export function checkSpecies(
  table: Table,
  selection: Selection,
  sample: Pick<Sample, 'roles' | 'extras'>,
  chosen: Column[],
  request: SampleRequest,
  takesGroup: boolean,
): Finding[] {
  if (speciesColumns(table).some((column) => chosen.includes(column))) return [];
  const { column, species } = speciesIn(table, selection);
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
    const remedy = eachApart(column, request).changes;
    throw new Refusal(
      `This DATRAS file holds aged fish of ${species.length} species. Fit each apart, or choose one with a filter on ` +
        `${quoted(column.name)}: ${listed(named, 200)}.`,
      { about: 'filter', key: column.name, answers, remedy, remedyLabel: 'Fit each species apart' },
    );
  }
  const { advice, fixes } = keepingApart(column, request, takesGroup);
  const message =
    `The column ${quoted(column.name)} holds ${species.length} species, which are fitted as if they were one: ` +
    `${listed(
      answers.map(({ label }) => label),
      8,
    )}. Instead, ${advice}.`;
  return [{ code: 'several-species', severity: 'serious', message, ...fixes }];
}
