/** Which columns are fitted, and how the file is read. */
import { READ_OPTIONS, type ReadOptions, type Role, recogniseColumns, type Spec, shapeOf, type Table } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { capitalised, unit } from '../format.ts';
import { inWords, READ_LABELS } from '../labels.ts';
import { DESIGN_ROLES } from '../sampling/design.ts';
import type { Fitting } from '../state/fitting.ts';
import type { Workspace } from '../state/workspace.ts';
import { rolePickers } from './column-pickers.ts';
import { type Choice, fold, selectField } from './fields.ts';
import { Form } from './form.ts';

const UNITS = {
  length: ['mm', 'cm', 'm', 'in'],
  age: ['years', 'months', 'weeks', 'days'],
  weight: ['mg', 'g', 'kg', 'oz', 'lb'],
};
const ROLE_LABELS: Record<string, string> = {
  id: 'Tag',
  sd: 'SD of length',
  count: 'Count of fish',
  time: 'Time of capture',
  weight: 'Body weight',
};

/** Few tables have a column for these, so they fold away until one is used. */
const isRare = ({ name, need }: Role): boolean =>
  name === 'sd' || name === 'weight' || (name === 'id' && need !== 'required');

function rolePicker({ form }: Fitting, role: Role, found: Record<string, string>): TemplateResult {
  return rolePickers(form, role.name, {
    label: role.name === 'id' && isRare(role) ? 'Fish id' : (ROLE_LABELS[role.name] ?? inWords(role.name)),
    help: role.name === 'age' || role.name === 'length' ? undefined : role.help,
    blank: role.need !== 'required' ? undefined : found[role.name] ? [] : [['', 'Choose a column']],
    found: found[role.name],
    isCategory: role.kind === 'category',
    off: role.need === 'recognised' ? null : undefined,
  });
}

/** For roles of which one is used: a column, and which of them it holds. */
function rivalsPicker({ form }: Fitting, table: Table, rivals: Role[], found: Record<string, string>): TemplateResult {
  const used = rivals.find(({ name }) => found[name]);
  const use = (role: string, column: string): void =>
    form.setAll(
      Object.fromEntries(rivals.map(({ name }) => [`columns.${name}`, name === role && column ? column : null])),
    );
  const roleOf = (column: string): string => {
    const alone = { ...table, columns: table.columns.filter(({ name }) => name === column) };
    return Object.keys(recogniseColumns(alone, rivals, {}))[0] ?? (used ?? rivals[0]).name;
  };
  const id = `column-${rivals[0].oneOf}`;
  return html`
    ${selectField({
      id,
      label: ROLE_LABELS[String(rivals[0].oneOf)] ?? inWords(String(rivals[0].oneOf)),
      value: used ? found[used.name] : '',
      choices: [['', 'None'], ...table.columns.map(({ name }) => name)],
      onChange: (column) => use(roleOf(column), column),
    })}
    ${
      used &&
      selectField({
        id: `${id}-role`,
        label: 'Given as',
        help: used.help,
        value: used.name,
        choices: rivals.map(({ name }): Choice => [name, inWords(name)]),
        onChange: (role) => use(role, found[used.name]),
      })
    }
  `;
}

export function unitPicker(form: Form, role: keyof typeof UNITS, id = `unit-${role}`): TemplateResult {
  const { result } = form;
  const value = String(form.get(`units.${role}`) ?? result?.units[role] ?? '');
  return selectField({
    id,
    label: `${capitalised(role)} unit`,
    value,
    choices: [
      ['', role === 'age' && result && unit(result, role) && !value ? 'As years' : 'Not given'],
      ...new Set([...UNITS[role], ...(value ? [value] : [])]),
    ],
    onChange: (chosen) => form.set(`units.${role}`, chosen || undefined),
  });
}

export function columnSettings(fitting: Fitting, table: Table): TemplateResult {
  const roles = fitting.method?.description.roles ?? [];
  const [firstReading] = fitting.form.texts('ageingError.readings');
  const found = recogniseColumns(table, roles, { ...(firstReading && { age: firstReading }), ...fitting.spec.columns });
  const picker = (role: Role): unknown => {
    const rivals = roles.filter(({ oneOf }) => oneOf && oneOf === role.oneOf);
    if (rivals.length > 0) return role === rivals[0] ? rivalsPicker(fitting, table, rivals, found) : nothing;
    const column = rolePicker(fitting, role, found);
    return role.name in UNITS
      ? html`<div class="pair">${column}${unitPicker(fitting.form, role.name as keyof typeof UNITS)}</div>`
      : column;
  };
  const rare = roles.filter(isRare);
  // The section on sampling asks for the design's columns.
  const usual = roles.filter((role) => !isRare(role) && !DESIGN_ROLES.includes(role.name));
  const used = Object.keys(fitting.result?.spec.columns ?? {});
  const isUsed = rare.some(({ name }) => used.includes(name));
  return html`${fold('Columns', usual.map(picker), true)}
    ${rare.length > 0 ? fold('More columns', rare.map(picker), isUsed) : nothing}`;
}

/** `table` is absent while the file cannot be read. */
export function readSettings(workspace: Workspace, table: Table | undefined): TemplateResult {
  const given = (workspace.readOptions ?? {}) as Spec;
  const found = (table?.options ?? {}) as Spec;
  const form = new Form(
    { spec: given, change: (read) => workspace.readAgain(read as ReadOptions) },
    READ_OPTIONS,
    READ_LABELS,
    'read',
  );
  const shape = table && shapeOf(table)?.kind;
  const applies: Record<string, boolean> = {
    sheet: table?.sheets !== undefined,
    midpoints: table?.datras === true || shape === 'key',
    backCalculation: shape === 'radii',
    intercept: shape === 'radii' && (given.backCalculation === 'fraser-lee' || given.intercept !== undefined),
  };
  const control = ({ key, type, help, choices = table?.sheets }: (typeof READ_OPTIONS)[number]): unknown => {
    if (applies[key] === false) return nothing;
    if (type === 'flag') return form.flag(key);
    if (type !== 'choice') return form.number(key, { placeholder: String(found[key] ?? '') });
    const detected = key === 'sheet' && table?.sheetColumn ? 'stacked' : found[key];
    const automatic = given[key] === undefined && detected !== undefined ? `Automatic (${detected})` : 'Automatic';
    const all: Choice[] = [['', automatic], ...(choices ?? [])];
    const onChange = (value: string): void => form.set(key, value || undefined);
    return selectField({
      id: `read-${key}`,
      label: form.label(key),
      help,
      value: String(given[key] ?? ''),
      choices: all,
      onChange,
    });
  };
  return fold(
    'Reading the file',
    READ_OPTIONS.map(control),
    (table?.sheets?.length ?? 0) > 1 || shape === 'key' || shape === 'radii',
  );
}
