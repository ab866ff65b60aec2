/** The simulator's state: settings give fish, and the fish are fitted like any others. */
import { type Coverage, coverage, Refusal, type SimulatedTable, type Spec, simulate, type Table } from 'annuli';

import { type LoadedMethod, loadMethod } from '../catalogue.ts';
import { Activity } from '../state/activity.ts';
import { Fitting, type Listener } from '../state/fitting.ts';
import { hashOf, type Scene, sceneOf } from './link.ts';
import type { Sweeping, sweepScreen } from './sweep/index.ts';

export interface Host {
  method: string;
  offered(): string[];
  usesLinks(): boolean;
  adopt(table: Table, spec: Spec): void;
  /** The fit of the user's own data, and the way back to it. */
  own: Fitting;
  leave(): void;
}

const REPEATS = 100;

export class Classroom {
  readonly fitting: Fitting;
  readonly simulating: Activity;
  readonly repeating: Activity;
  scene: Scene;
  method?: LoadedMethod;
  table?: SimulatedTable;
  /** With the fit's spec that it belongs to. */
  repeated?: { coverage: Coverage; spec: Spec };
  /** The sweep, while its panel is open. */
  sweeping?: Sweeping;
  sweepScreen?: typeof sweepScreen;
  hasCopiedLink = false;

  constructor(
    readonly listener: Listener,
    readonly host: Host,
  ) {
    this.simulating = new Activity(listener.onChange, listener.onProblem);
    this.repeating = new Activity(listener.onChange, listener.onProblem);
    this.fitting = new Fitting({
      ...listener,
      onResult: (result) => {
        this.noteOptions();
        listener.onResult(result);
      },
    });
    this.scene = (host.usesLinks() && sceneOf(location.hash)) || {
      settings: { method: host.method },
      options: {},
    };
    void this.show(this.scene);
  }

  get methodName(): string {
    return this.scene.settings.method ?? this.host.method;
  }

  get activities(): Activity[] {
    return [this.simulating, this.repeating, ...(this.sweeping ? [this.sweeping.activity] : [])];
  }

  /** With every setting spelt out, so that it gives the same fish if a later release has other defaults. */
  get link(): string {
    const settings = this.table?.simulation.settings ?? this.scene.settings;
    return location.href.split('#')[0] + hashOf({ ...this.scene, settings });
  }

  switchMethod(method: string): void {
    void this.show({ settings: { method }, options: {} });
  }

  set(key: string, value: unknown): void {
    if (this.fitting.activity.isBusy) this.noteOptions();
    const options = this.method?.optionsAfter?.(key, this.scene.options) ?? this.scene.options;
    void this.show({ ...this.scene, options, settings: { ...this.scene.settings, [key]: value } });
  }

  startLesson(lesson: number): void {
    if (!this.method) return;
    const { settings, spec = {} } = this.method.lessons[lesson];
    void this.show({ settings: { ...settings, method: this.methodName }, options: spec, lesson });
  }

  follow(hash: string): void {
    const scene = sceneOf(hash);
    if (scene) void this.show(scene);
  }

  showLink(): void {
    if (this.host.usesLinks() && this.table) history.replaceState(history.state, '', this.link);
  }

  async repeat(): Promise<void> {
    this.noteOptions();
    const { settings, options } = this.scene;
    const { spec } = this.fitting;
    const found = await this.repeating.run('Repeating', (run) =>
      coverage({ ...settings, method: this.methodName }, { ...run, repeats: REPEATS, spec: options }),
    );
    this.repeated = found && { coverage: found, spec };
    this.listener.onChange();
  }

  /** The sweep starts from these, with the options that the user has changed. */
  currentScene(): Scene {
    this.noteOptions();
    return { ...this.scene, settings: { ...this.scene.settings, method: this.methodName } };
  }

  async toggleSweep(): Promise<void> {
    if (this.sweeping) this.closeSweep();
    else {
      const code = await this.loadSweep();
      if (code && this.method) this.sweeping = new code.Sweeping(this, this.method);
    }
    this.listener.onChange();
  }

  /** Puts the user's own fit in the place of the sliders. It is no scene, so no link can carry it. */
  async plan(): Promise<void> {
    const { table, result, method } = this.host.own;
    if (!table || !result || !method) return;
    if (this.sweeping?.own?.result === result) return;
    const code = await this.loadSweep();
    if (!code) return;
    this.closeSweep();
    for (const activity of [...this.activities, this.fitting.activity]) activity.reset();
    this.fitting.forgetResult();
    if (result.method !== this.methodName) this.scene = { settings: { method: result.method }, options: {} };
    Object.assign(this, { method: undefined, table: undefined });
    this.sweeping = new code.Sweeping(this, method, { table, result });
  }

  /** Goes from the user's own fit back to the sliders. */
  resume(): void {
    void this.show(this.scene);
  }

  stop(): void {
    for (const activity of [...this.activities, this.fitting.activity]) activity.cancel();
  }

  private async loadSweep() {
    const code = await this.repeating.run('Loading', () => import('./sweep/index.ts'));
    this.sweepScreen ??= code?.sweepScreen;
    return code;
  }

  private closeSweep(): void {
    this.sweeping?.activity.reset();
    this.sweeping = undefined;
  }

  private async show(scene: Scene): Promise<void> {
    const isNewMethod = scene.settings.method !== this.scene.settings.method;
    Object.assign(this, { scene, hasCopiedLink: false, repeated: undefined });
    this.repeating.reset();
    if (isNewMethod || this.sweeping?.own) this.closeSweep();
    if (isNewMethod) {
      Object.assign(this, { method: undefined, table: undefined });
      this.fitting.forgetResult();
      this.fitting.activity.reset();
    }
    const name = this.methodName;
    const table = await this.simulating.run('Simulating', async (options) => {
      if (!this.host.offered().includes(name)) throw new Refusal(`This page does not offer the method "${name}".`);
      const method = await loadMethod(name);
      if (name === this.methodName) this.method = method;
      return simulate({ ...scene.settings, method: name }, options);
    });
    if (!table) return;
    this.table = table;
    this.fitting.truth = table.simulation;
    this.showLink();
    await this.fitting.start(table, { ...table.simulation.spec, ...this.scene.options });
  }

  /** Options that the user changed stay as the sliders move. Excluded lines belong to one sample. */
  private noteOptions(): void {
    const { spec, truth } = this.fitting;
    if (truth !== this.table?.simulation || this.simulating.isBusy) return;
    const own = truth?.spec ?? {};
    const changed = Object.keys({ ...own, ...spec }).filter(
      (key) => key !== 'exclude' && JSON.stringify(own[key]) !== JSON.stringify(spec[key]),
    );
    this.scene = { ...this.scene, options: Object.fromEntries(changed.map((key) => [key, spec[key] ?? null])) };
    this.showLink();
  }
}
