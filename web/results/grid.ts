/** A table's markup, for the screen and the report alike. */
import type { Row, Value } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import type { ColumnFormat, TableBlock, Term, Terms } from '../method.ts';
import { cellText } from './cells.ts';

/** A user's label may be any text, "constructor" included. */
export const termFor = (terms: Terms, key: Value | undefined): Term | undefined =>
  typeof key === 'string' && Object.hasOwn(terms, key) ? terms[key] : undefined;

function keysOf({ rows, columns }: TableBlock): string[] {
  const present = new Set<string>();
  for (const row of rows) for (const key in row) if (row[key] !== undefined) present.add(key);
  return columns?.filter((key) => present.has(key)) ?? [...present];
}

export function glossary(keys: string[], terms: Terms): TemplateResult {
  const explained = keys.map((key) => termFor(terms, key)).filter((term) => term?.help);
  return html`<p class="glossary">${explained.map((term) => html`<span><b>${term?.label}</b> ${term?.help}</span> `)}</p>`;
}

/** The block's rows from `start` to `end`. A parameter is explained under the first row that names it, and columns below. */
export function grid(
  block: TableBlock,
  [start, end]: [number, number],
  terms: Terms,
  formats: ColumnFormat[],
): TemplateResult {
  const keys = keysOf(block);
  const shown = block.rows.slice(start, end);
  const alignment = keys.map((key) => (shown.some((row) => typeof row[key] === 'string') ? 'text' : 'number'));

  const line = (row: Row, index: number): TemplateResult => {
    const action = block.actions?.[start + index];
    const term = keys.includes('name') ? termFor(terms, row.name) : undefined;
    const help = shown.findIndex(({ name }) => name === row.name) === index ? term?.help : undefined;
    const cell = (key: string): TemplateResult | string =>
      key === 'name' && term ? html`<b>${term.label}</b>` : cellText(row, key, formats);
    return html`<tr class=${term?.help ? 'explained' : ''}>
        ${keys.map((key, column) => html`<td class=${alignment[column]}>${cell(key)}</td>`)}
        ${action ? html`<td class="number"><button class="quiet" @click=${() => action.run()}>${action.label}</button></td>` : nothing}
      </tr>
      ${help ? html`<tr class="meaning"><td colspan=${keys.length + (action ? 1 : 0)}><small>${help}</small></td></tr>` : nothing}`;
  };
  return html`
    <div class="scroller" tabindex="0" role="group" aria-label=${block.title}>
      <table>
        <thead>
          <tr>
            ${keys.map((key, column) => html`<th scope="col" class=${alignment[column]}>${termFor(terms, key)?.label ?? key}</th>`)}
            ${block.actions ? html`<th scope="col"><span class="unseen">Action</span></th>` : nothing}
          </tr>
        </thead>
        <tbody>${shown.map(line)}</tbody>
      </table>
    </div>
    ${glossary(keys, terms)}
  `;
}
