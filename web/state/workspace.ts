/** The user's own analysis: a file, how to read it, and a spec for each method tried. */
import {
  type AgedFile,
  type Analysis,
  checkSize,
  columnNames,
  describeMethod,
  isAnalysis,
  type MethodDescription,
  openAnalysis,
  type Question,
  type ReadOptions,
  Refusal,
  readTable,
  recogniseColumns,
  type Spec,
  simulate,
  type Table,
  tableToCsv,
  usualDesign,
  usualMethod,
  withOption,
} from 'annuli';
import { loadMethod } from '../catalogue.ts';
import { csvBlob } from '../export/download.ts';
import { namesIn, takes, withKeysOf } from '../sampling/design.ts';
import { Activity } from './activity.ts';
import { keepsDesign, TAGS, withColumnsOf, withDesignOf, withFileDesign, withHistoriesOf } from './carrying.ts';
import { Fitting, type Listener } from './fitting.ts';

export interface Snapshot extends Analysis {
  otherSpecs?: Record<string, Spec>;
}

type Files = Omit<Analysis, 'spec'>;

const hasColumn = (table: Table, name: string | null): boolean => name === null || columnNames(table).includes(name);

const hasColumnsOf = (table: Table, earlier: Table): boolean =>
  earlier.columns.every(({ name }) => hasColumn(table, name));

/** Undefined if the method cannot be loaded, which its fit then reports. */
const described = (method: string): Promise<MethodDescription | undefined> =>
  describeMethod(method).catch(() => undefined);

export class Workspace {
  readonly fitting: Fitting;
  /** Apart from the fit, so that a file that cannot be read leaves the present analysis whole. */
  readonly reading: Activity;
  source?: Files;
  /** The analysis that the present file replaced, so that a stray drop or paste loses nothing. */
  previous?: Snapshot;
  /** The host page's spec, from which a new file starts. */
  preset: Spec = {};
  /** The host page's spec is fitted as given, with no usual design added. */
  hasHostSpec = false;
  offered: string[] = [];
  /** The spec that last said how this file's fish were sampled. It outlasts a method that takes no design. */
  private design?: Spec;
  private otherSpecs: Record<string, Spec> = {};
  /** A file whose reading failed, for the user's answer or other options to apply to. */
  private attempt?: Files & { spec?: Spec };
  /** The user chose the method while no file was open. */
  private choseFirst = false;
  /** A change of method waits for its core, so whatever the user does next must wait for it. */
  private switching = Promise.resolve();

  constructor(private readonly listener: Listener) {
    const onChange = (): void => {
      if (this.fitting.activity.isBusy) this.reading.wasCancelled = false;
      listener.onChange();
    };
    this.fitting = new Fitting({ ...listener, onChange }, (method) => this.offered.includes(method));
    this.reading = new Activity(
      () => listener.onChange(),
      (problem) => listener.onProblem(problem),
    );
  }

  get methodName(): string {
    return this.fitting.methodName;
  }

  get activities(): Activity[] {
    return [this.reading];
  }

  get snapshot(): Snapshot | undefined {
    return this.source && { ...this.source, spec: this.fitting.spec, otherSpecs: this.otherSpecs };
  }

  /** The options of the file that was last tried, whether or not it could be read. */
  get readOptions(): ReadOptions | undefined {
    return (this.attempt ?? this.source)?.read;
  }

  usePreset(): void {
    this.design = undefined;
    void this.fitting.start(this.fitting.table, this.preset);
  }

  /** Opens a table or a saved analysis. */
  async open(getFile: (signal?: AbortSignal) => Promise<Blob> | Blob, name: string, spec?: Spec): Promise<void> {
    this.attempt = undefined;
    const opened = await this.reading.run('Opening', async ({ signal }) => {
      const file = await getFile(signal);
      if (await isAnalysis(file, name))
        return openAnalysis(await file.arrayBuffer().then((bytes) => new Blob([bytes])));
      checkSize(file.size);
      // A copy, for a File stops being readable when it is saved again on disk.
      return { data: new Blob([await file.arrayBuffer()]), read: { name }, spec };
    });
    if (opened) await this.load(opened);
  }

  async openExample(): Promise<void> {
    const made = await this.reading.run('Simulating', async (options) => {
      await this.switching;
      const method = this.fitting.methodName;
      const { example } = await loadMethod(method);
      const table = await simulate({ ...example?.settings, method }, options);
      return { table, spec: { ...table.simulation.spec, ...example?.spec } };
    });
    if (made) await this.adopt(made.table, made.spec);
  }

  /** Makes simulated fish the user's data. */
  adopt(table: Table, spec: Spec): Promise<void> {
    return this.load({ data: csvBlob(tableToCsv(table)), read: { name: table.name }, spec });
  }

  async load({ data, read, aged, spec, otherSpecs }: Omit<Snapshot, 'spec'> & { spec?: Spec }): Promise<void> {
    this.attempt = { data, read, aged, spec };
    const isSameFile = data === this.source?.data;
    const hasSameLines = isSameFile && read.sheet === this.source?.read.sheet;
    const loaded = await this.reading.run('Reading', async (options) => {
      await this.switching;
      const method = spec?.method ?? this.offered[0];
      if (!this.offered.includes(method)) throw new Refusal(`This page does not offer the method "${method}".`);
      let table = await readTable(data, { ...read, ...options });
      if (aged) table = await (await import('./second-file.ts')).readAgedFile(table, aged, options);
      const suited = spec || hasSameLines ? undefined : await this.otherMethodFor(table);
      return { table, suited, description: spec ? undefined : await described(suited ?? this.methodName) };
    });
    if (this.reading.wasCancelled) this.attempt = undefined;
    if (!loaded) return;
    const { table, suited, description } = loaded;
    if (!isSameFile) this.previous = this.snapshot;
    let next = spec ?? (suited ? { method: suited } : this.specFor(table, hasSameLines));
    if (spec || !hasSameLines) this.design = spec ? undefined : this.designFor(table, next);
    if (this.design && description && !hasSameLines) next = withFileDesign(next, this.design, description);
    this.otherSpecs = otherSpecs ?? (isSameFile ? this.otherSpecs : {});
    this.source = { data, read, aged };
    this.choseFirst = false;
    this.attempt = undefined;
    this.fitting.forgetResult();
    await this.fitting.start(table, { method: this.offered[0], ...next });
  }

