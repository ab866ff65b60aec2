/** Which rows are fitted, and which are fitted apart. */
import { type Table, withOption } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../format.ts';
import type { Fitting } from '../state/fitting.ts';
import { columnPickers } from './column-pickers.ts';
import { fold, selectField } from './fields.ts';

/** A filter with nothing ticked yet is no part of the spec, so the page remembers it here. */
const startedFilters = new WeakMap<Table, Set<string>>();

/** The controls of a filter are downloaded when there first is one. */
let filterPart: Promise<unknown> | undefined;

export function rowSettings(fitting: Fitting, table: Table, redraw: () => void): TemplateResult {
  const started = startedFilters.get(table) ?? new Set<string>();
  startedFilters.set(table, started);
  const { form } = fitting;
  const { filter = {}, exclude = [] } = fitting.spec;
  const placeOf = (column: string): number => table.columns.findIndex(({ name }) => name === column);
  const shown = [...new Set([...started, ...Object.keys(filter ?? {})])].sort((a, b) => placeOf(a) - placeOf(b));
  if (shown.length > 0) filterPart ??= import('./filter.ts').catch(() => (filterPart = undefined));

  const filterOn = (column: string, index: number): TemplateResult => {
    const set = (rule?: unknown): void => {
      started.add(column);
      fitting.change(withOption(fitting.spec, ['filter', column], rule));
    };
    const remove = (): void => {
      set();
      started.delete(column);
      redraw();
    };
    return html`<div class="filter">
      <annuli-filter .table=${table} .column=${column} .index=${index} .given=${filter?.[column]} .set=${set}></annuli-filter>
      <button class="quiet" @click=${remove}>Remove the filter on ${column}</button>
    </div>`;
  };
  const adder = selectField({
    id: 'filter-column',
    label: 'Filter by',
    value: '',
    choices: [
      ['', 'Choose a column'],
      ...table.columns.map(({ name }) => name).filter((name) => !shown.includes(name)),
    ],
    onChange(column) {
      if (column) started.add(column);
      redraw();
    },
  });
  const apart = columnPickers(form, {
    id: 'by',
    label: 'Fit each … apart',
    more: 'And each',
    blank: [['', 'No, all together']],
    chosen: form.texts('by'),
    onChange: (names) => form.set('by', names),
  });
  const restore = html`<button @click=${() => form.set('exclude', undefined)}>Restore ${counted(exclude?.length, 'excluded row')}</button>`;
  return fold('Rows', html`${adder}${shown.map(filterOn)}${apart}${exclude?.length > 0 ? restore : nothing}`, true);
}
