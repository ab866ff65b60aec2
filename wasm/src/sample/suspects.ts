/** Columns that may say which fish were caught together, for the core to try as clusters. */
import type { SampleColumn } from '../engine/sample.ts';
import { remembered } from '../table/column.ts';
import { haulColumn } from '../table/hauls.ts';
import { anyOf, words } from '../table/headers.ts';
import { groupsOf } from '../table/labels.ts';
import type { Column, Table } from '../table/table.ts';
import type { Selection } from './selection.ts';

const NUMBERED = '(id|no|nr|num|number|name|code|key)';

/** The likeliest first: one use of the gear, then an outing, then a place. */
const HEADERS = [
  `(unique)?(haul|tow|set|netset|lift|netlift|hol|trait|lance)${NUMBERED}? (effort|trawl|drag|deployment)${NUMBERED}`,
  `(gill|fyke|trap)?net${NUMBERED}? (sampling)?event${NUMBERED}? (site)?visit${NUMBERED}? (fishing)?trip${NUMBERED}?`,
  `(station|stn|stasjon|estacion|transect)${NUMBERED}? st(no|nr) (sampling)?site${NUMBERED}?`,
].map(anyOf);

const MOST_SUSPECTS = 3;
const FEWEST_CLUSTERS = 3;
const FEWEST_FISH_EACH = 2;

const byHeader = remembered((table: Table): Column[] => {
  if (table.datras) return [haulColumn(table) ?? []].flat();
  const names = table.columns.map(({ name }) => words(name).join(''));
  return HEADERS.flatMap((header) => table.columns.filter((_, index) => header.test(names[index])));
});

/** `used` are the columns that have a role; `counts` the fish in each selected row, where that is not 1. */
export function suspectsIn(table: Table, selection: Selection, used: Column[], counts?: Float64Array): SampleColumn[] {
  const suspects: SampleColumn[] = [];
  for (const column of byHeader(table)) {
    if (suspects.length === MOST_SUSPECTS) break;
    if (used.some(({ name }) => name === column.name)) continue;
    const { entries, places } = selection.entries(column);
    // Sorting the labels of a column that is different in every row would be slow, and in vain.
    if (!counts && (entries.length - 1) * FEWEST_FISH_EACH > selection.rows.length) continue;
    const { labelOf } = groupsOf(column);
    const codeOfLabel = new Map<number, number>();
    const codes = entries.map((entry) => {
      if (labelOf[entry] >= 0 && !codeOfLabel.has(labelOf[entry])) codeOfLabel.set(labelOf[entry], codeOfLabel.size);
      return codeOfLabel.get(labelOf[entry]) ?? Number.NaN;
    });
    const clusters = codeOfLabel.size;
    const values = places.map((place) => codes[place]);
    let fish = 0;
    for (let i = 0; i < values.length; i++) if (values[i] >= 0) fish += counts ? counts[i] : 1;
    if (clusters >= FEWEST_CLUSTERS && fish >= FEWEST_FISH_EACH * clusters)
      suspects.push({ key: column.name, name: column.name, values, labels: [] });
  }
  return suspects;
}
