/** A row a fish and a column a ring: back-calculated lengths, or the radii or increments that give them. */
import type { Warning } from '../../types.ts';
import { type Column, entryCounts, isMostlyNumbers, MISSING, numberAt } from '../column.ts';
import { type Cell, columnOf } from '../column-builder.ts';
import { evenSample, median, shareOf } from '../evidence.ts';
import { anyOf, plainName } from '../headers.ts';
import { parseColumns } from '../numbers.ts';
import type { Table } from '../table.ts';
import { counted, lineList, quoted } from '../wording.ts';
import { backCalculation } from './back-calculation.ts';
import { cellAt, columnBeside, freeName, lengthened, madeFrom, type Series, type WideLayout } from './series.ts';

const RADIUS_STEM = anyOf('r s o rad radius radii anu ann annulus (oto|otolith|scale)(rad|radius)?');
const INCREMENT_STEM = anyOf('i g inc incr increment (ring|band)?width growth');
const LENGTH_STEM = anyOf('x? (bc|backcalc(ulated)?)?(l|len|length|[tfs]l)?(at)?(age)? laa');
const NAMED_LENGTH_STEM = anyOf('(bc|backcalc(ulated)?)?(l|len|length|[tfs]l)(at)?(age)? bc laa');
const EDGE = /edge|margin|plus/;
const RADIUS = /rad|^[rso]c$/;

interface Rings {
  series: Series;
  areIncrements: boolean;
  age?: Column;
}

/** A row's cells up to the last that holds anything, increments summed. A 0 stands for no ring. */
function ringsOf({ series, areIncrements }: Rings, row: number): Cell[] {
  const cells = series.columns.map((column) => cellAt(column, row) || '');
  cells.length = cells.findLastIndex(Boolean) + 1;
  let radius = 0;
  const summed = (cell: Cell): Cell => {
    radius += typeof cell === 'number' && cell > 0 ? cell : Number.NaN;
    return Number.isNaN(radius) ? '' : radius;
  };
  return areIncrements ? cells.map(summed) : cells;
}

const outermost = (rings: Rings, row: number): number => Number(ringsOf(rings, row).at(-1) || Number.NaN);

/** The rings fill each row from the left, as far as the fish's age, and grow outwards unless they are increments. */
function ringsIn(table: Table, series: Series, isOnlySeries: boolean): Rings | undefined {
  const { stem, numbers } = series;
  if (numbers[0] > 1 || numbers.some((number, index) => number !== numbers[0] + index)) return undefined;
  const rows = evenSample(table.rows)
    .map((row) => ({ row, cells: ringsOf({ series, areIncrements: false }, row) }))
    .filter(({ cells }) => cells.length > 0);
  if (!(shareOf(rows, ({ cells }) => cells.every(Boolean)) >= 0.8)) return undefined;
  const steps = rows.flatMap(({ cells }) => cells.slice(1).map((cell, index) => Number(cell) - Number(cells[index])));
  const areIncrements = !(shareOf(steps, (step) => step > 0) >= 0.9);
  const isNamedRing = INCREMENT_STEM.test(stem) || stem === 'ring' || RADIUS_STEM.test(stem);
  if (areIncrements && !isNamedRing) return undefined;

  const age = columnBeside(table, series, 'age');
  const isStaircase = rows.some(({ cells }) => cells.length !== rows[0].cells.length);
  const aged = rows.filter(({ row }) => age && numberAt(age, row) >= 0);
  const endsAtAge = ({ row, cells }: (typeof rows)[number]) =>
    Math.abs(numbers[cells.length - 1] - Math.min(numberAt(age as Column, row), numbers[numbers.length - 1])) <= 1;
  // Without ages to confirm it, L1, L2 and L3 beside other numbered columns are more likely captures than rings.
  const isConfirmed =
    aged.length > 0 ? shareOf(aged, endsAtAge) >= 0.8 : isNamedRing || (isOnlySeries && LENGTH_STEM.test(stem));
  return isConfirmed && (isStaircase || isNamedRing) ? { series, areIncrements, age } : undefined;
}

/** From a column of radii, or of growth past the last ring. Otherwise the outermost measurement is taken as the edge. */
function radiusAtCapture(table: Table, rings: Rings): { column?: Column; of(row: number): number } {
  for (const column of table.columns) {
    const name = plainName(column.name);
    if (rings.series.columns.includes(column) || !isMostlyNumbers(column) || !(RADIUS.test(name) || EDGE.test(name)))
      continue;
    const ratio = median(evenSample(table.rows).map((row) => numberAt(column, row) / outermost(rings, row)));
    if (ratio >= 0.95 && ratio <= 2.5) return { column, of: (row) => numberAt(column, row) };
    if (ratio < 0.95 && EDGE.test(name) && column.numbers.some((value) => value % 1 > 0 || value > 10)) {
      return { column, of: (row) => outermost(rings, row) + (numberAt(column, row) || 0) };
    }
  }
  return { of: (row) => outermost(rings, row) };
}

