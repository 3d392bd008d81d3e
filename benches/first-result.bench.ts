// A first visit on a slow phone: Lighthouse's mobile profile of 1.6 Mbit/s, 150 ms latency and a processor 4 times slower.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import "../scripts/build.ts";
import { launchChromium } from "../scripts/lib/browsers.ts";
import { builtRelease } from "../scripts/lib/release.ts";
import { serve } from "../scripts/lib/server.ts";
import { site } from "../scripts/lib/site.ts";
import { median, target } from "./harness.ts";

const PHONE = { viewport: { width: 390, height: 800 }, deviceScaleFactor: 3, isMobile: true };
const NETWORK = { offline: false, latency: 150, downloadThroughput: 200e3, uploadThroughput: 94e3 };

const released = join(builtRelease(), "site");
const browser = await launchChromium();

/** Seconds until the page is drawn and until its result, on a first visit, and until the result on a second. */
async function visit(folder: string): Promise<Record<"drawn" | "first" | "second" | "bytes", number>> {
  const host = await serve(folder, { gzip: true });
  const requested: string[] = [];
  host.server.on("request", ({ url = "" }) => requested.push(url.replace(/\?.*/, "").replace(/\/$/, "/index.html")));
  const page = await browser.newPage(PHONE);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Network.enable");
  await devtools.send("Network.emulateNetworkConditions", NETWORK);
  await devtools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
  await page.addInitScript(() => {
    addEventListener("fishwheel-report", () => performance.mark("result"));
    const watch = setInterval(() => {
      if (!document.querySelector("fishwheel-calculator")?.shadowRoot?.querySelector("[data-table]")) return;
      performance.mark("drawn");
      clearInterval(watch);
    }, 50);
  });
  const seconds = async (mark: string): Promise<number> => {
    const at = (name: string): number | undefined => performance.getEntriesByName(name)[0]?.startTime;
    return Number(await (await page.waitForFunction(at, mark, { polling: 250 })).jsonValue()) / 1e3;
  };
  await page.goto(`${host.url}#mark-recapture`, { waitUntil: "commit" });
  const [first, drawn] = [await seconds("result"), await seconds("drawn")];
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const bytes = requested.reduce((sum, file) => sum + gzipSync(readFileSync(folder + file)).length, 0);
  await page.reload({ waitUntil: "commit" });
  const second = await seconds("result");
  await page.close();
  await host.close();
  return { drawn, first, second, bytes };
}

const turns: Record<"release" | "now", Awaited<ReturnType<typeof visit>>>[] = [];
while (turns.length < 3) turns.push({ release: await visit(released), now: await visit(site) });
await browser.close();

const both = (figure: "drawn" | "first" | "second" | "bytes"): [now: number, release: number] => [
  median(turns.map(({ now }) => now[figure])),
  median(turns.map(({ release }) => release[figure])),
];
const labels = { drawn: "Drawn", first: "First result", second: "First result of a second visit" } as const;
for (const figure of ["drawn", "first", "second"] as const) {
  const [now, release] = both(figure);
  console.log(`${labels[figure]}: ${now.toFixed(2)} s, and ${release.toFixed(2)} s in the release`);
}
const [[now, release], [bytes]] = [both("first"), both("bytes")];
target(`first result in ${(now / release).toFixed(3)} of the release's time (at most 0.6)`, now <= 0.6 * release);
target(`first load of ${(bytes / 1e6).toFixed(3)} MB gzipped (at most 1.25)`, bytes <= 1.25e6);
const { size } = statSync(`${site}/fishwheel.html`);
target(`fishwheel.html of ${(size / 1e6).toFixed(2)} MB (at most 3)`, size <= 3e6);
