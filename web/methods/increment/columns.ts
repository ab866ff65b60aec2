/** The column pickers of the layout in use: pairs, or capture histories. */
import { columnNames, recogniseColumns, type Spec } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { capitalised } from '../../format.ts';
import { rolePickers } from '../../frame/column-pickers.ts';
import { unitPicker } from '../../frame/data-settings.ts';
import { type Choice, fold, selectField } from '../../frame/fields.ts';
import type { DataChoice } from '../../method.ts';
import { namesIn } from '../../sampling/design.ts';
import { agedFileControl } from './aged-file.ts';
import { suitedTo } from './specs.ts';

type Found = Record<string, string>;
type Data = DataChoice<'increment'> & { named: NonNullable<Spec['columns']>; found: Found };

const PAIR_ROLES = [
  'releaseLength',
  'recaptureLength',
  'releaseDate',
  'recaptureDate',
  'timeAtLiberty',
  'age',
  'count',
];
const HISTORY_ROLES = ['id', 'date', 'year'];

/** As the reader decides. Where nothing is named yet, a role that is turned off records the user's choice. */
function holdsPairs({ table, named, found }: Data): boolean {
  if (table.joined || PAIR_ROLES.some((role) => named[role])) return true;
  if (HISTORY_ROLES.some((role) => named[role]) || named.releaseLength === null) return false;
  return named.id === null || !found.id;
}

function picker({ form, roles, found }: Data, role: string, optional?: { help?: string }): TemplateResult {
  return rolePickers(form, role, {
    label: form.label(`columns.${role}`),
    help: optional?.help,
    blank: optional ? undefined : found[role] ? [] : [['', 'Choose a column']],
    found: found[role],
    isCategory: roles.some(({ name, kind }) => name === role && kind === 'category'),
    off: role === 'group' ? undefined : null,
  });
}

const withUnit = (data: Data, role: string): TemplateResult =>
  html`<div class="pair">${picker(data, role)}${unitPicker(data.form, 'length')}</div>`;

function layoutPicker({ form, named: { group, cluster } }: Data, isPairs: boolean): TemplateResult {
  const change = (layout: string): void => {
    const off = layout === 'pairs' ? { id: null } : { releaseLength: null, recaptureLength: null };
    form
      .amended((spec) => suitedTo(spec, String(spec.model ?? 'francis'), false))
      .setAll({
        columns: { ...off, ...(group && { group }), ...(cluster && { cluster }) },
        pairs: undefined,
        libertyUnit: undefined,
      });
  };
  return selectField({
    id: 'layout',
    label: 'Each row is',
    value: isPairs ? 'pairs' : 'histories',
    choices: [
      ['pairs', 'A release with its recapture'],
      ['histories', 'One capture of a tagged fish'],
    ],
    onChange: change,
  });
}

/** Of two roles that give the time, the one in use, and a control that turns the other off. */
function timeChoice({ form, named, found }: Data, usual: [string, string], other: [string, string]) {
  const [first, second] = [usual[0], other[0]];
  const isOther = !named[first] && named[second] !== null && (named[first] === null || Boolean(found[second]));
  const role = isOther ? second : first;
  const control = selectField({
    id: 'time-role',
    label: 'Time is given as',
    value: role,
    choices: [usual, other],
    onChange: (chosen) =>
      form.setAll({
        [`columns.${chosen}`]: undefined,
        [`columns.${chosen === first ? second : first}`]: null,
        libertyUnit: undefined,
      }),
  });
  return { role, control };
}

function libertyUnitPicker({ form }: Data): TemplateResult {
  const value = String(form.spec.libertyUnit ?? form.result?.spec.libertyUnit ?? '');
  const units = (form.option('libertyUnit')?.choices ?? []).map((unit): Choice => [unit, capitalised(unit)]);
  const blank: Choice[] = value ? [] : [['', 'Not given']];
  return selectField({
    id: 'option-libertyUnit',
    label: form.label('libertyUnit'),
    value,
    choices: [...blank, ...units],
    onChange: (unit) => form.set('libertyUnit', unit),
  });
}

function pairPickers(data: Data): TemplateResult {
  const time = timeChoice(data, ['recaptureDate', 'Two dates'], ['timeAtLiberty', 'A time at liberty']);
  return html`
    ${withUnit(data, 'releaseLength')} ${picker(data, 'recaptureLength')} ${time.control}
    ${
      time.role === 'recaptureDate'
        ? html`<div class="pair">${picker(data, 'releaseDate')}${picker(data, 'recaptureDate')}</div>`
        : html`<div class="pair">${picker(data, 'timeAtLiberty')}${libertyUnitPicker(data)}</div>
            ${picker(data, 'releaseDate', { help: 'Needed only for seasonal growth.' })}`
    }
  `;
}

function historyPickers(data: Data): TemplateResult {
  const time = timeChoice(data, ['date', 'A date'], ['year', 'A year']);
  return html`
    ${picker(data, 'id')} ${withUnit(data, 'length')}
    <div class="pair">${time.control}${picker(data, time.role)}</div>
    ${data.form.choice('pairs', { firstLast: 'Its first and last capture', successive: 'Every step between captures' })}
  `;
}

/** A spec may name several columns that make a cluster together; they are shown as one choice. */
function clusterPicker({ form, table, named }: Data): TemplateResult {
  const value = namesIn(named.cluster).join(' + ');
  return selectField({
    id: 'column-cluster',
    label: form.label('columns.cluster'),
    help: 'Fish that are alike because they were tagged together, as in one school or trip. It changes the intervals.',
    value,
    choices: [['', 'None'], ...new Set([...columnNames(table), ...(value ? [value] : [])])],
    onChange: (name) => form.set('columns.cluster', name || undefined),
  });
}

function agedFishPickers(data: Data): TemplateResult {
  const { form, found } = data;
  const isInTable = Boolean(found.age || found.length);
  // Turning either column off turns off both, so choosing one must free the other.
  const changed = (spec: Spec): Spec => {
    const { age, length, ...others } = spec.columns ?? {};
    if (age !== null && length !== null) return spec;
    if (isInTable) {
      const alone = { ...spec, columns: { ...others, age: null, length: null } };
      return suitedTo(alone, String(spec.model ?? 'francis'), false);
    }
    return { ...spec, columns: { ...others, ...(age && { age }), ...(length && { length }) } };
  };
  const aged = { ...data, form: form.amended(changed) };
  return html`${picker(aged, 'age', { help: 'In years, on rows with no recapture.' })}
    ${picker(aged, 'length', { help: 'Of the same aged fish.' })}`;
}

export function columns(choice: DataChoice<'increment'>): TemplateResult {
  const named = choice.form.spec.columns ?? {};
  const data = { ...choice, named, found: recogniseColumns(choice.table, choice.roles, named) };
  const isPairs = holdsPairs(data);
  const main = html`
    ${data.table.joined ? nothing : layoutPicker(data, isPairs)} ${isPairs ? pairPickers(data) : historyPickers(data)}
    ${picker(data, 'group', { help: 'Groups to compare, such as sex or area.' })}
  `;
  const { table, found } = data;
  const ofPairs = html`${agedFishPickers(data)} ${picker(data, 'count', { help: 'If a row stands for several fish.' })}`;
  const isMoreUsed = Boolean((found.age && !table.joined) || found.count || named.cluster);
  return html`${fold('Columns', main, true)}
    ${fold('More columns', html`${isPairs ? ofPairs : nothing} ${clusterPicker(data)}`, isMoreUsed)}
    ${table.joined || (isPairs && !found.age) ? fold('Aged fish', agedFileControl(data), true) : nothing}`;
}
