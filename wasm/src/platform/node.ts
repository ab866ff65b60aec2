import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { coreFiles } from 'virtual:core-files';
import type { Platform } from './platform.ts';

const beside = (path: string): URL => new URL(path, import.meta.url);

export const platform: Platform = {
  processors: availableParallelism(),
  workersDieSilently: false,

  startWorker(kind, { onMessage, onDeath }) {
    // The host program's flags, such as --input-type, need not suit a worker.
    const worker = new Worker(beside(`./${kind}.js`), { execArgv: [] });
    worker.on('message', onMessage);
    worker.on('error', (error) => onDeath(error.message));
    worker.on('exit', (code) => onDeath(`it ended with code ${code}`));
    return {
      post: (message) => worker.postMessage(message),
      setIdle: (idle) => (idle ? worker.unref() : worker.ref()),
      terminate: () => void worker.terminate(),
    };
  },

  coreBytes: async (method) => new Uint8Array(await readFile(beside(`../site/${coreFiles[method]}`))),
};
