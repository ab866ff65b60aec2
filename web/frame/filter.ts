/** The filter on one column: values to keep, values to leave out, or a range. */
import { distinctValues, type FilterRule, speciesNames, type Table } from 'annuli';
import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { ruleOf } from '../filters.ts';
import { define, Part } from '../results/part.ts';
import { type Choice, checksField, parseNumber, selectField, textField } from './fields.ts';

/** A column with more values than this is filtered by typing them. */
const MOST_TICKS = 300;
const MISSING = '(missing)';

type Kind = 'in' | 'not' | 'range';
const KINDS: [Kind, string][] = [
  ['in', 'Some values'],
  ['not', 'All but some values'],
  ['range', 'A range'],
];
const END_LABELS = { min: 'At least', above: 'Above', max: 'At most', below: 'Below' };

const kindsIn = ({ in: kept, not, ...ends }: FilterRule): Kind[] =>
  [kept && 'in', not && 'not', Object.values(ends).some((end) => end != null) && 'range'].filter(Boolean) as Kind[];

class FilterPart extends Part {
  static override properties = { table: {}, column: {}, index: {}, given: {}, kind: { state: true } };
  declare table: Table;
  declare column: string;
  declare index: number;
  /** As the spec has it. */
  declare given: unknown;
  declare set: (rule?: unknown) => void;
  /** What is shown while the spec has nothing for this column. */
  private kind: Kind = 'in';

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('column')) this.kind = 'in';
    if (changed.has('given') || changed.has('column')) this.kind = kindsIn(ruleOf(this.given))[0] ?? this.kind;
  }

  private change(changes: FilterRule): void {
    const parts = Object.entries({ ...ruleOf(this.given), ...changes }).filter(([, part]) => part != null);
    const rule: FilterRule = Object.fromEntries(parts);
    this.set(parts.length === 0 ? undefined : (parts.length === 1 && rule.in) || rule);
  }

  private values(kind: 'in' | 'not'): TemplateResult {
    const { table, column } = this;
    const listed = [ruleOf(this.given)[kind] ?? []].flat().map((value) => String(value ?? MISSING));
    const onChange = (labels: string[]): void => {
      const values = labels.map((label) => (kind === 'not' && label === MISSING ? null : label));
      this.change({ [kind]: values.length > 0 ? values : undefined });
    };
    const field = {
      id: `filter-${this.index}-${kind}`,
      label: `${kind === 'in' ? 'Keep' : 'Leave out'} these values of ${column}`,
    };
    const { total, values } = distinctValues(table, column, MOST_TICKS);
    if (total > MOST_TICKS) {
      const split = (text: string): string[] => text.split(';').flatMap((item) => item.trim() || []);
      const help = 'Separate values with semicolons.';
      return textField({ ...field, help, value: listed.join('; '), onChange: (text) => onChange(split(text)) });
    }
    const names = speciesNames(table, column);
    const gaps = values.reduce((left, { rows }) => left - rows, table.rows);
    const all = kind === 'not' && gaps > 0 ? [...values, { label: MISSING, rows: gaps }] : values;
    const choices = all.map(
      ({ label, rows }): Choice => [label, `${label} ${names.get(label) ?? ''} (${rows.toLocaleString('en')})`],
    );
    const isListed = (label: string): boolean => listed.some((value) => value.toLowerCase() === label.toLowerCase());
    return checksField({ ...field, choices, values: all.map(({ label }) => label).filter(isListed), onChange });
  }

  private range(): TemplateResult {
    const rule = ruleOf(this.given);
    const field = (key: keyof typeof END_LABELS): TemplateResult =>
      textField({
        id: `filter-${this.index}-${key}`,
        label: END_LABELS[key],
        value: String(rule[key] ?? ''),
        onChange: (text) => this.change({ [key]: parseNumber(text) }),
      });
    const ends = (closed: 'min' | 'max', open: 'above' | 'below') =>
      rule[open] == null ? field(closed) : [field(open), rule[closed] == null ? nothing : field(closed)];
    return html`<div class="pair" role="group" aria-label="Range of ${this.column}">${ends('min', 'above')}${ends('max', 'below')}</div>
      <small>Numbers, or dates such as 2012-06-30. Rows with no value are left out.</small>`;
  }

  override render(): TemplateResult {
    const onChange = (kind: string): void => {
      this.kind = kind as Kind;
      this.set();
    };
    const shown = new Set([this.kind, ...kindsIn(ruleOf(this.given))]);
    return html`<div class="draft">
      ${selectField({ id: `filter-${this.index}`, label: `Of ${this.column}, take`, value: this.kind, choices: KINDS, onChange })}
      ${[...shown].map((kind) => (kind === 'range' ? this.range() : this.values(kind)))}
    </div>`;
  }
}

define('annuli-filter', FilterPart);
