// Runs the formatters' checks, the type checker and the linters: node scripts/lint.mjs
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { buildAll } from './build.mjs';
import { configure } from './compile.mjs';
import { setUp } from './setup.mjs';
import { root, run } from './shell.mjs';

setUp('build', 'test', 'lint');
// The types of specs and results come from the compiled core.
await buildAll();

const cpp = ['core', 'wasm', 'tests'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((file) => /\.[ch]pp$/.test(file))
    .map((file) => join(folder, file)),
);
run('biome', ['ci', '--error-on-warnings']);
run('tsc', []);
run('clang-format', ['--dry-run', '--Werror', ...cpp]);

const [native, wasm] = [configure('native'), configure('wasm')];

/** The bindings compile only for WebAssembly, whose flags clang-tidy cannot learn from Emscripten's wrapper. */
function bindingFlags() {
  const sysroot = '/usr/share/emscripten/cache/sysroot';
  const includes = [`${sysroot}/include/c++/v1`, `${sysroot}/include/compat`, `${wasm}/include`].flatMap((folder) => [
    '-isystem',
    folder,
  ]);
  return [
    '--',
    '--target=wasm32-unknown-emscripten',
    `--sysroot=${sysroot}`,
    ...includes,
    '-std=c++20',
    '-Icore',
    '-DANNULI_METHOD=curve_method',
  ];
}

// The build's own translation units, each of which includes all of a target's files.
const units = JSON.parse(readFileSync(join(native, 'compile_commands.json'), 'utf8')).map(({ file }) => file);
const waiting = [...units, 'wasm/bindings.cpp'];
const total = waiting.length;
let faults = 0;
async function tidyWhileAnyLeft() {
  for (let file = waiting.pop(); file; file = waiting.pop()) {
    const args = ['--quiet', file, ...(file.startsWith('wasm') ? bindingFlags() : ['-p', native])];
    await new Promise((done) => {
      execFile('clang-tidy', args, { cwd: root, maxBuffer: 2 ** 26 }, (error, output) => {
        if (error) console.error(output || error.message);
        if (error) faults++;
        done();
      });
    });
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, tidyWhileAnyLeft));
console.log(`clang-tidy: ${total} translation units, ${faults} with faults`);
process.exit(faults > 0 ? 1 : 0);
