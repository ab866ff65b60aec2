/** The options of the chosen model. */
import { html, nothing, type TemplateResult } from 'lit';
import { CURVE_LABELS } from '../../curves.ts';
import { capitalised, number } from '../../format.ts';
import { type Choice, checkField, checksField, fold, selectField } from '../../frame/fields.ts';
import { type Form, sectionOf } from '../../frame/form.ts';
import type { RowAction } from '../../method.ts';
import { fixable, hasAgedFish, modelOf, suitedTo, takesCurve } from './specs.ts';
import { FRANCIS_TERMS, MODELS } from './terms.ts';
import { termsIn } from './words.ts';

const MODEL_HELP: Record<string, string> = {
  francis: 'For growth at the lengths that were tagged. It can allow for seasons and outliers.',
  fabens: 'The classical fit of Linf and K to increments.',
  laslett: 'For a Linf and K to compare with those from ages. It can take aged fish too.',
};

function francisControls(form: Form<'increment'>): TemplateResult {
  const { result, spec } = form;
  const isAutomatic = spec.terms == null;
  const columns = result?.spec.columns;
  const terms = form.texts('terms');
  const hasSeason = !result || columns?.releaseDate || columns?.date || terms.includes('season');
  const choices = Object.entries(FRANCIS_TERMS)
    .filter(([term]) => term !== 'season' || hasSeason)
    .map(([term, words]): Choice => [term, `${capitalised(words)} (${term === 'season' ? 'u, w' : term})`]);
  return html`
    ${form.numbers('referenceLengths', {
      placeholder: result?.spec.referenceLengths?.map((length) => number(length)).join(', '),
      help: 'Growth is given at these. If blank, the 10th and 90th percentiles at release.',
    })}
    ${checkField({
      id: 'choose-terms',
      label: 'Choose the terms by AIC',
      value: isAutomatic,
      onChange: (on) => form.set('terms', on ? undefined : termsIn(result?.statistics.terms)),
    })}
    ${
      isAutomatic
        ? nothing
        : checksField({
            id: 'option-terms',
            label: form.label('terms'),
            choices,
            values: terms,
            onChange: (ticked) => form.set('terms', ticked),
          })
    }
  `;
}

export function controls(form: Form<'increment'>): TemplateResult {
  const [model, hasAged] = [modelOf(form), hasAgedFish(form)];
  const suited = form.amended((spec) => suitedTo(spec, String(spec.model ?? model), hasAged));
  const modelControls = html`
    ${selectField({
      id: 'option-model',
      label: form.label('model'),
      help: MODEL_HELP[model],
      value: model,
      choices: Object.entries(MODELS),
      onChange: (chosen) => suited.set('model', chosen),
    })}
    ${
      takesCurve(model, hasAged)
        ? selectField({
            id: 'option-curve',
            label: form.label('curve'),
            value: form.text('curve'),
            choices: Object.entries(CURVE_LABELS),
            onChange: (curve) => suited.set('curve', curve),
          })
        : nothing
    }
    ${model === 'francis' ? francisControls(form) : nothing}
  `;
  const predictions = html`
    ${form.numbers('predict.lengths', { help: 'Type lengths, such as 40, 60, for a table of them.' })}
    ${model === 'laslett' && hasAged ? form.numbers('predict.ages', { help: 'Type ages in years, such as 2, 5.' }) : nothing}
  `;
  const fixed = fixable(model, form.text('curve'), hasAged).map((name) => form.number(`fixed.${name}`));
  return html`
    ${fold('Growth model', modelControls, true)} ${fold(form.label('predict'), predictions, true)}
    ${fold(form.label('fixed'), fixed, Object.keys(sectionOf(form.spec.fixed)).length > 0)}
    ${fold('More', html`${form.choice('interval', { profile: 'Profile likelihood' })} ${form.level()}`)}
  `;
}

/** Times with no unit are refused when they are too long to be years. */
export function answers(message: string, form: Form<'increment'>): RowAction[] {
  if (!message.includes('option "libertyUnit"')) return [];
  const units = form.option('libertyUnit')?.choices ?? [];
  return units.toReversed().map((unit) => ({ label: `They are ${unit}`, run: () => form.set('libertyUnit', unit) }));
}
