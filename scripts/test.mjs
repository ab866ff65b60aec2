// Builds, then runs every test: node scripts/test.mjs [--sanitize]
import { join } from 'node:path';
import { buildAll } from './build.mjs';
import { compile } from './compile.mjs';
import { setUp } from './setup.mjs';
import { root, run } from './shell.mjs';

setUp('build', 'test');
await buildAll();
const folder = compile(process.argv.includes('--sanitize') ? 'sanitized' : 'native');
run('ctest', ['--test-dir', folder, '--output-on-failure', '--no-tests=error', '--parallel', '2']);
run('vitest', ['run']);
run('playwright', ['test', '--output', join(root, 'build/browser-results')]);
