/** The sweep's screen: a panel among the simulator's results, or the whole of it when the truth is the user's fit. */
import { isSampleSize, type Precision, Refusal, type Row, type Sweep, sampleSize, type Warning } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { downloadRows } from '../../export/download.ts';
import { counted, fileNames, number } from '../../format.ts';
import { checkField, fold } from '../../frame/fields.ts';
import { twoPanes } from '../../frame/layout.ts';
import { problemNotice } from '../../frame/status.ts';
import type { Terms } from '../../method.ts';
import { SCREEN } from '../../results/blocks.ts';
import { detailFields, precisionFields, varyField } from './controls.ts';
import { sweepFigures } from './figures.ts';
import type { Sweeping } from './sweeping.ts';
import { axisLabel, quantitiesOf, quantityTitle, SWEEP_TERMS, valueLabel } from './terms.ts';

const MINUTE = 60;

function timeLeft(seconds?: number): string {
  if (seconds === undefined) return '';
  const isLong = seconds > 1.5 * MINUTE;
  return `, about ${isLong ? counted(Math.round(seconds / MINUTE), 'minute') : counted(Math.ceil(seconds), 'second')} left`;
}

function status(sweeping: Sweeping): TemplateResult {
  const { activity, found, isComplete } = sweeping;
  const { progress, isSlow, wasCancelled } = activity;
  if (progress && isSlow) {
    const { label, done, total } = progress;
    return html`<div class="progress">
      <span>${total > 0 ? `${number(done)} of ${counted(total, 'fit')}${timeLeft(sweeping.secondsLeft)}` : `${label}…`}</span>
      <progress aria-label=${label} max=${total || 1} value=${total > 0 ? done : nothing}></progress>
      <button @click=${() => sweeping.cancel()}>Cancel</button>
    </div>`;
  }
  const kept = found ? ` These are the results of ${counted(found.repeats, 'sample')} at each value.` : '';
  return html`${problemNotice(activity, nothing, undefined, sweeping.method.labels)}
    ${wasCancelled && !isComplete ? html`<div class="notice"><p>The sweep was cancelled.${kept}</p></div>` : nothing}`;
}

