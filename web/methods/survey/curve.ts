/** The choice of curve and form, and the priors that go with it. */

import { type ResultOf, type Spec, withOption } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { ALL_CURVE_LABELS } from '../../curves.ts';
import { axis, capitalised } from '../../format.ts';
import { parseNumber, selectField, textField } from '../../frame/fields.ts';
import { type Form, sectionOf } from '../../frame/form.ts';
import type { RowAction } from '../../method.ts';
import { columnOf } from '../../posterior/densities.ts';
import { priorInWords, priorsEditor } from '../../posterior/priors.ts';
import { distinct } from '../../rows.ts';

const FORMS = {
  typical: 'Typical',
  original: 'With L0, the length at birth',
  ogle: 'Ogle: an age at a length',
  gallucciQuinn: 'Gallucci and Quinn',
  francis: 'Francis',
};
const SIGMOIDS = ['gompertz', 'logistic', 'richards'];

const DEFAULT_PRIORS: Record<string, string> = {
  Linf: 'Uniform up to ten times the longest fish. With few old fish, give a normal prior from what is known of the stock.',
  K: 'Uniform from 0 to 3.',
  t0: 'Flat below 0.',
  sigma: 'Vague: its square is inverse-gamma(0.001, 0.001).',
  share: 'Uniform, and rising through the year.',
  C: 'Uniform from 0 to 1.',
  kappa: 'Exponential with mean 4, up to 20.',
  ts: 'Uniform over the year.',
};
const OF_SEASON: Record<string, string[]> = { piecewise: ['share'], somers: ['C', 'ts'], vonMises: ['kappa', 'ts'] };

/** The parameters of the result's curve, which stand before sigma. */
export function curveParameters({ tables }: ResultOf<'survey'>): string[] {
  const names = distinct(tables.estimates, 'name');
  return names.slice(0, names.indexOf('sigma'));
}

export const isLength = (parameter: string): boolean => parameter.startsWith('L');

export const parameterAxis = (result: ResultOf<'survey'>, row: { name: string; column?: string }): string =>
  isLength(row.name) ? axis(result, 'length', row.name) : columnOf(row);

const formsOf = (curve: string): [string, string][] =>
  Object.entries(FORMS).slice(0, curve === 'vonBertalanffy' ? undefined : SIGMOIDS.includes(curve) ? 3 : 0);

const formIn = (form: Form<'survey'>): string =>
  String(form.spec.form ?? (form.get('priors.L0') ? 'original' : 'typical'));

/** Each of Lr and tr replaces the other. */
const givenPoint = (form: Form<'survey'>, key: string): TemplateResult =>
  textField({
    id: `option-fixed.${key}`,
    label: form.label(`fixed.${key}`),
    help: form.option(`fixed.${key}`)?.help,
    value: form.text(`fixed.${key}`),
    onChange: (text) => text.trim() !== '' && form.set('fixed', { [key]: parseNumber(text) }),
  });

export function curveFields(form: Form<'survey'>): TemplateResult {
  const forms = formsOf(form.text('curve'));
  const current = formIn(form);
  const setCurve = (curve: string): void => {
    const keepsForm = formsOf(curve).some(([name]) => name === current);
    form.setAll({ curve, referenceAges: undefined, ...(!keepsForm && { form: undefined, fixed: undefined }) });
  };
  const setForm = (name: string): void =>
    form.setAll({ form: name, fixed: name === 'ogle' ? { tr: 1 } : undefined, referenceAges: undefined });
  const hasReferenceAges = current === 'francis' || form.text('curve') === 'schnute';
  return html`
    ${form.choice('curve', ALL_CURVE_LABELS, setCurve)}
    ${forms.length > 0 ? selectField({ id: 'option-form', label: form.label('form'), value: current, choices: forms, onChange: setForm }) : nothing}
    ${current === 'ogle' ? html`<div class="pair">${givenPoint(form, 'Lr')}${givenPoint(form, 'tr')}</div>` : nothing}
    ${hasReferenceAges ? form.numbers('referenceAges') : nothing}
  `;
}

/** A prior on L0 needs the original form, which the core chooses when the spec has none. */
const withFormForBirth = (spec: Spec): Spec =>
  sectionOf(spec.priors).L0 && spec.form === 'typical' ? withOption(spec, 'form', undefined) : spec;

export function priorFields(form: Form<'survey'>): TemplateResult {
  const { result } = form;
  const given = sectionOf(form.get('priors'));
  const offersBirth = formsOf(form.text('curve')).length > 0 && formIn(form) === 'typical';
  const names = new Set([
    ...(result ? curveParameters(result) : ['Linf', 'K', 't0']),
    ...(offersBirth || given.L0 ? ['L0'] : []),
    'sigma',
    ...(result?.statistics.times === 0 ? [] : (OF_SEASON[form.text('season')] ?? [])),
    ...Object.keys(given),
  ]);
  const usual = (name: string): string => {
    if (name === 'L0' && offersBirth) return 'The length at birth. With a prior, it takes the place of t0 or ti.';
    const used =
      result?.spec.priors && name in result.spec.priors
        ? undefined
        : result?.tables.priors.find((row) => row.name === name);
    return (
      DEFAULT_PRIORS[name] ??
      (used ? `${capitalised(priorInWords({ ...used, name: '' }))}.` : 'Uniform, within wide bounds.')
    );
  };
  return priorsEditor(
    form.amended(withFormForBirth),
    Object.fromEntries([...names].map((name) => [name, usual(name)])),
  );
}

/** For the refusal of a prior that the chosen curve has no parameter for. */
export function answers(message: string, form: Form<'survey'>): RowAction[] {
  const name = /"priors\.(\w+)" names no parameter/.exec(message)?.[1];
  return name ? [{ label: `Remove the prior of ${name}`, run: () => form.set(`priors.${name}`, undefined) }] : [];
}
