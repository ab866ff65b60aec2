/** An age-length key as a matrix: numbers of fish, with a row a length class and a column an age, or the reverse. */
import { Refusal } from '../../refusal.ts';
import type { Warning } from '../../types.ts';
import { type Column, cellText, numberAt } from '../column.ts';
import { type Cell, columnOf } from '../column-builder.ts';
import { correlation, evenSample, shareOf } from '../evidence.ts';
import { anyOf } from '../headers.ts';
import { commonest } from '../layout.ts';
import { parseColumns, parseNumber } from '../numbers.ts';
import type { Table } from '../table.ts';
import { listed, quoted } from '../wording.ts';
import { cellAt, columnBeside, freeName, lengthened, madeFrom, type Series, type WideLayout } from './series.ts';

/** R puts an X before a header that is a number. */
const STEMS = { age: anyOf('x? a age ageclass agegroup alter edad'), length: anyOf('x? l len length tl fl sl') };
const OLDEST = 200;

/** "150", or "150-199". */
function lowerBound(column: Column, row: number): number {
  const range = /^([\d.]+)\s*(-|–|to)\s*[\d.]+$/.exec(cellText(column, row));
  return range ? parseNumber(range[1], 'point') : numberAt(column, row);
}

/** In a key the fish lie along a diagonal. Several readers' ages, which also come in numbered columns, fill every row. */
function runsDiagonally(table: Table, down: Column, { columns, numbers }: Series): boolean {
  const rows = evenSample(table.rows).flatMap((row) => {
    const counts = columns.map((column) => Math.max(numberAt(column, row) || 0, 0));
    const fish = counts.reduce((sum, count) => sum + count);
    const middle = counts.reduce((sum, count, index) => sum + count * numbers[index], 0) / fish;
    return fish > 0 && lowerBound(down, row) >= 0 ? [[lowerBound(down, row), middle, counts[0]]] : [];
  });
  return shareOf(rows, ([, , first]) => first > 0) <= 0.8 && correlation(rows) > 0.5;
}

const NEEDS_NUMBERS = 'A fit needs the numbers of fish that were aged, for they set its precision.';

/** Rounding leaves a row of percentages a little off 100. */
function refusePercentages(table: Table, { columns }: Series): void {
  const totals = evenSample(table.rows).map((row) =>
    columns.reduce((sum, column) => sum + (numberAt(column, row) || 0), 0),
  );
  if (totals.some((total) => total > 0 && Math.abs(total - 100) > 3)) return;
  throw new Refusal(`Every row of this age-length key adds up to 100, so it holds percentages. ${NEEDS_NUMBERS}`);
}

function classWidth(bounds: Cell[]): number {
  const sorted = Float64Array.from(new Set(bounds.filter((bound) => typeof bound === 'number'))).sort();
  return commonest(Array.from(sorted.subarray(1), (bound, index) => Number((bound - sorted[index]).toPrecision(6))));
}

function note(table: Table, across: string, { columns }: Series, width: number): Warning {
  const span = `${quoted(columns[0].name)} to ${quoted(columns[columns.length - 1].name)}`;
  const read = `The table was read as an age-length key: ${span} are ${across}s, and each cell is a number of fish.`;
  if (table.datras) return { code: 'age-length-key', severity: 'note', message: read };
  const lengths = table.options.midpoints
    ? `Half of a class of ${width} was added to each length.`
    : `Each fish has the length that labels its class. If that is the class's lower bound, the curve is too low by ` +
      `half a class, ${width / 2}: turn on the option midpoints.`;
  return {
    code: 'age-length-key',
    severity: table.options.midpoints ? 'note' : 'caution',
    message: `${read} ${lengths}`,
  };
}

/** Columns among the key's that hold counts under a header that is no number, such as "YOY" or "10 and older". */
function checkUnread(table: Table, down: Column, across: string, { columns }: Series): Warning[] {
  const places = columns.map((column) => table.columns.indexOf(column));
  const rows = evenSample(table.rows).filter((row) => columns.some((column) => numberAt(column, row) > 0));
  // A total or a year has a number in every row that has fish.
  const holdsCounts = (column: Column): boolean =>
    column.numbers.some((count) => count > 0) && rows.some((row) => !(numberAt(column, row) > 0));
  const unread = table.columns
    .slice(Math.max(0, Math.min(...places) - 1), Math.max(...places) + 2)
    .filter((column) => column !== down && !columns.includes(column) && holdsCounts(column));
  if (unread.length === 0) return [];
  const message =
    `The fish under ${listed(unread.map(({ name }) => quoted(name)))} were left out, because the header gives no ` +
    `${across}. If they belong in the fit, write their ${across} there as a plain number.`;
  return [{ code: 'key-column-unread', severity: 'caution', message }];
}

export function keyLayout(table: Table, series: Series): WideLayout | undefined {
  const age = columnBeside(table, series, 'age');
  // R writes a table with no header over its row names.
  const unnamed = table.columns.find(({ name }) => !age && name === 'Column 1');
  const length = columnBeside(table, series, 'length') ?? unnamed;
  const down = age ?? length;
  const across = age ? 'length' : 'age';
  if (!down || (age && length) || !STEMS[across].test(series.stem)) return undefined;
  if ((across === 'age' && series.numbers.some((number) => number > OLDEST)) || !runsDiagonally(table, down, series))
    return undefined;

  const names = {
    age: age?.name ?? freeName(table, 'Age'),
    length: length?.name ?? freeName(table, 'Length'),
    count: freeName(table, 'Number of fish'),
  };
  const longForm: WideLayout['longForm'] = () => {
    refusePercentages(table, series);
    const from: number[] = [];
    const cells: Record<keyof typeof names, Cell[]> = { age: [], length: [], count: [] };
    for (let row = 0; row < table.rows; row++) {
      series.columns.forEach((column, index) => {
        const count = cellAt(column, row);
        if (!count) return;
        if (Number(count) % 1 > 0) {
          throw new Refusal(
            `This age-length key holds ${count} on line ${table.lines[row]}, which is a share or a raised number. ${NEEDS_NUMBERS}`,
          );
        }
        from.push(row);
        cells.count.push(count);
        const isPlus = across === 'age' && column.name.includes('+');
        cells[across].push(isPlus ? `${series.numbers[index]}+` : series.numbers[index]);
        const bound = lowerBound(down, row);
        if (length) cells.length.push(Number.isNaN(bound) ? cellAt(down, row) : bound);
      });
    }
    const width = classWidth(cells.length);
    if (table.options.midpoints && !table.datras) {
      cells.length = cells.length.map((bound) => (typeof bound === 'number' ? bound + width / 2 : bound));
    }
    const added = [
      ...(age ? [] : [columnOf(names.age, cells.age)]),
      columnOf(names.length, cells.length, (length ?? series.columns[0]).unit),
      columnOf(names.count, cells.count),
    ];
    parseColumns(added, 'point');
    const columns = added.map((column) => madeFrom(column, [down, ...series.columns]));
    const warnings = [note(table, across, series, width), ...checkUnread(table, down, across, series)];
    return { table: lengthened(table, series, from, columns), warnings };
  };
  return { kind: 'key', series, names, longForm };
}
