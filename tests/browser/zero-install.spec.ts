import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { chooseMethod, expect, openExample, pick, refit, root, settled, test } from './support.ts';

const example = (page) => refit(page, () => page.getByRole('button', { name: 'Simulated example' }).click());
const isControlled = (page) => page.evaluate(() => navigator.serviceWorker.controller !== null);

test.describe(() => {
  test.use({ serviceWorkers: 'block' });

  test('the first fit needs at most 600 kB compressed', async ({ page, site }) => {
    await openExample(page, site);
    const names = [...new Set(site.requests)];
    expect(names.filter((name) => name.endsWith('.wasm'))).toEqual([expect.stringMatching(/^curve/)]);
    expect(
      names.reduce((sum, name) => sum + gzipSync(readFileSync(join(site.folder, name))).length, 0),
    ).toBeLessThanOrEqual(600_000);
  });
});

test('after one visit the site works offline, also for a method not yet used', async ({ page, site }) => {
  await openExample(page, site);
  await expect.poll(() => isControlled(page)).toBe(true);
  site.close();
  await page.reload();
  await settled(page);
  await chooseMethod(page, 'cohort');
  await page.getByRole('button', { name: 'Simulated example' }).click();
  await expect.poll(async () => (await settled(page)).spec.method).toBe('cohort');
});

test('a new version is picked up, and is then the one kept for offline use', async ({ page, site }) => {
  await openExample(page, site);
  await expect.poll(() => isControlled(page)).toBe(true);
  const read = (name) => readFileSync(join(site.folder, name), 'utf8');
  const [cache] = await page.evaluate(() => caches.keys());
  site.files['index.html'] = read('index.html').replace('<title>', '<title>Next ');
  site.files['service-worker.js'] = read('service-worker.js').replaceAll(cache.split(' ').at(-1), 'next');
  await page.reload();
  await expect(page).toHaveTitle(/^Next/);

  await page.evaluate(async () => (await navigator.serviceWorker.ready).update());
  const isTakenOver = async () => {
    const { installing, waiting, active } = await navigator.serviceWorker.ready;
    return (await caches.keys()).length === 2 && !installing && !waiting && active.state === 'activated';
  };
  await expect.poll(() => page.evaluate(isTakenOver)).toBe(true);
  site.close();
  await page.reload();
  await expect(page).toHaveTitle(/^Next/);
  await settled(page);
});

test('the single file works alone, with every method and with a zip', async ({ page }, info) => {
  const copy = info.outputPath('annuli.html');
  copyFileSync(join(root, 'dist/annuli.html'), copy);
  await page.goto(pathToFileURL(copy).href);
  for (const method of readdirSync(join(root, 'core/methods')).reverse()) {
    await chooseMethod(page, method);
    expect((await example(page)).spec.method).toBe(method);
    await page.getByRole('button', { name: 'Clear my data' }).click();
  }
  await chooseMethod(page, 'curve');
  const text = zipSync({ 'fish.csv': readFileSync(join(root, 'examples/simulated-walleye.csv')) });
  expect((await refit(page, () => pick(page, { name: 'fish.zip', text }))).statistics.n).toBe(160);
});
