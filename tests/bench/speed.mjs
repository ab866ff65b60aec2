// Annuli beside its peers, beside other builds of itself, and on two workers.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../../scripts/compile.mjs';
import { setUp } from '../../scripts/setup.mjs';
import { root } from '../../scripts/shell.mjs';
import {
  ask,
  duration,
  figure,
  JOBS,
  library,
  median,
  scratch,
  shared,
  sharedTable,
  table,
  timed,
  writeLakes,
} from './measure.mjs';

async function timeJob(name, workers) {
  const { fit } = await library();
  const [file, spec] = JOBS[name];
  const data = await sharedTable(file);
  return timed(() => fit(data, spec, { workers }));
}

const askPeer = (job) => ask('Rscript', [join(root, 'tests/bench/peers.R'), job], { cwd: join(shared, 'peers') });

export async function peers({ stan }) {
  setUp('bench', ...(stan ? ['stan'] : []));
  const row = table('Beside the peers, on one worker', ['Job', 'Peer', 'Annuli', 'Peer', 'Ratio', 'Aim']);
  for (const [job, title, peer, aim] of [
    ['whitefish', 'whitefish, 999 bootstrap fits', 'a loop over `nls()`', 50],
    ['plaice', 'plaice, yearly cohort model with standard errors', 'TMB on cell summaries', 5],
    ['trout', 'trout, population on all three parameters', 'TMB', 20],
    ['haddock', 'haddock, raised and jackknifed by haul', 'a jackknife in R', 50],
    ['misread', 'misread ages, with intervals', 'EM in R, without intervals', 10],
    ['bonito', 'bonito, 16 models, with profiles', '`nlminb()` from one start, without intervals', 30],
    ['bluefin', 'bluefin, Laslett, with profiles', 'the same', 20],
  ]) {
    const [ours, theirs] = [(await timeJob(job, 1)).seconds, askPeer(job).seconds];
    row([title, peer, duration(ours), duration(theirs), figure(theirs / ours), aim]);
  }
  const { seconds, value } = await timeJob('cod', 1);
  const ours = Math.min(...value.tables.estimates.map(({ ess }) => ess)) / seconds;
  const peer = stan && askPeer('cod');
  const theirs = peer
    ? [figure(peer.effective / peer.seconds), figure((ours * peer.seconds) / peer.effective)]
    : ['add --stan', ''];
  row(['cod, model IV, effective draws a second', 'Stan, one latent time a fish', figure(ours), ...theirs, '1,000']);
}

/** It also checks that both give the same limits, so that the two times are of one job. */
export async function lakes({ lakes: count }) {
  setUp('bench');
  const { fit, readTable } = await library();
  const file = join(await writeLakes(Number(count)), 'simulated-lakes.csv');
  const data = await readTable(readFileSync(file));
  const peer = ask('Rscript', [join(root, 'tests/bench/peers.R'), 'lakes', file]);
  const row = table(`${figure(Number(count))} lakes of 200 fish, beside a loop over \`nls()\` and \`confint()\``, [
    'Workers',
    'Annuli',
    'R',
    'Ratio',
    'Aim',
    'Lakes that R could not fit',
    'Largest difference in the upper limit of Linf',
  ]);
  for (const workers of [1, 2]) {
    const { seconds, value } = await timed(() => fit(data, { by: ['lake'] }, { workers }));
    const gaps = value.tables.subsets.flatMap(({ LinfUpper }, lake) =>
      peer.upper[lake] === null ? [] : Math.abs(LinfUpper / peer.upper[lake] - 1),
    );
    const agreement = [count - gaps.length, `${(100 * Math.max(...gaps)).toPrecision(1)} %`];
    row([workers, duration(seconds), duration(peer.seconds), figure(peer.seconds / seconds), 30, ...agreement]);
  }
}

/** What core_timer.cpp reads: the sample as it enters the core. */
async function writeCoreInput(name, seed) {
  const { fit, sampleOf, previewRows, rowOfLine } = await library();
  const [file, spec] = JOBS[name];
  const data = await sharedTable(file);
  const result = await fit(data, { ...spec, seed });
  const { method, columns, filter, ...options } = result.spec;
  const { lines, roles } = await sampleOf(data, result);
  const plain = Object.entries(roles).map(([role, { values, labels }]) => [role, { values: [...values], labels }]);
  const extras = [...new Set(Object.values(spec.predictors ?? {}).flat())].map((column) => {
    const index = data.columns.findIndex((each) => each.name === column);
    const cells = previewRows(
      data,
      Array.from(lines, (line) => rowOfLine(data, line)),
    ).map((cells) => cells[index]);
    const labels = [...new Set(cells)].sort();
    return [column, { values: cells.map((cell) => labels.indexOf(cell)), labels }];
  });
  const path = join(scratch, `${name}.json`);
  writeFileSync(
    path,
    JSON.stringify({
      method,
      options,
      lines: [...lines],
      roles: Object.fromEntries(plain),
      extras: Object.fromEntries(extras),
    }),
  );
  return path;
}

export async function builds() {
  setUp('test');
  const [native, simd, scalar] = ['native', 'wasm', 'wasm-scalar'].map((kind) =>
    join(compile(kind, ['core_timer']), 'tests/bench/core_timer'),
  );
  const row = table('The core alone, in three builds', [
    'Job',
    'Native',
    'WebAssembly',
    'Against native',
    'Without SIMD',
    'Gain from SIMD',
  ]);
  for (const name of ['whitefish', 'plaice', 'trout', 'cod', 'partition']) {
    // The builds take turns, over three seeds: rounding sends their chains along paths of different lengths.
    const rounds = [];
    for (const seed of [1, 2, 3]) {
      const input = await writeCoreInput(name, seed);
      rounds.push([
        ask(native, [input]),
        ...[simd, scalar].map((program) => ask(process.execPath, [`${program}.cjs`, input])),
      ]);
    }
    const [own, wasm, plain] = [0, 1, 2].map((build) => median(rounds.map((round) => round[build])));
    row([name, duration(own), duration(wasm), figure(wasm / own), duration(plain), figure(plain / wasm)]);
  }
}

export async function workers() {
  const row = table('Two workers against one', ['Job', 'One', 'Two', 'Gain']);
  for (const name of Object.keys(JOBS).filter((name) => name.includes(','))) {
    const [one, two] = [(await timeJob(name, 1)).seconds, (await timeJob(name, 2)).seconds];
    row([name, duration(one), duration(two), figure(one / two)]);
  }
}
