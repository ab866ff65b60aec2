import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The tests import the built library, with its real workers and WebAssembly.
  resolve: { alias: { annuli: fileURLToPath(new URL('dist/node/index.js', import.meta.url)) } },
  test: {
    include: ['tests/library/**/*.test.ts'],
    server: { deps: { external: [/\/dist\/node\//] } },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
