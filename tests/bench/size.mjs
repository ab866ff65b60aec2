// Time and memory as the sample grows and as fits follow one another, and what the page costs to open.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { setUp } from '../../scripts/setup.mjs';
import { findCommand, root } from '../../scripts/shell.mjs';
import { ask, duration, figure, library, median, scratch, table, writeLakes } from './measure.mjs';

function runApart(method, fish, fits, settings = []) {
  const folder = join(scratch, method);
  const flags = ['--method', method, '--out', folder, ...settings, ...(fish ? ['--fish', String(fish)] : [])];
  execFileSync(process.execPath, [join(root, 'dist/node/cli.js'), 'simulate', ...flags]);
  return ask(process.execPath, [join(root, 'tests/bench/one-process.mjs'), folder, String(fits)]);
}

export async function scale() {
  const { METHODS, describeMethod } = await library();
  const row = table('By sample size, in a new process', [
    'Method',
    'Fish',
    'Rows',
    'Reading',
    'Fitting',
    'Peak memory',
  ]);
  for (const method of METHODS) {
    const usual = (await describeMethod(method)).settings.find(({ key }) => key === 'fish').default;
    for (const fish of [usual, 10 * usual, method === 'increment' ? 1e5 : 1e6]) {
      const { rows, reading, fitting, peak } = runApart(method, fish, 1);
      row([
        method,
        fish.toLocaleString('en'),
        rows.toLocaleString('en'),
        duration(reading),
        duration(fitting),
        `${figure(peak)} MB`,
      ]);
    }
  }
}

export function clusters() {
  const row = table('A million fish in 5,000 hauls, in a new process', [
    'Fit',
    'Fitting',
    'Against plain',
    'Peak memory',
  ]);
  let plain;
  for (const [title, settings] of [
    ['Plain, with no column of hauls', []],
    ['By haul', ['--hauls', '5000']],
    ['By haul, and raised from 1,000 aged a bin', ['--hauls', '5000', '--aged-per-bin', '1000']],
  ]) {
    const runs = [1, 2, 3].map(() => runApart('curve', 1e6, 1, settings));
    const [seconds, peak] = ['fitting', 'peak'].map((key) => median(runs.map((run) => run[key])));
    plain ??= seconds;
    row([title, duration(seconds), figure(seconds / plain), `${figure(peak)} MB`]);
  }
}

export async function lakesMemory({ lakes: count }) {
  const row = table('Lakes of 200 fish, in a new process', ['Lakes', 'Workers', 'Reading', 'Fitting', 'Peak memory']);
  for (const lakes of [Number(count), 5 * count]) {
    const folder = await writeLakes(lakes);
    for (const workers of ['1', '2']) {
      const { reading, fitting, peak } = ask(process.execPath, [
        join(root, 'tests/bench/one-process.mjs'),
        folder,
        '1',
        workers,
      ]);
      row([figure(lakes), workers, duration(reading), duration(fitting), `${figure(peak)} MB`]);
    }
  }
}

export async function memory() {
  const row = table('Most memory during 200 fits in a row', [
    'Method',
    'Fits 1 to 50',
    '51 to 100',
    '101 to 150',
    '151 to 200',
  ]);
  for (const method of (await library()).METHODS) {
    const { megabytes } = runApart(method, undefined, 200);
    row([method, ...[0, 50, 100, 150].map((first) => `${figure(Math.max(...megabytes.slice(first, first + 50)))} MB`)]);
  }
}

export async function page() {
  setUp('test');
  const [{ chromium }, { preview }] = await Promise.all([import('@playwright/test'), import('vite')]);
  const site = join(root, 'dist/site');
  const server = await preview({
    root,
    configFile: false,
    build: { outDir: site },
    preview: { host: '127.0.0.1', port: 0 },
  });
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? findCommand('chromium'),
    args: ['--disable-gpu'],
  });
  const fetched = new Set();
  const times = [];
  for (let visit = 0; visit < 5; visit++) {
    const tab = await browser.newPage();
    tab.on('request', (request) => fetched.add(new URL(request.url()).pathname));
    await tab.goto(`${server.resolvedUrls.local[0]}examples/portal.html`, { waitUntil: 'commit' });
    const drawn = await tab.waitForFunction(
      () => document.querySelector('annuli-app')?.shadowRoot?.querySelector('.plot svg') && performance.now(),
    );
    times.push((await drawn.jsonValue()) / 1000);
    await tab.close();
  }
  await Promise.all([browser.close(), server.close()]);

  const packed = (files) =>
    `${figure(files.reduce((sum, file) => sum + gzipSync(readFileSync(join(site, file))).length, 0) / 1000)} kB`;
  const row = table('The page', ['Measure', 'Value']);
  row(['From opening the page to the first curve, with an empty cache', duration(median(times))]);
  row(['Downloaded for that, gzipped', packed([...fetched].filter((file) => !file.endsWith('.ico')))]);
  row(['The whole site, gzipped', packed(readdirSync(site).filter((file) => file.includes('.')))]);
  row(['`annuli.html`', `${figure(readFileSync(join(root, 'dist/annuli.html')).length / 1e6)} MB`]);
}
