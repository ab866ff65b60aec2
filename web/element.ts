/** <annuli-app>, the whole page as one element. docs/embedding.md describes its attributes, properties and events. */
import { Refusal, type Result, type Spec, VERSION } from 'annuli';
import { html, LitElement, nothing, type PropertyValues, type TemplateResult, unsafeCSS } from 'lit';
import { loadMethod, OFFERS, type Offer } from './catalogue.ts';
import type { Classroom } from './classroom/classroom.ts';
import type { classroomScreen } from './classroom/screen.ts';
import { listed } from './format.ts';
import { analysisScreen } from './frame/analysis-screen.ts';
import { type Mode, masthead } from './frame/masthead.ts';
import { methodPicker } from './frame/method-picker.ts';
import { openFile, openPasted } from './frame/opening.ts';
import { announcement } from './frame/status.ts';
import type { AnnuliElement } from './public.ts';
import { define } from './results/part.ts';
import type { Listener } from './state/fitting.ts';
import { Keeper } from './state/keeper.ts';
import { Workspace } from './state/workspace.ts';
import controls from './styles/controls.css?inline';
import frame from './styles/frame.css?inline';
import results from './styles/results.css?inline';
import theme from './styles/theme.css?inline';
import { missingFeatures } from './support.ts';

async function fetchData(url: string, signal?: AbortSignal): Promise<Blob> {
  const response = await fetch(url, { signal }).catch(() => undefined);
  if (response?.ok) return response.blob();
  throw new Error(`The data at ${url} could not be loaded${response ? ` (status ${response.status})` : ''}.`);
}

export class AnnuliApp extends LitElement implements AnnuliElement {
  static override styles = [theme, controls, frame, results].map(unsafeCSS);
  static override properties = {
    src: {},
    data: { attribute: false },
    spec: {},
    methods: {},
    theme: { reflect: true },
    mode: { reflect: true, useDefault: true },
    persist: {},
    links: { type: Boolean },
  };

  declare src: AnnuliElement['src'];
  declare data: AnnuliElement['data'];
  declare spec: AnnuliElement['spec'];
  declare methods: AnnuliElement['methods'];
  declare theme: AnnuliElement['theme'];
  declare persist: AnnuliElement['persist'];
  declare links: AnnuliElement['links'];
  mode: Mode = 'analysis';

  private readonly missing = missingFeatures();
  private readonly listener: Listener = {
    onChange: () => this.requestUpdate(),
    onResult: (result) => this.tell('annuli-result', result),
    onProblem: ({ message, question }) => this.tell('annuli-error', { message, question }),
  };
  private readonly workspace = new Workspace(this.listener);
  private classroom?: Classroom;
  private classroomScreen?: typeof classroomScreen;
  private keeper?: Keeper;
  private cannotKeep = false;

  get result(): Result | undefined {
    const { fitting } = (this.mode === 'simulator' && this.classroom) || this.workspace;
    return fitting.isStale ? undefined : fitting.result;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('hashchange', this.followLink);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('hashchange', this.followLink);
    // A framework that moves the element puts it back at once.
    setTimeout(() => {
      if (this.isConnected) return;
      for (const activity of [this.workspace.reading, this.workspace.fitting.activity]) activity.cancel();
      this.classroom?.stop();
    });
  }

  private get offers(): Offer[] {
    const wanted =
      typeof this.methods === 'string' ? this.methods.split(/[\s,]+/).filter(Boolean) : (this.methods ?? []);
    const offers = OFFERS.filter(({ name }) => wanted.includes(name));
    return offers.length > 0 ? offers : OFFERS;
  }

