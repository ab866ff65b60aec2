// The notices that must travel with the built files: Annuli's own, and those of the libraries inside them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundledPackages } from './bundle.mjs';
import { root } from './shell.mjs';

const COMPILED_IN = [
  ['Eigen', 'MPL-2.0; source at https://eigen.tuxfamily.org'],
  ['Boost', 'BSL-1.0'],
  ['nlohmann/json', 'MIT', 'nlohmann-json3-dev'],
  ['The Emscripten runtime', 'MIT', 'emscripten'],
];

const textOf = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

export function licences() {
  const packages = [root, ...[...bundledPackages].sort()].map((folder) => {
    const { name, license } = JSON.parse(textOf(join(folder, 'package.json')));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return [name, license, file ? textOf(join(folder, file)) : ''];
  });
  const compiled = COMPILED_IN.map(([name, licence, debian]) => [
    name,
    licence,
    debian ? textOf(`/usr/share/doc/${debian}/copyright`) : '',
  ]);
  return [...packages, ...compiled]
    .map(([name, licence, text]) => `== ${name} (${licence})\n\n${text.trim()}\n`)
    .join('\n');
}
