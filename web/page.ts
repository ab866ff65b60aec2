/** What only Annuli's own page does, and an embedded element does not. */
import './element.ts';
import type { AnnuliApp } from './element.ts';

/** The offline copy waits, so that it does not compete with the first fit's downloads. */
const OFFLINE_AFTER_MILLISECONDS = 4000;

const app = document.querySelector<AnnuliApp>('annuli-app');
// In a portal's frame it is an embedded element, and stores nothing.
if (window.top !== window) app?.removeAttribute('persist');
document.addEventListener('paste', (event) => app?.onPaste(event));

function keepForOffline(): void {
  // A sandboxed frame throws, and a portal may forbid service workers; the page works without.
  try {
    navigator.serviceWorker.register('service-worker.js').catch(() => {});
  } catch {}
}

if (document.documentElement.hasAttribute('data-offline') && window.top === window) {
  setTimeout(keepForOffline, OFFLINE_AFTER_MILLISECONDS);
  app?.addEventListener('annuli-result', keepForOffline, { once: true });
}
