/** Keeps several species from being fitted as one unawares. */
import type { Sample, SampleColumn } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import { tally } from '../table/column.ts';
import { speciesColumns } from '../table/datras.ts';
import { groupsOf } from '../table/labels.ts';
import type { Column, Table } from '../table/table.ts';
import { counted, listed, quoted } from '../table/wording.ts';
import type { Warning } from '../types.ts';
import type { Selection } from './selection.ts';

/** The standard species of the North Sea surveys by their ITIS and WoRMS codes, for exchange files give no names. */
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

function speciesIn(column: Column, selection: Selection): { label: string; rows: number }[] {
  const { labels, labelOf } = groupsOf(column);
  const species = labels.map((label) => ({ label, rows: 0 }));
  selection.counts(column).forEach((rows, entry) => {
    if (rows > 0 && labelOf[entry] >= 0) species[labelOf[entry]].rows += rows;
  });
  return species.filter(({ rows }) => rows > 0).sort((a, b) => b.rows - a.rows);
}

/** Whether no group holds two species, as when each population is of one. */
function keepsApart({ values, labels }: SampleColumn, species: Float64Array): boolean {
  const speciesOfGroup = new Int32Array(labels.length).fill(-1);
  return values.every((group, row) => {
    if (speciesOfGroup[group] < 0) speciesOfGroup[group] = species[row];
    return species[row] < 0 || species[row] === speciesOfGroup[group];
  });
}

/** `chosen` are the columns that the spec filters, groups or predicts by. */
export function checkSpecies(table: Table, selection: Selection, sample: Sample, chosen: Column[]): Warning[] {
  const columns = speciesColumns(table);
  if (columns.some((column) => chosen.includes(column))) return [];
  const filled = (column: Column) => tally(column).numbers + tally(column).texts;
  const fullest = Math.max(...columns.map(filled));
  const column = columns.find((one) => filled(one) === fullest);
  const species = column ? speciesIn(column, selection) : [];
  if (!column || species.length < 2) return [];
  const groupings = [...sample.roles.filter(({ key }) => key !== 'id'), ...sample.extras];
  const speciesOfRow = selection.gather(column, groupsOf(column).labelOf);
  if (groupings.some((grouping) => grouping.labels.length > 0 && keepsApart(grouping, speciesOfRow))) return [];

  const answers = species.map(({ label, rows }) => {
    const name = table.datras && COMMON_NAMES.find((codes) => codes.includes(label, 1))?.[0];
    return { label: `${label} (${name ? `${name}, ` : ''}${counted(rows, 'row')})`, value: label };
  });
  const labels = answers.map(({ label }) => label);
  if (table.datras) {
    throw new Refusal(
      `This DATRAS file holds aged fish of ${species.length} species. Choose one with a filter on ` +
        `${quoted(column.name)}: ${listed(
          species.map(({ label }) => label),
          200,
        )}.`,
      { about: 'filter', key: column.name, answers },
    );
  }
  const message =
    `The column ${quoted(column.name)} holds ${species.length} species, which are fitted as if they were one: ` +
    `${listed(labels, 8)}. To keep them apart, filter on that column or use it as a group.`;
  return [{ code: 'several-species', message }];
}
