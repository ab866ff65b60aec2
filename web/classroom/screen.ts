/** The simulator's screen. */
import { type OptionDescription, tableToCsv } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { keyed } from 'lit/directives/keyed.js';
import type { LoadedMethod } from '../catalogue.ts';
import { csvBlob, download } from '../export/download.ts';
import { fold } from '../frame/fields.ts';
import { resultsOf, twoPanes } from '../frame/layout.ts';
import { fitStatus, problemNotice, progressBar } from '../frame/status.ts';
import type { Block, Lesson } from '../method.ts';
import { renderBlocks, SCREEN } from '../results/blocks.ts';
import type { Remedies } from '../results/warnings.ts';
import { SAMPLING_SETTINGS } from '../sampling/labels.ts';
import type { Classroom } from './classroom.ts';
import { settingControl } from './sliders.ts';
import { COVERAGE_TERMS, coverageBlocks, truthTable } from './truth.ts';

const SEEDS = 2 ** 31;

function lessonCard(classroom: Classroom, lessons: Lesson[]): TemplateResult {
  const { lesson = -1 } = classroom.scene;
  const showsLesson = lesson in lessons;
  const shown = showsLesson ? lesson : 0;
  const { title, question, steps, answer } = lessons[shown];
  const other = (each: Lesson, place: number): unknown =>
    place === shown
      ? nothing
      : html`<button class="quiet" @click=${() => classroom.startLesson(place)}>Another lesson: ${each.title}</button>`;
  return html`<div class="notice lesson">
    <h3>Lesson: ${title}</h3>
    <p>${question}</p>
    ${showsLesson ? html`<ol>${steps.map((step) => html`<li>${step}</li>`)}</ol>${keyed(shown, fold('The answer', html`<p>${answer}</p>`))}` : nothing}
    <div class="buttons">
      <button @click=${() => classroom.startLesson(shown)}>${showsLesson ? 'Start the lesson again' : 'Start the lesson'}</button>
      ${lessons.map(other)}
    </div>
  </div>`;
}

function toolbar(classroom: Classroom): TemplateResult {
  const { table, host, fitting } = classroom;
  if (!table) return html``;
  const copyLink = async (): Promise<void> => {
    // Without the clipboard, as on plain HTTP, the user copies it from a prompt.
    await Promise.resolve()
      .then(() => navigator.clipboard.writeText(classroom.link))
      .catch(() => prompt('Copy this link', classroom.link));
    classroom.hasCopiedLink = true;
    classroom.listener.onChange();
  };
  return html`<div class="toolbar">
    <p class="file"><b>Simulated fish</b> <span>seed ${table.simulation.settings.seed}</span></p>
    <div class="buttons">
      <button @click=${() => classroom.set('seed', (Number(table.simulation.settings.seed) + 1) % SEEDS)}>New sample</button>
      <button class="primary" @click=${() => classroom.repeat()}>Repeat 100 times</button>
      <button aria-expanded=${classroom.sweeping !== undefined} @click=${() => classroom.toggleSweep()}>Sweep</button>
    </div>
    <div class="buttons">
      <button @click=${() => download(table.name, csvBlob(tableToCsv(table)))}>Download CSV</button>
      ${host.usesLinks() ? html`<button aria-live="polite" @click=${copyLink}>${classroom.hasCopiedLink ? 'Link copied' : 'Copy link'}</button>` : nothing}
      <button @click=${() => host.adopt(table, fitting.spec)}>Open as your data</button>
    </div>
  </div>`;
}

function settings(classroom: Classroom, method: LoadedMethod): TemplateResult {
  const { fitting } = classroom;
  const control = (setting: OptionDescription): TemplateResult => settingControl(classroom, setting, method.terms);
  const ofSampling = method.description.settings.filter(({ key }) => key in SAMPLING_SETTINGS);
  const shown = method.shownSettings?.(method.description.settings, classroom.scene.settings);
  const controls = (shown ?? method.description.settings)
    .filter((setting) => !ofSampling.includes(setting))
    .map(control);
  const taught = method.lessons[classroom.scene.lesson ?? -1]?.settings ?? {};
  const isTaught = ofSampling.some(({ key }) => key in taught);
  const sampling = ofSampling.length > 0 ? fold('Hauls, gear and ageing', ofSampling.map(control), isTaught) : nothing;
  const options = fitting.method === method ? method.controls(fitting.form) : nothing;
  return html`${keyed(method, html`${sampling}${fold('The truth and the sample', controls, true)}${fold('Options of the fit', html`<div>${options}</div>`)}`)}`;
}

const withTruth = new WeakMap<Block[], Block[]>();

/** The method's own blocks, with the truth after its finding. */
function blocksOf({ fitting }: Classroom): Block[] {
  const { blocks, result, fittedTruth } = fitting;
  if (!result || !fittedTruth) return blocks;
  const after = blocks.findIndex(({ kind }) => kind === 'sentence') + 1;
  const all = withTruth.get(blocks) ?? [
    ...blocks.slice(0, after),
    truthTable(fittedTruth.truth, result),
    ...blocks.slice(after),
  ];
  withTruth.set(blocks, all);
  return all;
}

export function classroomScreen(classroom: Classroom): TemplateResult {
  const { method, fitting, simulating, repeating, repeated, sweeping } = classroom;
  const sweep = sweeping && classroom.sweepScreen?.(sweeping);
  if (sweeping?.own) return html`${sweep}`;
  const reset = html`<button @click=${() => classroom.switchMethod(classroom.method ? classroom.methodName : classroom.host.method)}>Back to the usual settings</button>`;
  const status = html`${progressBar(simulating)}${problemNotice(simulating, reset, undefined, SAMPLING_SETTINGS)}${progressBar(repeating)}${problemNotice(repeating, nothing)}`;
  if (!method) return status;
  const terms = { ...method.terms, ...COVERAGE_TERMS };
  const { result } = fitting;
  const remedies: Remedies = { allows: ({ method }) => !method, apply: (remedy) => fitting.mend(remedy) };
  const repeats =
    repeated?.spec === fitting.spec && result
      ? guard([repeated], () =>
          renderBlocks(coverageBlocks(repeated.coverage, terms), result, { ...method, terms }, SCREEN),
        )
      : nothing;
  const results = html`${status}${fitStatus(fitting)}${sweep}${lessonCard(classroom, method.lessons)}${repeats}
    ${simulating.problem ? nothing : resultsOf(fitting, remedies, blocksOf(classroom))}`;
  return html`${toolbar(classroom)}${twoPanes('Sliders and options', settings(classroom, method), results)}`;
}
