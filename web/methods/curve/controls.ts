import { html, nothing, type TemplateResult } from 'lit';
import { rounded } from '../../format.ts';
import { checkField, checksField, fold, selectField } from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import { distinct } from '../../rows.ts';
import { declares, hasDesign } from '../../sampling/design.ts';
import { samplingSection } from '../../sampling/section.ts';
import { curveParameters } from './parameters.ts';
import { CURVES } from './terms.ts';

const FORMS = {
  typical: 'Typical: Linf, K, t0',
  original: 'Original: Linf, K, L0',
  ogle: 'Ogle: Linf, K, tr or Lr',
  gallucciQuinn: 'Gallucci–Quinn: omega, K, t0',
  francis: 'Francis: L1, L2, L3',
};

/** Another curve has other parameters, so what was said about these no longer applies. */
export const changeCurve = (form: Form<'curve'>, changes: Record<string, unknown>): void =>
  form.setAll({ form: undefined, fixed: undefined, byGroup: undefined, referenceAges: undefined, ...changes });

/** A round point well inside the data, for the Ogle form to start from. */
function middleOf(form: Form<'curve'>, key: 'age' | 'estimate'): number {
  const bands = form.result?.tables.bands ?? [];
  const middle = bands.filter(({ group }) => group === bands[0].group).at(Math.min(12, bands.length - 1));
  return rounded(middle?.[key] ?? 1, 2);
}

function ogleControls(form: Form<'curve'>): TemplateResult {
  const given = form.get('fixed.tr') !== undefined && form.get('fixed.Lr') === undefined ? 'tr' : 'Lr';
  const onChange = (name: string): void =>
    changeCurve(form, { form: 'ogle', [`fixed.${name}`]: middleOf(form, name === 'tr' ? 'age' : 'estimate') });
  const choices: [string, string][] = [
    ['Lr', 'Age at a length'],
    ['tr', 'Length at an age'],
  ];
  return html`
    ${selectField({ id: 'ogle-given', label: 'Estimate the', value: given, choices, onChange })}
    ${form.number(`fixed.${given}`)}
  `;
}

function curveControls(form: Form<'curve'>): TemplateResult {
  const [curve, shape] = [form.get('curve'), form.get('form')];
  const setForm = (name: string): void => {
    const [length = middleOf(form, 'estimate')] = [form.get('predict.lengths') ?? []].flat();
    changeCurve(form, { form: name, ...(name === 'ogle' && { 'fixed.Lr': length }) });
  };
  return html`
    ${form.choice('curve', CURVES, (name) => changeCurve(form, { curve: name }))}
    ${curve === 'vonBertalanffy' ? form.choice('form', FORMS, setForm) : nothing}
    ${shape === 'ogle' ? ogleControls(form) : nothing}
    ${shape === 'francis' || curve === 'schnute' ? form.numbers('referenceAges') : nothing}
    ${form.choice('errors', { cv: 'Constant CV' })}
  `;
}

function groupControls(form: Form<'curve'>): TemplateResult {
  const estimated = curveParameters(form.result).filter((row) => !row.fixed);
  const differing = distinct(
    estimated.filter((row) => row.group !== undefined),
    'name',
  );
  const chosen = form.get('byGroup') ? form.texts('byGroup') : undefined;
  return html`
    ${checkField({
      id: 'test-groups',
      label: 'Let tests choose what differs',
      value: !chosen,
      onChange: (tested) => form.set('byGroup', tested ? undefined : differing),
    })}
    ${checksField({
      id: 'by-group',
      label: form.label('byGroup'),
      choices: distinct(estimated, 'name'),
      values: chosen ?? differing,
      onChange: (names) => form.set('byGroup', names),
    })}
  `;
}

function fixedControls(form: Form<'curve'>): TemplateResult {
  const names = new Set([...distinct(curveParameters(form.result), 'name'), ...Object.keys(form.get('fixed') ?? {})]);
  const fields = [...names]
    .filter((name) => name !== 'Lr' && name !== 'tr')
    .map((name) => form.number(`fixed.${name}`, { placeholder: 'estimated' }));
  return html`<div class="pair">${fields}</div>`;
}

/** Residuals are the default, and are never written into the spec, for a sampling design rules them out. */
function resampleControl(form: Form<'curve'>): TemplateResult {
  const cases = declares(form.spec, 'columns.cluster') ? 'Whole hauls or sets' : 'Fish';
  if (hasDesign(form.spec) && form.spec.resample !== 'residuals') {
    const help = 'Residuals cannot be resampled, given how these fish were sampled.';
    const field = { id: 'option-resample', label: form.label('resample'), help };
    return selectField({ ...field, value: 'cases', choices: [['cases', cases]], onChange() {} });
  }
  return form.choice('resample', { cases }, (value) => form.set('resample', value === 'cases' ? value : undefined));
}

function intervalControls(form: Form<'curve'>): TemplateResult {
  const bootstrap = html`${resampleControl(form)} ${form.number('replicates')} ${form.number('seed')}`;
  const method = form.choice('interval', {}, (interval) =>
    form.setAll({ interval, ...(hasDesign(form.spec) && { resample: undefined }) }),
  );
  return html`${method} ${form.level()} ${form.get('interval') === 'bootstrap' ? bootstrap : nothing}`;
}

export function controls(form: Form<'curve'>): TemplateResult {
  const predictions = html`
    ${form.numbers('predict.lengths', { help: 'Type lengths, such as a size limit, to get their ages.' })}
    ${form.numbers('predict.ages', { help: 'Type ages, such as 3, 5, to get their mean lengths.' })}
  `;
  return html`
    ${samplingSection(form)}
    ${fold(form.label('predict'), predictions, true)}
    ${fold('Curve', curveControls(form), true)}
    ${form.get('columns.group') || form.get('byGroup') ? fold('Groups', groupControls(form), true) : nothing}
    ${fold('Intervals', intervalControls(form))}
    ${fold('Compare curves', form.names('curves', Object.entries(CURVES)), form.get('curves') !== undefined)}
    ${fold(form.label('fixed'), fixedControls(form))}
  `;
}
