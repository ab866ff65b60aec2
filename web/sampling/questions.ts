/** The fields that answer each question about a sample. */
import { html, type TemplateResult } from 'lit';
import { type Columns, columnPickers, oneOrList } from '../frame/column-pickers.ts';
import { type Draft, drafted, notUsedYet } from '../frame/draft.ts';
import { checkField, parseNumbers, textField } from '../frame/fields.ts';
import type { Form } from '../frame/form.ts';
import { declares, namesIn } from './design.ts';
import { SAMPLING_LABELS as LABELS } from './labels.ts';

const pickersOf = (form: Form, { key, ...columns }: Omit<Columns, 'id' | 'label'> & { key: string }): TemplateResult =>
  columnPickers(form, { id: `option-${key}-0`, label: LABELS[key], ...columns });

function roleFields(form: Form, key: string, help: string, more?: string): TemplateResult {
  const onChange = (names?: string[]): void => form.set(key, oneOrList(names));
  return html`<div class="draft">
    ${pickersOf(form, { key, chosen: form.texts(key), more, help, onChange })}
    ${notUsedYet(declares(form.spec, key) ? [] : ['a column'])}
  </div>`;
}

function lengthUnit(form: Form): string {
  const unit = form.text('units.length') || form.result?.units.length;
  return unit ? `in ${unit}` : 'in the unit of your lengths';
}

const numberField = (draft: Draft, key: string, help?: string): TemplateResult =>
  draft.number(key.split('.')[1], LABELS[key], { help });

const subsampleFields = (form: Form): TemplateResult =>
  drafted({
    form,
    key: 'subsample',
    isWanted: true,
    missing: ({ width }) => [width == null && 'the bin width'],
    fields: (draft) => html`
      ${numberField(
        draft,
        'subsample.width',
        `As used in choosing fish to age, ${lengthUnit(form)}. ${form.table?.catches ? 'The HL records give the measured fish.' : 'Rows with a length and no age are the measured fish.'}`,
      )}
      ${pickersOf(form, {
        key: 'subsample.within',
        chosen: namesIn(draft.values.within),
        more: 'And in each',
        help: `A column such as lake, if each had its own quota of fish to age.${form.table?.catches ? ' Species, years and quarters always have.' : form.spec.method === 'cohort' ? ' Years always have.' : ''}`,
        onChange: (within) => draft.change({ within }),
      })}
      ${checkField({
        id: 'option-subsample.balanceAges',
        label: LABELS['subsample.balanceAges'],
        help: 'For a catch of nearly all young fish, whose curve would miss the old ones.',
        value: draft.values.balanceAges === true,
        onChange: (on) => draft.change({ balanceAges: on || undefined }),
      })}
    `,
  });

/** A line is a length and its chance. A line without a chance keeps its place, with an empty one. */
function domeField({ values: dome, change }: Draft): TemplateResult {
  const chances = namesIn(dome.values);
  return textField({
    id: 'option-selectivity-dome',
    label: 'Dome, as for a gill net',
    help: 'On each line, a length and its relative chance of capture, such as 300, 0.8. They are joined by straight lines.',
    lines: 3,
    value: namesIn(dome.lengths)
      .map((length, index) => [length, chances[index]].filter(Boolean).join(', '))
      .join('\n'),
    onChange(text) {
      const pairs = text
        .split('\n')
        .map(parseNumbers)
        .filter((pair) => pair.length > 0);
      if (pairs.length === 0) return change({ lengths: undefined, values: undefined });
      change({
        lengths: pairs.map(([length]) => length),
        values: pairs.map(([, ...rest]) => (rest.length === 1 ? rest[0] : rest.join(', '))),
      });
    },
  });
}

const selectivityFields = (form: Form): TemplateResult =>
  drafted({
    form,
    key: 'selectivity',
    isWanted: true,
    missing: ({ minLength, maxLength, l50, l95, lengths, values }) => [
      (minLength ?? maxLength ?? l50 ?? l95 ?? lengths) == null && 'a limit, L50 and L95, or a dome',
      l50 != null && l95 == null && 'L95 as well as L50',
      l95 != null && l50 == null && 'L50 as well as L95',
      namesIn(lengths).length === 1 && 'a second line of the dome',
      namesIn(values).some((chance) => /^$|,/.test(chance)) && 'one length and one chance on each line of the dome',
    ],
    fields: (draft) => html`
      <small>Fill in what is known, ${lengthUnit(form)}.</small>
      <div class="pair">${numberField(draft, 'selectivity.minLength')}${numberField(draft, 'selectivity.maxLength')}</div>
      <div class="pair">
        ${numberField(draft, 'selectivity.l50', 'The gear catches half at this length,')}
        ${numberField(draft, 'selectivity.l95', 'and 95 % at this one.')}
      </div>
      ${domeField(draft)}
    `,
  });

const readingFields = (form: Form): TemplateResult =>
  drafted({
    form,
    key: 'ageingError',
    isWanted: true,
    missing: ({ readings, cv }) => [
      cv == null &&
        namesIn(readings).length < 2 &&
        `${readings ? 'another reader’s ages' : 'two readers’ ages'}, or a known CV`,
    ],
    fields: (draft) => html`
      ${pickersOf(form, {
        key: 'ageingError.readings',
        chosen: namesIn(draft.values.readings),
        more: 'Ages by another reader',
        help: 'Whole ages. A reader may have read only some of the fish.',
        onChange: (readings) => draft.change({ readings }),
      })}
      ${numberField(draft, 'ageingError.cv', 'Such as 0.1 for 10 %. Leave it blank to estimate it from the readers.')}
    `,
  });

/** By the key of the spec that holds the answer. */
export const FIELDS: Record<string, (form: Form) => TemplateResult> = {
  'columns.cluster': (form) =>
    roleFields(form, 'columns.cluster', 'Add a column, such as year, if haul numbers start again.', 'Together with'),
  subsample: subsampleFields,
  'columns.samplingWeight': (form) =>
    roleFields(form, 'columns.samplingWeight', 'How many fish each one stands for; not its body weight.'),
  selectivity: selectivityFields,
  ageingError: readingFields,
};
