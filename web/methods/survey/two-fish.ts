/** The spawning times of chosen fish: Figure 5 of Spence & Turtle (2017). */

import { areaY, line } from '@observablehq/plot';
import type { ResultOf, RowOf, Spec } from 'annuli';
import { html, type TemplateResult } from 'lit';
import { dayOf, MONTHS, yearAxis } from '../../calendar.ts';
import { level, number, percent, withUnit } from '../../format.ts';
import { parseNumber, selectField, textField } from '../../frame/fields.ts';
import { sectionOf } from '../../frame/form.ts';
import type { Block, View } from '../../method.ts';
import { MUTED, series } from '../../plots/colours.ts';
import { surveyTimes } from './growth-figures.ts';
import { focusIn, modelPicker, rowsOf } from './models.ts';

const colour = (row: { fish: number }): string => series(row.fish - 1);

function fishFields({ form, result }: View<'survey'>, fish: RowOf<'survey', 'chosenFish'>[]): TemplateResult[] {
  const surveys = surveyTimes(result);
  const usualTimes = surveys.length > 0 ? surveys : MONTHS.map((_, month) => (month + 0.5) / 12);
  // The spec is ahead of the result while a fit runs, or after a refusal.
  const current = (): Spec[] =>
    fish.map(({ age, time, length }, index) => {
      const given = form.get(`fish.${index}`);
      return given && sectionOf(given).line === undefined ? sectionOf(given) : { age, time, length };
    });
  return current().map(({ age, time, length }, index) => {
    const name = `Fish ${index + 1}`;
    const set =
      (key: string) =>
      (text: string): void => {
        if (text.trim() === '') return;
        form.set(
          'fish',
          current().map((each, other) => (other === index ? { ...each, [key]: parseNumber(text) } : each)),
        );
      };
    const times = [...new Set([...usualTimes, Number(time)])].sort((a, b) => a - b);
    return html`<div class="trio">
      ${textField({ id: `fish-${index}-age`, label: `${name} age`, value: String(age), onChange: set('age') })}
      ${selectField({ id: `fish-${index}-time`, label: `${name} caught`, value: String(time), choices: times.map((each): [string, string] => [String(each), dayOf(each)]), onChange: set('time') })}
      ${textField({ id: `fish-${index}-length`, label: `${name} length`, value: String(length), onChange: set('length') })}
    </div>`;
  });
}

function whichIsOlder(result: ResultOf<'survey'>, model: string): string {
  const [pair] = rowsOf(result.tables.olderFish ?? [], model);
  if (!pair || pair.firstIsOlder === null || pair.ageDifference === null) return '';
  const chance = pair.firstIsOlder;
  const [older, odds] = chance >= 0.5 ? [pair.first, chance] : [pair.second, 1 - chance];
  const weeks = Math.round((Math.abs(pair.ageDifference) * 365) / 7);
  return `The chance that fish ${older} is the older is ${odds > 0.995 ? 'over 99 %' : percent(odds)}; their expected ages differ by ${weeks} weeks.`;
}

export function twoFishBlocks(view: View<'survey'>): Block<'survey'>[] {
  const { result } = view;
  const { chosenFish, spawningTimes, spawning } = result.tables;
  const { mu } = result.statistics;
  if (!chosenFish || !spawningTimes || !spawning || mu === undefined) return [];
  const model = focusIn(view, chosenFish);
  const fish = rowsOf(chosenFish, model).filter((row) => row.name === 'spawned');
  const rows = rowsOf(spawningTimes, model);
  const from = result.spec.spawning?.yearClass === 'season' ? mu - 0.5 : 0;
  const stock = spawning
    .slice(0, -1)
    .map((row) => ({ ...row, time: row.time - Math.floor(row.time - from) }))
    .sort((a, b) => a.time - b.time);
  const spans = fish.map((row) => `Fish ${row.fish} was spawned between ${dayOf(row.lower)} and ${dayOf(row.upper)}`);
  return [
    {
      kind: 'figure',
      title: 'When two fish were spawned',
      summary: `${spans.join('. ')} (${level(result)} intervals, model ${model}). ${whichIsOlder(result, model)}`,
      rows,
      source: 'spawningTimes',
      controls: html`${fishFields(view, fish)}${modelPicker(view, chosenFish, 'fish-model', 'Spawning times from')}`,
      legend: [
        ...fish.map((row) => ({
          label: `Fish ${row.fish}: age ${number(row.age)}, ${withUnit(result, 'length', row.length)}`,
          colour: colour(row),
          mark: 'line' as const,
        })),
        { label: 'The whole stock', colour: MUTED, mark: 'dashed' },
      ],
      panels: (width) => [
        {
          height: 260,
          x: yearAxis('Spawning time', width, from),
          y: { label: 'Density', zero: true },
          marks: [
            areaY(rows, { x: 'time', y1: 0, y2: 'density', z: 'fish', fill: colour, fillOpacity: 0.18 }),
            line(rows, { x: 'time', y: 'density', z: 'fish', stroke: colour, strokeWidth: 2 }),
            line(stock, { x: 'time', y: 'density', stroke: MUTED, strokeDasharray: '6 4' }),
          ],
        },
      ],
    },
    {
      kind: 'table',
      title: 'True ages of these fish',
      note: `In years, under model ${model}.`,
      rows: rowsOf(chosenFish, model).filter((row) => row.name === 'trueAge'),
      source: 'chosenFish',
      columns: ['fish', 'estimate', 'se', 'lower', 'upper'],
    },
  ];
}
