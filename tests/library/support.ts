import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { previewRows, tableFromColumns } from 'annuli';
import { afterAll } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A table's columns by name, as numbers where they are. */
export function columnsOf(table) {
  const rows = previewRows(table, [...Array(table.rows).keys()]);
  const value = (text) => (Number.isNaN(Number(text)) ? text : Number(text));
  return Object.fromEntries(table.columns.map(({ name }, index) => [name, rows.map((row) => value(row[index]))]));
}

export const tableOf = (columns) =>
  tableFromColumns(
    'simulated',
    Object.entries(columns).map(([name, values]) => ({ name, values })),
  );

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'annuli-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const annuli = (args, options = {}) =>
  spawnSync(process.execPath, [join(root, 'dist/node/cli.js'), ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
