/**
 * Shares subsets among workers. Quick ones travel in batches. A slow one is led by a team, which the workers join
 * when no subset is left for them.
 */
import type { FitRequest, PackedResult } from '../engine/fitting.ts';
import type { NotFitted, Outline } from '../engine/subsets.ts';
import type { Table } from '../table/table.ts';
import type { RunOptions } from '../types.ts';
import type { WorkerClient } from '../workers/client.ts';
import { hasRoom, withWorker, workerCount } from '../workers/pool.ts';
import { RECRUIT_AFTER_MILLISECONDS, Team } from '../workers/team.ts';

export type Request = FitRequest & { table: Table };

/** Long enough that messages cost little, and short enough for progress to move. */
const BATCH_MILLISECONDS = 40;
/** A subset that fails in company is tried alone, and then once more on a new worker. */
const MOST_FAILURES = 3;

const sentTo = (worker: WorkerClient, request: Request): FitRequest => ({
  ...request,
  table: worker.learns(request.table) ? request.table : undefined,
});

export const outlineOf = (request: Request, { signal }: RunOptions): Promise<Outline> =>
  withWorker(signal, (worker) => worker.call('divide', sentTo(worker, request)));

export class Sharing {
  private readonly waiting: number[];
  private readonly failures: Uint8Array;
  private readonly size: number;
  private readonly places: { free: number };
  private readonly stop = new AbortController();
  private done = 0;
  private finish = (): void => {};

  constructor(
    private readonly request: Request,
    private readonly options: RunOptions,
    private readonly total: number,
    private readonly receive: (subset: number, outcome: PackedResult | NotFitted) => void,
  ) {
    this.waiting = [...Array(total).keys()];
    this.failures = new Uint8Array(total);
    this.size = workerCount(options);
    this.places = { free: this.size };
  }

  /** A worker that is still starting when the last subset is done is not waited for. */
  async run(): Promise<void> {
    const { signal } = this.options;
    signal?.throwIfAborted();
    const abort = (): void => this.stop.abort(signal?.reason);
    signal?.addEventListener('abort', abort);
    const recruiting = setInterval(() => this.recruit(), RECRUIT_AFTER_MILLISECONDS);
    try {
      await new Promise<void>((resolve, reject) => {
        this.finish = resolve;
        this.stop.signal.addEventListener('abort', () => reject(this.stop.signal.reason));
        this.report();
        void this.join();
      });
    } finally {
      clearInterval(recruiting);
      signal?.removeEventListener('abort', abort);
    }
  }

  private recruit(): void {
    for (let added = 0; added < this.waiting.length && this.places.free > 0 && hasRoom(this.size); added++)
      void this.join();
  }

  private async join(): Promise<void> {
    this.places.free--;
    try {
      while (this.waiting.length > 0) await withWorker(this.stop.signal, (worker) => this.work(worker));
    } catch (error) {
      this.stop.abort(error);
    }
    this.places.free++;
  }

  private async work(worker: WorkerClient): Promise<void> {
    const { waiting, failures } = this;
    await worker.call('divide', sentTo(worker, this.request));
    for (let batch = 1; waiting.length > 0 && worker.alive; ) {
      const isRetry = failures[waiting[0]] > 0;
      const subsets = waiting.splice(0, isRetry ? 1 : Math.min(batch, Math.ceil(waiting.length / this.size)));
      const began = performance.now();
      const outcomes = await this.fit(worker, subsets, batch === 1 && !isRetry).catch((error) =>
        this.retry(subsets, error),
      );
      batch = Math.max(
        1,
        Math.min(Math.floor((subsets.length * BATCH_MILLISECONDS) / (performance.now() - began)), 4 * batch),
      );
      for (const [index, outcome] of outcomes.entries()) this.receive(subsets[index], outcome);
      this.done += outcomes.length;
      this.report();
    }
  }

  private async fit(
    worker: WorkerClient,
    subsets: number[],
    mayBeSlow: boolean,
  ): Promise<(PackedResult | NotFitted)[]> {
    if (!mayBeSlow || this.size === 1) return worker.call('fitSubsets', { ...sentTo(worker, this.request), subsets });
    const options = { signal: this.stop.signal, workers: this.size };
    return [await new Team({ ...this.request, subset: subsets[0] }, options, this.places).lead(worker)];
  }

  /** A worker on its own reports refusals and survives traps, so it gives one answer for any number of workers. */
  private retry(subsets: number[], error: Error): NotFitted[] {
    this.stop.signal.throwIfAborted();
    for (const subset of subsets) this.failures[subset]++;
    if (this.failures[subsets[0]] === MOST_FAILURES) return [{ reason: error.message, isFault: true }];
    this.waiting.unshift(...subsets);
    return [];
  }

  private report(): void {
    const { done, total } = this;
    this.options.onProgress?.({ label: 'Fitting subsets', done, total });
    if (done === total) this.finish();
  }
}
