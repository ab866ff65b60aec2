/** What differs between browsers and Node. The build points `#platform` and `#port` at one or the other. */

export type WorkerKind = 'engine' | 'archive' | 'spreadsheet';

export interface WorkerEvents {
  onMessage(message: unknown): void;
  onDeath(reason: string): void;
}

export interface PlatformWorker {
  post(message: unknown): void;
  /** An idle worker must not keep a Node program alive. */
  setIdle(idle: boolean): void;
  terminate(): void;
}

export interface Platform {
  processors: number;
  /** Whether a worker can end without an event that says so. */
  workersDieSilently: boolean;
  startWorker(kind: WorkerKind, events: WorkerEvents): PlatformWorker;
  coreBytes(method: string): Promise<BufferSource>;
}

/** A worker's own end of the channel. */
export interface Port {
  listen(onMessage: (message: unknown) => void): void;
  post(message: unknown): void;
}
