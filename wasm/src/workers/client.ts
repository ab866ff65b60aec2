/** The library's handle on one worker. */
import { platform } from '#platform';
import type { PlatformWorker, WorkerKind } from '../platform/platform.ts';
import { Refusal } from '../refusal.ts';
import type { Table } from '../table/table.ts';
import type { EngineHandlers } from './engine-worker.ts';
import type { Reply, Report } from './protocol.ts';

export class WorkerDied extends Error {
  override readonly name = 'WorkerDied';
}

interface Pending {
  resolve(value: unknown): void;
  reject(error: unknown): void;
  report?: Report;
}

/** A live worker is idle when called, so it answers at once. Several checks, lest a busy main thread mislead one. */
const SILENT_CHECKS = 4;
const CHECK_MILLISECONDS = 1000;

export class WorkerClient {
  private readonly worker: PlatformWorker;
  private pending?: Pending;
  private watchdog?: ReturnType<typeof setInterval>;
  private hasAnswered = false;
  private ending?: { reason: unknown };
  private table?: WeakRef<Table>;

  constructor(kind: WorkerKind) {
    this.worker = platform.startWorker(kind, {
      onMessage: (message) => this.receive(message as Reply),
      onDeath: (reason) => this.die(reason),
    });
  }

  get alive(): boolean {
    return !this.ending;
  }

  call<Name extends keyof EngineHandlers>(
    name: Name,
    argument?: Parameters<EngineHandlers[Name]>[0],
    report?: Report,
  ): Promise<Awaited<ReturnType<EngineHandlers[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.ending) throw this.ending.reason;
      this.worker.post({ name, argument });
      this.pending = { resolve: resolve as Pending['resolve'], reject, report };
      // A new worker may still be downloading its script.
      if (platform.workersDieSilently && this.hasAnswered) this.watch();
    });
  }

  /** A worker keeps the last table that it read or was sent. This notes that it has `table`, and says if that is news. */
  learns(table: Table): boolean {
    const isNews = this.table?.deref() !== table;
    this.table = new WeakRef(table);
    return isNews;
  }

  setIdle(idle: boolean): void {
    this.worker.setIdle(idle);
  }

  /** Stops the worker wherever it is; a call under way rejects with `reason`. */
  terminate(reason?: unknown): void {
    if (this.ending) return;
    this.ending = { reason };
    clearInterval(this.watchdog);
    this.worker.terminate();
    this.pending?.reject(reason);
  }

  private die(reason: string): void {
    this.terminate(new WorkerDied(`A background worker stopped: ${reason}.`));
  }

  private watch(): void {
    let checks = 0;
    this.watchdog = setInterval(() => {
      if (++checks === SILENT_CHECKS) this.die('it no longer answers');
    }, CHECK_MILLISECONDS);
  }

  private receive(reply: Reply): void {
    if (this.ending) return;
    this.hasAnswered = true;
    clearInterval(this.watchdog);
    if (reply.kind === 'progress') this.pending?.report?.(reply.progress);
    else if (reply.kind === 'value') this.pending?.resolve(reply.value);
    else if (reply.kind === 'refusal') this.pending?.reject(new Refusal(reply.message, reply.question));
    // After a trap the core's memory cannot be trusted.
    else if (reply.kind === 'fault') this.terminate(new Error(reply.message));
  }
}
