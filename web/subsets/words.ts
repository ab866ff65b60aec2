/** The subsets in sentences. */
import { type Result, type Row, subsetName } from 'annuli';
import type { LoadedMethod } from '../catalogue.ts';
import { counted, level, listed } from '../format.ts';
import type { AnyResult } from '../method.ts';
import { namesIn } from '../sampling/design.ts';
import { estimateIn, plainName, type Quantity, short } from './estimates.ts';
import type { Divided } from './presentation.ts';

const eachOf = ({ spec }: Result): string => listed(namesIn(spec.by));

function rangeOf(subsets: Row[], { label, columns }: Quantity): string {
  const sound = subsets
    .flatMap((row) => columns.map((own) => estimateIn(row, own)))
    .filter(({ estimate, isDoubtful }) => estimate !== null && !isDoubtful)
    .sort((a, b) => Number(a.estimate) - Number(b.estimate));
  if (sound.length < 2) return '';
  const [least, most] = [sound[0], sound[sound.length - 1]].map(
    ({ estimate, subset, group }) =>
      `${short(estimate)} in ${plainName(subset)}${group === undefined ? '' : `, ${group},`}`,
  );
  return ` Doubtful estimates aside, ${label} runs from ${least} to ${most.replace(/,$/, '')}.`;
}

export function finding(result: Result, quantities: Quantity[]): string {
  const [all, fitted, serious] = ['subsets', 'subsetsFitted', 'subsetsSerious'].map((key) =>
    Number(result.statistics[key]),
  );
  const count = fitted < all ? `${fitted.toLocaleString('en')} of ${counted(all, 'subset')}` : counted(all, 'subset');
  const warned = serious > 0 ? `; ${counted(serious, 'has', 'have')} a serious warning` : '';
  const main = quantities.find(({ isPrediction }) => isPrediction) ?? quantities[0];
  return `Each ${eachOf(result)} was fitted apart: ${count}, with ${counted(Number(result.statistics.n), 'fish', 'fish')}${warned}.${main ? rangeOf(result.tables.subsets, main) : ''}`;
}

/** A method words one fit, so the largest subset stands for them all. */
export async function methodsParagraph(result: Divided, method: LoadedMethod): Promise<string> {
  const { subsets, ...tables } = result.tables;
  const largest = subsets.filter(({ reason }) => !reason).reduce((a, b) => (Number(b.n) > Number(a.n) ? b : a));
  const own = Object.entries(tables).map(([name, rows]) => [name, rows.filter(({ by }) => by === largest.by)] as const);
  const isRequired = (name: string) =>
    method.description.tables.some((table) => table.name === name && !table.optional);
  const numbersOf = (text: Row[string]) =>
    String(text)
      .split(', ')
      .map((item) => (Number.isNaN(Number(item)) ? item : Number(item)));
  const defaults = method.description.options
    .filter(({ key }) => result.spec[key] === undefined && typeof largest[key] === 'string')
    .map(({ key, type }) => [
      key,
      type === 'numbers' || type === 'names'
        ? numbersOf(largest[key])
        : String(largest[key]).startsWith('{')
          ? JSON.parse(String(largest[key]))
          : largest[key],
    ]);
  const alone = {
    ...result,
    spec: { ...result.spec, ...Object.fromEntries(defaults) },
    statistics: Object.fromEntries(Object.entries(largest).filter(([, value]) => value !== null)),
    tables: Object.fromEntries(own.filter(([name, rows]) => rows.length > 0 || isRequired(name))),
    warnings: result.warnings.filter(({ by }) => by === largest.by),
  };
  const unfitted = subsets.length - Number(result.statistics.subsetsFitted);
  return [
    `We divided the fish by ${eachOf(result)} into ${counted(subsets.length, 'subset')}, and analysed each independently${unfitted > 0 ? `; ${unfitted.toLocaleString('en')} could not be fitted` : ''}.`,
    `The ${level(result)} intervals are not adjusted for the number of subsets.`,
    `All were treated as the largest, ${subsetName(largest)}, for which the figures here are given.`,
    await method.methodsParagraph(alone as unknown as AnyResult),
  ].join(' ');
}
