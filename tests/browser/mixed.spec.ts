import { expect, openExample, refit, test } from './support.ts';

const tick = (page, group, name) => page.getByRole('group', { name: group }).getByLabel(name, { exact: true }).check();

test('predictors are ticked, and follow the location to another curve', async ({ page, site }) => {
  await openExample(page, site, 'mixed');
  await refit(page, () => tick(page, 't0 depends on', 'group'));
  const { spec, statistics } = await refit(page, () => page.getByLabel('Growth curve').last().selectOption('gompertz'));
  expect(spec.predictors).toEqual({ Linf: ['group'], K: [], ti: ['group'] });
  expect(statistics.parameters).toBe(9);
});

test('a tag is found without repeating the ranking, and a ranked model can be taken up', async ({ page, site }) => {
  await openExample(page, site, 'mixed');
  const ranked = await refit(page, () => page.getByLabel('Rank candidate models').check());
  expect(ranked.statistics.model).toBe(2);

  const app = page.locator('annuli-app');
  await app.evaluate((element) => {
    element.ranked = element.result;
  });
  await page.getByLabel('Find a tag').fill('17');
  await expect(page.getByRole('img', { name: /Tag 17 \(A\) was measured .* predicted to be/ })).toBeVisible();
  await page.getByLabel('Find a tag').fill('<b>none</b>');
  await expect(page.getByText('No fitted fish has the tag “<b>none</b>”').first()).toBeVisible();
  expect(await app.evaluate((element) => element.result === element.ranked)).toBe(true);

  const { spec } = await refit(page, () => page.getByRole('button', { name: 'Use 4', exact: true }).click());
  expect(spec).toMatchObject({ curve: 'gompertz', predictors: { Linf: ['group'], K: [], ti: [] } });
  expect(spec.candidates).toBeUndefined();
});
