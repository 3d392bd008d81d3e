// Autosaves in IndexedDB, which unlike localStorage holds large tables and can check and write in one step.

export interface Saved {
  /** Changes with every write, so that a tab can tell when another has written. */
  revision: string;
  /** In the stored form of www/core/project/project.ts. */
  analysis: unknown;
  /** The first release did not write this. What it stored may belong to any page with the same path. */
  apart?: true;
}

/** Work that was replaced, kept so that it can be had back after a reload. */
export interface Earlier {
  id: string;
  time: number;
  reason: string;
  analysis: unknown;
}

const MOST_EARLIER = 8;

let opening: Promise<IDBDatabase> | undefined;

function database(): Promise<IDBDatabase> {
  opening ??= new Promise<IDBDatabase>((resolve, reject) => {
    const request = indexedDB.open("fishwheel", 1);
    request.onupgradeneeded = () => ["current", "earlier"].forEach((name) => request.result.createObjectStore(name));
    request.onsuccess = () => {
      request.result.onclose = () => (opening = undefined);
      resolve(request.result);
    };
    request.onerror = () => reject(request.error ?? new Error("Storage is blocked."));
    // Some private modes never answer, and the calculator must still open.
    setTimeout(() => reject(new Error("Storage did not answer.")), 8000);
  });
  return opening.catch((error: unknown) => {
    opening = undefined;
    throw error;
  });
}

/** Reads one record, and writes what `change` makes of it, if anything. Resolves once that is on disk. */
async function transact<Value>(
  store: string,
  key: string,
  change?: (value: Value | undefined) => Value | undefined,
): Promise<Value | undefined> {
  const transaction = (await database()).transaction(store, change ? "readwrite" : "readonly", {
    durability: "strict",
  });
  return new Promise((resolve, reject) => {
    const request = transaction.objectStore(store).get(key) as IDBRequest<Value | undefined>;
    let changed: Value | undefined;
    request.onsuccess = () => {
      try {
        changed = change?.(request.result);
        if (changed !== undefined) transaction.objectStore(store).put(changed, key);
      } catch {
        transaction.abort();
      }
    };
    transaction.oncomplete = () => resolve(changed ?? request.result);
    transaction.onabort = () => reject(transaction.error ?? new Error("Storage refused the write."));
  });
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export function load(key: string): Promise<Saved | undefined> {
  return transact<Saved>("current", key);
}

/** Writes only if the record is still at revision `base`. Either way, gives what is now stored. */
export async function saveOver(key: string, base: string | undefined, saved: Saved): Promise<Saved> {
  return (
    (await transact<Saved>("current", key, (found) => (!found || found.revision === base ? saved : undefined))) ?? saved
  );
}

/** Copies what the first release stored at `former`, with its earlier versions. It stays there for the other pages that shared it. */
export async function adopt(key: string, former: string): Promise<Saved | undefined> {
  const found = await load(former);
  if (!found || found.apart) return undefined;
  const earlier = await loadEarlier(former);
  await transact<Earlier[]>("earlier", key, (own) => own ?? earlier);
  return saveOver(key, undefined, { ...found, apart: true });
}

/** When the work was last saved to a file. With `time`, it has just been. */
export function filed(key: string, time?: number): Promise<number | undefined> {
  return transact<number>("current", `${key}|#filed`, time ? () => time : undefined);
}

let asking: Promise<boolean> | undefined;

/** Whether the browser has promised not to clear the storage. Firefox asks the user, so this waits for work worth keeping. */
export function askToPersist(): Promise<boolean> {
  const ask = async (): Promise<boolean> => (await navigator.storage.persisted()) || navigator.storage.persist();
  return (asking ??= ask().catch(() => false));
}

export async function changeList<Item>(key: string, change: (list: Item[]) => Item[]): Promise<Item[] | undefined> {
  return transact<Item[]>("current", key, (list = []) => change(list));
}

export async function keys(prefix: string): Promise<string[]> {
  const request = (await database())
    .transaction("current")
    .objectStore("current")
    .getAllKeys(IDBKeyRange.bound(prefix, `${prefix}\uffff`));
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result as string[]);
    request.onerror = () => reject(request.error ?? new Error("Storage is blocked."));
  });
}

/** With its earlier versions. */
export async function remove(key: string): Promise<void> {
  const transaction = (await database()).transaction(["current", "earlier"], "readwrite");
  for (const name of transaction.objectStoreNames) transaction.objectStore(name).delete(key);
  transaction.objectStore("current").delete(`${key}|#filed`);
}

export async function loadEarlier(key: string): Promise<Earlier[]> {
  return (await transact<Earlier[]>("earlier", key)) ?? [];
}

export async function keepEarlier(key: string, entry: Earlier): Promise<Earlier[]> {
  const add = (list: Earlier[] = []): Earlier[] =>
    [entry, ...list.filter(({ id }) => id !== entry.id)].slice(0, MOST_EARLIER);
  return (await transact("earlier", key, add)) ?? [];
}