function answers(sweeping: Sweeping, sweep: Sweep, precision: Precision): unknown {
  const { method, isComplete, sizedFor } = sweeping;
  const isForAnother = sizedFor && JSON.stringify(sizedFor) !== JSON.stringify(precision);
  try {
    const all = sampleSize(sweep, precision);
    return all.map(({ line, model, found, sentence, remark }) => {
      const which = [
        !isComplete && `From only ${counted(sweep.repeats, 'sample')} at each size`,
        sweep.lines && `${axisLabel(sweep.lines.key, method)} ${valueLabel(line, method)}`,
        all.length > 1 && model && sweep.lines?.key !== 'fit.models' && `Model ${model}`,
      ].filter(Boolean);
      const again =
        isForAnother && found !== 'between' ? ' Run the sweep again for sizes that suit this precision.' : '';
      const text = `${which.length > 0 ? `${which.join(', ')}: ` : ''}${sentence}`;
      return html`<p class="finding">${text.replaceAll(' %', '\u00a0%')}</p><p class="remark">${remark}${again}</p>`;
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return html`<div class="notice problem"><p role="alert">${error.message}</p></div>`;
  }
}

function warningBoxes(warnings: Warning[], hasOwn: boolean): TemplateResult {
  const items = (wanted: string) =>
    warnings
      .filter(({ severity }) => severity === wanted)
      .map(({ code, message }) => html`<li data-code=${code}><span>${message}</span></li>`);
  const box = (severity: string, title: string): unknown =>
    items(severity).length > 0
      ? html`<div class="warnings ${severity}"><h3>${title}</h3><ul>${items(severity)}</ul></div>`
      : nothing;
  const notes = items('note');
  const title = `${counted(notes.length, 'note')} on this sweep${hasOwn ? ', with what could not be carried over from your fit' : ''}`;
  return html`${box('serious', 'Do not use this sweep as it stands')}${box('caution', 'Before you use this sweep')}
    ${notes.length > 0 ? html`<details class="warnings notes"><summary>${title}</summary><ul>${notes}</ul></details>` : nothing}`;
}

function ownTables({ method }: Sweeping, { tables }: Sweep, terms: Terms): unknown {
  if (!tables.check || !tables.truth) return nothing;
  const table = (title: string, note: string, rows: Row[]) =>
    SCREEN.table({ kind: 'table', title, note, rows, source: [] }, terms, []);
  const check = tables.check.map(({ ownWidth, width, ratio, near, ...row }) => ({
    quantity: quantityTitle(row, method),
    ownWidth,
    simulated: width,
    ratio,
    near,
  }));
  const truth = tables.truth
    .filter(({ fromFit }) => fromFit)
    .map(({ setting, value }) => ({
      setting: axisLabel(String(setting), method),
      value: typeof value === 'string' ? valueLabel(value, method) : value,
    }));
  return html`${table('Widths at your own sample size', 'The nearer they are, the more the simulated fish are like yours.', check)}
    ${table('The truth taken from your fit', 'Lengths and ages are in the units of your data. The ages are those that tell as much as yours.', truth)}`;
}

function results(sweeping: Sweeping): unknown {
  const { found, method, isRelative, isComplete, own, asked } = sweeping;
  if (!found) return nothing;
  const { summary } = found.tables;
  const precision = isSampleSize(found.vary.key) ? sweeping.precision(quantitiesOf(summary)) : undefined;
  const terms = { ...method.terms, ...SWEEP_TERMS };
  const blocks = (): TemplateResult => {
    const controls = html`${checkField({ id: 'sweep-relative', label: 'As % of the truth', value: isRelative, onChange: (checked) => sweeping.showRelative(checked) })}
      <button class="quiet" @click=${() => downloadRows('sweep', summary)}>CSV of the whole sweep</button>`;
    const figures = sweepFigures({ sweep: found, method, isRelative, precision }).map((figure, at) =>
      SCREEN.figure(
        { ...figure, ...(at === 0 && { controls }) },
        { ...terms, value: { label: axisLabel(found.vary.key, method) } },
        [],
      ),
    );
    return html`${precision && answers(sweeping, found, precision)}${warningBoxes(found.warnings, own !== undefined)}${figures}${ownTables(sweeping, found, terms)}`;
  };
  return html`${sweeping.isStale ? html`<p class="stale-note">The sweep below is from before the last change.</p>` : nothing}
    <div class="blocks ${sweeping.isStale ? 'stale' : ''}" aria-busy=${sweeping.activity.isBusy}>
      ${guard([found, isRelative, isComplete, asked.quantity, asked.within, asked.absolute], blocks)}
    </div>`;
}

const runButton = (sweeping: Sweeping): TemplateResult =>
  html`<button class="primary" @click=${() => sweeping.run()}>Run the sweep</button>`;

function ownScreen(sweeping: Sweeping, name: string): TemplateResult {
  const { classroom, stock, asked } = sweeping;
  const settings =
    stock &&
    html`${fold(
      'The question',
      html`${precisionFields(sweeping, stock.own)}${varyField(sweeping)}${runButton(sweeping)}`,
      true,
    )}${fold('Values, lines and repeats', detailFields(sweeping), asked.values !== '')}`;
  const found = html`${status(sweeping)}${results(sweeping)}`;
  return html`<div class="toolbar">
      <p class="file"><b>Fish simulated from your fit</b> <span>${name}</span></p>
      <div class="buttons">
        <button @click=${() => classroom.host.leave()}>Back to your fit</button>
        <button @click=${() => classroom.resume()}>Show the sliders instead</button>
      </div>
    </div>
    ${settings ? twoPanes('Precision and sizes', settings, found) : found}`;
}

export function sweepScreen(sweeping: Sweeping): TemplateResult {
  const { own, classroom, found } = sweeping;
  if (own && own.result !== classroom.host.own.result) {
    // The fit has changed, or its data were cleared.
    queueMicrotask(() => classroom.resume());
    return html``;
  }
  if (own) return ownScreen(sweeping, fileNames(own.table));
  const precision =
    found && isSampleSize(found.vary.key)
      ? html`<div class="block-controls">${precisionFields(sweeping, found.tables.summary)}</div>`
      : nothing;
  return html`<div class="block">
      <h3>Sweep a setting</h3>
      <p class="note">Simulates and fits many samples at each value. All else stays as the sliders and options have it.</p>
      <div class="block-controls">${varyField(sweeping)}${detailFields(sweeping)}${runButton(sweeping)}</div>
      ${precision}
    </div>
    ${status(sweeping)}${results(sweeping)}`;
}
