// Serves one whole version of the site from a cache. A new version is used only once all of it has arrived.

/** Set by the build: each file's address with its integrity hash, and a digest of them all. */
declare const FILES: Record<string, string>;
declare const VERSION: string;

interface Extendable extends Event {
  waitUntil(work: Promise<unknown>): void;
}
interface Fetching extends Extendable {
  request: Request;
  respondWith(response: Promise<Response>): void;
}
const worker = self as unknown as {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
};

const { scope } = worker.registration;
// Copies at other paths of the same host have caches of their own.
const PREFIX = `fishwheel ${scope} `;
const CACHE = PREFIX + VERSION;

async function install(): Promise<void> {
  const fetched = await Promise.all(
    Object.entries(FILES).map(async ([address, integrity]) => {
      // The browser's copy saves a second download, and the hash refuses a file from any other version.
      const response = await fetch(address, { integrity, cache: "force-cache" }).catch(() =>
        fetch(address, { integrity, cache: "reload" }),
      );
      // Rebuilt, because a response that a host redirected may not answer a navigation.
      const body = await response.blob();
      return [address, new Response(body, { headers: { "content-type": body.type } })] as const;
    }),
  );
  const cache = await caches.open(CACHE);
  await Promise.all(fetched.map(([address, response]) => cache.put(address, response)));
}

let refilling: Promise<boolean> | undefined;

/** Another app on the origin, or the browser, may have cleared the cache. Says whether it is now whole. */
function refill(): Promise<boolean> {
  const check = async (): Promise<boolean> => {
    const found = await Promise.all(Object.keys(FILES).map((address) => caches.match(address, { cacheName: CACHE })));
    if (!found.every(Boolean)) await install();
    return true;
  };
  return (refilling ??= check()
    .catch(() => false)
    .finally(() => (refilling = undefined)));
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const page = request.url.replace(/[?#].*/s, "");
  const address = request.mode !== "navigate" ? request.url : page === scope ? "index.html" : page;
  return (await caches.match(address, { cacheName: CACHE })) ?? fetch(request);
}

addEventListener("install", (event) => (event as Extendable).waitUntil(install()));
addEventListener("activate", (event) => (event as Extendable).waitUntil(activate()));
addEventListener("message", (event) => {
  const [reply] = event.ports;
  const work = reply ? refill().then((isWhole) => reply.postMessage(isWhole)) : worker.skipWaiting();
  (event as Event as Extendable).waitUntil(work);
});
addEventListener("fetch", (event) => {
  const fetching = event as Fetching;
  if (fetching.request.method === "GET" && fetching.request.url.startsWith(scope))
    fetching.respondWith(answer(fetching.request));
  if (fetching.request.mode === "navigate") fetching.waitUntil(refill());
});

export {};
