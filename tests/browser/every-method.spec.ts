import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  chooseMethod,
  downloaded,
  expect,
  expectAccessible,
  openExample,
  refit,
  root,
  settled,
  test,
} from './support.ts';

test('the opening screen is accessible in both themes', async ({ page, site }) => {
  await page.goto(site.url);
  await expect(page.getByText('Drop a table')).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Switch between light and dark' }).click();
  await expectAccessible(page);
});

for (const method of readdirSync(join(root, 'core/methods'))) {
  test(`${method}: the example is accessible in both themes, fits a phone, and makes a report`, async ({
    page,
    site,
  }) => {
    expect((await openExample(page, site, method)).converged).toBe(true);
    await expect(page.getByRole('status').last()).toContainText(await page.locator('.finding').innerText());
    await expect(page.locator('.results')).not.toContainText(/undefined|NaN|could not be drawn/);
    await expectAccessible(page);

    const figures = await page.locator('annuli-figure').count();
    await expect(page.getByRole('button', { name: /^Table of/ })).toHaveCount(figures);
    const report = (await downloaded(page, 'Report')).bytes.toString();
    expect(report.match(/<figure>/g)).toHaveLength(figures);
    expect(report).not.toMatch(/undefined|NaN|<script/);

    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize({ width: 320, height: 700 });
    await page.getByRole('button', { name: 'Columns, rows and options' }).click();
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });

  test(`${method}: the lesson shows the truth, and its link gives the same fish`, async ({ page, site, browser }) => {
    await page.goto(site.url);
    await chooseMethod(page, method);
    await refit(page, () => page.getByRole('button', { name: 'Simulator' }).click());
    const lesson = await refit(page, () => page.getByRole('button', { name: 'Start the lesson' }).click());
    await expect(page.locator('.plot').first()).toContainText(/Tru(th|e)/);
    await expect(page.getByRole('heading', { name: 'Estimates beside the truth' })).toBeVisible();
    await expectAccessible(page);

    const classmate = await browser.newPage({ serviceWorkers: 'block' });
    await classmate.goto(page.url());
    expect(await settled(classmate)).toEqual(lesson);
    await expect(classmate.getByText('The answer')).toBeVisible();
    await classmate.close();
  });
}
