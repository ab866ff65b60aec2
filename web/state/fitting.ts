/** A table, a spec and their result. Every change refits. */
import { fit, type Result, type SimulatedTable, type Spec, type Table } from 'annuli';
import { type LoadedMethod, loadMethod } from '../catalogue.ts';
import { Form } from '../frame/form.ts';
import type { AnyResult, Block } from '../method.ts';
import { Activity, type Problem } from './activity.ts';

export interface Listener {
  onChange(): void;
  onResult(result: Result): void;
  onProblem(problem: Problem): void;
}

export class Fitting {
  table?: Table;
  spec: Spec = { method: 'curve' };
  /** The last that succeeded for this method and file. It stays while a later spec is refused. */
  result?: AnyResult;
  truth?: SimulatedTable['simulation'];
  readonly activity: Activity;
  private loaded?: LoadedMethod;
  private fitted?: { spec: Spec; table: Table; truth?: SimulatedTable['simulation'] };
  private choices: Record<string, unknown> = {};
  private drawn?: { from: unknown[]; blocks: Block[] };

  constructor(private readonly listener: Listener) {
    this.activity = new Activity(
      () => listener.onChange(),
      (problem) => listener.onProblem(problem),
    );
  }

  get methodName(): string {
    return this.spec.method ?? 'curve';
  }

  /** Undefined until its screen and its core have arrived. */
  get method(): LoadedMethod | undefined {
    return this.loaded?.description.name === this.methodName ? this.loaded : undefined;
  }

  get form(): Form {
    return new Form(this, this.method?.description.options ?? [], this.method?.labels ?? {});
  }

  /** Whether the result on show belongs to an earlier spec or table. */
  get isStale(): boolean {
    return this.result !== undefined && (this.fitted?.spec !== this.spec || this.fitted.table !== this.table);
  }

  /** The truth behind the result on show. */
  get fittedTruth(): SimulatedTable['simulation'] | undefined {
    return this.fitted?.truth;
  }

  get canUndo(): boolean {
    return this.isStale && this.fitted?.table === this.table;
  }

  /** Kept until the result or the user's choices change, so that progress does not redraw the plots. */
  get blocks(): Block[] {
    const { result, method, choices } = this;
    if (!result || !method) return [];
    const from = [result, choices, this.activity.problem];
    if (!this.drawn?.from.every((each, index) => each === from[index])) {
      const choose = (key: string, value: unknown): void => {
        this.choices = { ...this.choices, [key]: value };
        this.listener.onChange();
      };
      const blocks = method.blocks({ result, form: this.form, choices, choose, truth: this.fittedTruth });
      this.drawn = { from, blocks: blocks.filter((block) => !!block) };
    }
    return this.drawn?.blocks ?? [];
  }

  change(spec: Spec): void {
    if (JSON.stringify(spec) !== JSON.stringify(this.spec)) void this.start(this.table, spec);
  }

  /** Applies a warning's remedy. Its nulls stand for defaults, but for those that turn a column off. */
  mend(remedy: Spec): void {
    const { columns, ...options } = { ...this.spec, ...remedy };
    const set = JSON.parse(JSON.stringify(options, (_, value) => value ?? undefined));
    this.change({ ...set, ...(columns && { columns }) });
  }

  undo(): void {
    if (this.fitted) void this.start(this.table, this.fitted.spec);
  }

  forgetResult(): void {
    this.result = undefined;
    this.choices = {};
  }

  async start(table = this.table, spec = this.spec): Promise<void> {
    if ((spec.method ?? 'curve') !== this.methodName) this.forgetResult();
    Object.assign(this, { table, spec });
    if (!table) return this.activity.reset();
    const { truth, methodName } = this;
    const result = await this.activity.run('Fitting', async (options) => {
      const method = await loadMethod(methodName);
      if (methodName === this.methodName) this.loaded = method;
      this.listener.onChange();
      // The core of the spec's method made it, so it has what that method declares and its screen expects.
      const fitted = (await fit(table, spec, options)) as AnyResult;
      await method.prepare?.(fitted);
      return fitted;
    });
    if (!result) return;
    this.result = result;
    this.fitted = { spec, table, truth };
    this.listener.onChange();
    this.listener.onResult(result);
  }
}
