import { expect, openExample, refit, test } from './support.ts';

test('the sentence says how far the sources are told apart, and what that rests on', async ({ page, site }) => {
  await openExample(page, site, 'partition');
  const finding = page.locator('.finding');
  await expect(finding).toContainText('These data tell the two sources apart well');
  await expect(page.getByRole('img', { name: /^Length distributions by age.*continued to age 10/ })).toBeVisible();
  await expect(page.getByRole('img', { name: /^Posteriors against their priors.*for psi/ })).toBeVisible();

  await refit(page, () => page.getByLabel('Fix psi at').fill('0.2'));
  await expect(finding).toContainText('If psi is 0.2');
  await expect(page.locator('[data-code=psi-fixed]')).toBeVisible();
  await refit(page, () => page.getByLabel('Fix cvK at').fill('0'));
  await expect(finding).toContainText('an assumption');
});

test('the published priors and a yearly environment can be chosen, and taken back', async ({ page, site }) => {
  await openExample(page, site, 'partition');
  await page.getByText('Priors', { exact: true }).click();
  const published = await refit(page, () => page.getByLabel('Set of priors').selectOption('published'));
  expect(published.spec.priors).toBe('published');
  const environment = page.getByRole('combobox', { name: 'Environment' });
  await refit(page, () => environment.selectOption('yearly'));
  await expect(page.getByRole('img', { name: /^The environment by year/ })).toBeVisible();
  await refit(page, () => page.getByLabel('Fix sdYear at').fill('0.1'));
  const constant = await refit(page, () => environment.selectOption('constant'));
  expect(constant.spec).toMatchObject({ priors: 'published', environment: 'constant' });
  expect(constant.estimates.map(({ name }) => name)).not.toContain('sdYear');
});

test('the mixture and spread that is not growth can be chosen, and taken back', async ({ page, site }) => {
  await openExample(page, site, 'partition');
  await expect(page.getByRole('img', { name: /^Growth increments by length.*percentiles of k/ })).toBeVisible();
  await page.getByText('Spread that is not growth', { exact: true }).click();
  const measurement = page.getByRole('checkbox', { name: 'Error of measurement' });
  await refit(page, () => measurement.check());
  await expect(page.locator('[data-code=term-unclear]')).toBeVisible();
  await refit(page, () => page.getByLabel('Fix sdMeasurement at').fill('3'));
  await expect(page.locator('.finding')).toContainText('after taking out error of measurement');
  await expect(page.getByRole('img', { name: /^Share of the variance that is not growth/ })).toBeVisible();
  const plain = await refit(page, () => measurement.uncheck());
  expect(plain.estimates.map(({ name }) => name)).not.toContain('sdMeasurement');

  await refit(page, () => page.getByRole('combobox', { name: 'Likelihood' }).selectOption('mixture'));
  await expect(page.getByRole('img', { name: /^Length distributions by age.*fitted mixture/ })).toBeVisible();
});