const isUnique = (column: Column): boolean =>
  entryCounts(column).every((rows, entry) => rows <= (column.kinds[entry] === MISSING ? 0 : 1));

/** `fish` are the columns of the id, and of the age and length at capture. */
function secondReadings(table: Table, fish: (Column | undefined)[]): Warning[] {
  const [id] = fish;
  if (!id || fish.includes(undefined)) return [];
  const seen = new Set<string>();
  const lines = table.lines.filter((_, row) => {
    const key = fish.map((column) => column?.codes[row]).join();
    return id.kinds[id.codes[row]] !== MISSING && seen.size === seen.add(key).size;
  });
  if (lines.length === 0) return [];
  const message =
    `In ${counted(lines.length, 'row')} of the table, ${quoted(id.name)} and the age and length at capture repeat an earlier ` +
    `row's, as in a second reading of one fish: ${lineList(lines)}. Each row's rings are taken as another fish's, which ` +
    'makes the intervals too narrow if both are in the fit. Filter or exclude, to keep one reading.';
  return [{ code: 'repeated-measures', severity: 'caution', message }];
}

export function ringLayout(table: Table, series: Series, isOnlySeries: boolean): WideLayout | undefined {
  const rings = ringsIn(table, series, isOnlySeries);
  if (!rings) return undefined;
  const length = columnBeside(table, series, 'length');
  const share = length ? median(evenSample(table.rows).map((row) => outermost(rings, row) / numberAt(length, row))) : 1;
  const endsAtLength = share >= 0.5 && share <= 1.1;
  const radius = radiusAtCapture(table, rings);
  // Radii in pixels or microns can be as large as the lengths, so size decides only where nothing else does.
  const areRadii =
    RADIUS_STEM.test(series.stem) || INCREMENT_STEM.test(series.stem) || radius.column || table.options.backCalculation;
  const areLengths =
    NAMED_LENGTH_STEM.test(series.stem) ||
    (!areRadii && endsAtLength && (length !== undefined || LENGTH_STEM.test(series.stem)));
  if (!areLengths && !length) return undefined;

  // Fish are often numbered afresh each year, so a row's own line names it unless the numbers are unique.
  const id = columnBeside(table, series, 'id');
  const ownId = id && isUnique(id) ? id : undefined;
  const names = {
    id: ownId?.name ?? freeName(table, 'Line'),
    age: freeName(table, 'Ring age'),
    length: freeName(table, 'Back-calculated length'),
  };

  const longForm: WideLayout['longForm'] = () => {
    const formula = length && !areLengths ? backCalculation(table, length, radius.of) : undefined;
    const unit = formula ? length?.unit : (series.columns[0].unit ?? (endsAtLength ? length?.unit : undefined));
    const from: number[] = [];
    const [ages, lengths]: Cell[][] = [[], []];
    for (let row = 0; row < table.rows; row++) {
      // A measurement past the fish's age is of the edge, and no ring.
      const caughtAt = rings.age ? numberAt(rings.age, row) : Number.NaN;
      const cells = ringsOf(rings, row).filter((_, index) => !(caughtAt >= 0 && series.numbers[index] > caughtAt));
      // A fish without rings keeps one empty row, so that it is reported as skipped.
      (cells.length > 0 ? cells : ['']).forEach((cell, index) => {
        from.push(row);
        ages.push(series.numbers[index]);
        lengths.push(formula && typeof cell === 'number' && cell > 0 ? formula.lengthAt(row, cell) : cell);
      });
    }
    const added = [columnOf(names.age, ages), columnOf(names.length, lengths, unit)];
    parseColumns(added, 'point');
    added[1] = madeFrom(added[1], [
      ...series.columns,
      ...(formula && length ? [length] : []),
      ...(formula && radius.column ? [radius.column] : []),
    ]);
    if (!ownId)
      added.push(
        columnOf(
          names.id,
          from.map((row) => table.lines[row]),
        ),
      );

    const span = `${quoted(series.columns[0].name)} to ${quoted(series.columns[series.columns.length - 1].name)}`;
    const what = areLengths ? 'length' : rings.areIncrements ? 'increment' : 'radius';
    const edge = radius.column
      ? `The radius at capture is from ${quoted(radius.column.name)}.`
      : 'No column gives the radius at capture, so the last measurement of each fish was taken as its edge. If the fish grew after that, its lengths are too high.';
    const message = [
      `The columns ${span} were read as each fish's ${areLengths && rings.areIncrements ? 'gain in length' : what} at each ring.`,
      ...(formula ? [formula.description, edge] : []),
    ].join(' ');
    const warning: Warning = {
      code: 'back-calculated',
      severity: formula && !radius.column ? 'caution' : 'note',
      message,
    };
    return {
      table: lengthened(table, series, from, added),
      warnings: [warning, ...secondReadings(table, [id, rings.age, length])],
    };
  };
  return { kind: areLengths ? 'lengths' : 'radii', series, names, longForm };
}
