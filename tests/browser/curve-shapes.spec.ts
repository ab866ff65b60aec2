/** Choosing among the curves, their forms and their scatter, on the page and in the simulator. */
import { downloaded, expect, openExample, refit, setSpec, settled, test } from './support.ts';

const choose = (page, label, value) => refit(page, () => page.getByLabel(label, { exact: true }).selectOption(value));
const simulated = async (page, site, settings) => {
  await page.goto(`${site.url}#simulator?method=curve&${settings}`);
  return settled(page);
};
const adopted = async (page, site, settings) => {
  await simulated(page, site, settings);
  return refit(page, () => page.getByRole('button', { name: 'Open as your data' }).click());
};
const namesOf = ({ estimates }) => [...new Set(estimates.map(({ name }) => name))];

test('a change of curve or form keeps what still applies, and nothing that would be refused', async ({
  page,
  site,
}) => {
  await adopted(page, site, 'fish=120&groups=2&groupScatter=2&youngest=0');
  await choose(page, 'Form', 'original');
  await refit(page, () => page.getByLabel('Fix L0 at').fill('95'));
  const gompertz = await choose(page, 'Growth curve', 'gompertz');
  expect(gompertz.spec).toMatchObject({ form: 'original', fixed: { L0: 95 }, byGroup: ['Linf', 'K', 'sigma'] });
  await expect(page.getByLabel('Form', { exact: true }).locator('option')).toHaveCount(3);
  expect((await choose(page, 'Form', 'ogle')).spec.fixed).toEqual({ Lr: 400 });
  expect(namesOf(await choose(page, 'Growth curve', 'richards'))).toEqual(['Linf', 'K', 'tr', 'shape', 'Lr', 'sigma']);
  expect(namesOf(await choose(page, 'Growth curve', 'lester'))).toEqual(['h', 't1', 'T', 'g', 'sigma']);
  await expect(page.getByLabel('Form', { exact: true })).toHaveCount(0);
  expect(namesOf(await choose(page, 'Growth curve', 'cessation'))).toEqual(['L0', 'rMax', 'steepness', 't50', 'sigma']);
  await choose(page, 'Growth curve', 'vonBertalanffy');
  await choose(page, 'Form', 'francis');
  await refit(page, () => page.getByLabel('Reference ages').fill('2, 8'));
  const logistic = await choose(page, 'Growth curve', 'logistic');
  expect([logistic.spec.form, logistic.spec.referenceAges]).toEqual(['typical', undefined]);
});

