import type { Port } from './platform.ts';

export const port: Port = {
  listen: (onMessage) => self.addEventListener('message', (event) => onMessage(event.data)),
  post: (message) => self.postMessage(message),
};
