/** A section of the spec that needs several values. It is held back, and so not refused, until they are all typed. */
import type { Spec } from 'annuli';
import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { listed } from '../format.ts';
import { define, Part } from '../results/part.ts';
import { parseNumber, textField } from './fields.ts';
import { type Extras, type Form, sectionOf } from './form.ts';

export interface Draft {
  values: Spec;
  /** An undefined value removes its key. */
  change(changes: Spec): void;
  number(key: string, label: string, extras?: Extras): TemplateResult;
}

interface Section {
  form: Form;
  key: string;
  /** Says what is missing even before anything is typed. */
  isWanted?: boolean;
  /** In words, what is still to be given. */
  missing(values: Spec): (string | false)[];
  fields(draft: Draft): unknown;
}

export const notUsedYet = (missing: string[]): TemplateResult =>
  html`<small role="status">${missing.length > 0 ? html`<b>Not used yet: this needs ${listed(missing)}.</b>` : nothing}</small>`;

class DraftPart extends Part {
  static override properties = { section: { attribute: false }, values: { state: true } };
  declare section: Section;
  private values: Spec = {};
  private inSpec = '';

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has('section')) return;
    const given = sectionOf(this.section.form.get(this.section.key));
    if (JSON.stringify(given) !== this.inSpec) this.values = given;
    this.inSpec = JSON.stringify(given);
  }

  private get missing(): string[] {
    return this.section.isWanted || Object.keys(this.values).length > 0
      ? this.section.missing(this.values).filter((item) => item !== false)
      : [];
  }

  private change(changes: Spec): void {
    const entries = Object.entries({ ...this.values, ...changes }).filter(([, value]) => value !== undefined);
    this.values = Object.fromEntries(entries);
    if (entries.length > 0 && this.missing.length > 0) return;
    const { form, key } = this.section;
    form.set(key, entries.length > 0 ? this.values : undefined);
    this.inSpec = JSON.stringify(this.values);
  }

  override render(): TemplateResult {
    const { values, missing, section } = this;
    const change = (changes: Spec): void => this.change(changes);
    const number = (key: string, label: string, extras?: Extras): TemplateResult =>
      textField({
        id: `option-${section.key}.${key}`,
        label,
        ...extras,
        value: String(values[key] ?? ''),
        onChange: (text) => change({ [key]: parseNumber(text) }),
      });
    return html`<div class="draft">
      ${section.fields({ values, change, number })}
      ${notUsedYet(missing)}
    </div>`;
  }
}

define('annuli-draft', DraftPart);

export const drafted = (section: Section): TemplateResult => html`<annuli-draft .section=${section}></annuli-draft>`;
