import { html, nothing, type TemplateResult } from 'lit';
import { fold, selectField } from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import { priorsEditor } from '../../posterior/priors.ts';
import { samplerControls } from '../../posterior/sampler.ts';

const DEFAULT_PRIORS = {
  K: 'Flat on log K.',
  Linf: 'Flat on log Linf.',
  cvK: 'Flat from 0 to 0.7.',
  cvW: 'Flat from 0 to 1.',
  psi: 'Flat from 0 to 1.',
  x0: 'Flat from 0 to the longest fish.',
  sdYear: 'Flat from 0 to 1.',
};

const isPublished = (form: Form<'partition'>): boolean => form.spec.priors === 'published';
const namesIn = (form: Form<'partition'>): string[] =>
  Object.keys(DEFAULT_PRIORS).filter((name) => name !== 'sdYear' || form.get('environment') === 'yearly');

function modelControls(form: Form<'partition'>): TemplateResult {
  return html`
    ${form.choice('environment')} ${form.choice('likelihood')}
    ${form.number('extraAges')}
  `;
}

function fixedControls(form: Form<'partition'>): TemplateResult {
  const field = (name: string): TemplateResult =>
    form.number(`fixed.${name}`, { placeholder: 'estimated', help: undefined });
  return html`<div class="pair">${namesIn(form).map(field)}</div>`;
}

function priorControls(form: Form<'partition'>): TemplateResult {
  const isOpen = (name: string): boolean =>
    namesIn(form).includes(name) && (form.get(`fixed.${name}`) === undefined || Boolean(form.get(`priors.${name}`)));
  const open = Object.fromEntries(Object.entries(DEFAULT_PRIORS).filter(([name]) => isOpen(name)));
  return html`
    ${selectField({
      id: 'prior-set',
      label: 'Set of priors',
      help: isPublished(form) ? 'The paper’s Table 1. It holds x0 close to 1 unless x0 is fixed.' : undefined,
      value: isPublished(form) ? 'published' : '',
      choices: [
        ['', 'Default, or your own'],
        ['published', 'Published'],
      ],
      onChange: (set) => form.set('priors', set || undefined),
    })}
    ${isPublished(form) ? nothing : priorsEditor(form, open)}
  `;
}

export const controls = (form: Form<'partition'>): TemplateResult => html`
  ${fold('Model', modelControls(form), true)}
  ${fold(form.label('fixed'), fixedControls(form), true)}
  ${fold('Priors', priorControls(form), form.spec.priors !== undefined)}
  ${samplerControls(form)}
`;
