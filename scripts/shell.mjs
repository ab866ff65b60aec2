import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command in the project's root, and ends the script if it fails. */
export function run(command, args, env = {}) {
  const path = `${join(root, 'node_modules/.bin')}${delimiter}${process.env.PATH}`;
  const options = { cwd: root, stdio: 'inherit', env: { ...process.env, PATH: path, ...env } };
  const { status, error } = spawnSync(command, args, options);
  if (status === 0) return;
  console.error(`Failed: ${command} ${args.join(' ').slice(0, 200)}${error ? ` (${error.message})` : ''}`);
  process.exit(status || 1);
}

export function findCommand(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

export const isMain = (meta) => process.argv[1] === fileURLToPath(meta.url);
