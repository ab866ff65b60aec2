import { html, nothing, type TemplateResult } from 'lit';
import { rounded } from '../../format.ts';
import { fold, selectField } from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import type { RowAction } from '../../method.ts';
import { numbersIn, rowsWhere } from '../../rows.ts';
import { samplingSection } from '../../sampling/section.ts';

/** A bound that splits the last fit's cells in two, to start from. */
function middleBound(form: Form<'cohort'>, by: string): number {
  const sampled = rowsWhere(form.result?.tables.cells, 'basis', 'sampled');
  const values = numbersIn(sampled.map((cell) => (by === 'age' ? cell.age : cell.mean))).sort((a, b) => a - b);
  return rounded(values[Math.floor(0.4 * values.length)] ?? 3, 2);
}

function classControls(form: Form<'cohort'>): TemplateResult {
  const by = form.spec.classes ? form.text('classes.by') : 'none';
  return html`
    ${selectField({
      id: 'classes-by',
      label: form.label('classes.by'),
      value: by,
      choices: [
        ['none', 'No classes'],
        ['age', 'By age'],
        ['length', 'By mean length'],
      ],
      onChange: (next) =>
        form.set('classes', next === 'none' ? undefined : { by: next, bounds: [middleBound(form, next)] }),
    })}
    ${by === 'none' ? nothing : form.numbers('classes.bounds')}
  `;
}

function ageControls(form: Form<'cohort'>): TemplateResult {
  const { suggestedMinAge: minAge, suggestedMaxAge: maxAge } = form.result?.statistics ?? {};
  const suggestion = html`<div class="field">
    <button type="button" @click=${() => form.setAll({ minAge, maxAge })}>Use ages ${minAge} to ${maxAge}</button>
    <small>The others have very few fish.</small>
  </div>`;
  return html`
    <div class="pair">
      ${form.number('minAge', { placeholder: 'all' })}
      ${form.number('maxAge', { placeholder: 'all' })}
    </div>
    ${maxAge === undefined ? nothing : suggestion}
  `;
}

function covariateControls(form: Form<'cohort'>): TemplateResult | typeof nothing {
  if (!form.get('columns.covariate')) return nothing;
  const years = { start: 'The year growth starts', end: 'The year growth ends', mean: 'Both years, averaged' };
  return fold('Pairing with the covariate', form.choice('covariateYear', years), true);
}

/** A covariate is refused beside a constant asymptote. */
export function answers(message: string, form: Form<'cohort'>): RowAction[] {
  if (!message.startsWith('A constant asymptote leaves nothing')) return [];
  return [
    { label: 'Fit yearly asymptotes', run: () => form.set('asymptote', 'yearly') },
    { label: 'Fit without the covariate', run: () => form.set('columns.covariate', undefined) },
  ];
}

export function controls(form: Form<'cohort'>): TemplateResult {
  const model = html`
    ${form.choice('asymptote')} ${form.flag('shrink')}
    ${form.number('maxLength')}
  `;
  return html`
    ${covariateControls(form)}
    ${samplingSection(form)}
    ${fold('Model', model, true)}
    ${fold('Ages', ageControls(form), true)}
    ${fold(form.label('classes'), classControls(form), form.spec.classes !== undefined)}
    ${fold('Uncertainty', html`${form.flag('jackknife')} ${form.level()}`, form.get('jackknife') === true)}
  `;
}
