import { html, nothing, type TemplateResult } from 'lit';
import { downloadRows } from '../export/download.ts';
import { slug } from '../format.ts';
import type { ColumnFormat, TableBlock, Terms } from '../method.ts';
import { grid } from './grid.ts';
import { PAGE_ROWS, pager, pageStart } from './pager.ts';
import { define, Part } from './part.ts';

/** A table this short is shown whole. */
const MOST_UNPAGED = 30;

class TablePart extends Part {
  static override properties = {
    block: { attribute: false },
    terms: { attribute: false },
    formats: { attribute: false },
    page: { state: true },
  };
  declare block: TableBlock;
  declare terms: Terms;
  declare formats: ColumnFormat[];
  private page = 0;

  override render(): TemplateResult {
    const { title, rows, note, controls } = this.block;
    const size = rows.length > MOST_UNPAGED ? PAGE_ROWS : MOST_UNPAGED;
    const start = pageStart(this.page, rows.length, size);
    const turnTo = (page: number): void => {
      this.page = page;
    };
    return html`
      <div class="block-head">
        <h3>${title}</h3>
        <button class="quiet" aria-label="CSV of ${title}" @click=${() => downloadRows(slug(title), rows)}>CSV</button>
      </div>
      ${note ? html`<p class="note">${note}</p>` : nothing}
      ${controls ? html`<div class="block-controls">${controls}</div>` : nothing}
      ${rows.length > 0 ? grid(this.block, [start, start + size], this.terms, this.formats) : html`<p class="note">None.</p>`}
      ${pager(start, rows.length, turnTo, size)}
    `;
  }
}

define('annuli-table', TablePart);
