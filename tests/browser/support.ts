/** The built site under a sub-path of a plain server, with the strict policy, and the steps that most tests share. */
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test as base, expect } from '@playwright/test';

export { expect };

export const root = fileURLToPath(new URL('../..', import.meta.url));

const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'; style-src 'self'; img-src 'self' blob:";
const PATH = '/portal/tools/growth/';
// There is no type for .wasm, as on many portals.
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** `files` adds to the folder or overrides it, by name; `requests` lists the names asked for. */
export async function serve(folder = join(root, 'dist/site')) {
  const site = {
    url: '',
    folder,
    files: {},
    requests: [],
    headers: { 'Content-Security-Policy': POLICY },
    close: () => {},
  };
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, site.url);
    const name = pathname.slice(PATH.length) || 'index.html';
    const file = join(site.folder, name);
    const body = pathname.startsWith(PATH) && (site.files[name] ?? (existsSync(file) && readFileSync(file)));
    if (body !== false) site.requests.push(name);
    response.writeHead(body === false ? 404 : 200, {
      'Content-Type': TYPES[extname(name)] ?? 'text/plain',
      ...site.headers,
    });
    response.end(body || '');
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  site.url = `http://127.0.0.1:${server.address().port}${PATH}`;
  site.close = () => {
    server.closeAllConnections();
    server.close();
  };
  return site;
}

/** Every test also fails on an uncaught error, a violation of the policy, or a request to another origin. */
export const test = base.extend({
  site: async ({ browserName: _ }, use) => {
    const site = await serve();
    await use(site);
    site.close();
  },
  page: async ({ page, site }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    page.context().on('request', (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol.startsWith('http') && origin !== new URL(site.url).origin) faults.push(`Requested ${request.url()}`);
    });
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** The path of a reference data set. Skips the test where they are absent. */
export function sharedData(name) {
  const path = join(root, '../shared/data', name);
  test.skip(!existsSync(path), 'The reference data in ../shared are absent.');
  return path;
}

/** Waits for an up-to-date result with its plots drawn, and returns it. */
export async function settled(page, app = page.locator('annuli-app')) {
  await expect.poll(() => app.evaluate((element) => element.result !== undefined)).toBe(true);
  await expect(app.locator('[aria-busy=true]')).toHaveCount(0);
  await expect(app.locator('.plot:empty')).toHaveCount(0);
  return app.evaluate(({ result: { spec, statistics, warnings, converged, tables } }) => ({
    spec,
    statistics,
    warnings,
    converged,
    estimates: tables.estimates,
  }));
}

/** Does `action`, and waits for the fit that it causes. */
export async function refit(page, action) {
  const app = page.locator('annuli-app');
  await app.evaluate((element) => {
    element.nextResult = new Promise((resolve) =>
      element.addEventListener('annuli-result', () => resolve(), { once: true }),
    );
  });
  await action();
  await app.evaluate((element) => element.nextResult);
  return settled(page);
}

/** `file` is a path, or `{ name, text }`. */
export function pick(page, file) {
  const payload =
    typeof file === 'string' ? file : { name: file.name, mimeType: 'text/csv', buffer: Buffer.from(file.text) };
  return page.locator('.opener input[type=file]').setInputFiles(payload);
}

export const chooseMethod = (page, method) => page.locator(`input[name=method][value=${method}]`).click();

export async function openExample(page, site, method = 'curve') {
  await page.goto(site.url);
  if (method !== 'curve') await chooseMethod(page, method);
  return refit(page, () => page.getByRole('button', { name: 'Simulated example' }).click());
}

export async function downloaded(page, buttonName) {
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: buttonName, exact: true }).click(),
  ]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export const setSpec = (page, spec) =>
  page.locator('annuli-app').evaluate((app, spec) => void Object.assign(app, { spec }), spec);

const axe = readFileSync(join(root, 'node_modules/axe-core/axe.min.js'), 'utf8');

/** Opens every fold, and runs axe. */
export async function expectAccessible(page) {
  await page.evaluate(axe);
  await page.locator('details').evaluateAll((folds) => {
    for (const fold of folds) fold.open = true;
  });
  const violations = await page.evaluate(async () => {
    const runOnly = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];
    // The plots are images with a text of their own, and their thousands of marks only slow axe down.
    const context = { exclude: [{ fromShadowDom: ['annuli-app', '.plot > svg > *'] }] };
    const { violations } = await window.axe.run(context, { runOnly, resultTypes: ['violations'], preload: false });
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`);
  });
  expect(violations).toEqual([]);
}
