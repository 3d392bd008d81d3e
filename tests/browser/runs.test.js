import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { pageTest } from "./harness.js";

const exampleFile = (path) => readFile(new URL(`../../examples/${path}`, import.meta.url), "utf8");

pageTest("pasted strata give a stock's harvest, and a bad proportion is named", async ({ open }) => {
  const calculator = await open("stock-run");
  const commercial = { year: "2006", fishery: "Commercial" };
  assert.equal(Math.round((await calculator.estimate("stock_harvest", commercial)).value), 18533);
  await calculator.assertPlotsDrawn();
  const header = "year\tfishery\tharvest\tproportion\tproportion_se\n";
  await calculator.paste("strata", `${header}2006\tCommercial\t100,000\t0.25\t0.02`);
  assert.equal((await calculator.estimate("stock_harvest", commercial)).value, 25000);
  assert.ok((await calculator.headlines()).includes("155,508"));
  await calculator.paste("strata", `${header}2006\tCommercial\t100,000\t0.25\t0.02\n2007\tSport\t5\t1.4\t0.02`);
  assert.match(await calculator.failure(), /row 3.*proportion/s);
});

pageTest("a reconstruction follows pasted totals, and tests its own sensitivity", async ({ open }) => {
  const calculator = await open("run-reconstruction");
  const run = async () => (await calculator.estimate("total_run", { year: "2006" })).value;
  assert.ok(Math.abs((await run()) - 3263310) < 10);
  await calculator.assertPlotsDrawn();
  await calculator.paste("totals", "year\ttotal_run\n2000\t1,100,000\n2006\t6,400,000");
  assert.ok((await run()) > 5e6);
  await calculator.button("Test sensitivity").click();
  await calculator.root.getByText("depends most on the total-run estimates").first().waitFor();
  await calculator.assertPlotsDrawn();
});

pageTest("adding a day of test fishing moves the projection", async ({ open }) => {
  const calculator = await open("test-fishery");
  const before = await calculator.headlines();
  assert.equal(Math.round((await calculator.estimate("total_run", { curve: "2006" })).value), 9_142_812);
  await calculator.assertPlotsDrawn();
  await calculator.paste("cpue", `${await exampleFile("test-fishery/cook-inlet-23-july.csv")}2014-07-24,113\n`);
  assert.equal((await calculator.estimate("cumulative_cpue")).value, 2252);
  assert.match((await calculator.report()).summary, /24 Jul/);
  assert.notEqual((await calculator.headlines())[0], before[0]);
});

pageTest("one click adds a finished season to the curves", async ({ open }) => {
  const calculator = await open("test-fishery");
  await calculator.loadExample(/after the 2014 season/);
  await calculator.paste("curves", "year,a,b\n2011,-5.5481,0.2304\n2012,-5.0793,0.2399");
  await calculator.button(/Add 2014 to the curves/).click();
  await calculator.button(/Update 2014 in the curves/).waitFor();
  assert.equal((await calculator.estimate("curve_midpoint", { curve: "2014" })).value.toFixed(1), "23.1");
});

pageTest("run timing projects a season from a chosen date", async ({ open }) => {
  const calculator = await open("run-timing");
  assert.ok((await calculator.headlines()).includes("7 Jun"));
  await calculator.set("through", "2015-06-25");
  assert.ok((await calculator.headlines()).includes("6,167"));
  await calculator.assertPlotsDrawn();
});

pageTest("a note's button switches to the calibrated intervals, and holds nothing up", async ({ open }) => {
  const calculator = await open("run-reconstruction");
  const narrow = await calculator.estimate("total_run", { year: "2006" });
  assert.equal((await calculator.report()).provisional, false);
  await calculator.button("Use the corrected method").click();
  const wide = await calculator.estimate("total_run", { year: "2006" });
  assert.ok(wide.value === narrow.value && wide.lower < narrow.lower && wide.upper > narrow.upper);
  assert.equal(await calculator.root.locator(".advice").count(), 0);
});
