/** The screen for the user's own data. */
import { saveAnalysis, type Table } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { download } from '../export/download.ts';
import { counted, fileNames, slug } from '../format.ts';
import type { Remedies } from '../results/warnings.ts';
import type { Workspace } from '../state/workspace.ts';
import { columnSettings, readSettings } from './data-settings.ts';
import { resultsOf, twoPanes } from './layout.ts';
import { openButtons, welcome } from './opening.ts';
import { rowSettings } from './row-settings.ts';
import { fitStatus, problemNotice, progressBar } from './status.ts';
import './preview.ts';

function exportButtons({ fitting, source, reading }: Workspace, table: Table): TemplateResult {
  const { result } = fitting;
  const method = fitting.presentation?.method ?? fitting.method;
  const stem = slug(table.name.replace(/\.\w+$/, ''));
  const button = (label: string, name: string, make: () => Promise<Blob>): TemplateResult =>
    html`<button @click=${() =>
      make().then(
        (file) => download(name, file),
        (error) => reading.fail(error),
      )}>${label}</button>`;
  const isCurrent = result && method && !fitting.isStale;
  // The recognised columns are saved, but not the defaults, some of which must go on following the other options.
  const spec = isCurrent ? { ...fitting.spec, columns: result.spec.columns } : fitting.spec;
  const script = method?.script;
  return html`<div class="buttons">
    ${source ? button('Save analysis', `${stem}.annuli`, () => saveAnalysis({ ...source, spec })) : nothing}
    ${
      isCurrent
        ? button('Report', `${stem}-report.html`, async () =>
            (await import('../export/report.ts')).report(fitting.shown ?? result, fitting.blocksOnPaper, method, table),
          )
        : nothing
    }
    ${isCurrent && script ? button('R script', `${stem}.R`, () => script(result, table)) : nothing}
  </div>`;
}

const SIZE_QUESTIONS: Record<string, string> = { increment: 'recapture', mixed: 'tag' };

function readingStatus(workspace: Workspace): TemplateResult {
  const { reading, fitting } = workspace;
  const dismiss = html`<button class="quiet" @click=${() => workspace.dismiss()}>${fitting.table ? 'Keep the present data' : 'Dismiss'}</button>`;
  const canBeTuned = reading.problem && !fitting.table && workspace.readOptions;
  return html`
    ${progressBar(reading)}
    ${problemNotice(reading, dismiss, (question, value) => workspace.answer(question, value, true))}
    ${canBeTuned ? html`<div class="block read-help">${readSettings(workspace, undefined)}</div>` : nothing}
  `;
}

export function analysisScreen(workspace: Workspace, redraw: () => void, plan: () => void): TemplateResult {
  const { fitting, previous } = workspace;
  const { table, method, result } = fitting;
  if (!table) return html`${readingStatus(workspace)}${welcome(workspace)}`;
  const { setAged } = workspace;
  const columns =
    method &&
    (method.columns?.({ form: fitting.form, table, roles: method.description.roles, setAged }) ??
      columnSettings(fitting, table));
  const settings = html`
    ${columns} ${rowSettings(fitting, table, redraw)}
    ${method ? keyed(method, method.controls(fitting.form)) : nothing} ${readSettings(workspace, table)}
  `;
  const remedies: Remedies = {
    allows: (remedy) => !remedy.method || workspace.offered.includes(remedy.method),
    apply: (remedy) => workspace.mend(remedy),
  };
  const results = html`
    ${fitting.overview ? html`<annuli-way-back .fitting=${fitting} .spec=${fitting.spec}></annuli-way-back>` : nothing}
    ${fitStatus(fitting, (question, value) => workspace.answer(question, value, false))} ${resultsOf(fitting, remedies)}
    ${
      result || !fitting.activity.isBusy
        ? html`<annuli-preview class="block" .table=${table} .skipped=${result?.tables.skipped}></annuli-preview>`
        : nothing
    }
  `;
  return html`
    <div class="toolbar">
      <p class="file"><b>${fileNames(table)}</b> <span>${counted(table.rows, 'row')}</span>
        ${previous ? html`<button class="quiet" @click=${() => workspace.load(previous)}>Back to ${previous.read.name}</button>` : nothing}
        ${result && !result.tables.subsets && !('stocks' in result.tables) ? html`<button class="quiet" ?disabled=${fitting.isStale} @click=${plan}>How many fish must I ${SIZE_QUESTIONS[result.method] ?? 'age'}?</button>` : nothing}
      </p>
      ${openButtons(workspace, false)} ${exportButtons(workspace, table)}
    </div>
    ${readingStatus(workspace)} ${twoPanes('Columns, rows and options', settings, results)}
  `;
}
