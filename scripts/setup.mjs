// Installs whatever a job needs and the machine lacks: node scripts/setup.mjs [build] [test] [lint] [bench] [stan]
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findCommand, isMain, root, run } from './shell.mjs';

const command = (name) => () => findCommand(name);
const under = (folders) => (file) => () => folders.some((folder) => existsSync(join(folder, file)));
const header = under(['/usr/include', '/usr/local/include']);
const rPackage = under(['/usr/lib/R/site-library', '/usr/local/lib/R/site-library']);

/** For each job, its Debian packages and how to see that each is there. */
const NEEDS = {
  build: {
    cmake: command('cmake'),
    'ninja-build': command('ninja'),
    emscripten: command('emcmake'),
    'libeigen3-dev': header('eigen3/Eigen/Core'),
    'nlohmann-json3-dev': header('nlohmann/json.hpp'),
    'libboost-dev': header('boost/version.hpp'),
  },
  test: {
    'g++': command('g++'),
    catch2: header('catch2/catch.hpp'),
    'r-base-core': command('Rscript'),
    chromium: () => process.env.CHROMIUM ?? findCommand('chromium'),
  },
  lint: { 'clang-format': command('clang-format'), 'clang-tidy': command('clang-tidy') },
  bench: {
    'r-base-dev': command('Rscript'),
    'r-cran-tmb': rPackage('TMB'),
    'r-cran-rcppeigen': rPackage('RcppEigen'),
    'r-cran-minpack.lm': rPackage('minpack.lm'),
    'r-cran-jsonlite': rPackage('jsonlite'),
    'r-cran-loo': rPackage('loo'),
  },
  stan: { 'r-cran-rstan': rPackage('rstan'), 'r-cran-bh': rPackage('BH'), 'r-cran-posterior': rPackage('posterior') },
};

function installDebianPackages(jobs) {
  const needs = jobs.flatMap((job) => Object.entries(NEEDS[job]));
  const missing = needs.filter(([, isThere]) => !isThere()).map(([name]) => name);
  if (missing.length === 0) return;

  const install = ['apt-get', 'install', '-y', '--no-install-recommends', ...missing];
  const isRoot = process.getuid?.() === 0;
  if (!findCommand('apt-get') || !(isRoot || spawnSync('sudo', ['-n', 'true']).status === 0)) {
    console.error(
      'Annuli needs packages that it cannot install itself. On Debian or Ubuntu, run this and try again:\n',
    );
    console.error(`  sudo apt-get update && sudo ${install.join(' ')}\n`);
    process.exit(1);
  }
  console.log(`Installing Debian packages: ${missing.join(' ')}`);
  for (const words of [['apt-get', 'update'], install]) {
    const [program, ...args] = [...(isRoot ? [] : ['sudo', '-n']), 'env', 'DEBIAN_FRONTEND=noninteractive', ...words];
    run(program, args);
  }
}

function installNpmPackages() {
  const read = (file) => JSON.parse(readFileSync(join(root, file), 'utf8'));
  const locked = read('package-lock.json').packages;
  const missing = Object.keys(locked[''].devDependencies).filter((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return !existsSync(join(root, manifest)) || read(manifest).version !== locked[`node_modules/${name}`].version;
  });
  if (missing.length === 0) return;
  console.log(`Installing npm packages: ${missing.join(' ')}`);
  // Scripts are off because this package's own `prepare` is the build that called us.
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund']);
}

export function setUp(...jobs) {
  installDebianPackages(jobs);
  installNpmPackages();
}

if (isMain(import.meta)) setUp(...(process.argv.length > 2 ? process.argv.slice(2) : ['build', 'test', 'lint']));
