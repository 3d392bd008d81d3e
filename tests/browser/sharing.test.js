// What a link, a file and an export give away. All that must stay in the workbook holds the word "Private".
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { assertAccessible } from "./accessible.js";
import { file, flowTest, step } from "./flows.js";
import { pageTest } from "./harness.js";

const WORKBOOK = file("river.xlsx", readFileSync(new URL("../saved/workbook.xlsx", import.meta.url)));

flowTest("percentile-goal: a workbook's other sheets and columns stay on the device", async (calculator, { open }) => {
  const { root, page } = calculator;
  await root.getByLabel("Choose files").setInputFiles(WORKBOOK);
  await root.locator('[data-suggestion="percentile-goal"]', { hasText: /Not used.*Permits/ }).click();
  const { estimates } = await calculator.report();
  await calculator.button("Share").click();
  const said = await root.getByLabel("What is shared").innerText();
  assert.match(said, /Shared: 20 rows of “Year”, “Escapement”\.\s+Not shared: Any other sheets.*“Observer”; 1 row/);
  await assertAccessible(calculator);
  const offered = [];
  for (const label of ["Copy link", "Copy embed code", "Copy iframe code"]) {
    await calculator.button(label).click();
    await root.locator(".toast").getByRole("button", { name: "Dismiss" }).click();
    offered.push(await root.locator(".share textarea").inputValue());
    const stored = String(gunzipSync(Buffer.from(/analysis="?([\w-]+)/.exec(offered.at(-1))[1], "base64url")));
    assert.match(stored, /Year\\tEscapement\\n2001\\t1000/);
    assert.doesNotMatch(stored, /Private|Observer|base64|river\.xlsx|Simulated creek/);
  }
  assert.deepEqual((await (await open(offered[0])).report()).estimates, estimates);

  for (const label of ["Download workbook", "Download for Word"]) {
    const parts = Object.values(unzipSync(await calculator.download(label))).map((part) => strFromU8(part));
    assert.doesNotMatch(parts.join(), /Private/, label);
  }
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  const printed = await root.locator(".printed").textContent();
  await page.evaluate(() => dispatchEvent(new Event("afterprint")));
  assert.match(printed, /2001\s*1000/);
  assert.doesNotMatch(printed, /Private/);

  const kept = await calculator.download("Save");
  await root.getByText("The file holds the tables as the grid shows them").waitFor();
  assert.match(String(kept), /Private crew 1/);
  assert.doesNotMatch(String(kept), /base64|Private (holder|comment|author|property)/);
  await root.getByLabel("Open: a saved").setInputFiles(file("kept.fishwheel.json", kept));
  await root.getByText("Opened kept").waitFor();
  assert.deepEqual((await calculator.report()).estimates, estimates);
});

pageTest("state-space: a result that is out of date is not copied or downloaded", async ({ open }) => {
  const calculator = await open("state-space");
  const { root, page } = calculator;
  await calculator.report();
  assert.ok((await calculator.download(/^SVG of/)).length > 1000);
  await calculator.cell("years", 3, 2).fill("12345");
  await root.getByText("the results below are out of date").waitFor();
  await root.getByText("Data as a table").first().click();
  const downloads = [];
  page.on("download", (download) => downloads.push(download.suggestedFilename()));
  for (const kind of [/^SVG of/, /^PNG of/, /^CSV of/, /^Copy /]) {
    await root.locator(".outcome").getByRole("button", { name: kind }).first().click({ force: true });
    await root.locator(".toast").getByText("out of date, so it was not copied").waitFor();
    await calculator.button("Dismiss").click();
  }
  assert.deepEqual(downloads, []);
});

pageTest("a link does not hold what a held step was last handed", async ({ open }) => {
  const calculator = await open("");
  const text = "year,marked,examined,recaptured\n2019,987654,50,50\n2020,1000,500,50\n2021,900,500,50";
  const links = [{ from: "tags", label: "", sole: true }];
  const steps = [
    { id: "tags", method: "mark-recapture", options: { estimator: "petersen" }, tables: { experiments: { text } } },
    { id: "run", method: "run-accounting", options: {}, tables: {}, links },
  ];
  const project = JSON.stringify({ format: "fishwheel-analysis", version: 2, name: "Creek", steps });
  await calculator.root.getByLabel("Choose files").setInputFiles(file("creek.fishwheel.json", project));
  assert.equal((await calculator.estimate("escapement", { year: "2019" })).value, 987_654);
  await step(calculator, "mark-recapture").click();
  await calculator.cell("experiments", 4, 2).fill("many");
  await calculator.failure();
  await calculator.cell("experiments", 2, 2).click();
  await calculator.button("Leave out row 2").click();
  await calculator.button("Share").click();
  await calculator.button("Copy link").click();
  const code = /analysis=([\w-]+)/.exec(await calculator.clipboard())[1];
  assert.doesNotMatch(String(gunzipSync(Buffer.from(code, "base64url"))), /987654/);
});
