import { chooseMethod, downloaded, expect, openExample, pick, refit, test } from './support.ts';

/** Made-up surveys with one very old fish, and on the last line a length with a digit too many. */
function untidySurveys() {
  const lines = ['year,age,length'];
  for (let year = 2001; year <= 2006; year++) {
    for (let fish = 0; fish < 200; fish++) {
      const age = 1 + (fish % 5);
      lines.push(`${year},${age},${Math.round(400 * (1 - Math.exp(-0.3 * age)) + 20 * Math.sin(fish * year))}`);
    }
  }
  return { name: 'surveys.csv', text: [...lines, '2003,12,390', '2004,3,2370'].join('\n') };
}

test('the length-at-age table downloads with a row a year and a column an age', async ({ page, site }) => {
  await openExample(page, site, 'cohort');
  const { bytes } = await downloaded(page, 'CSV of Mean length at age (mm)');
  const rows = bytes.toString().trim().split(/\r?\n/);
  expect(rows[0]).toBe('year,age1,age2,age3,age4,age5,age6,age7,age8');
  expect(rows).toHaveLength(16);
  expect(rows[15]).toMatch(/^2015(,[\d.]+){8}$/);
});

test('classes, the jackknife, the limitation and a chosen cohort each get their figure', async ({ page, site }) => {
  const figure = (name) => page.getByRole('img', { name });
  await openExample(page, site, 'cohort');
  await page.getByLabel('Cohort born in').selectOption('2010');
  await expect(figure(/cohort of 2010, caught in 5 surveys/)).toBeVisible();
  await refit(page, () => page.getByLabel('Greatest asymptote').fill('600'));
  await expect(figure(/^Growth limitation by year/)).toContainText('0.7');
  await page.getByText('Classes', { exact: true }).click();
  await refit(page, () => page.getByLabel('Separate asymptotes').selectOption('length'));
  await expect(figure(/^The classes side by side/)).toContainText('length over');
  await page.getByText('Uncertainty', { exact: true }).click();
  await refit(page, () => page.getByRole('checkbox', { name: 'Jackknife' }).check());
  await expect(figure(/^Jackknife. 15 refits/)).toBeVisible();
});

test('the histograms show one year by age, or one age by year', async ({ page, site }) => {
  const figure = page.getByRole('img', { name: /^Lengths under the fitted normals/ });
  await openExample(page, site, 'cohort');
  await page.getByLabel('Year or age shown').selectOption('Year 2004');
  await expect(figure).toHaveAccessibleName(/400 fish of 2004, by age/);
  await page.getByLabel('Year or age shown').selectOption('Age 3');
  await expect(figure).toHaveAccessibleName(/of age 3, by year/);
  await expect(figure).toContainText('2015');
});

test('a covariate gets its figure and sentence, and gives way to a constant asymptote', async ({ page, site }) => {
  await openExample(page, site, 'cohort');
  await refit(page, () => page.getByLabel('Covariate', { exact: true }).selectOption('year'));
  await expect(page.getByRole('img', { name: /^Asymptote against year/ })).toBeVisible();
  await expect(page.locator('.finding')).toContainText(/each year, the asymptote changed by .* mm/);
  await page.getByRole('combobox', { name: 'Asymptote', exact: true }).selectOption('constant');
  await refit(page, () => page.getByRole('button', { name: 'Fit without the covariate' }).click());
  await expect(page.locator('.finding')).toContainText('Taking all years alike');
});

test('a thin tail of ages and an outlier each go with one click', async ({ page, site }) => {
  await page.goto(site.url);
  await chooseMethod(page, 'cohort');
  await refit(page, () => pick(page, untidySurveys()));
  const trimmed = await refit(page, () => page.getByRole('button', { name: 'Use ages 1 to 5' }).click());
  expect(trimmed.statistics.n).toBe(1201);
  const clean = await refit(page, () => page.getByRole('button', { name: 'Exclude line 1203' }).click());
  expect(clean.statistics.outliers).toBe(0);
  expect(clean.estimates[0].estimate).toBeCloseTo(0.3, 1);
});
