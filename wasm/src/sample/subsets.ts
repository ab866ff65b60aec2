/** Divides the rows that a spec asks for among the combinations of its `by` columns. */
import type { SkippedRows } from '../engine/sample.ts';
import { Refusal } from '../refusal.ts';
import type { Finding } from '../remedy.ts';
import type { Table } from '../table/table.ts';
import { listed, quoted } from '../table/wording.ts';
import { refuseEmpty, refuseUncalculated } from './asked-rows.ts';
import { gapsIn, rowsMeeting, splitRows, UNWANTED } from './conditions.ts';
import { MOST_GAPS } from './measured.ts';
import type { AskedRows, SamplePlan } from './prepared.ts';
import { requireColumn } from './request.ts';
import { Selection } from './selection.ts';
import { speciesIn } from './species.ts';
import { type Factor, factorOf, type Level } from './subset-levels.ts';

const MOST_SUBSETS = 5000;

export interface Subsets {
  /** The `by` columns, as the table spells them. */
  names: string[];
  /** For each subset, its value in each of them. */
  levels: Level[][];
  /** How many there are among all the subsets, where a column says. */
  species?: number;
  rowsAsked: number;
  /** The rows that are in no subset. */
  skipped: SkippedRows[];
  warnings: Finding[];
  /** The rows and conditions that a filter to this subset would give. */
  askedOf(subset: number): AskedRows;
}

/** Of two joined files, one may lack some of the columns. As under a filter, its rows then go with every value. */
function sharedRows(table: Table, factors: Factor[], warnings: Finding[]) {
  const { joined } = table;
  const [ofFirst, ofSecond] = [joined?.onlyInFirst, joined?.onlyInSecond].map((names) =>
    factors.filter(({ column }) => names?.includes(column.name)),
  );
  const lacked = [...ofFirst, ...ofSecond];
  if (!joined || lacked.length === 0) return { lacked, isShared: () => false };
  const names = listed(lacked.map(({ column }) => quoted(column.name)));
  if (ofFirst.length > 0 && ofSecond.length > 0)
    throw new Refusal(`"by" names ${names}, but neither file has them all. Give both files those columns.`);
  const isOfFirst = ofFirst.length > 0;
  const [has, lacks] = (isOfFirst ? [table.name, joined.name] : [joined.name, table.name]).map(quoted);
  const message =
    `Only ${has} has ${names}, so the same rows of ${lacks} are fitted in several subsets, which makes those more ` +
    'alike. To divide both files, give both the same columns.';
  warnings.push({ code: 'filter-on-one-file', severity: 'caution', message });
  return { lacked, isShared: (row: number) => table.lines[row] > joined.offset === isOfFirst };
}

export function subsetsOf({ table, asked, isUnaged }: SamplePlan, by: string[]): Subsets {
  const { selection } = asked;
  const columns = [...new Set(by.map((name) => requireColumn(table, name, 'for "by"')))];
  const names = columns.map(({ name }) => name);
  refuseUncalculated(table, columns, selection);
  const rowsAsked = selection.rows.length;
  const warnings: Finding[] = [];
  const factors = columns.map((column) => factorOf(table, column, selection, warnings));
  const { lacked, isShared } = sharedRows(table, factors, warnings);

  for (const factor of factors) {
    const { column } = factor;
    const classes = factor.classesOf(column);
    const isGap = (row: number) =>
      classes[column.codes[row]] === UNWANTED && !(lacked.includes(factor) && isShared(row));
    // Where the fish that were only measured lack the column, as they do a sex, they help to raise every subset.
    const unaged = isUnaged && selection.rows.filter(isUnaged);
    if (unaged && gapsIn(unaged, column).length > MOST_GAPS * unaged.length)
      selection.keep((row) => !(isUnaged(row) && isGap(row)));
    selection.skipRows(isGap, `have no value for ${column.name}`);
  }
  const { column: speciesColumn, species } = speciesIn(table, selection);
  const shared = lacked.length > 0 ? selection.rows.filter(isShared) : undefined;
  if (shared) selection.keep((row) => !isShared(row));
  refuseEmpty(selection);

  let pieces = [{ rows: selection.rows, levels: [] as number[] }];
  for (const { column, classesOf, levels: all } of factors) {
    if (all.length <= MOST_SUBSETS)
      pieces = pieces.flatMap(({ rows, levels }) =>
        Array.from(splitRows(rows, column, classesOf(column)), ([level, own]) => ({
          rows: own,
          levels: [...levels, level],
        })),
      );
    if (Math.max(all.length, pieces.length) > MOST_SUBSETS) {
      throw new Refusal(
        `Fitting each ${listed(names.map(quoted))} apart makes more than the limit of ${MOST_SUBSETS.toLocaleString('en')} ` +
          'subsets. Filter the table, or choose fewer or coarser columns.',
      );
    }
  }

  function askedOf(subset: number): AskedRows {
    const { rows, levels } = pieces[subset];
    const own = factors.map(({ column, classesOf }, index) => ({ column, classesOf, wanted: levels[index] }));
    const others = shared && own.filter((_, index) => !lacked.includes(factors[index])).reduce(rowsMeeting, shared);
    return {
      selection: new Selection(table, others ? Uint32Array.from([...rows, ...others]).sort() : rows.slice()),
      conditions: [...asked.conditions.filter(({ column }) => !columns.includes(column)), ...own],
    };
  }
  return {
    names,
    levels: pieces.map(({ levels }) => levels.map((level, index) => factors[index].levels[level])),
    species: speciesColumn && species.length,
    rowsAsked,
    skipped: selection.skipped,
    warnings,
    askedOf,
  };
}
