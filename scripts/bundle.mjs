// Turns the compiled cores and the TypeScript into dist/site (page, element and browser library) and dist/node.
import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as schemes from 'd3-scale-chromatic';
import { build } from 'vite';
import { root } from './shell.mjs';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

export const hashOf = (content) => createHash('sha256').update(content).digest('hex').slice(0, 10);

/** The folders of the npm packages that have gone into a bundle. */
export const bundledPackages = new Set();

/** Serves `virtual:NAME` from `modules[NAME]`. */
const virtualModules = (modules) => ({
  name: 'virtual-modules',
  resolveId: (id) => (id.startsWith('virtual:') ? `\0${id}` : undefined),
  load: (id) => (id.startsWith('\0virtual:') ? modules[id.slice('\0virtual:'.length)] : undefined),
});

const MAP_FUNCTIONS = `Albers AlbersUsa AzimuthalEqualArea AzimuthalEquidistant ConicConformal ConicEqualArea
  ConicEquidistant EqualEarth Equirectangular Gnomonic Mercator Orthographic Path Stereographic TransverseMercator`;

/** Plot names every map projection and colour scheme, so none can be shaken out. The page uses none, and gets d3 without. */
const withoutMaps = {
  name: 'without-maps',
  enforce: 'pre',
  resolveId: (id, importer) => (id === 'd3' && importer?.includes('@observablehq/plot') ? '\0d3' : undefined),
  load(id) {
    if (id !== '\0d3') return undefined;
    const unused = [...MAP_FUNCTIONS.split(/\s+/).map((name) => `geo${name}`), ...Object.keys(schemes)];
    const names = unused.map((name) => `absent as ${name}`);
    return `export * from 'd3';
      function absent() { throw new Error('Maps and colour schemes are left out: see scripts/bundle.mjs.'); }
      export { ${names.join(', ')} };`;
  },
};

/** Runs Vite and returns its files, written to `outDir` if there is one. */
export async function bundle({ entry, methods, platform = 'browser', format = 'es', modules, assets, outDir }) {
  const absolute = Object.fromEntries(Object.entries(entry).map(([name, file]) => [name, join(root, file)]));
  const isNode = platform === 'node';
  const outcome = await build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    define: { ANNULI_VERSION: JSON.stringify(version), ANNULI_METHODS: JSON.stringify(methods) },
    resolve: {
      alias: {
        annuli: join(root, 'wasm/src/index.ts'),
        '#platform': join(root, `wasm/src/platform/${platform}.ts`),
        '#port': join(root, `wasm/src/platform/${platform}-port.ts`),
      },
    },
    plugins: [virtualModules(modules), withoutMaps],
    ssr: { noExternal: true },
    build: {
      outDir,
      write: outDir !== undefined,
      emptyOutDir: false,
      target: 'es2022',
      ssr: isNode,
      minify: !isNode,
      lib: { entry: absolute, formats: [format], name: 'annuli' },
      rolldownOptions: {
        // Left out of the bundle so that its `new URL(...)` calls stay as a consumer's bundler can follow them.
        external: assets ? ['virtual:assets'] : [],
        // With its modules known to be pure, the page loads only those of the library that it has come to need.
        treeshake: { moduleSideEffects: (id) => !id.startsWith(join(root, 'wasm/src')) },
        output: {
          minify: !isNode,
          entryFileNames: '[name].js',
          chunkFileNames: '[name]-[hash].js',
          paths: { 'virtual:assets': `./${assets}` },
        },
      },
    },
  });
  const files = [outcome].flat().flatMap(({ output }) => output);
  for (const id of files.flatMap(({ moduleIds = [] }) => moduleIds)) {
    const folder = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0];
    if (folder) bundledPackages.add(folder);
  }
  return files;
}

const WORKERS = {
  engine: 'wasm/src/workers/engine-worker.ts',
  archive: 'wasm/src/workers/archive-worker.ts',
  spreadsheet: 'wasm/src/workers/spreadsheet-worker.ts',
};

/** Emscripten's JavaScript half of each core. Those that differ only in the file that they never fetch share one. */
function glueModule(coreFolder, methods) {
  const textOf = (name) => readFileSync(join(coreFolder, `${name}.js`), 'utf8').replaceAll(`${name}.wasm`, '');
  const pathOf = (name) => join(coreFolder, `${methods.find((other) => textOf(other) === textOf(name))}.js`);
  const imports = methods.map((name) => `import ${name} from ${JSON.stringify(pathOf(name))};`);
  return `${imports.join('\n')}\nexport const glue = { ${methods.join(', ')} };`;
}

/** Source text of an object with a function for each entry. */
export const lazyTable = (entries, expression) =>
  `{\n${Object.entries(entries)
    .map(([name, value]) => `  ${name}: () => ${expression(value)},\n`)
    .join('')}}`;

const mapValues = (entries, change) =>
  Object.fromEntries(Object.entries(entries).map(([name, value]) => [name, change(value, name)]));

/** Returns what the single-file page is made of: the cores' bytes and the workers' scripts. */
export async function bundleLibrary({ coreFolder, methods, dist }) {
  rmSync(dist, { recursive: true, force: true });
  const site = join(dist, 'site');
  mkdirSync(site, { recursive: true });
  const publish = (stem, extension, content) => {
    const name = `${stem}-${hashOf(content)}.${extension}`;
    writeFileSync(join(site, name), content);
    return name;
  };

  const glue = glueModule(coreFolder, methods);
  const cores = Object.fromEntries(methods.map((name) => [name, readFileSync(join(coreFolder, `${name}.wasm`))]));
  const workers = {};
  for (const [name, file] of Object.entries(WORKERS)) {
    // Classic scripts with no imports: they start from a file:// page too, and other bundlers copy them whole.
    workers[name] = (await bundle({ entry: { [name]: file }, methods, format: 'iife', modules: { glue } }))[0].code;
  }

  const coreFiles = mapValues(cores, (bytes, name) => publish(name, 'wasm', bytes));
  const workerFiles = mapValues(workers, (code, name) => publish(`${name}-worker`, 'js', code));
  const url = (file) => `new URL('./${file}', import.meta.url)`;
  const assets = publish(
    'assets',
    'js',
    `export const cores = ${lazyTable(coreFiles, (file) => `fetch(${url(file)})`)};\n` +
      `export const workers = ${lazyTable(workerFiles, (file) => `new Worker(${url(file)})`)};\n`,
  );
  await bundle({
    entry: { library: 'web/library.ts', annuli: 'web/element.ts', page: 'web/page.ts' },
    methods,
    assets,
    outDir: site,
  });

  await bundle({
    entry: { index: 'wasm/src/index.ts', cli: 'wasm/src/cli/main.ts', ...WORKERS },
    methods,
    platform: 'node',
    modules: { glue, 'core-files': `export const coreFiles = ${JSON.stringify(coreFiles)};` },
    outDir: join(dist, 'node'),
  });
  chmodSync(join(dist, 'node/cli.js'), 0o755);
  return { cores, workers };
}
