/** What has a curve of its own, and the column pickers that go with that choice. */
import { columnNames, type Role, recogniseColumns } from 'annuli';
import { html, type TemplateResult } from 'lit';
import { unitPicker } from '../../frame/data-settings.ts';
import { type Choice, fold, selectField } from '../../frame/fields.ts';
import type { Form } from '../../frame/form.ts';
import type { DataChoice, RowAction } from '../../method.ts';
import { changeSubjects, ofStocks } from './specs.ts';

const SUBJECTS = { fish: 'Tagged fish', stocks: 'Lake, year or other stock' };

export function columns({ form, table, roles }: DataChoice<'mixed'>): TemplateResult {
  const areStocks = ofStocks(form.spec);
  // As the reader has them: the stock is never guessed, and tagged fish have no count.
  const asked = areStocks
    ? roles.map((role): Role => (role.name === 'id' ? { ...role, need: 'named' } : role))
    : roles.filter(({ name }) => name !== 'count');
  const { id, ...named } = form.spec.columns ?? {};
  const ids = [id ?? []].flat();
  const found = recogniseColumns(table, asked, { ...named, ...(ids.length > 0 && { id: ids[0] }) });
  if (areStocks || ids.length > 1) found.id = ids.join(' / ');

  const picker = (role: string, label: string, help?: string): TemplateResult => {
    const value = found[role] ?? '';
    const isOptional = role === 'count' || role === 'group';
    const blank: Choice[] = isOptional ? [['', 'None']] : value ? [] : [['', 'Choose a column']];
    return selectField({
      id: `column-${role}`,
      label,
      help,
      value,
      choices: [...blank, ...new Set([...columnNames(table), ...(value ? [value] : [])])],
      onChange: (name) => form.set(`columns.${role}`, name || (role === 'count' ? null : undefined)),
    });
  };
  const pickers = [
    form.choice('subjects', SUBJECTS, (subjects) => changeSubjects(form, subjects)),
    areStocks
      ? picker('id', 'Stock', 'The lake, year or haul that each fish is from.')
      : picker('id', 'Tag', 'The tag or other mark that tells one fish from another.'),
    html`<div class="pair">${picker('age', 'Age')}${unitPicker(form, 'age')}</div>`,
    html`<div class="pair">${picker('length', 'Length')}${unitPicker(form, 'length')}</div>`,
    areStocks ? picker('count', 'Count of fish') : undefined,
    picker('group', 'Group', roles.find(({ name }) => name === 'group')?.help),
  ];
  return fold('Columns', pickers, true);
}

/** For the refusals that come of having the wrong kind of subject. */
export function answers(message: string, form: Form<'mixed'>): RowAction[] {
  const run = (): void => changeSubjects(form, 'stocks');
  if (message.includes('the option "subjects" to stocks')) return [{ label: 'Fit them as stocks', run }];
  return /^The option "(validate|predict\.tags|integration|curve|candidates\.curves)".* stocks/.test(message)
    ? [{ label: 'Leave it out', run }]
    : [];
}
