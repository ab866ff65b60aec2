// Reads and fits one file in a process of its own, whose memory is then that job's: one-process.mjs FOLDER FITS [WORKERS]
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fit, readTable } from '../../dist/node/index.js';

const [folder, fits, workers] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4] ?? 1)];
const spec = JSON.parse(readFileSync(join(folder, 'spec.json'), 'utf8'));
const file = readdirSync(folder).find((name) => name.startsWith('simulated'));

const began = performance.now();
const table = await readTable(readFileSync(join(folder, file)));
const read = performance.now();
const megabytes = [];
for (let done = 0; done < fits; done++) {
  await fit(table, spec, { workers });
  megabytes.push(process.memoryUsage.rss() / 1e6);
}
const seconds = { reading: (read - began) / 1000, fitting: (performance.now() - read) / 1000 };
// Not resourceUsage(), whose peak a process inherits from its parent.
const peak = (Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) * 1024) / 1e6;
console.log(JSON.stringify({ ...seconds, rows: table.rows, peak, megabytes }));
