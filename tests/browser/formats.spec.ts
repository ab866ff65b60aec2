import { downloaded, expect, refit, settled, test } from './support.ts';

test('a declared probability is written as one in a table and in the report', async ({ page, site }) => {
  await page.goto(`${site.url}#simulator?method=curve&fish=5000&fit={"curves":["vonBertalanffy","logistic"]}`);
  await settled(page);
  await refit(page, () => page.getByRole('button', { name: 'Open as your data' }).click());
  await expect(page.getByRole('group', { name: 'Ranking by AICc' }).getByRole('row').last()).toContainText('< 0.0001');
  expect((await downloaded(page, 'Report')).bytes.toString()).toContain('&lt; 0.0001');
});
