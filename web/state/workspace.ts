/** The user's own analysis: a file, how to read it, and a spec for each method tried. */
import {
  type Analysis,
  checkSize,
  columnNames,
  describeMethod,
  isAnalysis,
  openAnalysis,
  type Question,
  type ReadOptions,
  Refusal,
  readTable,
  type Spec,
  simulate,
  type Table,
  tableToCsv,
  withOption,
} from 'annuli';
import { loadMethod } from '../catalogue.ts';
import { csvBlob } from '../export/download.ts';
import { Activity } from './activity.ts';
import { Fitting, type Listener } from './fitting.ts';

export interface Snapshot extends Analysis {
  otherSpecs?: Record<string, Spec>;
}

const hasColumn = (table: Table, name: string | null): boolean => name === null || columnNames(table).includes(name);

export class Workspace {
  readonly fitting: Fitting;
  /** Apart from the fit, so that a file that cannot be read leaves the present analysis whole. */
  readonly reading: Activity;
  source?: { data: Blob; read: ReadOptions };
  /** The analysis that the present file replaced, so that a stray drop or paste loses nothing. */
  previous?: Snapshot;
  /** The host page's spec, from which a new file starts. */
  preset: Spec = {};
  offered: string[] = [];
  private otherSpecs: Record<string, Spec> = {};
  /** A file whose reading failed, for the user's answer or other options to apply to. */
  private attempt?: { data: Blob; read: ReadOptions; spec?: Spec };

  constructor(private readonly listener: Listener) {
    const onChange = (): void => {
      if (this.fitting.activity.isBusy) this.reading.wasCancelled = false;
      listener.onChange();
    };
    this.fitting = new Fitting({ ...listener, onChange });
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
    const method = this.fitting.methodName;
    const made = await this.reading.run('Simulating', async (options) => {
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

  async load({ data, read, spec, otherSpecs }: Omit<Snapshot, 'spec'> & { spec?: Spec }): Promise<void> {
    this.attempt = { data, read, spec };
    const table = await this.reading.run('Reading', async (options) => {
      const method = spec?.method ?? this.offered[0];
      if (!this.offered.includes(method)) throw new Refusal(`This page does not offer the method "${method}".`);
      return readTable(data, { ...read, ...options });
    });
    if (this.reading.wasCancelled) this.attempt = undefined;
    if (!table) return;
    const isSameFile = data === this.source?.data;
    if (!isSameFile) this.previous = this.snapshot;
    const next = spec ?? this.specFor(table, isSameFile && read.sheet === this.source?.read.sheet);
    this.otherSpecs = otherSpecs ?? (isSameFile ? this.otherSpecs : {});
    this.source = { data, read };
    this.attempt = undefined;
    this.fitting.forgetResult();
    await this.fitting.start(table, { method: this.offered[0], ...next });
  }

  readAgain(read: ReadOptions): void {
    const file = this.attempt ?? this.source;
    if (file) void this.load({ ...file, read });
  }

  answer({ about, key }: Question, value: string | number | boolean, isOfNewFile: boolean): void {
    if (!isOfNewFile) this.dismiss();
    if (about === 'read') this.readAgain({ ...this.readOptions, [key]: value });
    else this.fitting.change(withOption(this.fitting.spec, [about, key], about === 'filter' ? [value] : value));
  }

  /** A remedy may lead to another method, and this one's settings are then kept as in any switch. */
  mend(remedy: Spec): void {
    const { spec, methodName } = this.fitting;
    if (remedy.method) this.otherSpecs = { ...this.otherSpecs, [methodName]: spec };
    this.fitting.mend(remedy);
  }

  /** Gives up on a file that could not be read. */
  dismiss(): void {
    this.attempt = undefined;
    this.reading.reset();
  }

  /** The choice of rows and the basic columns carry over; each method remembers its other options. */
  async switchMethod(method: string): Promise<void> {
    const hasCount = async (): Promise<boolean> =>
      (await describeMethod(method)).roles.some(({ name }) => name === 'count');
    const carriesCount = this.fitting.spec.columns?.count !== undefined && (await hasCount().catch(() => false));
    const roles = ['age', 'length', ...(carriesCount ? ['count'] : [])];
    const { spec, methodName } = this.fitting;
    this.otherSpecs = { ...this.otherSpecs, [methodName]: spec };
    const carried: [string, unknown][] = [
      ...['filter', 'exclude', 'units'].map((key): [string, unknown] => [key, spec[key]]),
      ...roles
        .filter((role) => spec.columns?.[role] !== undefined)
        .map((role): [string, unknown] => [`columns.${role}`, spec.columns?.[role]]),
    ];
    const remembered = this.otherSpecs[method] ?? { method };
    this.fitting.change(carried.reduce((next, [key, value]) => withOption(next, key, value), remembered));
  }

  clear(): void {
    this.source = undefined;
    this.previous = undefined;
    this.otherSpecs = {};
    this.dismiss();
    this.fitting.forgetResult();
    this.fitting.table = undefined;
    void this.fitting.start(undefined, { method: this.fitting.methodName });
    this.listener.onChange();
  }

  /** A file with the same columns keeps the settings, but for excluded lines, which belong to one file. */
  private specFor(table: Table, hasSameLines: boolean): Spec {
    const { spec, methodName, table: earlier } = this.fitting;
    if (
      !earlier ||
      (earlier.columns.every(({ name }) => hasColumn(table, name)) && !earlier.name.startsWith('simulated-'))
    ) {
      return !earlier || hasSameLines ? spec : withOption(spec, 'exclude', undefined);
    }
    if (hasSameLines && earlier.name === table.name) return spec;
    const named = [...Object.values(this.preset.columns ?? {}), ...Object.keys(this.preset.filter ?? {})];
    const presetSuits =
      (this.preset.method ?? this.offered[0]) === methodName && named.every((name) => hasColumn(table, name));
    return { ...(presetSuits && withOption(this.preset, 'exclude', undefined)), method: methodName };
  }
}
