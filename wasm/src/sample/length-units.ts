/** Brings the several columns of lengths in tagging data to one unit. */
import type { SampleColumn } from '../engine/sample.ts';
import type { Finding } from '../remedy.ts';
import { evenSample, median } from '../table/evidence.ts';
import type { Column } from '../table/table.ts';
import { listed, quoted } from '../table/wording.ts';

export const LENGTH_ROLES = ['releaseLength', 'recaptureLength', 'length'];
const MILLIMETRES: Record<string, number> = { µm: 0.001, mm: 1, cm: 10, in: 25.4, m: 1000 };
/** A smolt may return five times as long, and aged fish may be far smaller than tagged ones, but seldom by this much. */
const SUSPECT_RATIO = 7;

function typical(values: Float64Array): number {
  const known = values.filter((value) => value > 0);
  return median(evenSample(known.length).map((index) => known[index]));
}

function checkScales([first, ...others]: SampleColumn[]): Finding[] {
  return others.flatMap((other) => {
    const [own, usual] = [other, first].map(({ values }) => typical(values));
    if (!(Math.max(own / usual, usual / own) > SUSPECT_RATIO)) return [];
    const message =
      `The lengths in ${quoted(other.name)} are typically ${own}, and those in ${quoted(first.name)} ${usual}, as if ` +
      'their units differed. They were fitted as one unit. If they differ, put each unit in its header, as in ' +
      '"Length (cm)", and they will be converted.';
    return { code: 'mixed-units', severity: 'serious', message };
  });
}

/** Converts the values of `roles` in place, to the first unit that a header gives. `used` is by role. */
export function toOneLengthUnit(
  roles: SampleColumn[],
  used: Record<string, Column>,
): { unit?: string; warnings: Finding[] } {
  const lengths = LENGTH_ROLES.flatMap((role) => roles.filter(({ key }) => key === role));
  const unitOf = ({ key }: SampleColumn) => used[key].unit ?? '';
  const stated = lengths.filter((length) => unitOf(length) in MILLIMETRES);
  const unit = stated.length > 0 ? unitOf(stated[0]) : undefined;
  const others = stated.filter((length) => unitOf(length) !== unit);
  const warnings: Finding[] = [];
  if (unit && others.length > 0) {
    for (const length of others) {
      const factor = MILLIMETRES[unitOf(length)] / MILLIMETRES[unit];
      // Rounding keeps 453 mm equal to 45.3 cm, so that a fish that did not grow has an increment of exactly 0.
      length.values = length.values.map((value) => Number((value * factor).toPrecision(12)));
    }
    const converted = listed(others.map((length) => `${quoted(length.name)} (${unitOf(length)})`));
    const message =
      `The lengths in ${converted} were converted to ${unit}, the unit of ${quoted(stated[0].name)}. ` +
      `All lengths in the options and the result are in ${unit}.`;
    warnings.push({ code: 'units-converted', severity: 'note', message });
  }
  return { unit, warnings: stated.length < lengths.length ? [...warnings, ...checkScales(lengths)] : warnings };
}
