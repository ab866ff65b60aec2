import { cores, workers } from 'virtual:assets';
import type { Platform } from './platform.ts';

export const platform: Platform = {
  processors: globalThis.navigator?.hardwareConcurrency ?? 2,
  workersDieSilently: true,

  startWorker(kind, { onMessage, onDeath }) {
    const worker = workers[kind]();
    worker.onmessage = (event) => onMessage(event.data);
    worker.onmessageerror = () => onDeath('a message could not be read');
    worker.onerror = (event) => {
      event.preventDefault();
      onDeath(event.message || 'its script could not be loaded');
    };
    return { post: (message) => worker.postMessage(message), setIdle() {}, terminate: () => worker.terminate() };
  },

  // Bytes, not streaming compilation, which fails when the server sends the wrong type for .wasm.
  async coreBytes(method) {
    const response = await cores[method]();
    if (!response.ok) throw new Error(`The server answered ${response.status} for ${response.url}.`);
    return response.arrayBuffer();
  },
};
