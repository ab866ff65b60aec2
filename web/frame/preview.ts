/** The table as it was read, with the reason beside each row that was skipped. */
import { type MethodName, previewRows, type RowOf, rowOfLine, type Table } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { downloadRows } from '../export/download.ts';
import { counted } from '../format.ts';
import { lineName, placeOf } from '../results/lines.ts';
import { PAGE_ROWS, pager, pageStart } from '../results/pager.ts';
import { define, Part } from '../results/part.ts';
import { checkField } from './fields.ts';

type Run = RowOf<MethodName, 'skipped'>;

const MOST_COLUMNS = 60;

class PreviewPart extends Part {
  static override properties = {
    table: { attribute: false },
    skipped: { attribute: false },
    page: { state: true },
    showsAll: { state: true },
  };
  declare table: Table;
  declare skipped: Run[] | undefined;
  private page = 0;
  private showsAll = false;

  /** Runs of skipped lines, in the order of the file. */
  private get runs(): Run[] {
    return (this.skipped ?? []).toSorted((a, b) => a.firstLine - b.firstLine);
  }

  private skippedLines(runs: Run[], start: number): number[] {
    const lines: number[] = [];
    let toPass = start;
    for (const { firstLine, lastLine } of runs) {
      for (let line = firstLine + toPass; line <= lastLine && lines.length < PAGE_ROWS; line++) lines.push(line);
      toPass = Math.max(0, toPass - (lastLine - firstLine + 1));
    }
    return lines;
  }

  private downloadSkipped(): void {
    const rows = (this.skipped ?? []).map((run) => {
      const { line, ...file } = placeOf(this.table, run.firstLine);
      return { ...file, ...run, firstLine: line, lastLine: placeOf(this.table, run.lastLine).line };
    });
    downloadRows('skipped-rows', rows);
  }

  override render(): TemplateResult {
    const { table, runs } = this;
    const skippedCount = runs.reduce((sum, { firstLine, lastLine }) => sum + lastLine - firstLine + 1, 0);
    const onlySkipped = skippedCount > 0 && !this.showsAll;
    const total = onlySkipped ? skippedCount : table.rows;
    const start = pageStart(this.page, total);
    const lines = onlySkipped ? this.skippedLines(runs, start) : [...table.lines.subarray(start, start + PAGE_ROWS)];
    const columns = table.columns.slice(0, MOST_COLUMNS);
    const row = (line: number): TemplateResult => {
      const reason = runs.find(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine)?.reason;
      const index = rowOfLine(table, line);
      const cells = index < 0 ? [] : previewRows(table, [index])[0];
      return html`<tr class=${reason ? 'skipped' : ''}>
        <th scope="row" class="number">${lineName(table, line)}</th>
        ${skippedCount > 0 ? html`<td class="reason">${reason}</td>` : nothing}
        ${columns.map((_, column) => html`<td class="plain">${cells[column]}</td>`)}
      </tr>`;
    };
    const onChange = (only: boolean): void => void Object.assign(this, { showsAll: !only, page: 0 });
    return html`
      <div class="block-head">
        <h3>The table as read</h3>
        ${skippedCount > 0 ? html`<button class="quiet" @click=${() => this.downloadSkipped()}>CSV of skipped lines</button>` : nothing}
      </div>
      ${skippedCount > 0 ? checkField({ id: 'only-skipped', label: `Show only the ${counted(skippedCount, 'skipped row')}`, value: onlySkipped, onChange }) : nothing}
      <div class="scroller" tabindex="0" role="group" aria-label="The table as read">
        <table>
          <thead>
            <tr>
              <th scope="col" class="number">Line</th>
              ${skippedCount > 0 ? html`<th scope="col" class="text">Skipped with rows that…</th>` : nothing}
              ${columns.map(({ name }) => html`<th scope="col" class="plain">${name}</th>`)}
            </tr>
          </thead>
          <tbody>${lines.map(row)}</tbody>
        </table>
      </div>
      ${table.columns.length > MOST_COLUMNS ? html`<p class="note">The first ${MOST_COLUMNS} of ${table.columns.length} columns.</p>` : nothing}
      ${pager(start, total, (page) => void Object.assign(this, { page }))}
    `;
  }
}

define('annuli-preview', PreviewPart);
