// Running one flow wherever people meet it.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { site } from "../../scripts/lib/site.ts";
import { host, pageTest } from "./harness.js";

const PLACES = [
  ["on a desktop, offline", 1280, host.url],
  ["on a phone, from file://", 360, pathToFileURL(join(site, "fishwheel.html")).href],
];

/** `body` gets a calculator at the front door with the network gone, and then the tools of `pageTest`. */
export function flowTest(name, body) {
  for (const [place, width, url] of PLACES) {
    const inPlace = async (tools) => {
      const calculator = await tools.open(url);
      if (url === host.url)
        await calculator.page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
      await tools.context.setOffline(true);
      await calculator.page.reload();
      await calculator.root.getByText("Start from your table").waitFor();
      await body(calculator, tools);
    };
    inPlace.toString = () => String(body);
    pageTest(`${name}: ${place}`, inPlace, { viewport: { width, height: 800 } });
  }
}

export function file(name, content) {
  return { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) };
}

/** The step of a project that uses this method. */
export function step({ root }, method) {
  return root.locator(`[data-step="${method}"] button`);
}

export function pasteAtDoor(calculator, text) {
  return calculator.pasteInto(calculator.root.getByLabel("Paste or drop any table"), text);
}
