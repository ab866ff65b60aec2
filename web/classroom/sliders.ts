/** A control for each setting of a method's simulator, made from the core's description of it. */
import type { OptionDescription } from 'annuli';
import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { checkField, parseNumber, selectField, textField } from '../frame/fields.ts';
import { inWords } from '../labels.ts';
import type { Terms } from '../method.ts';
import { termFor } from '../results/grid.ts';
import type { Classroom } from './classroom.ts';
import { settingLabel } from './labels.ts';

/** Larger samples can be had from `annuli simulate`; here a fit should follow the slider. */
const MOST_FISH = 100_000;

/** Where a slider ends before its setting's range does, so that the usual values are within reach. */
const SLIDER_ENDS: Record<string, number> = { hauls: 200, agedPerBin: 50, minLength: 1000, l50: 1000 };

interface Track {
  min: number;
  max: number;
  step: number;
  place(value: number): number;
  value(place: number): number;
}

function trackOf({ key, type }: OptionDescription, least: number, most: number): Track {
  if (key === 'fish') {
    const value = (place: number): number => Math.max(least, Math.round(Number((10 ** place).toPrecision(2))));
    return { min: Math.log10(least), max: Math.log10(Math.min(most, MOST_FISH)), step: 0.05, place: Math.log10, value };
  }
  const step = Math.max(10 ** Math.floor(Math.log10((most - least) / 50)), type === 'integer' ? 1 : 0);
  const tidy = (place: number): number => Math.min(Math.max(Number(place.toPrecision(10)), least), most);
  return {
    min: Number((Math.floor(least / step) * step).toPrecision(10)),
    max: most,
    step,
    place: (value) => value,
    value: tidy,
  };
}

export function settingControl(classroom: Classroom, setting: OptionDescription, terms: Terms): TemplateResult {
  const { key, type, help, least, most, choices = [] } = setting;
  const value = classroom.scene.settings[key] ?? setting.default;
  const label = settingLabel(key, { labels: classroom.method?.labels ?? {}, terms });
  const field = { id: `setting-${key}`, label, help };
  const set = (next: unknown): void => classroom.set(key, next);
  if (type === 'flag') return checkField({ ...field, value: value === true, onChange: set });
  if (type === 'choice') {
    const named = choices.map((choice): [string, string] => [choice, termFor(terms, choice)?.label ?? inWords(choice)]);
    return selectField({ ...field, value: String(value), choices: named, onChange: set });
  }
  if (key === 'seed' || least === undefined || most === undefined || value === undefined) {
    return textField({ ...field, value: String(value ?? ''), onChange: (text) => set(parseNumber(text)) });
  }
  const track = trackOf(setting, least, SLIDER_ENDS[key] ?? most);
  const moved = (event: Event): void => set(track.value((event.target as HTMLInputElement).valueAsNumber));
  return html`<div class="field slider">
    <label for=${field.id}>${label}</label><span aria-hidden="true">${String(value).replace('-', '−')}</span>
    <input id=${field.id} type="range" min=${track.min} max=${track.max} step=${track.step} aria-valuetext=${String(value)}
      aria-describedby="${field.id}-help" .value=${live(String(track.place(Number(value))))} @input=${moved} />
    <small id="${field.id}-help">${help}</small>
  </div>`;
}
