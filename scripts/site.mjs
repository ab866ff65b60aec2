// Completes the static site, and packs the whole page into one HTML file.
import { createHash } from 'node:crypto';
import { copyFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundle, hashOf, lazyTable } from './bundle.mjs';
import { licences } from './licences.mjs';
import { root } from './shell.mjs';

const source = (file) => join(root, 'web/site', file);

export async function finishSite(dist) {
  const site = join(dist, 'site');
  for (const file of ['index.html', 'page.css', 'icon.svg']) copyFileSync(source(file), join(site, file));
  const files = readdirSync(site).sort();
  const version = hashOf(Buffer.concat(files.map((file) => readFileSync(join(site, file)))));
  const modules = { site: `export const files = ${JSON.stringify(files)}; export const version = '${version}';` };
  await bundle({ entry: { 'service-worker': 'web/site/service-worker.ts' }, format: 'iife', modules, outDir: site });
  writeFileSync(join(site, 'licences.txt'), licences());
  cpSync(join(root, 'examples'), join(site, 'examples'), { recursive: true });
}

/** A file:// page can fetch nothing, so the cores are packed into the script, and workers start from blobs. */
function embeddedAssets(cores, workers) {
  const core = (bytes) => `unpack('${gzipSync(bytes).toString('base64')}')`;
  const worker = (code) => `new Worker(URL.createObjectURL(new Blob([${JSON.stringify(code)}])))`;
  return `
    async function unpack(text) {
      const packed = new Blob([Uint8Array.from(atob(text), (character) => character.charCodeAt(0))]);
      return new Response(packed.stream().pipeThrough(new DecompressionStream('gzip')));
    }
    export const cores = ${lazyTable(cores, core)};
    export const workers = ${lazyTable(workers, worker)};`;
}

export async function writeSingleFile({ cores, workers, methods, dist }) {
  const modules = { assets: embeddedAssets(cores, workers) };
  const [{ code }] = await bundle({ entry: { page: 'web/page.ts' }, methods, format: 'iife', modules });
  // The HTML parser would end the script at the first, and lose its place at the second.
  const script = code.replace(/<(?=\/script|!--)/gi, '\\x3C');
  const style = readFileSync(source('page.css'), 'utf8');
  const digest = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; script-src ${digest(script)} 'wasm-unsafe-eval'; worker-src blob:; style-src ${digest(style)}; img-src blob: data:`;
  const page = readFileSync(source('index.html'), 'utf8')
    .replace(' data-offline', '')
    .replace(/default-src[^"]+/, policy)
    .replace('icon.svg', `data:image/svg+xml;base64,${readFileSync(source('icon.svg'), 'base64')}`)
    .replace(/<link rel="stylesheet".*>/, () => `<style>${style}</style>`)
    .replace(/<script.*<\/script>/, () => `<script type="module">${script}</script>`);
  writeFileSync(join(dist, 'annuli.html'), `${page}<!--\n${licences().replace(/--!?>/g, '')}-->\n`);
}