test('each curve states its finding, and Lester’s T is marked', async ({ page, site }) => {
  const finding = page.locator('.finding');
  await adopted(page, site, 'curve=lester&scatter=0.02');
  await expect(finding).toContainText(
    /^Growth is steady at \d+\.\d+ mm a year \(.*reproduction slows it at 3\.\d+ years/,
  );
  const plot = page.getByRole('img', { name: /^Length at age.*At T, reproduction/ });
  await expect(plot.getByText('T', { exact: true })).toBeVisible();
  await expect(page.getByText('The steady growth of immature fish. Unit: mm a year.')).toBeVisible();
  expect((await downloaded(page, 'Report')).bytes.toString()).toContain('biphasic growth curve of Lester');
  await page.getByRole('button', { name: 'Simulator' }).click();
  await refit(page, () => page.locator('#setting-curve').selectOption('cessation'));
  await refit(page, () => page.getByRole('button', { name: 'Open as your data' }).click());
  await expect(finding).toContainText(/^Growth is at most .* mm a year .*has halved at .* years/);
  await choose(page, 'Growth curve', 'gompertz');
  await choose(page, 'Form', 'original');
  await expect(finding).toContainText(/the length at age 0 is \d+\.\d+ mm/);
});

test('a curve of two phases claims no change of phase that the ages do not show', async ({ page, site }) => {
  await adopted(page, site, 'curve=lester&T=1&youngest=4&scatter=0.005&seed=2');
  await refit(page, () => setSpec(page, { curve: 'lester', fixed: { T: 1 } }));
  await expect(page.locator('.finding')).toContainText(/^These ages do not show two phases of growth/);
  await expect(page.getByRole('img', { name: /At T,/ })).toHaveCount(0);
});

test('unequal scatter is mended by its button, and sigma is no parameter of the curve', async ({ page, site }) => {
  await adopted(page, site, 'groups=2&groupGap=0&groupScatter=3');
  await refit(page, () => setSpec(page, { columns: { group: 'group' }, byGroup: [] }));
  const { estimates } = await refit(page, () =>
    page.getByRole('button', { name: 'Give each group its own sigma' }).click(),
  );
  expect(estimates.filter(({ name }) => name === 'sigma')).toHaveLength(2);
  await expect(page.getByRole('checkbox', { name: 'sigma' })).toBeChecked();
  await expect(page.locator('.finding')).toContainText('One curve serves all groups');
  await expect(page.getByText('the groups share one curve. Each has its own scatter.')).toBeVisible();
  await expect(page.getByLabel('Fix sigma at')).toHaveCount(0);
  const wide = (await downloaded(page, 'CSV of Groups side by side')).bytes.toString().trim().split('\r\n');
  expect([wide.length, wide[0]]).toEqual([3, expect.stringMatching(/^group,n,.*sigmaUpper$/)]);

  await choose(page, 'Errors', 'cvLinear');
  await refit(page, () => page.getByLabel('Reference ages').fill('1, 8'));
  const report = (await downloaded(page, 'Report')).bytes.toString();
  expect(report).toContain('Each group had its own two coefficients of variation');
  expect(report).toContain('The reference ages were 1 and 8.');
  expect(report).not.toMatch(/undefined|NaN/);
});

test('the simulator shows the settings of its curve and errors, and drops options of another curve', async ({
  page,
  site,
}) => {
  const sliders = async (...names) => Promise.all(names.map((name) => page.locator(`#setting-${name}`).count()));
  await simulated(page, site, 'fish=100');
  expect(await sliders('K', 't0', 'scatter', 'ti', 'h', 'cvOld', 'groupScatter', 'a')).toEqual([
    1, 1, 1, 0, 0, 0, 0, 0,
  ]);
  await page.getByText('Options of the fit').click();
  await choose(page, 'Form', 'francis');
  await page.locator('#setting-curve').focus();
  await refit(page, () => page.locator('#setting-curve').selectOption('lester'));
  await expect(page.locator('#setting-curve')).toBeFocused();
  await refit(page, () => page.locator('#setting-errors').selectOption('cvLinear'));
  expect(await sliders('h', 'T', 'cvOld', 'Linf', 'K', 'scatter')).toEqual([1, 1, 1, 0, 0, 0]);
  await expect(page.locator('.plot').first()).toContainText('Truth');
  await refit(page, () => page.getByRole('slider', { name: 'Share weighed' }).fill('1'));
  await expect(page.getByRole('textbox', { name: 'Weight, a' })).toHaveValue('0.000005');
  const truths = page.getByRole('group', { name: 'Estimates beside the truth' });
  for (const words of ['cvYoung', '5.00e−6', 'Mean weight is a × length']) await expect(truths).toContainText(words);
});

test.describe(() => {
  test.use({ serviceWorkers: 'block' });

  test('a plain fit downloads none of the code for weights, assessments, phases or designs', async ({ page, site }) => {
    await openExample(page, site);
    expect(
      site.requests.filter((name) => /^(weights|assessment|phases|sampling-|questions|paragraph)/.test(name)),
    ).toEqual([]);
    await page.getByText('For assessments').first().click();
    await refit(page, () => page.getByRole('checkbox', { name: 'Add the tables for assessments' }).check());
    expect(site.requests).toContainEqual(expect.stringMatching(/^assessment/));
  });
});
