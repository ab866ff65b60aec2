/**
 * A fish's length when a ring was laid down: L = c + (Lc - c) R / Rc, from its length Lc and radius Rc at capture.
 * Dahl-Lea has c = 0. Fraser-Lee has the length at which the structure forms.
 */
import { Refusal } from '../../refusal.ts';
import { type Column, numberAt } from '../column.ts';
import { moments } from '../evidence.ts';
import { headerScore } from '../headers.ts';
import { groupsOf } from '../labels.ts';
import type { Table } from '../table.ts';
import { listed, quoted } from '../wording.ts';

interface BackCalculation {
  /** NaN for a fish without a length or a radius at capture. */
  lengthAt(row: number, radius: number): number;
  description: string;
}

/** Of the least-squares line of length on radius, from the pairs [radius, length]. */
function interceptOf(fish: number[][]): number {
  const { meanX, meanY, xx, xy } = moments(fish);
  return meanY - (meanX * xy) / xx;
}

export function backCalculation(table: Table, length: Column, radiusOf: (row: number) => number): BackCalculation {
  const { intercept: given, backCalculation: formula = given === undefined ? 'dahl-lea' : 'fraser-lee' } =
    table.options;
  if (formula === 'dahl-lea' && given !== undefined) {
    throw new Refusal('The option intercept belongs to the Fraser-Lee formula. Dahl-Lea has none.');
  }
  const caught = Array.from({ length: table.rows }, (_, row) => [radiusOf(row), numberAt(length, row)]);
  const isMeasured = (row: number) => caught[row][0] > 0 && caught[row][1] > 0;
  const by = (interceptFor: (row: number) => number, words: string): BackCalculation => ({
    lengthAt(row, radius) {
      const intercept = interceptFor(row);
      return isMeasured(row) ? intercept + ((caught[row][1] - intercept) * radius) / caught[row][0] : Number.NaN;
    },
    description: `Lengths were back-calculated from ${quoted(length.name)} by ${words}.`,
  });
  if (formula === 'dahl-lea')
    return by(() => 0, 'direct proportion (Dahl-Lea); the option backCalculation offers Fraser-Lee');
  if (given !== undefined) return by(() => given, `the Fraser-Lee formula, with your intercept of ${given}`);

  const species = table.columns.find(({ name }) => headerScore(name, 'species') > 0);
  const speciesOf = (row: number) => (species ? groupsOf(species).labelOf[species.codes[row]] : 0);
  const fish = new Map<number, number[][]>();
  for (let row = 0; row < table.rows; row++) {
    if (!fish.has(speciesOf(row))) fish.set(speciesOf(row), []);
    if (isMeasured(row)) fish.get(speciesOf(row))?.push(caught[row]);
  }
  const intercepts = new Map([...fish].map(([label, own]) => [label, interceptOf(own)]));
  const shown = [...intercepts].map(([label, value]) => {
    const of = species && intercepts.size > 1 ? ` for ${groupsOf(species).labels[label] ?? 'the unnamed'}` : '';
    return `${Number.isFinite(value) ? Number(value.toPrecision(4)) : 'none'}${of}`;
  });
  return by(
    (row) => intercepts.get(speciesOf(row)) as number,
    `the Fraser-Lee formula, with the intercept of length on radius in this table, ${listed(shown, 6)}`,
  );
}
