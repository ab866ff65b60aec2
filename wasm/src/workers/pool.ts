/** The workers that all jobs of this page or program share. */
import { platform } from '#platform';
import { Refusal } from '../refusal.ts';
import type { RunOptions } from '../types.ts';
import { WorkerClient, WorkerDied } from './client.ts';

const MOST_WORKERS = 64;
const USUAL_WORKERS = Math.min(platform.processors, 8);
/** More jobs than processors may run, so that a long one does not hold up a short one. */
const MOST_JOBS = USUAL_WORKERS + 2;
/** WebAssembly memory never shrinks; only ending a worker gives it back. */
const IDLE_MILLISECONDS = 60_000;

const idle: { worker: WorkerClient; retirement: ReturnType<typeof setTimeout> }[] = [];
const waiting: (() => void)[] = [];
let busy = 0;

export function workerCount({ workers = USUAL_WORKERS }: RunOptions): number {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS) return workers;
  throw new Refusal(`The option "workers" must be a whole number from 1 to ${MOST_WORKERS}, not ${workers}.`);
}

export const hasRoom = (workers: number): boolean => busy < Math.max(workers, USUAL_WORKERS);

function take(): WorkerClient {
  for (let entry = idle.pop(); entry; entry = idle.pop()) {
    clearTimeout(entry.retirement);
    entry.worker.setIdle(false);
    if (entry.worker.alive) return entry.worker;
  }
  return new WorkerClient('engine');
}

function putBack(worker: WorkerClient): void {
  if (!worker.alive) return;
  worker.setIdle(true);
  const retirement = setTimeout(() => worker.terminate(), IDLE_MILLISECONDS);
  retirement.unref?.();
  idle.push({ worker, retirement });
}

/** Runs `job` on `worker`, which `signal` terminates. */
export async function abortably<T>(
  worker: WorkerClient,
  signal: AbortSignal | undefined,
  job: (worker: WorkerClient) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const abort = (): void => worker.terminate(signal?.reason);
  signal?.addEventListener('abort', abort);
  try {
    return await job(worker);
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}

/** Runs `job` on a worker of the pool, at once. */
export async function withWorkerNow<T>(signal: AbortSignal | undefined, job: (worker: WorkerClient) => Promise<T>) {
  const worker = take();
  busy++;
  try {
    return await abortably(worker, signal, job);
  } finally {
    busy--;
    putBack(worker);
    for (const wake of waiting.splice(0)) wake();
  }
}

/** Runs `job` on a worker of the pool when its turn comes, and once more on a new worker if one dies. */
export async function withWorker<T>(signal: AbortSignal | undefined, job: (worker: WorkerClient) => Promise<T>) {
  while (busy >= MOST_JOBS) await new Promise<void>((wake) => waiting.push(wake));
  try {
    return await withWorkerNow(signal, job);
  } catch (error) {
    if (!(error instanceof WorkerDied)) throw error;
    // Whatever ended one worker may have ended those that were idle.
    for (const { worker } of idle) worker.terminate();
    return withWorkerNow(signal, job);
  }
}
