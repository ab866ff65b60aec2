import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { downloaded, expect, pick, refit, root, settled, test } from './support.ts';

test('sliders move the truth, and the fish are those of the command line', async ({ page, site }) => {
  await page.goto(`${site.url}#simulator?method=curve&fish=80&seed=7`);
  await settled(page);
  const { estimates } = await refit(page, () => page.getByRole('slider', { name: 'Linf' }).fill('900'));
  expect(Math.abs(estimates[0].estimate - 900)).toBeLessThan(4 * estimates[0].se);
  expect(page.url()).toContain('Linf=900');

  const { stdout } = spawnSync(process.execPath, [
    join(root, 'dist/node/cli.js'),
    'simulate',
    '--fish=80',
    '--seed=7',
    '--linf=900',
  ]);
  expect((await downloaded(page, 'Download CSV')).bytes).toEqual(stdout);
});

test('repeating 100 times shows how often the intervals cover', async ({ page, site }) => {
  await page.goto(`${site.url}#simulator?method=curve&fish=80`);
  await settled(page);
  await page.getByRole('button', { name: 'Repeat 100 times' }).click();
  await expect(page.getByRole('img', { name: /Intervals that hold the truth: Linf (8[89]|9\d|100) %/ })).toBeVisible();
});

test('a link holds nothing of the user’s data, and the analysis outlasts a visit to the simulator', async ({
  page,
  site,
}) => {
  await page.goto(site.url);
  await refit(page, () => pick(page, join(root, 'examples/simulated-walleye.csv')));
  const own = await refit(page, () => page.getByLabel('Group', { exact: true }).selectOption('Sex'));
  expect(page.url()).toBe(site.url);
  await refit(page, () => page.getByRole('button', { name: 'Simulator' }).click());
  expect(page.url()).toMatch(/#simulator\?method=curve/);
  expect(page.url()).not.toMatch(/Sex|walleye/);
  await page.getByRole('button', { name: 'Your data', exact: true }).click();
  expect(await settled(page)).toEqual(own);
});

test('a link with a bad setting names it', async ({ page, site }) => {
  await page.goto(`${site.url}#simulator?method=curve&K=-3`);
  await expect(page.getByRole('alert')).toContainText('"K"');
  await refit(page, () => page.getByRole('button', { name: 'Back to the usual settings' }).click());
});
