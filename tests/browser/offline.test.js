import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { serve } from "../../scripts/lib/server.ts";
import { buildSite, site } from "../../scripts/lib/site.ts";
import { scratch, scratchFile } from "../node/command.js";
import { methods } from "./catalogue.js";
import { pageTest } from "./harness.js";

const read = (file) => readFileSync(join(site, file));
const controlled = (page) => page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");

test("the one-file page is at most 3 MB", () => {
  assert.ok(read("fishwheel.html").length <= 3e6, `${read("fishwheel.html").length} bytes`);
});

pageTest("every method works from the downloaded file, with no network", async ({ open, context }) => {
  const { page } = await open("mark-recapture");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText("Download for offline use").click(),
  ]);
  const file = scratchFile(download.suggestedFilename(), readFileSync(await download.path()));
  await controlled(page);
  await context.setOffline(true);

  const calculator = await open(`${pathToFileURL(file).href}#mark-recapture`);
  assert.deepEqual(await calculator.headlines(), ["130,508", "110,512", "92,358"]);
  assert.ok(calculator.page.workers().length > 0);
  for (const { name, title } of methods) {
    await calculator.choose(name);
    await calculator.assertPlotsDrawn();
    await calculator.button("Read the manual").click();
    assert.match(await calculator.root.locator("dialog").innerText(), /Assumptions/, title);
    await calculator.button("Close").click();
  }
  await calculator.choose("mark-recapture");
  await calculator.set("estimator", "petersen");
  await calculator.root.getByText("Saved on this device").waitFor();
  await calculator.page.reload();
  assert.equal((await calculator.report()).options.estimator, "petersen");
});

pageTest(
  "the site installs from a sub-path, loads at most 1.45 MB, and works with its server gone",
  async ({ open, context, allow, t }) => {
    cpSync(site, join(scratch, "host/tools/salmon"), { recursive: true });
    const host = await serve(join(scratch, "host"));
    t.after(host.close);
    allow(host.url);
    const requested = [];
    host.server.on("request", ({ url }) =>
      requested.push(url.replace("/tools/salmon/", "").replace(/\?.*/, "") || "index.html"),
    );

    const first = await open(`${host.url}tools/salmon/`);
    await first.root.getByText("Start from your table").waitFor();
    await controlled(first.page);
    const bytes = requested.reduce((sum, file) => sum + gzipSync(read(file)).length, 0);
    assert.ok(bytes <= 1.45e6, `the first visit took ${bytes} bytes gzipped`);
    const devtools = await context.newCDPSession(first.page);
    const { installabilityErrors } = await devtools.send("Page.getInstallabilityErrors");
    assert.deepEqual(
      installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"),
      [],
    );

    await first.page.close();
    await host.close();
    await context.setOffline(true);
    await (await open(`${host.url}tools/salmon/#run-reconstruction`)).assertPlotsDrawn();
  },
);

pageTest("an update waits until it is whole and the user asks for it", async ({ open, allow, t }) => {
  const folder = join(scratch, "updating");
  const address = readdirSync(site).find((file) => file.startsWith("core-"));
  const shell = (release) => `${read("page.js")};window.release=${release}`;
  const publish = (release) =>
    buildSite({ script: "", shell: shell(release), core: { address, bytes: read(address) } }, folder);
  await publish(1);
  const host = await serve(folder);
  t.after(host.close);
  allow(host.url);
  allow(/integrity|digest/i);
  const calculator = await open(`${host.url}#mark-recapture`);
  const { page } = calculator;
  const release = () => page.evaluate(() => window.release);
  const lookForUpdate = () =>
    page.evaluate(async () => {
      const registration = await navigator.serviceWorker.getRegistration();
      await registration.update();
      const worker = registration.installing ?? registration.waiting;
      while (worker?.state === "installing")
        await new Promise((resolve) => worker.addEventListener("statechange", resolve));
      return worker?.state ?? "redundant";
    });
  await controlled(page);

  // The upload is half done: everything is new but the script.
  await publish(2);
  writeFileSync(join(folder, "page.js"), shell(1));
  assert.equal(await lookForUpdate(), "redundant");

  await publish(2);
  await calculator.set("estimator", "petersen");
  assert.equal(await lookForUpdate(), "installed");
  const update = page.getByRole("button", { name: "A new version is ready" });
  await update.waitFor();
  assert.equal(await release(), 1);
  await calculator.root.getByText("Saved on this device").waitFor();
  await Promise.all([page.waitForEvent("load"), update.click()]);
  assert.equal(await release(), 2);
  assert.equal((await calculator.report()).options.estimator, "petersen");
});

pageTest(
  "a cache that another app has cleared is refilled, and the header says when it is not whole",
  async ({ open, allow, t }) => {
    const host = await serve(site);
    t.after(host.close);
    allow(host.url);
    const { page } = await open(`${host.url}#mark-recapture`);
    const says = (text) => page.locator("#offline").getByText(text, { exact: true }).waitFor();
    const clear = () =>
      page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
    await says("Ready for offline use");
    await clear();
    await page.reload();
    await says("Ready for offline use");
    await host.close();
    const later = await open(`${host.url}#mark-recapture`);
    await later.assertPlotsDrawn();

    await clear();
    await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
    await page.evaluate(() => dispatchEvent(new Event("offline")));
    await says("Not ready for offline use");
  },
);
