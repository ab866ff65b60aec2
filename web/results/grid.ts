/** A table's markup, for the screen and the report alike. */
import type { Row, Value } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { number } from '../format.ts';
import type { TableBlock, Term, Terms } from '../method.ts';

/** Whole numbers that name something, and take no thousands separator. */
const NAMING_KEYS = new Set(['line', 'firstLine', 'lastLine', 'year', 'cohort', 'id']);
const ESTIMATE_KEYS = new Set(['estimate', 'lower', 'upper', 'truth']);

/** A user's label may be any text, "constructor" included. */
export const termFor = (terms: Terms, key: Value | undefined): Term | undefined =>
  typeof key === 'string' && Object.hasOwn(terms, key) ? terms[key] : undefined;

function keysOf({ rows, columns }: TableBlock): string[] {
  const present = new Set<string>();
  for (const row of rows) for (const key in row) if (row[key] !== undefined) present.add(key);
  return columns?.filter((key) => present.has(key)) ?? [...present];
}

function cellText(row: Row, key: string): string {
  const value = row[key];
  if (typeof value === 'number' && NAMING_KEYS.has(key)) return String(value);
  if (value === undefined && key === 'se' && row.fixed) return 'fixed';
  if (typeof value === 'number' && /^(p|p[A-Z].*|weight)$/.test(key) && value < 1e-4) return '< 0.0001';
  return number(value, ESTIMATE_KEYS.has(key) ? row.se : undefined);
}

export function glossary(keys: string[], terms: Terms): TemplateResult {
  const explained = keys.map((key) => termFor(terms, key)).filter((term) => term?.help);
  return html`<p class="glossary">${explained.map((term) => html`<span><b>${term?.label}</b> ${term?.help}</span> `)}</p>`;
}

/** The rows `shown` of the block. A parameter is explained under the first row that names it, and columns below the table. */
export function grid(block: TableBlock, shown: Row[], terms: Terms): TemplateResult {
  const keys = keysOf(block);
  const alignment = keys.map((key) => (shown.some((row) => typeof row[key] === 'string') ? 'text' : 'number'));
  const { action } = block;
  const line = (row: Row, index: number): TemplateResult => {
    const term = keys.includes('name') ? termFor(terms, row.name) : undefined;
    const help = shown.findIndex(({ name }) => name === row.name) === index ? term?.help : undefined;
    const cell = (key: string): TemplateResult | string =>
      key === 'name' && term ? html`<b>${term.label}</b>` : cellText(row, key);
    return html`<tr class=${term?.help ? 'explained' : ''}>
        ${keys.map((key, column) => html`<td class=${alignment[column]}>${cell(key)}</td>`)}
        ${action ? html`<td class="number"><button class="quiet" @click=${() => action.run(row)}>${action.label(row)}</button></td>` : nothing}
      </tr>
      ${help ? html`<tr class="meaning"><td colspan=${keys.length + (action ? 1 : 0)}><small>${help}</small></td></tr>` : nothing}`;
  };
  return html`
    <div class="scroller" tabindex="0" role="group" aria-label=${block.title}>
      <table>
        <thead>
          <tr>
            ${keys.map((key, column) => html`<th scope="col" class=${alignment[column]}>${termFor(terms, key)?.label ?? key}</th>`)}
            ${action ? html`<th scope="col"><span class="unseen">Action</span></th>` : nothing}
          </tr>
        </thead>
        <tbody>${shown.map(line)}</tbody>
      </table>
    </div>
    ${glossary(keys, terms)}
  `;
}
