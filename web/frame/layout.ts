/** The settings beside the results, as both the analysis and the classroom have them. */
import type { Row } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { LoadedMethod } from '../catalogue.ts';
import type { Block } from '../method.ts';
import { renderBlocks, SCREEN } from '../results/blocks.ts';
import { formatsOf } from '../results/cells.ts';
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

/** By AIC, and those without one last. */
function resultsSoFar(rows: Row[], { provisional: source = [], terms, description }: LoadedMethod): TemplateResult {
  const aicOf = ({ aic }: Row): number => (typeof aic === 'number' ? aic : Number.MAX_VALUE);
  const ranked = rows.toSorted((a, b) => aicOf(a) - aicOf(b));
  return SCREEN.table(
    { kind: 'table', title: 'Results so far', rows: ranked, source },
    terms,
    formatsOf(source, description),
  );
}

export function resultsOf(fitting: Fitting, remedies: Remedies, blocks: Block[] = fitting.blocks): TemplateResult {
  const { shown: result, method, activity } = fitting;
  const rows = activity.isSlow ? activity.progress?.rows : undefined;
  const soFar = rows && method ? resultsSoFar(rows, method) : nothing;
  const isDimmed = fitting.isStale && (activity.isSlow || !activity.isBusy);
  return html`${soFar}
    <div class=${isDimmed ? 'stale' : ''} aria-busy=${activity.isBusy}>
      ${result && method ? keyed(method, renderBlocks(blocks, result, fitting.presentation?.method ?? method, SCREEN, warningBlocks(result, method.labels, remedies))) : nothing}
    </div>`;
}