  private tell(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  private readonly followLink = (): void => {
    if (!this.links || !location.hash.startsWith('#simulator')) return;
    this.classroom?.follow(location.hash);
    this.mode = 'simulator';
  };

  private presetSpec(): Spec {
    try {
      const spec = typeof this.spec === 'string' ? JSON.parse(this.spec) : this.spec;
      return { method: this.offers[0].name, ...spec };
    } catch (error) {
      throw new Refusal(`The element's spec is not JSON: ${(error as Error).message}`);
    }
  }

  /** Acts on what the host page has set. */
  private async obey(changed: PropertyValues, isFirst: boolean): Promise<void> {
    const { workspace, data, src } = this;
    const { fitting } = workspace;
    workspace.offered = this.offers.map(({ name }) => name);
    workspace.preset = this.presetSpec();
    workspace.hasHostSpec = this.spec != null;
    const method = String(workspace.preset.method);
    if (!workspace.offered.includes(method))
      throw new Refusal(`The spec's method "${method}" is not among those offered.`);
    const hasNewData = (changed.has('data') && data != null) || (changed.has('src') && src);
    if (isFirst || (changed.has('spec') && !hasNewData)) workspace.usePreset();
    else if (!workspace.offered.includes(fitting.methodName)) void workspace.switchMethod(method);
    if (isFirst) void loadMethod(method).catch(() => {});

    const spec = this.spec === undefined ? undefined : workspace.preset;
    const kept = isFirst ? await this.keeper?.restore().catch(() => undefined) : undefined;
    if (kept && data == null) {
      if (!workspace.reading.isBusy && !workspace.source) await workspace.load(kept);
    } else if (changed.has('data') && data != null) {
      await workspace.open(
        () => (data instanceof Blob ? data : new Blob([data as BlobPart])),
        data instanceof File ? data.name : 'data',
        spec,
      );
    } else if (changed.has('src') && src) {
      const name = new URL(src, document.baseURI).pathname.split('/').pop() || 'data';
      await workspace.open((signal) => fetchData(src, signal), name, spec);
    }
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (this.missing.length > 0) return;
    if (changed.has('persist')) this.keeper = this.persist == null ? undefined : new Keeper(this.persist);
    if (changed.has('links')) this.followLink();
    if (!this.hasUpdated || ['src', 'data', 'spec', 'methods'].some((name) => changed.has(name))) {
      this.obey(changed, !this.hasUpdated).catch((error) => this.workspace.reading.fail(error));
    }
    if (changed.has('mode') && this.mode === 'simulator') void this.openClassroom();
  }

  protected override updated(): void {
    const { snapshot } = this.workspace;
    if (!snapshot) return;
    this.keeper?.keep(snapshot).catch(() => {
      this.cannotKeep = true;
      this.requestUpdate();
    });
  }

  protected override firstUpdated(): void {
    if (this.missing.length > 0) this.tell('annuli-error', { message: this.unsupportedMessage });
  }

  private get unsupportedMessage(): string {
    return `This browser lacks ${listed(this.missing)}, which Annuli needs. Use a current Chrome, Edge, Firefox or Safari, with WebAssembly allowed.`;
  }

  private async openClassroom(): Promise<void> {
    try {
      const { Classroom, classroomScreen } = await import('./classroom/index.ts');
      this.classroomScreen = classroomScreen;
      this.classroom ??= new Classroom(this.listener, {
        method: this.workspace.fitting.methodName,
        offered: () => this.workspace.offered,
        usesLinks: () => this.links === true && this.mode === 'simulator',
        own: this.workspace.fitting,
        leave: () => this.setMode('analysis'),
        adopt: (table, spec) => {
          this.setMode('analysis');
          void this.workspace.adopt(table, spec);
        },
      });
      this.classroom.showLink();
      this.requestUpdate();
    } catch (error) {
      this.setMode('analysis');
      this.workspace.reading.fail(error);
    }
  }

  private readonly planSample = async (): Promise<void> => {
    await this.openClassroom();
    await this.classroom?.plan();
    if (this.classroom) this.setMode('simulator');
  };

  private readonly setMode = (mode: Mode): void => {
    this.mode = mode;
    if (mode === 'analysis' && this.links && location.hash.startsWith('#simulator')) {
      history.replaceState(history.state, '', location.pathname + location.search);
    }
  };

  private readonly toggleTheme = (): void => {
    const isDark = this.theme ? this.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
    this.theme = isDark ? 'light' : 'dark';
  };

  private readonly onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files') || this.missing.length > 0) return;
    event.preventDefault();
    this.renderRoot.querySelector('.app')?.classList.toggle('dropping', event.type === 'dragover');
    if (event.type !== 'drop') return;
    this.setMode('analysis');
    openFile(this.workspace, event.dataTransfer.files[0]);
  };

  /** Opens pasted cells or a pasted file, unless the user is pasting into a field. */
  readonly onPaste = (event: ClipboardEvent): void => {
    const target = event.composedPath()[0] as Element;
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (event.defaultPrevented || this.mode !== 'analysis' || target.matches?.('input[type=text], textarea')) return;
    if (text.trim().includes('\n')) openPasted(this.workspace, text);
    else if (event.clipboardData?.files.length) openFile(this.workspace, event.clipboardData.files[0]);
    else return;
    event.preventDefault();
  };

  constructor() {
    super();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) this.addEventListener(type, this.onDrag);
    this.addEventListener('paste', this.onPaste);
  }

  private footer(): TemplateResult {
    const clear = (): void => {
      this.workspace.clear();
      this.keeper?.clear().catch(() => {});
    };
    const keeping = this.cannotKeep
      ? 'This browser would not keep your analysis, so save it before you leave.'
      : 'This browser keeps your data and settings for your next visit.';
    return html`<div class="footer">
      <span>Annuli ${VERSION}</span>
      ${this.keeper && this.workspace.source ? html`<span>${keeping}</span><button class="quiet" @click=${clear}>Clear my data</button>` : nothing}
    </div>`;
  }

  override render(): TemplateResult {
    if (this.missing.length > 0)
      return html`<div class="app"><p class="notice problem" role="alert">${this.unsupportedMessage}</p></div>`;
    const { workspace, classroom } = this;
    const inClass = this.mode === 'simulator';
    const shown = (inClass && classroom) || workspace;
    return html`<div class="app">
      ${masthead(this.mode, this.setMode, this.toggleTheme)}
      <div class="body">
        ${methodPicker(this.offers, shown.methodName, (method) => shown.switchMethod(method))}
        ${inClass ? classroom && this.classroomScreen?.(classroom) : analysisScreen(workspace, this.listener.onChange, this.planSample)}
      </div>
      ${this.footer()}
      <p class="unseen" role="status">${announcement(shown.fitting, ...shown.activities)}</p>
    </div>`;
  }
}

define('annuli-app', AnnuliApp);
