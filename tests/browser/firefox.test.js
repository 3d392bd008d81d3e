// playwright-core drives only its own build of Firefox, so this uses WebDriver BiDi through puppeteer-core.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { firefoxPath } from "../../scripts/lib/browsers.ts";
import { site } from "../../scripts/lib/site.ts";
import { scratchFile } from "../node/command.js";

test("the main flow works in Firefox, from file://", { timeout: 600_000 }, async (t) => {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: firefoxPath(), timeout: 120_000 });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  const shows = async (selector, text) => {
    const shown = () =>
      page.evaluate(
        (selector) => document.querySelector("fishwheel-calculator").shadowRoot?.querySelector(selector)?.textContent,
        selector,
      );
    for (let tries = 0; (await shown()) !== text && tries < 600; tries++)
      await new Promise((resolve) => setTimeout(resolve, 200));
    assert.equal(await shown(), text);
  };

  await page.goto(pathToFileURL(join(site, "fishwheel.html")).href + "#mark-recapture");
  await shows(".value", "131,000");
  await (
    await page.$('>>> [data-table="experiments"] input[type="file"]')
  ).uploadFile(scratchFile("tags.csv", 'marked,examined,recaptured\n"1,000",99,9\n'));
  await shows(".value", "10,000");
  await shows(".save-state", "Saved on this device");
  await page.reload();
  await shows(".value", "10,000");
  const inked = await page.$eval(
    ">>> canvas",
    (canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.filter(Boolean).length,
  );
  assert.ok(inked > 10_000);
  assert.deepEqual(faults, []);
});
