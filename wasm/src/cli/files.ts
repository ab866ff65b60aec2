/** The command line's files. Whatever goes wrong with one is refused with its path. */
import { mkdir, readFile, stat, writeFile } from 'node:fs/promises';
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

export const writeFolder = (folder: string, files: Record<string, string>): Promise<void> =>
  refusing(`write to ${folder}`, async () => {
    await mkdir(folder, { recursive: true });
    for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
  });
