import assert from "node:assert/strict";
import { pageTest } from "./harness.js";

pageTest("a singular table is explained, and a button pools it", async ({ open }) => {
  const calculator = await open("stratified-mark-recapture");
  await calculator.paste("recaptures", "20\t10\t300\n40\t20\t500\n800\t700\t0\n");
  assert.deepEqual(await calculator.headlines(), []);
  assert.match(await calculator.root.locator(".outcome").innerText(), /singular/);
  await calculator.button("Pool rows 1-2").click();
  await calculator.root.locator(".headlines .value").waitFor();
  assert.deepEqual(await calculator.headlines(), ["15,723"]);
});

pageTest("sample sizes follow the options, and a breakdown points to its best buy", async ({ open }) => {
  const calculator = await open("sample-size");
  assert.deepEqual(await calculator.headlines(), ["403"]);
  await calculator.set("unreadable", 0.2);
  assert.deepEqual(await calculator.headlines(), ["504", "403"]);
  await calculator.loadExample("Where to spend at Russian River, 2006");
  assert.match((await calculator.report()).summary, /tagging site/);
  await calculator.assertPlotsDrawn();
});

pageTest("a formula recomputes as it is typed, and an error points into it", async ({ open }) => {
  const calculator = await open("formula");
  await calculator.cell("formulas", 5, 2).fill("total_run / 3 + typo");
  assert.match(await calculator.failure(), /row 5.*character 17.*typo/);
  await calculator.cell("formulas", 5, 2).fill("total_run - 503");
  assert.equal((await calculator.headlines()).at(-1), "24,000");
});
