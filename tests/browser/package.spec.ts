/** The npm package, installed outside the checkout. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { expect, root, settled, test } from './support.ts';

const FILES = {
  'package.json': '{ "private": true, "type": "module" }',
  'index.html':
    '<!doctype html><title>Consumer</title><annuli-app></annuli-app><script type="module" src="main.ts"></script>',
  'main.ts': `import { fit, readTable, simulate, tableToCsv, type Result } from 'annuli';
    import 'annuli/element';
    const data = tableToCsv(await simulate({ fish: 77 }));
    const result: Result = await fit(await readTable(data));
    document.title = String(result.statistics.n);
    const app = document.querySelector('annuli-app');
    if (app) app.data = data;`,
  'node.js': `import { fit, simulate } from 'annuli'; console.log(String((await fit(await simulate({ fish: 66 }))).statistics.n));`,
};

const SOURCES = {
  'npm pack': (run, folder) =>
    `./${run('npm', 'pack', root, '--ignore-scripts', '--silent', '--pack-destination', folder).trim()}`,
  'a git URL': () => {
    test.skip(
      !process.env.TEST_GIT_INSTALL,
      'It compiles the committed core afresh; set TEST_GIT_INSTALL=1 to run it.',
    );
    test.setTimeout(1_800_000);
    return `git+${pathToFileURL(root)}`;
  },
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`from ${name}, the command, the library, its types and the bundled element work`, async ({ page, site }) => {
    const folder = mkdtempSync(join(tmpdir(), 'annuli-consumer-'));
    try {
      const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
      for (const [file, text] of Object.entries(FILES)) writeFileSync(join(folder, file), text);
      run('npm', 'install', '--no-audit', '--no-fund', source(run, folder));

      expect(
        run(join(folder, 'node_modules/.bin/annuli'), 'fit', join(root, 'examples/simulated-walleye.csv')),
      ).toContain('160 fish');
      expect(run(process.execPath, 'node.js')).toBe('66\n');
      expect(
        run(
          join(root, 'node_modules/.bin/tsc'),
          '--noEmit',
          '--strict',
          '--module',
          'nodenext',
          '--target',
          'es2022',
          'main.ts',
        ),
      ).toBe('');

      await build({ root: folder, base: './', configFile: false, logLevel: 'error' });
      site.folder = join(folder, 'dist');
      await page.goto(site.url);
      await expect(page).toHaveTitle('77');
      expect((await settled(page)).statistics.n).toBe(77);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
}
