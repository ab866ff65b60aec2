// Serves dist/site on this machine: node scripts/serve.mjs. PORT chooses the port.
import { join } from 'node:path';
import { preview } from 'vite';
import { root } from './shell.mjs';

const server = await preview({
  root,
  configFile: false,
  appType: 'mpa',
  build: { outDir: join(root, 'dist/site') },
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 8080) },
});
console.log(`Annuli is at ${server.resolvedUrls.local[0]} (Ctrl+C stops it)`);
