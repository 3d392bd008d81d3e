// A first visit on a slow phone: Lighthouse's mobile profile of 1.6 Mbit/s, 150 ms latency and a processor 4 times slower.
import { readFileSync, statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import "../scripts/build.ts";
import { launchChromium } from "../scripts/lib/browsers.ts";
import { serve } from "../scripts/lib/server.ts";
import { site } from "../scripts/lib/site.ts";
import { target } from "./harness.ts";

const [host, browser] = [await serve(site, { gzip: true }), await launchChromium()];
let bytes = 0;
host.server.on("request", ({ url = "" }) => {
  bytes += gzipSync(readFileSync(site + url.replace(/\?.*/, "").replace(/\/$/, "/index.html"))).length;
});
const page = await browser.newPage({ viewport: { width: 390, height: 800 }, deviceScaleFactor: 3, isMobile: true });
const devtools = await page.context().newCDPSession(page);
await devtools.send("Network.enable");
await devtools.send("Network.emulateNetworkConditions", {
  offline: false,
  latency: 150,
  downloadThroughput: 200e3,
  uploadThroughput: 94e3,
});
await devtools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
await page.addInitScript(() => addEventListener("fishwheel-report", () => performance.mark("result")));

for (const visit of ["First visit", "Second visit"]) {
  await page.goto(host.url, { waitUntil: "commit" });
  const time = await page.waitForFunction(() => performance.getEntriesByName("result")[0]?.startTime);
  console.log(`${visit}: first result after ${(Number(await time.jsonValue()) / 1e3).toFixed(1)} s`);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  if (visit === "First visit")
    target(`first load of ${(bytes / 1e6).toFixed(2)} MB gzipped, at most 1.5`, bytes <= 1.5e6);
}
const { size } = statSync(`${site}/fishwheel.html`);
target(`fishwheel.html of ${(size / 1e6).toFixed(2)} MB, at most 3`, size <= 3e6);
await browser.close();
await host.close();
