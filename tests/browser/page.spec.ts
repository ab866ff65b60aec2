/** What the frame does for every method: errors, cancelling, downloads, saving and keeping. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chooseMethod, downloaded, expect, openExample, pick, refit, root, setSpec, settled, test } from './support.ts';

const WALLEYE = join(root, 'examples/simulated-walleye.csv');

test('bad input names its cause and loses nothing', async ({ page, site }) => {
  await page.goto(site.url);
  await pick(page, { name: 'two.csv', text: 'age,length\n1,10\n1,12\n2,20\n2,21\n' });
  await expect(page.getByRole('alert')).toContainText('2 distinct ages');
  await pick(page, { name: 'weights.csv', text: 'age,weight\n1,10\n2,20\n' });
  await expect(page.getByRole('alert')).toContainText(/length/i);

  const before = await refit(page, () => pick(page, WALLEYE));
  await pick(page, { name: 'empty.csv', text: '' });
  await expect(page.getByRole('alert')).toContainText(/empty/);
  expect(await settled(page)).toEqual(before);
  await page.getByRole('button', { name: 'Keep the present data' }).click();

  await setSpec(page, { replicats: 10 });
  await expect(page.getByRole('alert')).toContainText('replicats');
  await expect(page.getByText('from before the last change')).toBeVisible();
  expect(await refit(page, () => page.getByRole('button', { name: 'Undo the change' }).click())).toEqual(before);
});

test('a long fit shows and announces progress, and can be cancelled', async ({ page, site }) => {
  await page.goto(site.url);
  const rows = Array.from(
    { length: 20_000 },
    (_, row) => `${1 + row / 2000},${(500 * (1 - Math.exp(-0.3 - row / 6000)) + (row % 37)).toFixed(1)}`,
  );
  await refit(page, () => pick(page, { name: 'many.csv', text: `age,length\n${rows.join('\n')}` }));
  await setSpec(page, { interval: 'bootstrap', resample: 'cases', replicates: 100_000 });
  await expect(page.getByRole('progressbar', { name: 'Bootstrap' })).toBeVisible();
  await expect(page.getByRole('status')).toContainText('Bootstrap');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('status')).toHaveText('Cancelled.');
  expect((await refit(page, () => page.getByRole('button', { name: 'Undo the change' }).click())).spec.interval).toBe(
    'profile',
  );
});

test('a worker that dies, loudly or silently, is replaced', async ({ page, site }) => {
  await openExample(page, site);
  const deaths = {
    lognormal: () => self.close(),
    cv: () => self.addEventListener('message', () => self.missing.property),
  };
  for (const [errors, die] of Object.entries(deaths)) {
    const doomed = page.workers();
    expect(doomed.length).toBeGreaterThan(0);
    await Promise.all(doomed.map((worker) => worker.evaluate(die).catch(() => {})));
    const { spec, statistics } = await refit(page, () =>
      page.getByLabel('Errors', { exact: true }).selectOption(errors),
    );
    expect([spec.errors, spec.predict.lengths, statistics.n]).toEqual([errors, [400], 300]);
    await expect.poll(() => page.workers().filter((worker) => doomed.includes(worker))).toEqual([]);
  }
});

test('tables and plots download, and labels stay text in them and in the report', async ({ page, site, context }) => {
  const label = '=<img src=x onerror=alert(1)>&';
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.goto(site.url);
  await refit(page, () =>
    pick(page, { name: '<b>.csv', text: readFileSync(WALLEYE, 'utf8').replaceAll(',M', `,${label}`) }),
  );
  const { estimates } = await refit(page, () => page.getByLabel('Group', { exact: true }).selectOption('Sex'));
  await expect(page.locator('.finding')).toContainText(label);

  expect((await downloaded(page, 'CSV of Estimates')).bytes.toString()).toContain(
    `Linf,'${label},${estimates[0].estimate},`,
  );
  const png = (await downloaded(page, 'PNG of Length at age')).bytes;
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 2160]);
  const svg = (await downloaded(page, 'SVG of Length at age')).bytes.toString();
  expect(svg).not.toContain('var(');
  const texts = await page.evaluate(
    (svg) =>
      [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text')].map(
        (text) => text.textContent,
      ),
    svg,
  );
  expect(texts).toEqual(expect.arrayContaining([label, 'Length (mm)', 'Age (years)']));

  const report = await context.newPage();
  await report.setContent((await downloaded(page, 'Report')).bytes.toString());
  await expect(report.locator('img, script')).toHaveCount(0);
  for (const text of [label, '<b>.csv', 'We fitted the von Bertalanffy', 'Ogle, D. H.', 'seed 1'])
    await expect(report.locator('main')).toContainText(text);
});

test('an analysis survives a reload, clearing, and being saved and opened', async ({ page, site }) => {
  await page.goto(site.url);
  await refit(page, () => pick(page, WALLEYE));
  const before = await refit(page, () => setSpec(page, { curve: 'gompertz', exclude: [3], filter: { Sex: ['F'] } }));
  const saved = await downloaded(page, 'Save analysis');
  await page.reload();
  expect(await settled(page)).toEqual(before);

  await page.getByRole('button', { name: 'Clear my data' }).click();
  await expect.poll(() => page.evaluate(() => indexedDB.databases())).toEqual([]);
  await page.reload();
  await expect(page.getByText('Drop a table')).toBeVisible();

  await pick(page, { name: saved.name, text: saved.bytes.subarray(0, -9) });
  await expect(page.getByRole('alert')).toContainText('damaged');
  expect(await refit(page, () => pick(page, { name: saved.name, text: saved.bytes }))).toEqual(before);
});

test('the keyboard alone opens the example, changes an option and shows a plot’s table', async ({ page, site }) => {
  await page.goto(site.url);
  const tabTo = async (target) => {
    await expect(target).toBeVisible();
    for (let presses = 0; presses < 80 && !(await target.evaluate((element) => element.matches(':focus'))); presses++)
      await page.keyboard.press('Tab');
    await expect(target).toBeFocused();
  };
  await tabTo(page.getByRole('button', { name: 'Simulated example' }));
  await refit(page, () => page.keyboard.press('Enter'));
  await tabTo(page.getByLabel('Errors', { exact: true }));
  expect((await refit(page, () => page.keyboard.press('ArrowDown'))).spec.errors).toBe('lognormal');
  await expect(page.getByLabel('Errors', { exact: true })).toBeFocused();
  await tabTo(page.getByRole('button', { name: 'Table of Length at age' }));
  await page.keyboard.press('Space');
  await expect(page.getByRole('columnheader', { name: 'Prediction lower' })).toBeVisible();
});

test('a file that replaced another can be undone, and two tabs never mix their files', async ({
  page,
  site,
  context,
}) => {
  await page.goto(site.url);
  await refit(page, () => pick(page, WALLEYE));
  const own = await refit(page, () => setSpec(page, { exclude: [3] }));
  await refit(page, () => page.getByRole('button', { name: 'Simulated example' }).click());
  expect(await refit(page, () => page.getByRole('button', { name: 'Back to simulated-walleye.csv' }).click())).toEqual(
    own,
  );

  const other = await context.newPage();
  await other.goto(site.url);
  await settled(other);
  await refit(other, () => other.getByRole('button', { name: 'Simulated example' }).click());
  await other.close();
  const changed = await refit(page, () => page.getByLabel('Errors', { exact: true }).selectOption('cv'));
  await page.reload();
  expect(await settled(page)).toEqual(changed);
});

test('a count column does not follow into a method that has none', async ({ page, site }) => {
  await openExample(page, site, 'mixed');
  await refit(page, () => chooseMethod(page, 'curve'));
  await refit(page, () => setSpec(page, { columns: { count: null } }));
  expect((await refit(page, () => page.locator('input[value=mixed]').click())).spec.method).toBe('mixed');
});

test('a browser without WebAssembly is told so', async ({ page, site }) => {
  await page.addInitScript(() => Reflect.deleteProperty(globalThis, 'WebAssembly'));
  await page.goto(site.url);
  await expect(page.getByRole('alert')).toContainText('lacks WebAssembly');
});
