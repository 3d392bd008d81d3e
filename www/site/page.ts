// What the hosted page adds to the element: the offline download, and the service worker with its updates.

const NOT_READY = "Not ready for offline use";
const PAUSE_MS = 2000;
const LONGEST_WAIT_MS = 30_000;

function showReadiness(text: string): void {
  const status = document.getElementById("offline");
  if (status) status.textContent = text;
}

/** The worker looks in its cache, and refills it if it can. */
function checkCache({ active }: ServiceWorkerRegistration): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => showReadiness(data ? "Ready for offline use" : NOT_READY);
  active?.postMessage("check", [port2]);
}

async function keepOffline(update: HTMLElement): Promise<void> {
  const registration = await navigator.serviceWorker.register("service-worker.js");
  const offer = (): void => {
    if (registration.waiting && navigator.serviceWorker.controller) update.hidden = false;
  };
  registration.addEventListener("updatefound", () => registration.installing?.addEventListener("statechange", offer));
  registration.installing?.addEventListener("statechange", offer);
  offer();
  const check = (): void => checkCache(registration);
  void navigator.serviceWorker.ready.then(check);
  for (const name of ["online", "offline", "visibilitychange"]) addEventListener(name, check);
  // Only the user's click reloads, and only this tab.
  update.addEventListener("click", () => {
    if (!registration.waiting) return location.reload();
    navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
    registration.waiting.postMessage("take over");
  });
}

document.getElementById("download")?.removeAttribute("hidden");
showReadiness(NOT_READY);

function register(update: HTMLElement): void {
  keepOffline(update).catch(() => {
    const download = document.getElementById("download");
    if (download) download.textContent = "This browser will not keep the page offline. Download it";
  });
}

const update = document.getElementById("update");
if (update && "serviceWorker" in navigator) {
  // On a first visit the offline copy would compete with the core for a slow connection.
  const answered = new Promise((resolve) => {
    if (navigator.serviceWorker.controller) resolve(undefined);
    for (const name of ["fishwheel-report", "fishwheel-error"]) addEventListener(name, resolve);
    // At the front door there may be no result for a long time.
    new PerformanceObserver((list) => {
      if (list.getEntries().some(({ name }) => name.endsWith(".bin"))) setTimeout(resolve, PAUSE_MS);
    }).observe({ type: "resource", buffered: true });
    setTimeout(resolve, LONGEST_WAIT_MS);
  });
  void answered.then(() => register(update));
}
