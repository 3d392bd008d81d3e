// The connection to IndexedDB, which may die or stop answering with no event, as it does on iOS in the background.

export interface Stores {
  current: IDBObjectStore;
  earlier: IDBObjectStore;
}

const STORES = ["current", "earlier"];

let opening: Promise<IDBDatabase> | undefined;
/** It doubles each time that it runs out, so that a large write on a slow phone gets through in the end. */
let patienceMs = 8000;

class Unanswered extends Error {}

export function answer<Value>(request: IDBRequest): Promise<Value> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result as Value);
    request.onerror = () => reject(request.error ?? new Error("Storage is blocked."));
  });
}

async function connect(): Promise<IDBDatabase> {
  const request = indexedDB.open("fishwheel", 1);
  request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name));
  const database = await answer<IDBDatabase>(request);
  database.onversionchange = () => database.close();
  return database;
}

async function once<Result>(mode: IDBTransactionMode, work: (stores: Stores) => Promise<Result>): Promise<Result> {
  const connection = (opening ??= connect());
  let transaction: IDBTransaction | undefined;
  let timer: number | undefined;
  let isOver = false;
  const run = async (): Promise<Result> => {
    const database = await connection;
    if (isOver) throw new Unanswered();
    const own = (transaction = database.transaction(STORES, mode, { durability: "strict" }));
    const done = new Promise((resolve, reject) => {
      own.oncomplete = resolve;
      own.onabort = () => reject(own.error ?? new Error("Storage refused the write."));
    });
    const stores = { current: own.objectStore("current"), earlier: own.objectStore("earlier") };
    return (await Promise.all([work(stores), done]))[0];
  };
  // Some private modes never answer, and the calculator must still open.
  const silence = new Promise<never>((_, reject) => {
    timer = window.setTimeout(() => reject(new Unanswered("Storage did not answer.")), patienceMs);
  });
  try {
    return await Promise.race([run(), silence]);
  } catch (error) {
    isOver = true;
    if (error instanceof Unanswered) patienceMs = Math.min(2 * patienceMs, 120_000);
    if (opening === connection) opening = undefined;
    try {
      transaction?.abort();
    } catch {
      // It had ended already.
    }
    connection.then((database) => database.close()).catch(() => undefined);
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/** All of `work` is done or none is, and it resolves once that is on disk. `work` may be run a second time. */
export async function transact<Result>(
  mode: IDBTransactionMode,
  work: (stores: Stores) => Promise<Result>,
): Promise<Result> {
  try {
    return await once(mode, work);
  } catch (error) {
    if (error instanceof Unanswered) throw error;
    return once(mode, work);
  }
}
