// Runs the main flow in WebKit, on the built site and from the one file. It needs Debian's packages, so it is no part of `npm test`.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { serve } from "./lib/server.ts";
import { root } from "./lib/shell.ts";
import { site } from "./lib/site.ts";
import { installSystemPackages, onPath } from "./lib/system.ts";

if (!onPath(["WebKitWebDriver"]) || !onPath(["xvfb-run"]))
  installSystemPackages("This needs WebKit's driver and a virtual display.", {
    debian: ["webkit2gtk-driver", "xvfb", "xauth"],
    otherwise: "It runs only on Linux, with WebKitGTK and Xvfb.",
  });
const [host, spare] = [await serve(site), await serve(site)];
await spare.close();
const driver = spawn(
  "xvfb-run",
  ["-a", "-s", "-screen 0 1280x1600x24", "WebKitWebDriver", `--port=${new URL(spare.url).port}`],
  { detached: true, stdio: "ignore" },
);

async function send(path: string, body?: object): Promise<unknown> {
  const response = await fetch(spare.url + path, body && { method: "POST", body: JSON.stringify(body) });
  const { value } = (await response.json()) as { value: unknown };
  if (!response.ok) throw new Error(JSON.stringify(value));
  return value;
}

async function until<Value>(what: string, attempt: () => Promise<Value>): Promise<Value> {
  let last: unknown;
  for (let tries = 0; tries < 300; tries++) {
    const value = await attempt().catch((error: unknown) => void (last = error));
    if (value) return value;
    await pause(200);
  }
  throw new Error(`WebKit never got to: ${what}`, { cause: last });
}

try {
  await until("its driver starting", () => send("status"));
  const { sessionId, capabilities } = (await send("session", { capabilities: {} })) as {
    sessionId: string;
    capabilities: { browserVersion: string };
  };
  const session = `session/${sessionId}`;
  await send(`${session}/window/rect`, { width: 1280, height: 1600 });
  /** Runs `action` on the first match in the calculator, once there is one, until it gives something. */
  const on = (selector: string, action: string): Promise<unknown> => {
    const script = `const it = document.querySelector("fishwheel-calculator").shadowRoot.querySelector(arguments[0]); return ${action};`;
    return until(`${selector}: ${action}`, () => send(`${session}/execute/sync`, { script, args: [selector] }));
  };
  const click = (selector: string): Promise<unknown> => on(selector, "(it.click(), true)");
  mkdirSync(`${root}build/shots`, { recursive: true });
  for (const [name, url] of Object.entries({
    hosted: host.url,
    file: pathToFileURL(join(site, "fishwheel.html")).href,
  })) {
    await send(`${session}/url`, { url });
    await on(
      ".door .paste",
      String.raw`(it.value = "marked,examined,recaptured\n499,99,9", it.dispatchEvent(new Event("input")))`,
    );
    await click('[data-suggestion="mark-recapture"]');
    await on(".save-state", 'it.textContent.includes("Saved")');
    await send(`${session}/refresh`, {});
    // Chapman's 500 × 100 / 10 − 1
    assert.equal(await on(".value", "it.getRootNode().host.report.estimates[0].value"), 4999);
    await click(".picker summary");
    await click('[data-method="state-space"]');
    await on(
      '[data-figure="curve"] canvas',
      'it.getContext("2d").getImageData(0, 0, it.width, it.height).data.some(Boolean)',
    );
    await click(".to-calculation");
    await on("mfrac", "it.getBoundingClientRect().height > 20");
    const summary = await on(".summary", "it.textContent");
    writeFileSync(
      `${root}build/shots/webkit-${name}.png`,
      Buffer.from(String(await send(`${session}/screenshot`)), "base64"),
    );
    console.log(`WebKit ${capabilities.browserVersion}, ${name}: ${String(summary)}`);
  }
} finally {
  if (driver.pid) process.kill(-driver.pid);
  await host.close();
}
