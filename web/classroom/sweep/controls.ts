/** The fields that say what to sweep, and what precision is wanted. */
import { type OptionDescription, type Row, usualValues } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { type Choice, selectField, textField } from '../../frame/fields.ts';
import type { Sweeping } from './sweeping.ts';
import { axisLabel, quantitiesOf, quantityTitle } from './terms.ts';

const QUESTIONS: Record<string, string> = {
  hauls: 'More hauls like yours',
  agedPerBin: 'More aged in each bin',
  aged: 'More aged fish',
};

/** The simulator's settings, then the options of the fit that are one choice, number or model. */
function variables({ method }: Sweeping): OptionDescription[] {
  const { settings, options } = method.description;
  const isSimple = ({ key, type, default: usual }: OptionDescription): boolean =>
    key === 'models' || (usual !== undefined && (type === 'choice' || key === 'level'));
  return [
    ...settings.filter(({ key }) => key !== 'seed'),
    ...options.filter(isSimple).map((option) => ({ ...option, key: `fit.${option.key}` })),
  ];
}

function choicesOf(sweeping: Sweeping): [string, string][] {
  return variables(sweeping).map(({ key }) => [key, axisLabel(key, sweeping.method)]);
}

/** With the user's own fit, the ways to grow the sample come first, in words. */
function questionsOf(sweeping: Sweeping): Choice[] {
  const { questions = [], settings = {} } = sweeping.stock ?? {};
  const fish = settings.hauls
    ? 'More fish in the same hauls'
    : settings.agedPerBin
      ? 'More fish measured'
      : settings.aged
        ? 'More tags'
        : 'More fish';
  const first = questions.map(({ key }): Choice => [key, QUESTIONS[key] ?? fish]);
  return [...first, ...choicesOf(sweeping).filter(([key]) => !questions.some((each) => each.key === key))];
}

function usualText(sweeping: Sweeping, key: string): string {
  const setting = variables(sweeping).find((each) => each.key === key);
  if (!setting || (sweeping.own && !setting.choices?.length)) return 'Chosen for you';
  return usualValues(setting, sweeping.classroom.scene.settings[key]).join(', ');
}

export function varyField(sweeping: Sweeping): TemplateResult {
  const onChange = (vary: string): void => sweeping.ask({ vary, values: '' });
  return selectField({
    id: 'sweep-vary',
    label: 'Vary',
    value: sweeping.asked.vary,
    choices: questionsOf(sweeping),
    onChange,
  });
}

export function detailFields(sweeping: Sweeping): TemplateResult {
  const { vary, values, lines, lineValues, repeats } = sweeping.asked;
  return html`
    ${textField({
      id: 'sweep-values',
      label: 'Values',
      value: values,
      placeholder: usualText(sweeping, vary),
      onChange: (text) => sweeping.ask({ values: text }),
    })}
    ${textField({ id: 'sweep-repeats', label: 'Samples at each value', value: repeats, onChange: (text) => sweeping.ask({ repeats: text }) })}
    ${selectField({
      id: 'sweep-lines',
      label: 'A line for each',
      value: lines,
      choices: [['', 'One line only'], ...choicesOf(sweeping)],
      onChange: (key) => sweeping.ask({ lines: key, lineValues: '' }),
    })}
    ${
      lines
        ? textField({
            id: 'sweep-line-values',
            label: 'Values of the lines',
            value: lineValues,
            placeholder: usualText(sweeping, lines),
            onChange: (text) => sweeping.ask({ lineValues: text }),
          })
        : nothing
    }`;
}

/** `rows` name the quantities on offer. */
export function precisionFields(sweeping: Sweeping, rows: Row[]): TemplateResult {
  const quantities = quantitiesOf(rows);
  const { name, at } = sweeping.precision(quantities);
  const [chosen] = quantitiesOf([{ name, at }]).keys();
  const { within, absolute } = sweeping.asked;
  return html`
    ${selectField({
      id: 'sweep-quantity',
      label: 'I want to know',
      value: chosen,
      choices: [...quantities].map(([key, quantity]) => [key, quantityTitle(quantity, sweeping.method)]),
      onChange: (quantity) => sweeping.ask({ quantity }),
    })}
    <div class="field"><div class="pair">
      ${textField({ id: 'sweep-within', label: 'To within ±', value: within, onChange: (text) => sweeping.ask({ within: text }) })}
      ${selectField({
        id: 'sweep-unit',
        label: 'As',
        value: String(absolute),
        choices: [
          ['false', '% of it'],
          ['true', 'Its unit'],
        ],
        onChange: (text) => {
          sweeping.ask({ absolute: text === 'true' });
          sweeping.showRelative(text !== 'true');
        },
      })}
    </div></div>`;
}
