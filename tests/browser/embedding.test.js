// The element inside an agency's page, with the script on another origin.
import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/lib/shell.ts";
import { scratch } from "../node/command.js";
import { agency, agencyPage, SCRIPT } from "./agency.js";
import { Calculator, host, pageTest } from "./harness.js";

copyFileSync(join(root, "www/site/sample.fishwheel.json"), join(scratch, "year.fishwheel.json"));

const documented = /^Content-Security-Policy: (.*)$/m.exec(readFileSync(join(root, "docs/embedding.md"), "utf8"))[1];
const STRICT = `<meta http-equiv="Content-Security-Policy" content="${documented.replace("https://fishwheel.example", host.url)}">`;
const EXAMPLE = ["130,508", "110,512", "92,358"];

pageTest("it runs under the documented policy, preloaded and results-only, and emits its report", async (tools) => {
  await tools.context.addInitScript(() =>
    addEventListener("fishwheel-report", ({ detail }) => (window.heard = detail)),
  );
  const calculator = await agencyPage(
    tools,
    `${STRICT}${SCRIPT}<fishwheel-calculator src="year.fishwheel.json" results-only></fishwheel-calculator>`,
  );
  assert.deepEqual(await calculator.headlines(), EXAMPLE);
  await calculator.assertPlotsDrawn();
  assert.equal(await calculator.root.locator(".inputs, .methods, .toolbar").count(), 0);
  assert.deepEqual(await calculator.page.evaluate(() => window.heard), await calculator.report());
  assert.ok((await calculator.download("Download workbook")).length > 1000);
});

pageTest("two on one page keep apart, and so do their autosaves", async (tools) => {
  const element = '<fishwheel-calculator methods="mark-recapture formula"></fishwheel-calculator>';
  const first = await agencyPage(tools, SCRIPT + SCRIPT + element + element);
  const second = new Calculator(first.page, first.page.locator("fishwheel-calculator").last());
  await second.paste("experiments", "marked,examined,recaptured\n100,99,9");
  await second.root.getByText("Saved on this device").waitFor();
  assert.deepEqual(
    await first.root.locator("[data-method]").evaluateAll((all) => all.map((one) => one.textContent.trim())),
    ["Mark–recapture", "Formula sheet"],
  );
  await first.page.reload();
  assert.deepEqual([await first.headlines(), await second.headlines()], [EXAMPLE, ["1,000"]]);
  await second.choose("formula");
  assert.equal((await first.report()).method, "mark-recapture");
  assert.deepEqual([first.page.url(), await first.page.title()], [agency.url, "Agency"]);
});

pageTest("styles leak neither in nor out, and custom properties theme it", async (tools) => {
  const style = `<style>html { font-size: 5px } * { color: red !important; font: italic 40px cursive; letter-spacing: 9px }
    p { text-transform: uppercase } fishwheel-calculator { --fishwheel-accent: rgb(1, 80, 3); text-align: right }</style>`;
  const calculator = await agencyPage(
    tools,
    `${style}${SCRIPT}<div class="card" id="own">x</div><fishwheel-calculator method="mark-recapture"></fishwheel-calculator>`,
  );
  const styles = (locator, ...names) =>
    locator.first().evaluate((element, names) => names.map((name) => getComputedStyle(element)[name]), names);
  await calculator.report();
  const summary = calculator.root.locator(".summary");
  assert.deepEqual(await styles(summary, "color", "fontStyle", "letterSpacing", "textTransform", "textAlign"), [
    "rgb(23, 37, 46)",
    "normal",
    "normal",
    "none",
    "start",
  ]);
  assert.ok(Math.abs(parseFloat(await styles(summary, "fontSize")) - 18) < 2);
  assert.deepEqual(await styles(calculator.root.locator(".value"), "color"), ["rgb(1, 80, 3)"]);
  assert.deepEqual(await styles(calculator.page.locator("#own"), "display", "padding"), ["block", "0px"]);
});

pageTest("the copied embed and iframe codes carry the analysis", async (tools) => {
  const author = await tools.open("mark-recapture");
  await author.paste("experiments", "marked,examined,recaptured\n100,99,9");
  await author.button("Share").click();
  await author.button("Copy embed code").click();
  const embed = await author.clipboard();
  await author.button("Copy iframe code").click();
  const iframe = await author.clipboard();

  assert.deepEqual(await (await agencyPage(tools, STRICT + embed)).headlines(), ["1,000"]);
  const { page } = await agencyPage(tools, iframe);
  assert.deepEqual(
    await new Calculator(page, page.frameLocator("iframe").locator("fishwheel-calculator")).headlines(),
    ["1,000"],
  );
});

pageTest("a wrong attribute or policy is explained on the page", async (tools) => {
  tools.allow(/404|Content Security Policy/);
  for (const [html, message] of [
    ['<fishwheel-calculator method="nonesuch">', "no method called"],
    ['<fishwheel-calculator src="gone.json">', "answered 404"],
    [`${STRICT.replace("worker-src blob:", "worker-src 'none'")}<fishwheel-calculator>`, "worker-src blob:"],
    [`${STRICT.replace("'wasm-unsafe-eval'", "")}<fishwheel-calculator>`, "wasm-unsafe-eval"],
  ]) {
    const calculator = await agencyPage(tools, SCRIPT + html);
    await calculator.root.getByRole("alert").getByText(message).waitFor();
  }
});

pageTest("the sample agency page works", async ({ open }) => {
  const published = await open(`${host.url}agency.html`);
  assert.deepEqual(await published.headlines(), EXAMPLE);
  await new Calculator(published.page, published.page.locator("#check")).assertPlotsDrawn();
});
