/** Pickers for a role or an option that takes one column, or several. */
import { columnNames } from 'annuli';
import { html, type TemplateResult } from 'lit';
import { type Choice, selectField } from './fields.ts';
import type { Form } from './form.ts';

export interface Columns {
  /** Of the first picker; the others add their number. */
  id: string;
  label: string;
  chosen: string[];
  /** The label of each picker after the first. Without it there is one picker. */
  more?: string;
  help?: string;
  /** The first picker's choice of no column, if it is not "None". */
  blank?: Choice[];
  onChange(names: string[] | undefined): void;
}

/** One name stays a name, as specs have always had it. */
export const oneOrList = (names?: string[]): string | string[] | undefined => (names?.length === 1 ? names[0] : names);

/** A picker for each column chosen, and one for the next. */
export function columnPickers(form: Form, { id, label, chosen, more, help, blank, onChange }: Columns): TemplateResult {
  const all = [...new Set([...(form.table ? columnNames(form.table) : []), ...chosen])];
  const values = more || chosen.length === 0 ? [...chosen, ''] : chosen;
  const picker = (value: string, index: number): TemplateResult =>
    selectField({
      id: index > 0 ? `${id}-${index}` : id,
      label: index > 0 && more ? more : label,
      help: index === values.length - 1 ? help : undefined,
      value,
      choices: [
        ...((index === 0 && blank) || [['', 'None'] as Choice]),
        ...all.filter((name) => name === value || !chosen.includes(name)),
      ],
      onChange(name) {
        const names = values.with(index, name).filter(Boolean);
        onChange(names.length > 0 ? names : undefined);
      },
    });
  return html`${values.map(picker)}`;
}

/** For a role. `found` is the column that is in use, where the spec names no list. */
export function rolePickers(
  form: Form,
  role: string,
  {
    found,
    off,
    ...field
  }: Pick<Columns, 'label' | 'help' | 'blank'> & { found?: string; isCategory: boolean; off?: null },
): TemplateResult {
  const given = form.get(`columns.${role}`);
  return columnPickers(form, {
    ...field,
    id: `column-${role}`,
    chosen: Array.isArray(given) ? given : found ? [found] : [],
    more: field.isCategory ? 'Combined with' : undefined,
    onChange: (names) => form.set(`columns.${role}`, oneOrList(names) ?? off),
  });
}
