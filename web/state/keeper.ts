/** Keeps the analysis in IndexedDB, so that a reload loses nothing. */
import type { Snapshot } from './workspace.ts';

const STORE = 'analysis';

const settled = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

export class Keeper {
  private readonly name: string;
  private kept?: { data: Blob; aged?: Blob; settings: string };
  private token = Math.random();
  private queue: Promise<unknown> = Promise.resolve();

  /** Pages in different folders of one site keep separate analyses, as do elements with different keys. */
  constructor(key: string) {
    this.name = `annuli ${location.pathname.replace(/index\.html$/, '')} ${key}`.trim();
  }

  async restore(): Promise<Snapshot | undefined> {
    const [data, aged, settings] = await this.transact('readonly', (store) =>
      Promise.all([
        settled<Blob | undefined>(store.get('data')),
        settled<Blob | undefined>(store.get('aged')),
        settled<string | undefined>(store.get('settings')),
      ]),
    );
    if (!data || !settings) return undefined;
    this.kept = { data, aged, settings };
    const rest = JSON.parse(settings);
    return { ...rest, data, aged: aged && rest.aged && { ...rest.aged, data: aged } };
  }

  /** The files are written only when those in the store are others, as they are after a second tab has written. */
  async keep({ data, aged: second, ...rest }: Snapshot): Promise<void> {
    const [earlier, aged] = [this.kept, second?.data];
    const settings = JSON.stringify({
      format: second ? 2 : 1,
      ...rest,
      aged: second && { ...second, data: undefined },
    });
    const hasSameFiles = earlier?.data === data && earlier.aged === aged;
    if (hasSameFiles && earlier.settings === settings) return;
    this.kept = { data, aged, settings };
    if (!hasSameFiles) this.token = Math.random();
    const { token } = this;
    await this.transact('readwrite', async (store) => {
      if ((await settled(store.get('token'))) !== token) {
        store.put(data, 'data');
        if (aged) store.put(aged, 'aged');
        else store.delete('aged');
      }
      store.put(token, 'token');
      store.put(settings, 'settings');
    }).catch(async (error) => {
      // What is there belongs to an earlier analysis, and must not come back as this one.
      await this.clear();
      this.kept = { data, aged, settings };
      throw error;
    });
  }

  clear(): Promise<unknown> {
    this.kept = undefined;
    return this.inTurn(() => settled(indexedDB.deleteDatabase(this.name)));
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const outcome = this.queue.then(work);
    this.queue = outcome.catch(() => {});
    return outcome;
  }

  private transact<T>(mode: IDBTransactionMode, work: (store: IDBObjectStore) => T | Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      const opening = indexedDB.open(this.name, 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
      const database = await settled(opening);
      try {
        const transaction = database.transaction(STORE, mode);
        const committed = new Promise((resolve, reject) => {
          transaction.oncomplete = resolve;
          transaction.onabort = () => reject(transaction.error);
        });
        return (await Promise.all([work(transaction.objectStore(STORE)), committed]))[0];
      } finally {
        database.close();
      }
    });
  }
}
