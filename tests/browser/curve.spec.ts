import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { downloaded, expect, openExample, pick, refit, root, setSpec, settled, sharedData, test } from './support.ts';

const WALLEYE = join(root, 'examples/simulated-walleye.csv');

async function drop(page, path) {
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'dropped.csv'));
      return transfer;
    },
    readFileSync(path, 'utf8'),
  );
  await page.locator('annuli-app').dispatchEvent('drop', { dataTransfer });
}

async function keepOnly(page, column, value) {
  await page.getByLabel('Filter by').selectOption(column);
  await refit(page, () => page.getByRole('checkbox', { name: value }).check());
}

test('dropped whitefish give Table 1 of Ogle & Isermann', async ({ page, site }) => {
  const path = sharedData('whitefish.csv');
  await page.goto(site.url);
  await drop(page, path);
  await settled(page);
  const plot = page.getByRole('img', { name: /^Length at age/ });
  expect(await plot.locator('circle').count()).toBeGreaterThan(250);
  await expect(plot.locator('g[fill-opacity] path')).toHaveCount(2);

  await keepOnly(page, 'Stock', 'BBN');
  await refit(page, () => page.getByRole('textbox', { name: 'Age at length' }).fill('480'));
  await expect(page.locator('.finding')).toContainText(
    /Linf 550\.83 \(539\.37 to 579\.15\).*K 0\.197 .*8\.04 years \(6\.72 to 8\.78\)/,
  );
});

test('walleye by sex are said in words', async ({ page, site }) => {
  const path = sharedData('walleye.csv');
  await page.goto(site.url);
  await refit(page, () => pick(page, path));
  await keepOnly(page, 'Year', '2012');
  await refit(page, () => page.getByLabel('Length unit').selectOption('mm'));
  await refit(page, () => page.getByLabel('Group', { exact: true }).selectOption('Sex'));
  await refit(page, () => page.getByLabel('Form', { exact: true }).selectOption('ogle'));
  await refit(page, () => page.getByLabel('Length, Lr').fill('432'));
  await expect(page.locator('.finding')).toHaveText(
    'Females reach 432 mm at 3.87 years (3.78 to 3.95), males at 4.76 (4.61 to 4.93).',
  );
  await expect(page.getByText('the groups differ in Linf and tr, and share K')).toBeVisible();
});

test('an outlier can be excluded and restored', async ({ page, site }) => {
  await page.goto(site.url);
  await refit(page, () => pick(page, { name: 'slip.csv', text: `${readFileSync(WALLEYE, 'utf8')}9,55,F\n` }));
  const without = await refit(page, () => page.getByRole('button', { name: 'Exclude line 162' }).click());
  expect(without.statistics.n).toBe(160);
  const restored = await refit(page, () => page.getByRole('button', { name: 'Restore line 162' }).click());
  expect(restored.statistics.n).toBe(161);
});

test('curves are ranked, and a bootstrap shows its cloud', async ({ page, site }) => {
  await openExample(page, site);
  await page.getByText('Compare curves').click();
  for (const name of ['von Bertalanffy', 'Logistic'])
    await refit(page, () => page.getByRole('checkbox', { name }).check());
  await expect(page.getByRole('img', { name: /The curves together\. von Bertalanffy ranks first/ })).toBeVisible();
  await page.getByText('Intervals', { exact: true }).click();
  await refit(page, () => page.getByLabel('Interval method').selectOption('bootstrap'));
  await expect(page.getByRole('img', { name: /^Bootstrap cloud.*999 replicates/ })).toBeVisible();
  expect((await refit(page, () => page.getByRole('button', { name: 'Use Logistic' }).click())).spec.curve).toBe(
    'logistic',
  );
});

test('the R script repeats the fit, whatever the labels', async ({ page, site }) => {
  test.skip(spawnSync('Rscript', ['--version']).status !== 0, 'R is not installed.');
  await page.goto(site.url);
  const text = readFileSync(WALLEYE, 'utf8').replaceAll(',M', ',"M""); stop(\'run\') # \\ é"');
  await refit(page, () => pick(page, { name: 'fish.csv', text }));
  const spec = { columns: { group: 'Sex' }, exclude: [4] };
  const { estimates } = await refit(page, () => setSpec(page, spec));
  const input = `${(await downloaded(page, 'R script')).bytes}\ncat("\\nFOUND", results$lower)`;
  const { stdout, stderr } = spawnSync('Rscript', ['-'], { input, encoding: 'utf8' });
  expect(stdout, stderr).toContain('FOUND');
  const found = stdout.split('FOUND ')[1].split(' ').map(Number);
  expect(found).toHaveLength(estimates.length);
  for (const [index, { lower, se }] of estimates.entries())
    expect(Math.abs(found[index] - lower)).toBeLessThan(0.01 * se);
});
