// What the benchmark's sections share.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/shell.mjs';

export const shared = join(root, '../shared');
export const hasShared = existsSync(join(shared, 'data'));
export const scratch = join(root, 'build/bench');
mkdirSync(scratch, { recursive: true });

export const library = () => import('../../dist/node/index.js');

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** The median seconds of `work`, over 3 to 15 runs that follow at least half a second of warming up. */
export async function timed(work) {
  let value;
  for (const began = performance.now(); value === undefined || performance.now() - began < 500; ) value = await work();
  const times = [];
  for (let total = 0; times.length < 3 || (total < 2 && times.length < 15); total += times.at(-1)) {
    const began = performance.now();
    value = await work();
    times.push((performance.now() - began) / 1000);
  }
  return { seconds: median(times), value };
}

/** Runs a program whose last line of output is JSON. */
export function ask(command, args, options = {}) {
  const output = execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'], ...options });
  return JSON.parse(output.trim().split('\n').at(-1));
}

export const figure = (value) => Number(value.toPrecision(value >= 100 ? 3 : 2)).toLocaleString('en');
export const duration = (seconds) => (seconds < 1 ? `${figure(1000 * seconds)} ms` : `${figure(seconds)} s`);

/** Prints a Markdown table's head, and returns what prints a row, so that rows appear as they are measured. */
export function table(title, head) {
  const row = (cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n## ${title}\n`);
  row(head);
  row(head.map(() => '---'));
  return row;
}

export async function sharedTable(name) {
  return (await library()).readTable(readFileSync(join(shared, 'data', name)), { name });
}

/** Writes simulated lakes of 200 fish, each with its own Linf and K, and their spec. Returns the folder. */
export async function writeLakes(count) {
  const { simulate, tableToCsv } = await library();
  const lines = ['lake,age,length'];
  for (let lake = 1; lake <= count; lake++) {
    // Multiples of an irrational number spread the lakes evenly over each range.
    const [Linf, K] = [500 + 200 * ((lake * Math.SQRT2) % 1), 0.2 + 0.2 * ((lake * Math.PI) % 1)];
    const rows = tableToCsv(await simulate({ fish: 200, Linf, K, seed: lake }))
      .trim()
      .split('\r\n');
    lines.push(...rows.slice(1).map((row) => `${lake},${row}`));
  }
  const folder = join(scratch, 'lakes');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'simulated-lakes.csv'), `${lines.join('\n')}\n`);
  writeFileSync(join(folder, 'spec.json'), JSON.stringify({ by: ['lake'] }));
  return folder;
}

const EVERY_PARAMETER = { Linf: ['Pop'], K: ['Pop'], t0: ['Pop'] };
const TROUT = { method: 'mixed', columns: { id: 'Mark' } };

/** A reference data set and a spec, by name. */
export const JOBS = {
  whitefish: ['whitefish.csv', { filter: { Stock: ['BBN'] }, interval: 'bootstrap', replicates: 999 }],
  plaice: ['plaice.csv', { method: 'cohort' }],
  trout: ['trout.csv', { ...TROUT, predictors: EVERY_PARAMETER }],
  cod: ['cod.csv', { method: 'survey', models: ['IV'], spawning: { mu: 0.312, tau: 5.473 } }],
  partition: ['simulated-cvk0.2-cvw0.1-psi0.5.csv', { method: 'partition', fixed: { x0: 1 } }],
  haddock: [
    'datras-exchange-2010.zip',
    { columns: { cluster: 'Haul' }, filter: { SpecCode: [164744], Quarter: [1] }, subsample: { width: 10 } },
  ],
  misread: ['simulated-misread.csv', { columns: { age: 'first' }, ageingError: { readings: ['first', 'second'] } }],
  bonito: ['tags-bonito.csv', { method: 'increment', referenceLengths: [35, 55] }],
  bluefin: ['tags-bluefin.csv', { method: 'increment', model: 'laslett' }],
  'whitefish, 99,999 replicates': [
    'whitefish.csv',
    { filter: { Stock: ['BBN'] }, interval: 'bootstrap', replicates: 99_999 },
  ],
  'plaice, jackknife': ['plaice.csv', { method: 'cohort', jackknife: true }],
  'herring, five models': ['herring.csv', { method: 'survey', spawning: { mu: 0.858, tau: 0.405 } }],
  'trout, 24 models with 5 validations each': [
    'trout.csv',
    {
      ...TROUT,
      validate: { replicates: 5 },
      candidates: {
        curves: ['vonBertalanffy', 'gompertz'],
        Linf: [[], ['Species'], ['Pop']],
        K: [[], ['Pop']],
        t0: [[], ['Pop']],
      },
    },
  ],
};
