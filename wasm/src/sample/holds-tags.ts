/** Whether a table is plainly tagging data, as against ages and lengths that merely have such columns too. */
import { Refusal } from '../refusal.ts';
import { type Column, numberAt, tally } from '../table/column.ts';
import { rowsWithNumbers, shareOf } from '../table/evidence.ts';
import type { Table } from '../table/table.ts';
import { saysTagEvent } from '../table/tag-headers.ts';
import { wideLayout } from '../table/wide/layout.ts';
import { ageCandidates, asAges, bestOf, byHeader } from './candidates.ts';
import { readDates } from './dates.ts';
import { hasId, ringNumbers } from './ring-rows.ts';
import { assignTagColumns, lackingIn } from './tag-layout.ts';

type Columns = Record<string, Column>;

const FEWEST_STEPS = 5;
/** An error of measurement can make a fish seem to shrink to this share of its length. */
const SHRUNKEN = 0.97;

/** Whether most of the pairs' own rows have an age and another length too. */
function areAged(table: Table, { releaseLength, recaptureLength, timeAtLiberty }: Columns): boolean {
  const others = table.columns.filter(
    (column) => ![releaseLength, recaptureLength, timeAtLiberty].includes(column) && !saysTagEvent(column.name),
  );
  const length = bestOf(byHeader(others, 'length'))?.column;
  const age = bestOf(ageCandidates(others, length))?.column;
  if (!age || !length) return false;
  const isAged = (row: number) => numberAt(asAges(age), row) >= 0 && numberAt(length, row) >= 0;
  return shareOf(rowsWithNumbers(releaseLength, recaptureLength), isAged) > 0.5;
}

function timesIn(table: Table, date: Column): Float64Array {
  try {
    return readDates(date, table.options.dateOrder, []);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // The fit asks for the order of day and month. Either gives most captures their right sequence.
    return readDates(date, 'dmy', []);
  }
}

/** Fish that are numbered afresh in each sample repeat their ids too, but shrink as often as they grow. */
function followGrowth(table: Table, { id, length, date, year }: Columns): boolean {
  const [{ codes }, times] = date ? [date, timesIn(table, date)] : [year, year.numbers];
  const lastRow = new Int32Array(id.kinds.length).fill(-1);
  let [steps, falls] = [0, 0];
  for (let row = 0; row < table.rows; row++) {
    const fish = id.codes[row];
    if (!(times[codes[row]] > 0 && numberAt(length, row) > 0) || !hasId(id, fish)) continue;
    const other = lastRow[fish];
    lastRow[fish] = row;
    if (other < 0 || times[codes[other]] === times[codes[row]]) continue;
    const [earlier, later] = times[codes[other]] < times[codes[row]] ? [other, row] : [row, other];
    steps++;
    if (numberAt(length, later) < SHRUNKEN * numberAt(length, earlier)) falls++;
  }
  return steps >= FEWEST_STEPS && falls <= 0.15 * steps;
}

export function holdsTags(table: Table): boolean {
  if (table.joined) return true;
  if (table.datras || wideLayout(table)) return false;
  const found = assignTagColumns(table);
  if (lackingIn(found).length > 0) return false;
  if (found.layout === 'pairs') return !areAged(table, found.columns);
  const hasAges = ringNumbers(table.columns).some((column) => tally(asAges(column)).numbers > 0);
  return !hasAges && followGrowth(table, found.columns);
}
