import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Offer } from '../catalogue.ts';
import { selectField } from './fields.ts';

/** Cards on a wide screen, and a list on a narrow one. */
export function methodPicker(
  offers: Offer[],
  current: string,
  onChange: (method: string) => void,
): TemplateResult | typeof nothing {
  if (offers.length < 2) return nothing;
  const card = ({ name, title, needs }: Offer): TemplateResult => html`<label class="question">
    <input type="radio" name="method" value=${name} .checked=${live(name === current)} @change=${() => onChange(name)} />
    <b>${title}</b><small>${needs}</small>
  </label>`;
  const choices = offers.map(({ name, title }): [string, string] => [name, title]);
  return html`
    <fieldset class="questions"><legend class="unseen">Question</legend>${offers.map(card)}</fieldset>
    <div class="question-list">${selectField({ id: 'question', label: 'Question', value: current, choices, onChange })}</div>
  `;
}
