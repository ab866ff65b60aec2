import { html, nothing, type TemplateResult } from 'lit';
import { ALL_CURVE_LABELS } from '../../curves.ts';
import { rounded } from '../../format.ts';
import { unitPicker } from '../../frame/data-settings.ts';
import {
  type Choice,
  checkField,
  checksField,
  fold,
  parseNumber,
  parseNumbers,
  selectField,
  textField,
} from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import { declares, hasDesign } from '../../sampling/design.ts';
import { samplingSection } from '../../sampling/section.ts';
import { differingIn, formsOf } from './parameters.ts';
import { changeCurve, needsReferenceAges, reconciled } from './specs.ts';
import { ERRORS } from './terms.ts';

const FORMS: Record<string, string> = {
  typical: 'Typical',
  original: 'Original',
  ogle: 'Ogle',
  gallucciQuinn: 'Gallucci–Quinn',
  francis: 'Francis',
};

/** Those of the spec's curve, which may not be the curve of the last result. */
function parametersOf(form: Form<'curve'>): string[] {
  const forms = formsOf(form.text('curve'));
  return Object.hasOwn(forms, form.text('form')) ? forms[form.text('form')] : forms.typical;
}

/** A round point well inside the data, for the Ogle form to start from. */
function middleOf(form: Form<'curve'>, key: 'age' | 'estimate'): number {
  const bands = form.result?.tables.bands ?? [];
  const middle = bands.filter(({ group }) => group === bands[0].group).at(Math.min(12, bands.length - 1));
  return rounded(middle?.[key] ?? 1, 2);
}

function ogleControls(form: Form<'curve'>): TemplateResult {
  const given = form.get('fixed.tr') !== undefined && form.get('fixed.Lr') === undefined ? 'tr' : 'Lr';
  const onChange = (name: string): void =>
    changeCurve(form, form.text('curve'), 'ogle', { [name]: middleOf(form, name === 'tr' ? 'age' : 'estimate') });
  const choices: [string, string][] = [
    ['Lr', 'Age at a length'],
    ['tr', 'Length at an age'],
  ];
  return html`
    ${selectField({ id: 'ogle-given', label: 'Estimate the', value: given, choices, onChange })}
    ${form.number(`fixed.${given}`)}
  `;
}

function formControl(form: Form<'curve'>): TemplateResult | typeof nothing {
  const curve = form.text('curve');
  const choices = Object.entries(formsOf(curve)).map(
    ([name, names]): Choice => [name, `${FORMS[name]}: ${names.join(', ').replace('tr, Lr', 'tr or Lr')}`],
  );
  const onChange = (name: string): void => {
    const length = form
      .texts('predict.lengths')
      .map(Number)
      .find((each) => each > 0);
    changeCurve(form, curve, name, name === 'ogle' ? { Lr: length ?? middleOf(form, 'estimate') } : undefined);
  };
  const field = { id: 'option-form', label: form.label('form'), help: 'The same curve, in other parameters.' };
  return choices.length > 1 ? selectField({ ...field, value: form.text('form'), choices, onChange }) : nothing;
}

const referenceAges = (form: Form<'curve'>, id: string): TemplateResult =>
  textField({
    id,
    label: form.label('referenceAges'),
    help: 'Two ages that each have several fish. Blank is the youngest and the oldest.',
    placeholder: form.result?.spec.referenceAges?.join(', '),
    value: form.texts('referenceAges').join(', '),
    onChange: (text) => form.set('referenceAges', text.trim() ? parseNumbers(text) : undefined),
  });

const curveControls = (form: Form<'curve'>): TemplateResult => html`
  ${form.choice('curve', ALL_CURVE_LABELS, (name) => changeCurve(form, name))}
  ${formControl(form)}
  ${form.get('form') === 'ogle' ? ogleControls(form) : nothing}
  ${form.choice('errors', ERRORS)}
  ${needsReferenceAges(form.spec) ? referenceAges(form, 'option-referenceAges') : nothing}
`;

function groupControls(form: Form<'curve'>): TemplateResult {
  const estimated = parametersOf(form).filter((name) => form.get(`fixed.${name}`) === undefined);
  const differing = form.result ? differingIn(form.result).filter((name) => estimated.includes(name)) : [];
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
      help: 'Sigma is the scatter about the curve. The tests leave it shared.',
      choices: [...estimated, ['sigma', form.get('errors') === 'cvLinear' ? 'sigma (both CVs)' : 'sigma']],
      values: chosen ?? differing,
      onChange: (names) => form.set('byGroup', names),
    })}
  `;
}

function fixedControls(form: Form<'curve'>): TemplateResult {
  const names = new Set([...parametersOf(form), ...Object.keys(form.get('fixed') ?? {})]);
  const fields = [...names]
    .filter((name) => name !== 'Lr' && name !== 'tr')
    .map((name) => form.number(`fixed.${name}`, { placeholder: 'estimated' }));
  return html`<div class="pair">${fields}</div>`;
}

function assessmentControls(form: Form<'curve'>): TemplateResult {
  const isOn = Boolean(form.spec.assessment);
  const tick = checkField({
    id: 'option-assessment',
    label: form.label('assessment'),
    help: 'Parameters for Stock Synthesis, the age-length transition matrix, growth performance and covariances.',
    value: isOn,
    onChange: (on) => form.set('assessment', on ? {} : undefined),
  });
  const width = textField({
    id: 'option-assessment.width',
    label: form.label('assessment.width'),
    help: 'For the transition matrix, in the unit of your lengths.',
    placeholder: String(form.result?.spec.assessment?.width ?? ''),
    value: form.text('assessment.width'),
    // The section is set whole, for an emptied one would be removed.
    onChange: (text) => form.set('assessment', text.trim() ? { width: parseNumber(text) } : {}),
  });
  const fields = html`${referenceAges(form, 'assessment-ages')} ${width}
    <fieldset class="field">
      <legend>${form.label('units')}</legend>
      <div class="pair">${unitPicker(form, 'length', 'assessment-length')}${unitPicker(form, 'weight', 'assessment-weight')}</div>
      <small>They are converted to cm and kg. For weights, choose “Body weight” under “More columns”.</small>
    </fieldset>`;
  return html`${tick}${isOn ? fields : nothing}`;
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

export function controls(given: Form<'curve'>): TemplateResult {
  const form = given.amended(reconciled);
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
    ${fold('Compare curves', form.names('curves', Object.entries(ALL_CURVE_LABELS)), form.get('curves') !== undefined)}
    ${fold(form.label('fixed'), fixedControls(form), form.get('form') === 'original')}
    ${fold('For assessments', assessmentControls(form), Boolean(form.spec.assessment))}
  `;
}
