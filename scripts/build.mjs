// Builds dist/: node scripts/build.mjs [METHOD...]. Naming methods gives a quicker build that holds just those.
import { join } from 'node:path';
import { allMethods, compile } from './compile.mjs';
import { setUp } from './setup.mjs';
import { isMain, root } from './shell.mjs';

export async function buildAll(only = []) {
  setUp('build');
  const methods = only.length > 0 ? only : allMethods();
  const coreFolder = join(compile('wasm', methods), 'wasm');
  // Imported late, because Vite may have been installed a moment ago.
  const { bundleLibrary } = await import('./bundle.mjs');
  const dist = join(root, 'dist');
  await bundleLibrary({ coreFolder, methods, dist });
  console.log(`Built ${methods.join(', ')} into dist/`);
}

if (isMain(import.meta)) await buildAll(process.argv.slice(2));
