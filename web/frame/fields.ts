/** Labelled inputs. An `id` must be unique within the app. */
import { html, noChange, nothing, type TemplateResult } from 'lit';
import { Directive, directive, type PropertyPart } from 'lit/directive.js';
import { live } from 'lit/directives/live.js';

interface Field {
  id: string;
  label: string;
  help?: string;
}

/** A value, and its label where that differs. */
export type Choice = string | [value: string, label: string];

const TYPING_MILLISECONDS = 600;

/** Leaves what the user is typing alone. */
const unlessFocused = directive(
  class extends Directive {
    render(value: string): string {
      return value;
    }
    override update(part: PropertyPart, [value]: [string]): unknown {
      const input = part.element as HTMLInputElement;
      if (!input.matches(':focus') && !pauses.has(input)) input.value = value;
      return noChange;
    }
  },
);

const pauses = new WeakMap<EventTarget, ReturnType<typeof setTimeout>>();

/** Handles `input` after a pause in typing, or at `change` if that comes first. */
function whenTyped(onChange: (text: string) => void): (event: Event) => void {
  return (event) => {
    const input = event.target as HTMLInputElement;
    const commit = (): void => {
      pauses.delete(input);
      onChange(input.value);
    };
    clearTimeout(pauses.get(input));
    if (event.type === 'input') pauses.set(input, setTimeout(commit, TYPING_MILLISECONDS));
    else if (pauses.has(input)) commit();
  };
}

const pair = (choice: Choice): [string, string] => (typeof choice === 'string' ? [choice, choice] : choice);
const helpId = ({ id, help }: Field): string | typeof nothing => (help ? `${id}-help` : nothing);
const helpText = ({ id, help }: Field): TemplateResult | typeof nothing =>
  help ? html`<small id="${id}-help">${help}</small>` : nothing;

export const labelled = (field: Field, control: TemplateResult): TemplateResult =>
  html`<div class="field"><label for=${field.id}>${field.label}</label>${control}${helpText(field)}</div>`;

export function textField(
  field: Field & { value: string; placeholder?: string; lines?: number; onChange(text: string): void },
): TemplateResult {
  const { id, value, placeholder = '', lines } = field;
  const typed = whenTyped(field.onChange);
  return labelled(
    field,
    lines
      ? html`<textarea id=${id} rows=${lines} spellcheck="false" placeholder=${placeholder} aria-describedby=${helpId(field)}
          .value=${unlessFocused(value)} @input=${typed} @change=${typed}></textarea>`
      : html`<input id=${id} type="text" autocomplete="off" spellcheck="false" placeholder=${placeholder}
          aria-describedby=${helpId(field)} .value=${unlessFocused(value)} @input=${typed} @change=${typed} />`,
  );
}

export function selectField(
  field: Field & { value: string; choices: Choice[]; onChange(value: string): void },
): TemplateResult {
  const changed = (event: Event): void => field.onChange((event.target as HTMLSelectElement).value);
  const option = ([value, label]: [string, string]): TemplateResult =>
    html`<option value=${value} .selected=${live(value === field.value)}>${label}</option>`;
  return labelled(
    field,
    html`<select id=${field.id} aria-describedby=${helpId(field)} @change=${changed}>${field.choices.map(pair).map(option)}</select>`,
  );
}

const checkbox = (label: string, checked: boolean, onChange: (checked: boolean) => void): TemplateResult =>
  html`<label class="check">
    <input type="checkbox" .checked=${live(checked)} @change=${(event: Event) => onChange((event.target as HTMLInputElement).checked)} />
    <span>${label}</span>
  </label>`;

export const checkField = (field: Field & { value: boolean; onChange(checked: boolean): void }): TemplateResult =>
  html`<div class="field">${checkbox(field.label, field.value, field.onChange)}${helpText(field)}</div>`;

/** Any number of the choices, which come back in the order in which they are listed. */
export function checksField(
  field: Field & { values: string[]; choices: Choice[]; onChange(values: string[]): void },
): TemplateResult {
  const pairs = field.choices.map(pair);
  const chosen = new Set(field.values);
  const toggled = (changed: string) => (checked: boolean) =>
    field.onChange(pairs.map(([value]) => value).filter((value) => (value === changed ? checked : chosen.has(value))));
  return html`<fieldset class="field" id=${field.id}>
    <legend>${field.label}</legend>
    <div class="checks">${pairs.map(([value, label]) => checkbox(label, chosen.has(value), toggled(value)))}</div>
    ${helpText(field)}
  </fieldset>`;
}

/** A part of the settings that folds away. `open` is how it starts, and opens it again when it turns true. */
export const fold = (title: string, content: unknown, open = false): TemplateResult =>
  html`<details class="fold" ?open=${open}><summary>${title}</summary><div class="fold-body">${content}</div></details>`;

/** Blank is undefined, and a decimal comma is understood. Anything else stays text, for the core to refuse by name. */
export function parseNumber(text: string): number | string | undefined {
  const trimmed = text.trim().replace('−', '-');
  if (trimmed === '') return undefined;
  // "1,000" could be either; as text it is refused.
  const value = /^[1-9]\d{0,2},\d{3}$/.test(trimmed) ? Number.NaN : Number(trimmed.replace(',', '.'));
  return Number.isFinite(value) ? value : trimmed;
}

/** Split at spaces, semicolons and line ends, so that pasted cells may have decimal commas; failing those, at commas. */
export function parseNumbers(text: string): (number | string)[] {
  const items = text.trim().split(/[\s;]/.test(text.trim()) ? /,?[\s;]+|,$/ : ',');
  return items.map(parseNumber).filter((item) => item !== undefined);
}
