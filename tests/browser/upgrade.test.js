// Work is done in the released page, and this build is then served at the same address.
import assert from "node:assert/strict";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { builtRelease } from "../../scripts/lib/release.ts";
import { serve } from "../../scripts/lib/server.ts";
import { site } from "../../scripts/lib/site.ts";
import { scratch } from "../node/command.js";
import { agencyPage } from "./agency.js";
import { file } from "./flows.js";
import { pageTest } from "./harness.js";

const released = join(builtRelease(), "site");

pageTest("the release's autosaves, earlier versions, links and files open whole", async ({ open, allow, t }) => {
  const folder = join(scratch, "upgrading");
  cpSync(released, folder, { recursive: true });
  const host = await serve(folder);
  t.after(host.close);
  allow(host.url);
  const calculator = await open(`${host.url}#mark-recapture`);
  const { page, root } = calculator;
  const work = async (marked) => {
    await calculator.paste("experiments", `marked,examined,recaptured\n${marked},99,9`);
    await root
      .locator(".headlines")
      .getByText((10 * marked).toLocaleString("en-US"))
      .first()
      .waitFor();
  };
  await calculator.set("level", 0.8);
  await work(100);
  const saved = await calculator.download("Save");
  await calculator.button("Share").click();
  await calculator.button("Copy link").click();
  const link = await calculator.clipboard();
  await work(200);
  await root.getByText("Saved on this device").waitFor();

  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
  rmSync(folder, { recursive: true });
  cpSync(site, folder, { recursive: true });
  await page.evaluate(async () => void (await (await navigator.serviceWorker.getRegistration()).update()));
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "A new version is ready" }).click()]);

  const holds = async (opened, value) => {
    await opened.root.locator(".headlines").getByText(value).first().waitFor();
    const { options } = await opened.report();
    assert.deepEqual([options.level, options.estimator], [0.8, "bailey"]);
  };
  await calculator.button("Start page").click();
  await root.locator(".shelf").getByRole("button", { name: "Mark–recapture" }).click();
  await holds(calculator, "2,000");
  await holds(await open(link), "1,000");
  await root.getByText("Earlier versions").click();
  await calculator
    .button(/^Before pasting a table/)
    .first()
    .click();
  await holds(calculator, "1,000");
  await calculator.button("Undo").click();
  await holds(calculator, "2,000");
  await root.getByLabel("Open: a saved").setInputFiles(file("old.fishwheel.json", saved));
  await holds(calculator, "1,000");
});

pageTest("what the release saved for a page with a query, or in a shadow root, is still found", async (tools) => {
  const element = '<fishwheel-calculator method="mark-recapture"></fishwheel-calculator>';
  const html = `<script src="fishwheel.js"></script><div><template shadowrootmode="open">${element}</template></div>`;
  cpSync(join(released, "fishwheel.js"), join(scratch, "fishwheel.js"));
  const calculator = await agencyPage(tools, html, "?river=kenai");
  const { page, root } = calculator;
  for (const marked of [100, 200]) await calculator.paste("experiments", `marked,examined,recaptured\n${marked},99,9`);
  await root.locator(".headlines").getByText("2,000").first().waitFor();
  await root.getByText("Saved on this device").waitFor();
  cpSync(join(site, "fishwheel.js"), join(scratch, "fishwheel.js"));
  await page.reload();
  assert.deepEqual(await calculator.headlines(), ["2,000"]);
  await root.getByText("Earlier versions").click();
  await calculator
    .button(/^Before pasting a table/)
    .first()
    .click();
  assert.deepEqual(await calculator.headlines(), ["1,000"]);
});
