// npm run bench -- [SECTION...] [--stan] [--lakes N]. It prints the tables of docs/performance.md, and wants a quiet machine.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { buildAll } from '../../scripts/build.mjs';
import { hasShared } from './measure.mjs';
import { clusters, lakesMemory, memory, page, scale } from './size.mjs';
import { builds, lakes, peers, workers } from './speed.mjs';

const ON_REFERENCE_DATA = { peers, builds, workers };
const SECTIONS = { ...ON_REFERENCE_DATA, lakes, lakesMemory, scale, clusters, memory, page };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { stan: { type: 'boolean' }, lakes: { type: 'string', default: '1000' } },
});
const unknown = positionals.find((name) => !(name in SECTIONS));
if (unknown) throw new Error(`There is no section "${unknown}". The sections are ${Object.keys(SECTIONS).join(', ')}.`);

await buildAll();
console.log(`\n${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  if (name in ON_REFERENCE_DATA && !hasShared)
    console.log(`\nSkipped ${name}: the reference data in ../shared are absent.`);
  else await SECTIONS[name](values);
}
