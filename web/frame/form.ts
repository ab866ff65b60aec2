/** Inputs bound to the spec. Defaults, choices and explanations come from the core's description of each option. */
import { type MethodName, type OptionDescription, type ResultOf, type Spec, type Table, withOption } from 'annuli';
import type { TemplateResult } from 'lit';
import { capitalised } from '../format.ts';
import { type Labels, labelOf } from '../labels.ts';
import { type Choice, checkField, checksField, parseNumber, parseNumbers, selectField, textField } from './fields.ts';

export interface Extras {
  help?: string;
  placeholder?: string;
  /** Makes a text area of this many lines. */
  lines?: number;
}

/** A section of a spec that nothing has checked yet. Anything but an object has no keys. */
export const sectionOf = (value: unknown): Spec => (typeof value === 'object' ? { ...value } : {});

export interface FormSource<M extends MethodName> {
  readonly spec: Spec;
  readonly table?: Table;
  readonly result?: ResultOf<M>;
  change(spec: Spec): void;
}

/** Keys are dotted: `predict.ages`. */
export class Form<M extends MethodName = MethodName> {
  constructor(
    private readonly source: FormSource<M>,
    private readonly options: OptionDescription[],
    private readonly labels: Labels,
    private readonly idPrefix = 'option',
  ) {}

  /** As the user has set it, without defaults. The core may yet refuse it, so its options have no types. */
  get spec(): Spec {
    return this.source.spec;
  }

  get table(): Table | undefined {
    return this.source.table;
  }

  /** The last result, which may be of an earlier spec. */
  get result(): ResultOf<M> | undefined {
    return this.source.result;
  }

  option(key: string): OptionDescription | undefined {
    return this.options.find((option) => option.key === key);
  }

  label(key: string): string {
    return labelOf(this.labels, key) ?? key;
  }

  /** The user's value, or else the default. */
  get(key: string): unknown {
    return this.given(key) ?? this.option(key)?.default;
  }

  /** The same, as a control shows it. */
  text(key: string): string {
    return String(this.get(key) ?? '');
  }

  /** The same, for an option that takes one name or a list of them. */
  texts(key: string): string[] {
    return [this.get(key) ?? []].flat().map(String);
  }

  /** Refits. An undefined value goes back to the default. */
  set(key: string, value: unknown): void {
    this.setAll({ [key]: value });
  }

  setAll(values: Record<string, unknown>): void {
    this.source.change(Object.entries(values).reduce((spec, [key, value]) => withOption(spec, key, value), this.spec));
  }

  /** The same form, with each changed spec passed through `amend`. */
  amended(amend: (spec: Spec) => Spec): Form<M> {
    const { source } = this;
    const amending: FormSource<M> = {
      get spec() {
        return source.spec;
      },
      table: source.table,
      result: source.result,
      change: (spec) => source.change(amend(spec)),
    };
    return new Form(amending, this.options, this.labels, this.idPrefix);
  }

  number(key: string, extras: Extras = {}): TemplateResult {
    return textField({
      ...this.field(key),
      placeholder: String(this.option(key)?.default ?? ''),
      ...extras,
      value: String(this.given(key) ?? ''),
      onChange: (text) => this.set(key, parseNumber(text)),
    });
  }

  numbers(key: string, extras: Extras = {}): TemplateResult {
    return textField({
      ...this.field(key),
      ...extras,
      value: [this.given(key) ?? []].flat().join(', '),
      onChange: (text) => this.set(key, text.trim() === '' ? undefined : parseNumbers(text)),
    });
  }

  /** `labels` names the choices. `onChange` replaces the plain setting of the key. */
  choice(
    key: string,
    labels: Record<string, string> = {},
    onChange = (value: string): void => this.set(key, value),
  ): TemplateResult {
    const choices = (this.option(key)?.choices ?? Object.keys(labels)).map(
      (value): Choice => [value, labels[value] ?? capitalised(value)],
    );
    return selectField({ ...this.field(key), value: this.text(key), choices, onChange });
  }

  flag(key: string): TemplateResult {
    return checkField({
      ...this.field(key),
      value: this.get(key) === true,
      onChange: (on) => this.set(key, on),
    });
  }

  /** With none ticked the option is absent. */
  names(key: string, choices: Choice[] = this.option(key)?.choices ?? [], extras: Extras = {}): TemplateResult {
    return checksField({
      ...this.field(key),
      ...extras,
      choices,
      values: this.texts(key),
      onChange: (values) => this.set(key, values.length > 0 ? values : undefined),
    });
  }

  /** The interval level, which every method has. */
  level(): TemplateResult {
    const current = Number(this.get('level'));
    const levels = [...new Set([0.8, 0.9, 0.95, 0.99, current])].sort();
    return selectField({
      ...this.field('level'),
      value: String(current),
      choices: levels.map((level) => [String(level), `${Number((100 * level).toFixed(2))} %`]),
      onChange: (value) => this.set('level', Number(value)),
    });
  }

  private given(key: string): unknown {
    return key.split('.').reduce<unknown>((section, step) => sectionOf(section)[step], this.spec);
  }

  private field(key: string): { id: string; label: string; help?: string } {
    return { id: `${this.idPrefix}-${key}`, label: this.label(key), help: this.option(key)?.help };
  }
}
