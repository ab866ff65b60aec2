/** Keeps the site for offline use. Files named by their content come from the cache; the others from the network first. */
import { files, version } from 'virtual:site';

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = worker.registration;
const PREFIX = `annuli ${scope} `;
const PATIENCE_MILLISECONDS = 4000;
const isNamedByContent = (file: string): boolean => /^[\w.-]+-[\w-]{8,10}\.(js|wasm)$/.test(file);

async function install(): Promise<void> {
  const cache = await caches.open(PREFIX + version);
  await cache.addAll(
    files.map((file) => new Request(file, { cache: isNamedByContent(file) ? 'default' : 'no-cache' })),
  );
  await worker.skipWaiting();
}

/** The version before this one stays, for a tab that is still running it. */
async function activate(): Promise<void> {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + version);
  await Promise.all(earlier.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function respond(request: Request, file: string): Promise<Response> {
  if (isNamedByContent(file)) return (await caches.match(file, { ignoreVary: true })) ?? fetch(request);
  const kept = await caches.match(file, { cacheName: PREFIX + version, ignoreVary: true });
  if (!kept) return fetch(request);
  const fresh = fetch(request, { cache: 'no-cache' }).then(
    (response) => (response.ok ? response : kept),
    () => kept,
  );
  return Promise.race([fresh, new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, kept))]);
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET' || !request.url.startsWith(scope)) return;
  const file = request.url.slice(scope.length).split(/[?#]/)[0] || 'index.html';
  if (files.includes(file) || isNamedByContent(file)) event.respondWith(respond(request, file));
});
