/** What is running, and what went wrong. */
import type { Question, Severity } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { inPageWords, type Labels } from '../labels.ts';
import type { Activity } from '../state/activity.ts';
import type { Fitting } from '../state/fitting.ts';

/** Without a value, it applies the question's remedy. */
export type Answer = (question: Question, value?: string | number | boolean) => void;

export function progressBar(activity: Activity): TemplateResult | typeof nothing {
  const { progress, isSlow } = activity;
  if (!progress || !isSlow) return nothing;
  const isKnown = progress.total > 1 && progress.done < progress.total;
  return html`<div class="progress">
    <span>${progress.label}…</span>
    <progress aria-label=${progress.label} max=${progress.total || 1} value=${isKnown ? progress.done : nothing}></progress>
    <button @click=${() => activity.cancel()}>Cancel</button>
  </div>`;
}

export function problemNotice(
  { problem }: Activity,
  actions: unknown,
  answer?: Answer,
  labels?: Labels,
): TemplateResult | typeof nothing {
  if (!problem) return nothing;
  const { message, question } = problem;
  return html`<div class="notice ${question ? '' : 'problem'}">
    <p role="alert">${inPageWords(message, labels)}</p>
    <div class="buttons">
      ${question?.remedy ? html`<button class="primary" @click=${() => answer?.(question)}>${question.remedyLabel}</button>` : nothing}
      ${question?.answers.map(({ label, value }) => html`<button @click=${() => answer?.(question, value)}>${label}</button>`)}
      ${actions}
    </div>
  </div>`;
}

export function fitStatus(fitting: Fitting, answer?: Answer): TemplateResult {
  const { activity } = fitting;
  const again = html`<button @click=${() => fitting.start()}>Fit again</button>`;
  const undo = fitting.canUndo ? html`<button @click=${() => fitting.undo()}>Undo the change</button>` : nothing;
  const answers = (activity.problem && fitting.method?.answers?.(activity.problem.message, fitting.form)) ?? [];
  const buttons = answers.map(({ label, run }) => html`<button @click=${run}>${label}</button>`);
  return html`
    ${progressBar(activity)}
    ${problemNotice(activity, [activity.problem?.isRefusal ? buttons : again, undo], answer, fitting.method?.labels)}
    ${activity.wasCancelled ? html`<div class="notice"><p>The fit was cancelled.</p><div class="buttons">${again}${undo}</div></div>` : nothing}
    ${fitting.isStale && !activity.isBusy ? html`<p class="stale-note">The results below are from before the last change.</p>` : nothing}
  `;
}

/** For a live region. Progress is told in quarters, lest it chatter. */
export function announcement(fitting: Fitting, ...others: Activity[]): string {
  for (const { progress, isSlow, wasCancelled } of [...others, fitting.activity]) {
    if (wasCancelled) return 'Cancelled.';
    if (!progress) continue;
    const quarters = Math.floor((4 * progress.done) / Math.max(progress.total, 1));
    return isSlow ? `${progress.label}${quarters > 0 ? `, ${25 * quarters} %` : ''}` : '';
  }
  const finding = fitting.blocks.find((block) => block.kind === 'sentence');
  if (!finding || fitting.isStale) return '';
  const tally = (label: string, wanted: Severity): string => {
    const count = fitting.shown?.warnings.filter(({ severity }) => severity === wanted).length;
    return count ? ` ${label}: ${count}.` : '';
  };
  return `Done. ${finding.text}${tally('Serious warnings', 'serious')}${tally('Cautions', 'caution')}`;
}
