/** Adds and removes the second file. A file is handed to the analysis only once it can be joined to the tags. */
import { type AgedFile, checkSize, columnNames, type Question, readTable, type Table, withAgedFish } from 'annuli';
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { selectField } from '../../frame/fields.ts';
import { problemNotice, progressBar } from '../../frame/status.ts';
import type { DataChoice } from '../../method.ts';
import { define, Part } from '../../results/part.ts';
import { Activity } from '../../state/activity.ts';
import { withoutSecondFile, withSecondFile } from './specs.ts';

class AgedFilePart extends Part {
  static override properties = { choice: { attribute: false } };
  declare choice: DataChoice<'increment'>;
  private readonly reading = new Activity(() => this.requestUpdate());
  /** The file on trial, and its table if it could be read. */
  private file?: AgedFile;
  private aged?: Table;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.reading.cancel();
  }

  private async pick(input: HTMLInputElement): Promise<void> {
    const [picked] = input.files ?? [];
    input.value = '';
    if (!picked) return;
    this.dismiss();
    const data = await this.reading.run('Opening', async () => {
      checkSize(picked.size);
      // A copy, for a File stops being readable when it is saved again on disk.
      return new Blob([await picked.arrayBuffer()]);
    });
    if (data) await this.attempt({ data, read: { name: picked.name } }, false);
  }

  /** A workbook of several sheets waits until the user has seen which one is read. */
  private async attempt(file: AgedFile, isConfirmed = true): Promise<void> {
    this.file = file;
    const isReady = await this.reading.run('Reading', async (options) => {
      this.aged = await readTable(file.data, { ...file.read, ...options });
      withAgedFish(this.choice.table, this.aged, file.columns);
      return isConfirmed || (this.aged.sheets?.length ?? 0) < 2;
    });
    if (isReady) this.choice.setAged(file, withSecondFile(this.choice.form.spec));
  }

  private dismiss(): void {
    this.file = undefined;
    this.aged = undefined;
    this.reading.reset();
  }

  private readonly answer = ({ about, key }: Pick<Question, 'about' | 'key'>, value: unknown): void => {
    const { file } = this;
    if (!file) return;
    if (about === 'read') void this.attempt({ ...file, read: { ...file.read, [key]: value } }, key !== 'sheet');
    else void this.attempt({ ...file, columns: { ...file.columns, [key]: value } });
  };

  private pickers(file: AgedFile, aged: Table): TemplateResult {
    const column = (key: 'age' | 'length'): TemplateResult =>
      selectField({
        id: `aged-${key}`,
        label: `Column of ${key} in ${aged.name}`,
        value: file.columns?.[key] ?? '',
        choices: [['', 'Automatic'], ...columnNames(aged)],
        onChange: (name) => this.answer({ about: 'columns', key }, name || undefined),
      });
    const { sheets = [] } = aged;
    const sheet = selectField({
      id: 'aged-sheet',
      label: `Sheet of ${aged.name}`,
      value: String(file.read.sheet ?? ''),
      choices: [['', `Automatic (${aged.sheetColumn ? 'stacked' : aged.options.sheet})`], ...sheets],
      onChange: (name) => this.answer({ about: 'read', key: 'sheet' }, name || undefined),
    });
    return html`${sheets.length > 1 ? sheet : nothing}
      ${this.reading.problem ? [column('age'), column('length')] : nothing}`;
  }

  override render(): TemplateResult {
    const { file, aged, reading } = this;
    const cancel = html`<button class="quiet" @click=${() => this.dismiss()}>Do without</button>`;
    const waits = file && aged && !reading.problem && !reading.isBusy && (aged.sheets?.length ?? 0) > 1;
    const picked = ({ target }: Event): unknown => target instanceof HTMLInputElement && this.pick(target);
    return html`<div class="draft">
      <div class="field">
        <input id="aged-file" type="file" hidden @change=${picked} />
        <button @click=${() => this.querySelector('input')?.click()}>Add a file of aged fish</button>
        <small>Ages and lengths, as from otoliths. They are fitted with the tags, and give length at age.</small>
      </div>
      ${progressBar(reading)} ${problemNotice(reading, cancel, this.answer)}
      ${file && aged ? this.pickers(file, aged) : nothing}
      ${waits ? html`<div class="buttons"><button @click=${() => this.attempt(file)}>Use this sheet</button>${cancel}</div>` : nothing}
    </div>`;
  }
}

define('annuli-aged-file', AgedFilePart);

export function agedFileControl(choice: DataChoice<'increment'>): unknown {
  const { form, table, setAged } = choice;
  if (!table.joined) return keyed(table, html`<annuli-aged-file .choice=${choice}></annuli-aged-file>`);
  return html`<div class="field">
    <button @click=${() => setAged(undefined, withoutSecondFile(form.spec, table))}>Remove the aged fish</button>
    <small>They are from ${table.joined.name}.</small>
  </div>`;
}
