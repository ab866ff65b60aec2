import { downloaded, expect, expectAccessible, openExample, refit, settled, test } from './support.ts';

test.use({ serviceWorkers: 'block' });

test('a fit leads to the fish that it needs, and the sliders to a sweep of any setting', async ({ page, site }) => {
  const own = await openExample(page, site);
  await page.getByRole('button', { name: 'How many fish must I age?' }).click();
  await page.getByText('Values, lines and repeats').click();
  await page.getByLabel('Samples at each value').fill('5000');
  await page.getByRole('button', { name: 'Run the sweep' }).click();
  await expect(page.getByText(/\d+ of [\d,]{6} fits, about \d+ \w+ left/)).toBeVisible();
  await expect(page.getByRole('img', { name: /^Bias of the estimates/ })).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText(/cancelled. These are the results of \d+ samples? at each value/)).toBeVisible();
  expect(page.url()).toBe(site.url);

  await page.getByLabel('To within').fill('5');
  await page.getByLabel('Samples at each value').fill('4');
  await page.getByRole('button', { name: 'Run the sweep' }).click();
  await expect(page.locator('.finding')).toHaveText(/^About [\d,]+ aged fish give K within 5\s%/);
  expect((await downloaded(page, 'SVG of Width of the 95 % intervals')).bytes.toString()).toContain('Your own fit');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Back to your fit' }).click();
  expect(await settled(page)).toEqual(own);

  await page.getByRole('button', { name: 'Simulator' }).click();
  await refit(page, () => page.getByRole('button', { name: 'Show the sliders instead' }).click());
  await page.getByRole('button', { name: 'Sweep', exact: true }).click();
  await page.getByLabel('Vary', { exact: true }).selectOption('fit.interval');
  await page.getByLabel('Values', { exact: true }).fill('wald, profile');
  await page.getByLabel('Samples at each value').fill('3');
  await page.getByRole('button', { name: 'Run the sweep' }).click();
  await expect(page.getByRole('img', { name: /^Coverage of the 95 % intervals.*From Wald/ })).toBeVisible();
  await page.getByRole('slider', { name: 'Linf' }).fill('900');
  await expect(page.getByText('The sweep below is from before the last change.')).toBeVisible();
});
