/** The element in other people's pages. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, root, settled, test } from './support.ts';

const WALLEYE = readFileSync(join(root, 'examples/simulated-walleye.csv'), 'utf8');
const host = (body, head = '') =>
  `<!doctype html><title>Portal</title>${head}<script type="module" src="annuli.js"></script>${body}`;

test('the example portal gets its result and its theme, and nothing is stored', async ({ page, site }) => {
  await page.goto(`${site.url}examples/portal.html`);
  await expect(page.locator('#headline')).toHaveText('The portal received a fit to 160 fish.');
  await expect(page.locator('.finding')).toContainText('Females reach 430 mm');
  await expect(page.locator('.app')).toHaveCSS('background-color', 'rgb(247, 245, 239)');
  await expect(page.getByRole('radio')).toHaveCount(0);

  await page.getByRole('button', { name: 'Simulator' }).click();
  await expect(page.getByRole('button', { name: 'New sample' })).toBeVisible();
  const kept = await page.evaluate(async () => [
    ...(await indexedDB.databases()),
    ...(await caches.keys()),
    ...(await navigator.serviceWorker.getRegistrations()),
    ...Object.keys({ ...localStorage, ...sessionStorage }),
    document.cookie + location.hash,
  ]);
  expect(kept).toEqual(['']);
});

test('two elements keep apart, and styles leak neither way', async ({ page, site }) => {
  site.files['fish.csv'] = WALLEYE;
  site.files['loud.css'] = '* { color: red; font-size: 40px; letter-spacing: 5px; text-transform: uppercase }';
  site.files['host.html'] = host(
    `<button id="own">Own</button><annuli-app id="a" src="fish.csv" theme="light"></annuli-app><annuli-app id="b" methods="curve, cohort"></annuli-app>`,
    '<link rel="stylesheet" href="loud.css">',
  );
  await page.goto(`${site.url}host.html`);
  const [a, b] = [page.locator('#a'), page.locator('#b')];
  await b.evaluate(
    (app, data) => void Object.assign(app, { data, spec: { curve: 'logistic', filter: { Sex: ['M'] } } }),
    WALLEYE,
  );
  expect(await settled(page, b)).toMatchObject({ spec: { curve: 'logistic' }, statistics: { n: 80 } });
  await expect(b.getByRole('radio')).toHaveCount(2);
  await b.getByLabel('Errors', { exact: true }).selectOption('cv');
  await expect.poll(async () => (await settled(page, b)).spec.errors).toBe('cv');
  expect(await settled(page, a)).toMatchObject({
    spec: { curve: 'vonBertalanffy', errors: 'normal' },
    statistics: { n: 160 },
  });

  for (const [property, value] of Object.entries({
    color: 'rgb(28, 36, 41)',
    'letter-spacing': 'normal',
    'text-transform': 'none',
  })) {
    await expect(a.locator('.finding')).toHaveCSS(property, value);
  }
  await expect(page.locator('#own')).toHaveCSS('border-radius', '0px');
});

test('errors reach the host as events', async ({ page, site }) => {
  site.files['host.html'] = host('<annuli-app></annuli-app>');
  await page.goto(`${site.url}host.html`);
  const errorFrom = (properties) =>
    page.locator('annuli-app').evaluate(
      (app, properties) =>
        new Promise((resolve) => {
          document.addEventListener('annuli-error', ({ detail }) => resolve(detail.message), { once: true });
          Object.assign(app, properties);
        }),
      properties,
    );
  expect(await errorFrom({ src: 'absent.csv' })).toMatch(/absent\.csv.*404/);
  expect(await errorFrom({ data: WALLEYE, spec: { columns: { length: 'Size' } } })).toContain('Size');
  expect(await errorFrom({ spec: '{oops' })).toContain('not JSON');
});

test('the page works in an iframe, with no special headers', async ({ page, site }) => {
  site.headers = {};
  site.files['host.html'] =
    '<!doctype html><title>Portal</title><iframe src="index.html" width="1100" height="800"></iframe>';
  await page.goto(`${site.url}host.html`);
  const frame = page.frameLocator('iframe');
  await frame.getByRole('button', { name: 'Simulated example' }).click();
  expect((await settled(page, frame.locator('annuli-app'))).statistics.n).toBe(300);
  expect(await page.evaluate(() => indexedDB.databases())).toEqual([]);
});
