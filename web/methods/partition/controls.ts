import { html, nothing, type TemplateResult } from 'lit';
import { capitalised } from '../../format.ts';
import { checksField, fold, selectField } from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import { priorsEditor } from '../../posterior/priors.ts';
import { samplerControls } from '../../posterior/sampler.ts';
import { OTHER_SPREADS } from './terms.ts';

const DEFAULT_PRIORS = {
  K: 'Flat on log K.',
  Linf: 'Flat on log Linf.',
  cvK: 'Flat from 0 to 0.7.',
  cvW: 'Flat from 0 to 1.',
  psi: 'Flat from 0 to 1.',
  x0: 'Flat from 0 to the longest fish.',
  sdYear: 'Flat from 0 to 1.',
  sdMeasurement: 'Flat from 0 to the longest fish.',
  sdX0: 'Flat from 0 to the longest fish.',
};

const isPublished = (form: Form<'partition'>): boolean => form.spec.priors === 'published';
const growthNamesIn = (form: Form<'partition'>): string[] => [
  ...['K', 'Linf', 'cvK', 'cvW', 'psi', 'x0'],
  ...(form.get('environment') === 'yearly' ? ['sdYear'] : []),
];
/** A value or a prior adds a term too. */
const termsIn = (form: Form<'partition'>): string[] =>
  OTHER_SPREADS.map(({ name }) => name).filter(
    (name) =>
      form.texts('terms').includes(name) || form.get(`fixed.${name}`) !== undefined || form.get(`priors.${name}`),
  );

const fixedField = (form: Form<'partition'>, name: string): TemplateResult =>
  form.number(`fixed.${name}`, { placeholder: 'estimated', help: undefined });

function modelControls(form: Form<'partition'>): TemplateResult {
  return html`
    ${form.choice('environment')} ${form.choice('likelihood', { mixture: 'Mixture over k' })}
    ${form.number('extraAges')}
  `;
}

const fixedControls = (form: Form<'partition'>): TemplateResult =>
  html`<div class="pair">${growthNamesIn(form).map((name) => fixedField(form, name))}</div>`;

function termControls(form: Form<'partition'>): TemplateResult {
  const terms = termsIn(form);
  const choose = (ticked: string[]): void => {
    const settings = terms
      .filter((name) => !ticked.includes(name))
      .flatMap((name) => [`fixed.${name}`, `priors.${name}`])
      .filter((key) => form.get(key) !== undefined);
    form.setAll({
      ...Object.fromEntries(settings.map((key) => [key, undefined])),
      terms: ticked.length > 0 ? ticked : undefined,
    });
  };
  return html`
    ${checksField({
      id: 'option-terms',
      label: form.label('terms'),
      help: 'Otherwise they count as growth. Give their standard deviations if you know them, for lengths at age seldom show them.',
      choices: OTHER_SPREADS.map(({ name, words }) => [name, capitalised(words)]),
      values: terms,
      onChange: choose,
    })}
    ${terms.map((name) => fixedField(form, name))}
  `;
}

function priorControls(form: Form<'partition'>): TemplateResult {
  const names = [...growthNamesIn(form), ...termsIn(form)];
  const isOpen = (name: string): boolean =>
    names.includes(name) && (form.get(`fixed.${name}`) === undefined || Boolean(form.get(`priors.${name}`)));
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
  ${fold('Spread that is not growth', termControls(form), termsIn(form).length > 0)}
  ${fold('Priors', priorControls(form), form.spec.priors !== undefined)}
  ${samplerControls(form)}
`;
