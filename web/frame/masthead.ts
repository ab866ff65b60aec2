import { html, nothing, type TemplateResult } from 'lit';
import type { AnnuliElement } from '../public.ts';

export type Mode = AnnuliElement['mode'];

const MODES: [Mode, string][] = [
  ['analysis', 'Your data'],
  ['simulator', 'Simulator'],
];

/** The growth rings of an otolith. */
const logo = html`<svg class="logo" viewBox="0 0 32 32" aria-hidden="true">
  <ellipse cx="16" cy="16" rx="14.5" ry="12.5" /><ellipse cx="14.5" cy="16.5" rx="10.5" ry="9" />
  <ellipse cx="13" cy="17" rx="6" ry="5" /><circle cx="12.5" cy="17.2" r="0.8" />
</svg>`;

export function masthead(mode: Mode, setMode: (mode: Mode) => void, toggleTheme?: () => void): TemplateResult {
  const tab = ([name, label]: [Mode, string]): TemplateResult =>
    html`<button class="tab" aria-pressed=${mode === name} @click=${() => setMode(name)}>${label}</button>`;
  return html`<div class="masthead">
    <p class="brand">${logo}<b>Annuli</b><span>Growth curves for fisheries science</span></p>
    <div class="tabs">${MODES.map(tab)}</div>
    ${
      toggleTheme
        ? html`<button class="quiet theme" aria-label="Switch between light and dark" title="Light or dark" @click=${toggleTheme}>
            <svg viewBox="0 0 20 20" aria-hidden="true"><circle cx="10" cy="10" r="8" /><path d="M10 2a8 8 0 0 1 0 16z" /></svg>
          </button>`
        : nothing
    }
  </div>`;
}
