import { html, nothing, type TemplateResult } from 'lit';

export const PAGE_ROWS = 15;

/** The first row to show, kept on a page that exists. */
export const pageStart = (page: number, total: number, size = PAGE_ROWS): number =>
  Math.max(0, Math.min(page, Math.ceil(total / size) - 1)) * size;

export function pager(
  start: number,
  total: number,
  turnTo: (page: number) => void,
  size = PAGE_ROWS,
): TemplateResult | typeof nothing {
  if (total <= size) return nothing;
  const end = Math.min(start + size, total);
  // Not `disabled`, which would drop the keyboard's focus on the last page.
  const button = (label: string, by: number, atEnd: boolean): TemplateResult =>
    html`<button class="quiet" aria-disabled=${atEnd} @click=${() => atEnd || turnTo(start / size + by)}>${label}</button>`;
  return html`<div class="pager">
    <span>Rows ${(start + 1).toLocaleString('en')} to ${end.toLocaleString('en')} of ${total.toLocaleString('en')}</span>
    ${button('Previous', -1, start === 0)} ${button('Next', 1, end === total)}
  </div>`;
}
