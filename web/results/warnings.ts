/** A result's warnings: the serious ones first and loudest, the notes folded away. */
import type { Result, Severity, Spec, Warning } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { counted } from '../format.ts';
import { inPageWords, type Labels } from '../labels.ts';

export interface Remedies {
  /** False for one that this page cannot apply, such as a method that it does not offer. */
  allows(remedy: Spec): boolean;
  apply(remedy: Spec): void;
}

/** Even folded, the notes say that rows were left out. */
function notesTitle(notes: Warning[]): string {
  const skips = notes.some(({ code }) => code === 'rows-skipped' || code === 'repeated-fish');
  return `${counted(notes.length, 'note')} on this fit${skips ? ', with the rows that were left out' : ''}`;
}

/** Without `remedies`, as on paper, there are no buttons and nothing is folded. */
export const warningBlocks =
  ({ converged, tables }: Result, labels: Labels, remedies?: Remedies) =>
  (warnings: Warning[], cautionTitle = 'Before you use this result'): TemplateResult => {
    const item = ({ code, message, remedy, remedyLabel, otherRemedies = [] }: Warning): TemplateResult =>
      html`<li data-code=${code}><span>${inPageWords(message, labels)}</span>${[
        { remedy, remedyLabel },
        ...otherRemedies,
      ].map(({ remedy, remedyLabel }) =>
        remedy && remedies?.allows(remedy)
          ? html`<button @click=${() => remedies.apply(remedy)}>${remedyLabel}</button>`
          : nothing,
      )}</li>`;
    const those = (wanted: Severity): Warning[] => warnings.filter(({ severity }) => severity === wanted);
    const box = (severity: Severity, title: string): unknown =>
      those(severity).length > 0
        ? html`<div class="warnings ${severity}"><h3>${title}</h3><ul>${those(severity).map(item)}</ul></div>`
        : nothing;
    const notes = those('note');
    return html`
    ${box('serious', tables.subsets ? 'Do not use these subsets as they stand' : converged ? 'Do not use this result as it stands' : 'This fit did not converge')}
    ${box('caution', cautionTitle)}
    ${
      notes.length > 0
        ? html`<details class="warnings notes" ?open=${!remedies}><summary>${notesTitle(notes)}</summary><ul>${notes.map(item)}</ul></details>`
        : nothing
    }
  `;
  };
