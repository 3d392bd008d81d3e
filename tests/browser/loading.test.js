// The hosted page while its core is on the way, and when the core does not come.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { serve } from "../../scripts/lib/server.ts";
import { site } from "../../scripts/lib/site.ts";
import { pageTest } from "./harness.js";

const TABLE = "marked,examined,recaptured\n999,99,9";
/** Bailey's 999 × 100 / 10, which the example has chosen. */
const ESTIMATE = "9,990";

/** Serves the site, but leaves each request for the core to `sendCore(response, bytes)`. */
async function slowHost({ t, allow }, sendCore) {
  const host = await serve(site);
  t.after(host.close);
  allow(host.url);
  const [usual] = host.server.listeners("request");
  let sent = 0;
  host.server.removeAllListeners("request").on("request", (request, response) => {
    const bytes = readFileSync(join(site, request.url.replace(/\?.*/, "").replace(/\/$/, "/index.html")));
    if (request.url.endsWith(".bin")) return sendCore(response, bytes);
    sent += gzipSync(bytes).length;
    usual(request, response);
  });
  return { url: `${host.url}#mark-recapture`, sent: () => sent };
}

pageTest("the page takes a paste after 150 kB, and shows the core's progress", async (tools) => {
  let held;
  const host = await slowHost(tools, (response, bytes) => (held = { response, bytes }));
  const calculator = await tools.open(host.url);
  await calculator.paste("experiments", TABLE);
  await calculator.root.getByText("Saved on this device").waitFor();
  assert.ok(host.sent() <= 150e3, `${host.sent()} bytes gzipped`);

  const half = held.bytes.length >> 1;
  held.response.write(held.bytes.subarray(0, half));
  await calculator.root
    .locator('progress[aria-label="Loading the calculator"][value^="0.4"], progress[value^="0.5"]')
    .waitFor();
  held.response.end(held.bytes.subarray(half));
  assert.deepEqual(await calculator.headlines(), [ESTIMATE]);
  assert.equal(await calculator.root.getByLabel("Marked", { exact: true }).inputValue(), "999");
});

for (const [fault, send] of Object.entries({
  "is not found": (response) => response.writeHead(404).end(),
  "is cut off": (response, bytes) => response.write(bytes.subarray(0, 300e3), () => response.destroy()),
  "is a hotel's login page": (response) => response.end("<!doctype html><title>Sign in</title>"),
  "is damaged": (response, bytes) => response.end(bytes.with(400e3, ~bytes[400e3])),
})) {
  pageTest(`when the core ${fault}, the page says so, keeps the table and tries again`, async (tools) => {
    tools.allow(/Failed to load resource/);
    let isMended = false;
    const host = await slowHost(tools, (response, bytes) => (isMended ? response.end(bytes) : send(response, bytes)));
    const calculator = await tools.open(host.url);
    await calculator.paste("experiments", TABLE);
    assert.match(await calculator.failure(), /could not be downloaded/);
    isMended = true;
    await calculator.button("Try again").click();
    assert.deepEqual(await calculator.headlines(), [ESTIMATE]);
  });
}
