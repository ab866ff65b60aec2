/** The command line's files. Whatever goes wrong with one is refused with its path. */
import { mkdir, readFile, realpath, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Refusal } from '../refusal.ts';
import { checkSize } from '../table/table.ts';
import type { Spec } from '../types.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EEXIST: 'a file of that name is in the way',
};

async function refusing<T>(action: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Refusal(`Cannot ${action}: ${CAUSES[code] ?? message}.`);
  }
}

/** `-` is standard input. */
export const readData = (path: string): Promise<Uint8Array<ArrayBuffer>> =>
  refusing(`read ${path}`, async () => {
    if (path !== '-') checkSize((await stat(path)).size);
    return (path === '-' ? await buffer(process.stdin) : await readFile(path)) as Uint8Array<ArrayBuffer>;
  });

export const readSpec = (path: string): Promise<Spec> =>
  refusing(`read the spec ${path}`, async () => {
    const spec = JSON.parse(new TextDecoder().decode(await readFile(path)));
    if (typeof spec !== 'object' || spec === null || Array.isArray(spec)) throw new Error('it must hold a JSON object');
    return spec;
  });

/** Refuses to replace any of `inputs`, the files that the command read. */
export const writeFolder = (
  folder: string,
  files: Record<string, string>,
  inputs: (string | undefined)[],
): Promise<void> =>
  refusing(`write to ${folder}`, async () => {
    const real = (path: string): Promise<string> => realpath(path).catch(() => '');
    const read = await Promise.all(inputs.map((path) => (path ? real(path) : '')));
    const isInput = async (name: string): Promise<boolean> =>
      read.filter(Boolean).includes(await real(join(folder, name)));
    for (const name of Object.keys(files)) {
      if (await isInput(name))
        throw new Refusal(`--out would overwrite ${name}, which was read. Choose another folder.`);
    }
    await mkdir(folder, { recursive: true });
    for (const name of 'result.json' in files ? await earlierTables(folder) : []) {
      if (!(await isInput(name))) await rm(join(folder, name), { force: true });
    }
    for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
  });

/** The files that an earlier fit wrote here, which would otherwise pass for part of the new one. */
async function earlierTables(folder: string): Promise<string[]> {
  const earlier = await readFile(join(folder, 'result.json'), 'utf8')
    .then(JSON.parse)
    .catch(() => undefined);
  const names = earlier?.format && earlier.method ? Object.keys(earlier.tables ?? {}) : [];
  return names.filter((name) => /^\w+$/.test(name)).map((name) => `${name}.csv`);
}
