/** A sweep on the page: what was asked for, the run, and what it has found so far. */
import {
  type Axis,
  type FittedStock,
  type Precision,
  Refusal,
  type Result,
  type Sweep,
  type SweepProgress,
  settingsFromFit,
  sweep,
  sweepFromFit,
  type Table,
  usualRepeats,
  type Value,
} from 'annuli';
import type { LoadedMethod } from '../../catalogue.ts';
import { parseNumber, parseNumbers } from '../../frame/fields.ts';
import { Activity } from '../../state/activity.ts';
import type { Fitting, Listener } from '../../state/fitting.ts';
import type { Scene } from '../link.ts';
import { quantitiesOf } from './terms.ts';

/** What a sweep needs of the simulator around it. */
export interface Surroundings {
  listener: Listener;
  host: { own: Fitting; leave(): void };
  scene: Scene;
  currentScene(): Scene;
  resume(): void;
}

/** As the user typed and chose it. Blank values are left to the library. */
export interface Asked {
  vary: string;
  values: string;
  lines: string;
  lineValues: string;
  repeats: string;
  /** The label of the quantity whose precision is wanted; blank for the usual one. */
  quantity: string;
  within: string;
  absolute: boolean;
}

/** Plots of the results so far are drawn no oftener, so that drawing does not slow the fits. */
const REDRAW_MILLISECONDS = 1500;

function axisOf(key: string, text: string): Axis {
  const values = parseNumbers(text).map(
    (value): Value => (value === 'true' || value === 'false' ? value === 'true' : value),
  );
  return { key, ...(values.length > 0 && { values }) };
}

export class Sweeping {
  readonly activity: Activity;
  asked: Asked;
  stock?: FittedStock;
  found?: Sweep;
  /** Whether `found` has all its repeats. */
  isComplete = false;
  /** Whether the plots show shares of the truth. */
  isRelative = true;
  secondsLeft?: number;
  /** The precision for which the library chose the sizes of `found`. */
  sizedFor?: Precision;
  /** The sliders and options that `found` started from. */
  private startedFrom = '';
  private latest?: SweepProgress;

  constructor(
    readonly classroom: Surroundings,
    readonly method: LoadedMethod,
    readonly own?: { table: Table; result: Result },
  ) {
    this.activity = new Activity(classroom.listener.onChange, classroom.listener.onProblem);
    const repeats = String(usualRepeats(method.description));
    this.asked = {
      vary: 'fish',
      values: '',
      lines: '',
      lineValues: '',
      repeats,
      quantity: '',
      within: '10',
      absolute: false,
    };
    if (own) void this.start(own.table, own.result);
  }

  get isStale(): boolean {
    return !this.own && this.startedFrom !== this.sceneText;
  }

  /** Of one of `quantities`, which are by label. */
  precision(quantities: Map<string, Pick<Precision, 'name' | 'at'>>): Precision {
    const { quantity, within, absolute } = this.asked;
    const which = quantities.get(quantity) ?? quantities.get('K') ?? [...quantities.values()][0];
    return { ...which, within: Number(parseNumber(within)) / (absolute ? 1 : 100), absolute };
  }

  ask(changes: Partial<Asked>): void {
    this.asked = { ...this.asked, ...changes };
    this.classroom.listener.onChange();
  }

  showRelative(isRelative: boolean): void {
    this.isRelative = isRelative;
    this.classroom.listener.onChange();
  }

  async run(): Promise<void> {
    const { stock, asked } = this;
    const scene = stock ? undefined : this.classroom.currentScene();
    Object.assign(this, { found: undefined, latest: undefined, secondsLeft: undefined, isComplete: false });
    this.startedFrom = this.sceneText;
    const found = await this.activity.run('Sweeping', async ({ signal, onProgress }) => {
      const repeats = parseNumber(asked.repeats);
      if (typeof repeats === 'string')
        throw new Refusal(`“Samples at each value” must be a whole number, not ${repeats}.`);
      const follow = this.follower();
      const options = {
        vary: axisOf(asked.vary, asked.values),
        lines: asked.lines ? axisOf(asked.lines, asked.lineValues) : undefined,
        repeats,
        signal,
        onProgress(progress: SweepProgress): void {
          if (signal?.aborted) return;
          follow(progress);
          onProgress?.(progress);
        },
      };
      if (!stock) return sweep(scene?.settings, { ...options, spec: scene?.options });
      const precision = this.precision(quantitiesOf(stock.own));
      this.sizedFor = options.vary.values ? undefined : precision;
      return sweepFromFit(stock, { ...options, precision });
    });
    if (found) Object.assign(this, { found, isComplete: true });
    this.classroom.listener.onChange();
  }

  /** Keeps the repeats that are finished. */
  cancel(): void {
    this.found = this.latest?.partial();
    this.activity.cancel();
  }

  private get sceneText(): string {
    const { settings, options } = this.classroom.scene;
    return JSON.stringify([settings, options]);
  }

  private async start(table: Table, result: Result): Promise<void> {
    this.stock = await this.activity.run('Reading your fit', (options) => settingsFromFit(table, result, options));
    if (!this.stock) return;
    this.ask({ vary: this.stock.questions[0].key });
    await this.run();
  }

  /** Notes the time left and, now and then, the results so far. */
  private follower(): (progress: SweepProgress) => void {
    let [began, drawn] = [0, 0];
    return (progress) => {
      const { done, total } = progress;
      const now = performance.now();
      if (done === 0) [began, drawn] = [now, now];
      this.latest = progress;
      if (now - drawn < REDRAW_MILLISECONDS) return;
      drawn = now;
      this.found = progress.partial();
      this.secondsLeft = (((now - began) / done) * (total - done)) / 1000;
    };
  }
}