  /** Adds or removes the second file, and fits `spec`. */
  readonly setAged = (aged: AgedFile | undefined, spec: Spec): void => {
    if (this.source) void this.load({ ...this.source, aged, spec });
  };

  readAgain(read: ReadOptions): void {
    const file = this.attempt ?? this.source;
    if (file) void this.load({ ...file, read });
  }

  answer({ about, key, remedy }: Question, value: string | number | boolean | undefined, isOfNewFile: boolean): void {
    if (!isOfNewFile) this.dismiss();
    if (value === undefined) this.fitting.mend({ ...remedy });
    else if (about === 'read') this.readAgain({ ...this.readOptions, [key]: value });
    else this.fitting.change(withOption(this.fitting.spec, [about, key], about === 'filter' ? [value] : value));
  }

  /** A remedy may lead to another method, and this one's settings are then kept as in any switch. */
  async mend(remedy: Spec): Promise<void> {
    if (!remedy.method) return this.fitting.mend(remedy);
    const [from, to] = await Promise.all([this.methodName, remedy.method].map(described));
    const { spec, methodName } = this.fitting;
    this.otherSpecs = { ...this.otherSpecs, [methodName]: spec };
    if (from && takes(from, 'subsample')) this.design = spec;
    if (!to) return this.fitting.mend(remedy);
    const carried = withDesignOf(withColumnsOf({}, spec, to), this.design ?? {}, to);
    const { columns } = withColumnsOf({ columns: { ...carried.columns, ...remedy.columns } }, {}, to);
    this.fitting.mend({ ...remedy, columns, subsample: remedy.subsample ?? carried.subsample });
  }

  /** Gives up on a file that could not be read. */
  dismiss(): void {
    this.attempt = undefined;
    this.reading.reset();
  }

  switchMethod(method: string): Promise<void> {
    this.switching = this.switching.then(() => this.carryOverTo(method));
    return this.switching;
  }

  /** The choice of rows, the basic columns, the hauls and the subsample carry over; each method remembers the rest. */
  private async carryOverTo(method: string): Promise<void> {
    const [from, to] = await Promise.all([this.methodName, method].map(described));
    const { spec, methodName, table } = this.fitting;
    this.choseFirst = !table;
    this.otherSpecs = { ...this.otherSpecs, [methodName]: spec };
    let next = withKeysOf(this.otherSpecs[method] ?? { method }, spec, ['filter', 'by', 'exclude', 'units']);
    if (from && takes(from, 'subsample')) this.design = spec;
    if (to && method === TAGS) next = table ? withHistoriesOf(next, spec, table, to) : next;
    else if (to) next = withDesignOf(withColumnsOf(next, spec, to), this.design ?? next, to);
    this.fitting.change(next);
  }

  clear(): void {
    this.source = undefined;
    this.previous = undefined;
    this.otherSpecs = {};
    this.design = undefined;
    this.dismiss();
    this.fitting.forgetResult();
    this.fitting.table = undefined;
    void this.fitting.start(undefined, { method: this.fitting.methodName });
    this.listener.onChange();
  }

  /** Tags open in their own method, and a table with ages leaves it. Undefined where the present method stays. */
  private async otherMethodFor(table: Table): Promise<string | undefined> {
    const { table: earlier, result, methodName } = this.fitting;
    if (this.hasHostSpec || !this.offered.includes(TAGS)) return undefined;
    if (earlier && result && hasColumnsOf(table, earlier) && hasColumnsOf(earlier, table)) return undefined;
    const holdsTags = usualMethod(table) === TAGS;
    if (methodName !== TAGS) return holdsTags ? TAGS : undefined;
    const [first] = this.offered;
    if (holdsTags || this.choseFirst || first === TAGS) return undefined;
    return recogniseColumns(table, (await described(first))?.roles ?? []).age ? first : undefined;
  }

  /** A file with the same columns keeps the settings, but for excluded lines, which belong to one file. */
  private specFor(table: Table, hasSameLines: boolean): Spec {
    const { spec, methodName, table: earlier } = this.fitting;
    if (!earlier || (hasColumnsOf(table, earlier) && !earlier.name.startsWith('simulated-'))) {
      return !earlier || hasSameLines ? spec : withOption(spec, 'exclude', undefined);
    }
    if (hasSameLines && earlier.name === table.name) return spec;
    return { ...(this.presetSuits(table) && withOption(this.preset, 'exclude', undefined)), method: methodName };
  }

  /** How a newly opened file's fish were sampled. Another file's design says nothing of that. */
  private designFor(table: Table, spec: Spec): Spec {
    const { table: earlier } = this.fitting;
    if (earlier ? keepsDesign(spec, earlier, table) : this.hasHostSpec) return spec;
    if (this.hasHostSpec) return this.presetSuits(table) ? this.preset : {};
    return usualDesign(table) ?? {};
  }

  private presetSuits(table: Table): boolean {
    const { method = this.offered[0], columns, filter, by } = this.preset;
    const named = [...Object.values(columns ?? {}).flat(), ...Object.keys(filter ?? {}), ...namesIn(by)];
    return method === this.methodName && named.every((name) => hasColumn(table, name));
  }
}
