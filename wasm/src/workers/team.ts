/**
 * Shares the tasks of one fit among workers. The first begins at once; others join only when a stage turns out to be
 * long, catch up on the outputs of earlier stages, and are never waited for.
 */
import type { StageOutline, TaskOutcome } from '../engine/core.ts';
import type { FitRequest, PackedResult } from '../engine/fitting.ts';
import { unpack } from '../engine/packed.ts';
import type { Table } from '../table/table.ts';
import type { Row, RunOptions } from '../types.ts';
import type { WorkerClient } from './client.ts';
import { hasRoom, withWorkerNow, workerCount } from './pool.ts';

export const RECRUIT_AFTER_MILLISECONDS = 15;
/** Quick tasks travel in batches of about this length, so that messages cost little. */
const BATCH_MILLISECONDS = 20;

class SharedStage {
  readonly outputs: Float64Array[] = [];
  readonly previews: Row[] = [];
  readonly complete: Promise<void>;
  claimed = 0;
  done = 0;
  private markComplete = (): void => {};

  constructor(readonly outline: StageOutline) {
    this.complete = new Promise((resolve) => {
      this.markComplete = resolve;
    });
    if (outline.tasks === 0) this.markComplete();
  }

  get unclaimed(): number {
    return this.outline.tasks - this.claimed;
  }

  record(first: number, outcomes: TaskOutcome[]): void {
    outcomes.forEach(({ output, preview }, index) => {
      this.outputs[first + index] = output;
      if (preview) this.previews.push(...unpack(preview));
    });
    this.done += outcomes.length;
    if (this.done === this.outline.tasks) this.markComplete();
  }
}

export class Team {
  private readonly stages: SharedStage[] = [];
  private readonly size: number;
  private readonly stop = new AbortController();
  private readonly stopped: Promise<never>;
  private members = 1;
  private finishing = false;
  /** Joining costs what beginning did, so it pays only once the tasks have run for as long. */
  private worthJoiningAt?: number;

  constructor(
    private readonly request: FitRequest & { table: Table },
    private readonly options: RunOptions,
    /** How many more workers may join. The fits of several subsets share this. */
    private readonly places = { free: workerCount(options) - 1 },
  ) {
    this.size = workerCount(options);
    const { signal } = this.stop;
    this.stopped = new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    this.stopped.catch(() => {});
  }

  async lead(worker: WorkerClient): Promise<PackedResult> {
    const abort = (): void => this.stop.abort(this.options.signal?.reason);
    this.options.signal?.addEventListener('abort', abort);
    const recruiting = this.size > 1 ? setInterval(() => this.recruit(), RECRUIT_AFTER_MILLISECONDS) : undefined;
    try {
      await this.work(worker);
      this.finishing = true;
      return await worker.call('finish');
    } catch (error) {
      this.stop.abort(error);
      throw error;
    } finally {
      clearInterval(recruiting);
      this.options.signal?.removeEventListener('abort', abort);
    }
  }

  private recruit(): void {
    if (performance.now() < (this.worthJoiningAt ?? Infinity)) return;
    const wanted = this.stages.at(-1)?.unclaimed ?? 0;
    for (let added = 0; added < wanted && this.places.free > 0 && hasRoom(this.size); added++) {
      this.members++;
      this.places.free--;
      const help = async (worker: WorkerClient): Promise<void> => {
        await this.work(worker);
        await worker.call('end');
      };
      withWorkerNow(this.stop.signal, help)
        .catch((error) => this.stop.abort(error))
        .finally(() => this.places.free++);
    }
  }

  private async work(worker: WorkerClient): Promise<void> {
    const { table } = this.request;
    const began = performance.now();
    let outline = await worker.call('begin', { ...this.request, table: worker.learns(table) ? table : undefined });
    this.worthJoiningAt ??= 2 * performance.now() - began;
    for (let index = 0; outline && !this.finishing; index++) {
      this.stages[index] ??= new SharedStage(outline);
      const stage = this.stages[index];
      await this.runTasks(worker, stage);
      await Promise.race([stage.complete, this.stopped]);
      outline = await worker.call('gather', stage.outputs);
    }
  }

  private async runTasks(worker: WorkerClient, stage: SharedStage): Promise<void> {
    if (stage.claimed === 0 && stage.unclaimed > 0) this.report(stage);
    for (let batch = 1; stage.unclaimed > 0; ) {
      this.stop.signal.throwIfAborted();
      const first = stage.claimed;
      const count = Math.min(batch, Math.ceil(stage.unclaimed / this.members));
      stage.claimed += count;
      const began = performance.now();
      stage.record(first, await worker.call('run', { first, count }));
      const suitable = Math.floor((count * BATCH_MILLISECONDS) / (performance.now() - began));
      batch = Math.max(1, Math.min(suitable, 4 * count));
      this.report(stage);
    }
  }

  private report({ outline, done }: SharedStage): void {
    if (!this.options.onProgress) return;
    const rows = this.stages.flatMap((stage) => stage.previews);
    this.options.onProgress({ label: outline.label, done, total: outline.tasks, ...(rows.length > 0 && { rows }) });
  }
}
