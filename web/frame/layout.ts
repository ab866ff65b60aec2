/** The settings beside the results, as both the analysis and the classroom have them. */
import type { Row } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Block } from '../method.ts';
import { renderBlocks, SCREEN } from '../results/blocks.ts';
import '../results/figure.ts';
import { type Remedies, warningBlocks } from '../results/warnings.ts';
import type { Fitting } from '../state/fitting.ts';

/** On a narrow screen the settings fold away, so that the plot comes first. */
function toggleSettings(event: Event): void {
  const button = event.currentTarget as HTMLElement;
  button.setAttribute('aria-expanded', String(button.getAttribute('aria-expanded') !== 'true'));
}

export const twoPanes = (settingsTitle: string, settings: unknown, results: unknown): TemplateResult => html`
  <div class="panes">
    <div class="settings">
      <button class="settings-toggle" aria-expanded="false" @click=${toggleSettings}>${settingsTitle}</button>
      <div class="settings-body"><h2 class="unseen">${settingsTitle}</h2>${settings}</div>
    </div>
    <div class="results"><h2 class="unseen">Results</h2>${results}</div>
  </div>
`;

const byAic = (a: Row, b: Row): number => Number(a.aic ?? Number.MAX_VALUE) - Number(b.aic ?? Number.MAX_VALUE);

export function resultsOf(fitting: Fitting, remedies: Remedies, blocks: Block[] = fitting.blocks): TemplateResult {
  const { result, method, activity } = fitting;
  const rows = activity.isSlow ? activity.progress?.rows?.toSorted(byAic) : undefined;
  const soFar = rows && method ? SCREEN.table({ kind: 'table', title: 'Results so far', rows }, method.terms) : nothing;
  const isDimmed = fitting.isStale && (activity.isSlow || !activity.isBusy);
  return html`${soFar}
    <div class=${isDimmed ? 'stale' : ''} aria-busy=${activity.isBusy}>
      ${result && method ? keyed(method, renderBlocks(blocks, result, method.terms, SCREEN, warningBlocks(result, method.labels, remedies))) : nothing}
    </div>`;
}
