import { parentPort } from 'node:worker_threads';
import type { Port } from './platform.ts';

export const port: Port = {
  listen: (onMessage) => parentPort?.on('message', onMessage),
  post: (message) => parentPort?.postMessage(message),
};
