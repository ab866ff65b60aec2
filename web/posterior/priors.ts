/** The priors: an editor for the spec's, and words for those that a result used. */

import type { Row, RowOf, Spec } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { listed, number } from '../format.ts';
import { type Draft, drafted } from '../frame/draft.ts';
import { selectField } from '../frame/fields.ts';
import type { Form } from '../frame/form.ts';
import type { Bayesian } from './sampler.ts';

/** Each family's label, and those of its numbers. */
const FAMILIES: Record<string, [label: string, numbers: Record<string, string>]> = {
  normal: ['Normal', { mean: 'Mean', sd: 'SD' }],
  lognormal: ['Lognormal', { median: 'Median', sdLog: 'SD of the log' }],
  uniform: ['Uniform', {}],
  logUniform: ['Uniform on the log', {}],
  gamma: ['Gamma', { shape: 'Shape', rate: 'Rate' }],
  beta: ['Beta', { alpha: 'Alpha', beta: 'Beta' }],
  inverseGammaVariance: ['Inverse gamma on its square', { shape: 'Shape', scale: 'Scale' }],
};

function familyOf(prior: Spec): string {
  if (Object.keys(prior).length === 0) return '';
  return String(prior.distribution ?? ('mean' in prior || 'sd' in prior ? 'normal' : 'uniform'));
}

const lowered = (label: string): string => (label.startsWith('SD') ? label : label.toLowerCase());
const numbersOf = (prior: Spec): [string, string][] => Object.entries(FAMILIES[familyOf(prior)]?.[1] ?? {});

function priorFields(name: string, usual: string, draft: Draft): TemplateResult {
  const family = familyOf(draft.values);
  const blank = Object.fromEntries(Object.keys(draft.values).map((key) => [key, undefined]));
  const optional = { placeholder: 'optional' };
  const numbers = html`<div class="pair">
    ${numbersOf(draft.values).map(([key, label]) => draft.number(key, `${label}, ${name}`))}
    ${draft.number('lower', `Least ${name}`, optional)} ${draft.number('upper', `Most ${name}`, optional)}
  </div>`;
  return html`${selectField({
    id: `option-priors.${name}`,
    label: `Prior of ${name}`,
    help: family ? undefined : usual,
    value: family,
    choices: [['', 'Default'], ...Object.entries(FAMILIES).map(([key, [label]]): [string, string] => [key, label])],
    onChange: (distribution) => draft.change({ ...blank, distribution: distribution || undefined }),
  })}${family ? numbers : nothing}`;
}

/** `defaults` describes, by parameter, the prior that holds when the user gives none. */
export const priorsEditor = (form: Form, defaults: Record<string, string>): TemplateResult =>
  // By name, so that what is being typed stays with its parameter when the list changes.
  html`${repeat(
    Object.entries(defaults),
    ([name]) => name,
    ([name, usual]) =>
      drafted({
        form,
        key: `priors.${name}`,
        missing: (prior) => numbersOf(prior).map(([key, label]) => prior[key] === undefined && `the ${lowered(label)}`),
        fields: (draft) => priorFields(name, usual, draft),
      }),
  )}`;

/** A row of the table `priors`: "Linf normal (mean 500, SD 50) above 0". */
export function priorInWords(row: RowOf<Bayesian, 'priors'> & Row): string {
  const [label, numbers] = FAMILIES[row.distribution];
  const given = Object.entries(numbers).map(([key, name]) => `${lowered(name)} ${number(row[key])}`);
  const limits = [
    row.lower !== undefined && `above ${number(row.lower)}`,
    row.upper !== undefined && `below ${number(row.upper)}`,
  ].filter((limit) => limit !== false);
  return [row.name, lowered(label), given.length > 0 && `(${given.join(', ')})`, listed(limits)]
    .filter(Boolean)
    .join(' ');
}
