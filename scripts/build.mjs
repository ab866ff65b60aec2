// Builds dist/: node scripts/build.mjs [METHOD...]. Naming methods gives a quicker build that holds just those.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { allMethods, compile } from './compile.mjs';
import { declaredTypes } from './declared-types.mjs';
import { setUp } from './setup.mjs';
import { isMain, root, run } from './shell.mjs';

/** The descriptions of the methods, from the library that was last built. */
export async function describeAll() {
  const { METHODS, describeMethod } = await import(pathToFileURL(join(root, 'dist/node/index.js')));
  return Promise.all(METHODS.map(describeMethod));
}

export async function buildAll(only = []) {
  setUp('build');
  const methods = only.length > 0 ? only : allMethods();
  const dist = join(root, 'dist');
  const coreFolder = join(compile('wasm', methods), 'wasm');
  // Imported late, because Vite may have been installed a moment ago.
  const { bundleLibrary } = await import('./bundle.mjs');
  const { finishSite, writeSingleFile } = await import('./site.mjs');
  const parts = await bundleLibrary({ coreFolder, methods, dist });
  await finishSite(dist);
  if (only.length === 0) {
    await writeSingleFile({ ...parts, methods, dist });
    writeFileSync(join(root, 'wasm/src/declared.ts'), declaredTypes(await describeAll()));
    run('tsc', ['--project', 'tsconfig.types.json']);
  }
  console.log(`Built ${methods.join(', ')} into dist/`);
}

if (isMain(import.meta)) await buildAll(process.argv.slice(2));
