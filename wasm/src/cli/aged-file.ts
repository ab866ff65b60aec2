/** `--aged FILE`, and the flags that say how to read that file: `--aged-sheet` and so on. */
import { basename } from 'node:path';
import { withAgedFish } from '../aged-fish.ts';
import { readTable } from '../read.ts';
import { Refusal } from '../refusal.ts';
import { findColumn } from '../sample/recognise.ts';
import { READ_OPTIONS, type Table } from '../table/table.ts';
import { quoted } from '../table/wording.ts';
import type { Spec } from '../types.ts';
import { readData } from './files.ts';
import { type Flag, flagName, withFlag } from './flags.ts';

const OPTIONS = READ_OPTIONS.map((option) => ({ ...option, key: `aged.${option.key}` }));

export const isAgedFlag = ({ name }: Flag): boolean => name.startsWith('aged-');

/** The spec's age and length name columns of the second file, which the joined table then knows by their roles. */
export async function withAgedFile(
  tags: Table,
  spec: Spec,
  path: string,
  flags: Flag[],
): Promise<{ table: Table; spec: Spec }> {
  const name = path === '-' ? 'standard input' : basename(path);
  const read = flags.filter(isAgedFlag).reduce((all: Spec, flag) => withFlag(all, flag, OPTIONS), {});
  const forThisFile = (message: string) =>
    new Refusal(message.replace(/the option (\w+)/g, (_, key) => `--aged-${flagName(key)}`));
  const data = await readData(path);
  const aged = await readTable(data, { name, ...(read.aged as object) }).catch((error) => {
    throw error instanceof Refusal ? forThisFile(`In ${quoted(name)}: ${error.message}`) : error;
  });
  const named = Object.entries(spec.columns ?? {}).filter(
    (entry): entry is [string, string] => ['age', 'length'].includes(entry[0]) && typeof entry[1] === 'string',
  );
  // A filled spec has a star after a name that both files use.
  const own = named.map(([role, column]) => [role, findColumn(aged, column) ? column : column.replace(/\*+$/, '')]);
  try {
    const table = withAgedFish(tags, aged, Object.fromEntries(own));
    const joined = Object.fromEntries(named.map(([role]) => [role, table.joined?.roles[role] ?? null]));
    return { table, spec: named.length > 0 ? { ...spec, columns: { ...spec.columns, ...joined } } : spec };
  } catch (error) {
    throw error instanceof Refusal ? forThisFile(error.message) : error;
  }
}
