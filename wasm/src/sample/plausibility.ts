/** Warns of values that can be read but are probably not what was meant. */
import { type Column, remembered } from '../table/column.ts';
import { counted, lineList, quoted } from '../table/wording.ts';
import type { Warning } from '../types.ts';
import type { Selection } from './selection.ts';

/** Lengths are binned by tenths of a decade, so that cm lie 10 bins below mm. */
const LENGTH_BINS = 128;
const AGE_BINS = 96;

const lengthBins = remembered(({ numbers }) =>
  Uint8Array.from(numbers, (length) => (length > 0 ? Math.max(1, Math.min(110, 10 * Math.log10(length) + 40)) : 0)),
);
/** Whole years up to 20, and then steps of a tenth, which also suits ages in days. */
const ageBins = remembered(({ numbers }) =>
  Uint8Array.from(numbers, (age) =>
    age < 20 ? Math.max(0, age) : Math.min(AGE_BINS - 1, 20 + 10 * Math.log(age / 20)),
  ),
);

function total(histogram: Uint32Array, first: number, last: number): number {
  let sum = 0;
  for (let bin = Math.max(1, first); bin <= Math.min(last, LENGTH_BINS - 1); bin++) sum += histogram[bin];
  return sum;
}

/** The bin around which one age's lengths gather, and the bin that parts them from a cluster ten times as large or small. */
function clusters(histogram: Uint32Array): { peak: number; rows: number; cut?: number } | undefined {
  let peak = 0;
  let most = 0;
  let rows = 0;
  for (let bin = 1; bin < LENGTH_BINS; bin++) {
    if (histogram[bin] === 0) continue;
    rows += histogram[bin];
    const near = histogram[bin] + total(histogram, bin - 1, bin + 1);
    if (near > most) [peak, most] = [bin, near];
  }
  if (most === 0) return undefined;
  for (const side of [-1, 1]) {
    const beyond = total(histogram, peak + 10 * side - 2, peak + 10 * side + 2);
    const between = total(histogram, peak + 5 * side - 1, peak + 5 * side + 1);
    if (beyond > 2 * between) return { peak, rows, cut: peak + 5 * side };
  }
  return { peak, rows };
}

/** Within an age, fish do not differ tenfold; nor do they shrink fivefold, or after their first years grow so. */
export function checkLengthUnits(age: Column, length: Column, selection: Selection, lines: Uint32Array): Warning[] {
  const [ageBin, lengthBin] = [ageBins(age), lengthBins(length)];
  const { rows } = selection;
  const { entries } = selection.entries(age);
  const bins = [...new Set(entries.map((entry) => ageBin[entry]))].sort((a, b) => a - b);
  const histograms = new Uint32Array((bins[bins.length - 1] + 1) * LENGTH_BINS);
  for (let i = 0; i < rows.length; i++) {
    histograms[ageBin[age.codes[rows[i]]] * LENGTH_BINS + lengthBin[length.codes[rows[i]]]]++;
  }
  const ages = bins.flatMap((bin) => {
    const found = clusters(histograms.subarray(bin * LENGTH_BINS, (bin + 1) * LENGTH_BINS));
    return found ? { bin, ...found } : [];
  });
  // Larvae and fingerlings share age 0, so it is no evidence. Nor is any youngest bin that pools several ages.
  const poolsAges = entries.filter((entry) => ageBin[entry] === ages[0]?.bin).length > 1;
  const older = ages.filter(({ bin }, index) => bin > 0 && !(index === 0 && poolsAges));
  const cuts = new Map(older.flatMap(({ bin, cut }) => (cut === undefined ? [] : [[bin, cut] as const])));
  older.slice(1).forEach(({ bin, peak, rows }, index) => {
    const before = older[index];
    // A lone youngest fish may be just hatched, whatever its age is counted in.
    const isShown = index > 0 || Math.min(rows, before.rows) >= 3;
    const jumps = isShown && peak - before.peak >= 9 && bin === before.bin + 1 && bin > 2;
    if (!cuts.has(bin) && (jumps || before.peak - peak >= 7)) cuts.set(bin, (peak + before.peak) / 2);
  });
  if (cuts.size === 0) return [];

  // An age without a cut of its own takes that of the nearest age with one.
  const cutOf = Array.from({ length: AGE_BINS }, (_, bin) => {
    const [nearest] = [...cuts.keys()].sort((a, b) => Math.abs(a - bin) - Math.abs(b - bin));
    return cuts.get(nearest) ?? 0;
  });
  const isShort = (i: number) => lengthBin[length.codes[rows[i]]] < cutOf[ageBin[age.codes[rows[i]]]];
  const short = lines.filter((_, i) => isShort(i) && ageBin[age.codes[rows[i]]] > 0);
  const fewShort = short.length <= lines.length / 2;
  const odd = fewShort ? short : lines.filter((_, i) => !isShort(i));
  const message =
    `The lengths in ${quoted(length.name)} look like a mix of mm and cm. In ${counted(odd.length, 'row')} the fish is ` +
    `about ${fewShort ? 'a tenth' : 'ten times'} as long as others of its age: ${lineList(odd)}. ` +
    'They were fitted as they stand, which distorts the curve. Convert them to one unit, or exclude them.';
  return [{ code: 'mixed-units', severity: 'serious', message }];
}

const CODES = [99, 999, 9999, 99999, -9, -99, -999, -9999];

const codesIn = remembered(({ numbers }) => CODES.filter((code) => numbers.includes(code)));

/** A run of nines far from all other values is more likely a code for "not known" than a measurement. */
export function checkForCodes(column: Column, selection: Selection): Warning[] {
  const { numbers } = column;
  const candidates = codesIn(column);
  if (candidates.length === 0) return [];
  const isCode = (row: number) => candidates.includes(numbers[column.codes[row]]);
  if (!selection.rows.some(isCode)) return [];
  const used = selection
    .entries(column)
    .entries.map((entry) => numbers[entry])
    .filter((value) => !Number.isNaN(value));
  const largest = used.reduce((most, value) => (CODES.includes(value) ? most : Math.max(most, Math.abs(value))), 0);
  const least = used.reduce((low, value) => (CODES.includes(value) ? low : Math.min(low, value)), 0);
  const isFar = (code: number) => (code < 0 ? code < 3 * least : code > 2 * largest);
  return candidates
    .filter((code) => largest > 0 && used.includes(code) && isFar(code))
    .map((code) => ({
      code: 'possible-missing-code',
      severity: 'caution',
      message:
        `The value ${code} in ${quoted(column.name)} lies far from the others and may stand for "not known": ` +
        `${lineList(selection.linesWhere(column, (entry) => numbers[entry] === code))}. It was fitted as a real ` +
        'value. If it is a code, empty those cells or exclude the rows.',
    }));
}
