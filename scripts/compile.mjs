// Compiles the C++ core with CMake, into a folder of build/ for each kind of build.
import { existsSync, readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { root, run } from './shell.mjs';

const KINDS = {
  native: ['cmake'],
  sanitized: ['cmake', '-DANNULI_SANITIZE=ON'],
  wasm: ['emcmake', 'cmake'],
  'wasm-scalar': ['emcmake', 'cmake', '-DANNULI_SIMD=OFF'],
};

// Debian's Emscripten finds its JavaScript optimiser only here.
const env = { NODE_PATH: [process.env.NODE_PATH, '/usr/share/nodejs'].filter(Boolean).join(delimiter) };

export const allMethods = () => readdirSync(join(root, 'core/methods'));

export function configure(kind) {
  const folder = join(root, 'build', kind);
  const [program, ...args] = KINDS[kind];
  if (!existsSync(join(folder, 'build.ninja')))
    run(program, [...args, '-S', root, '-B', folder, '-G', 'Ninja', '-DCMAKE_UNITY_BUILD=ON'], env);
  else run('ninja', ['--quiet', '-C', folder, 'build.ninja'], env);
  return folder;
}

export function compile(kind, targets = []) {
  const folder = configure(kind);
  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL ?? availableParallelism();
  run('ninja', ['-C', folder, `-j${jobs}`, ...targets], env);
  return folder;
}
