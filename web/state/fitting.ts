/** A table, a spec and their result. Every change refits. */
import { fit, type Result, type SimulatedTable, type Spec, type Table } from 'annuli';
import { type LoadedMethod, loadMethod } from '../catalogue.ts';
import { Form } from '../frame/form.ts';
import type { AnyResult, Block } from '../method.ts';
import type { Navigation, Overview, Presentation } from '../subsets/presentation.ts';
import { Activity, type Problem } from './activity.ts';

export interface Listener {
  onChange(): void;
  onResult(result: Result): void;
  onProblem(problem: Problem): void;
}

/** The code is downloaded only for a result that needs it. */
async function presentationOf(
  result: AnyResult,
  spec: Spec,
  method: LoadedMethod,
  table: Table,
  navigation: Navigation,
) {
  if (result.tables.subsets)
    return (await import('../subsets/index.ts')).presentSubsets(result, spec, method, navigation);
  if (!table.datras || !('group' in result.spec.columns)) return undefined;
  return { result: (await import('../results/species.ts')).withSpeciesNames(result, table), method };
}

export class Fitting {
  table?: Table;
  spec: Spec = { method: 'curve' };
  /** The last that succeeded for this method and file. It stays while a later spec is refused. */
  result?: AnyResult;
  truth?: SimulatedTable['simulation'];
  presentation?: Presentation;
  overview?: Overview;
  readonly activity: Activity;
  private loaded?: LoadedMethod;
  private fitted?: { spec: Spec; table: Table; truth?: SimulatedTable['simulation'] };
  private choices: Record<string, unknown> = {};
  private drawn?: { from: unknown[]; blocks: Block[] };

  constructor(
    private readonly listener: Listener,
    private readonly offers: Navigation['offers'] = () => false,
  ) {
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

  /** The result as the page words it. */
  get shown(): AnyResult | undefined {
    return this.presentation?.result ?? this.result;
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
    const { shown: result, choices } = this;
    const method = this.method && (this.presentation?.method ?? this.method);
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

  get blocksOnPaper(): Block[] {
    return this.presentation?.onPaper?.() ?? this.blocks;
  }

  /** Leaves the subsets for one of them, or for another analysis of them. They are kept, and come back without a fit. */
  leave(spec: Spec, title: string, subset?: string): void {
    const { result, presentation, fitted, choices, loaded } = this;
    if (!result || !fitted) return;
    const restore = (): void => {
      this.activity.reset();
      Object.assign(this, { spec: fitted.spec, result, presentation, fitted, choices, loaded, overview: undefined });
      this.listener.onChange();
      this.listener.onResult(result);
    };
    this.forgetResult();
    void this.start(this.table, spec);
    this.overview = { title, subset, spec: fitted.spec, opened: spec, restore };
  }

  change(spec: Spec): void {
    if (JSON.stringify(spec) !== JSON.stringify(this.spec)) void this.start(this.table, spec);
  }

  /** Applies a warning's remedy. Its nulls stand for defaults, but for those that turn a column off. */
  mend(remedy: Spec): void {
    const { columns, ...options } = { ...this.spec, ...remedy };
    const set = JSON.parse(JSON.stringify(options, (_, value) => value ?? undefined));
    const spec = { ...set, ...(columns && { columns }) };
    if (this.result?.tables.subsets && !spec.by) this.leave(spec, 'One subset alone');
    else this.change(spec);
  }

  undo(): void {
    if (this.fitted) void this.start(this.table, this.fitted.spec);
  }

  forgetResult(): void {
    this.result = undefined;
    this.presentation = undefined;
    this.choices = {};
  }

  async start(table = this.table, spec = this.spec): Promise<void> {
    if ((spec.method ?? 'curve') !== this.methodName) this.forgetResult();
    if (table !== this.table || spec.by) this.overview = undefined;
    Object.assign(this, { table, spec });
    if (!table) return this.activity.reset();
    const { truth, methodName } = this;
    const outcome = await this.activity.run('Fitting', async (options) => {
      const method = await loadMethod(methodName);
      if (methodName === this.methodName) this.loaded = method;
      this.listener.onChange();
      // The core of the spec's method made it, so it has what that method declares and its screen expects.
      const result = (await fit(table, spec, options)) as AnyResult;
      if (!spec.by) await method.prepare?.(result);
      const navigation = { leave: this.leave.bind(this), offers: this.offers };
      return { result, presentation: await presentationOf(result, spec, method, table, navigation) };
    });
    if (!outcome) return;
    Object.assign(this, outcome);
    this.fitted = { spec, table, truth };
    this.listener.onChange();
    this.listener.onResult(outcome.result);
  }
}
