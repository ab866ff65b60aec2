/** The ways in which data arrive: picked, dropped, pasted or simulated. */
import { html, type TemplateResult } from 'lit';
import type { Workspace } from '../state/workspace.ts';

export function openFile(workspace: Workspace, file: File | undefined): void {
  if (file) void workspace.open(() => file, file.name);
}

export function openPasted(workspace: Workspace, text: string): void {
  void workspace.open(() => new Blob([text]), 'pasted cells');
}

const within = <Found extends Element>(event: Event, selector: string): Found =>
  (event.target as Element).closest('.opener')?.querySelector(selector) as Found;

export function openButtons(workspace: Workspace, isFirst: boolean): TemplateResult {
  const picked = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    openFile(workspace, input.files?.[0]);
    // So that picking the same file again, after correcting it, counts as a change.
    input.value = '';
  };
  const readPasted = (event: Event): void => {
    within<HTMLDialogElement>(event, 'dialog').close();
    openPasted(workspace, within<HTMLTextAreaElement>(event, 'textarea').value);
  };
  return html`<div class="opener buttons">
    <input type="file" hidden @change=${picked} />
    <button class=${isFirst ? 'primary' : ''} @click=${(event: Event) => within<HTMLInputElement>(event, 'input').click()}>Open a file</button>
    <button @click=${(event: Event) => within<HTMLDialogElement>(event, 'dialog').showModal()}>Paste cells</button>
    <button @click=${() => workspace.openExample()}>Simulated example</button>
    <dialog aria-label="Paste cells">
      <div class="field">
        <label for="pasted">Copy the cells in your spreadsheet, with their headers, and paste them here</label>
        <textarea id="pasted" rows="10" spellcheck="false"></textarea>
      </div>
      <div class="buttons">
        <button class="primary" @click=${readPasted}>Read the cells</button>
        <button @click=${(event: Event) => within<HTMLDialogElement>(event, 'dialog').close()}>Close</button>
      </div>
    </dialog>
  </div>`;
}

export const welcome = (workspace: Workspace): TemplateResult => html`
  <div class="welcome">
    <h2>Drop a table of ages and lengths, or of tag returns, here</h2>
    <p>CSV, Excel, an ICES DATRAS download or a saved analysis. You need no starting values.</p>
    ${openButtons(workspace, true)}
    <p class="note">The fit runs in this browser. Your data never leave this device.</p>
  </div>
`;
