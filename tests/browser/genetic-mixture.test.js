import assert from "node:assert/strict";
import { pageTest } from "./harness.js";

pageTest("genotypes become one stock's harvest with a click", async ({ open }) => {
  const calculator = await open("genetic-mixture");
  const { estimates } = await calculator.report();
  await calculator.button("Use in one stock's harvest and run").click();
  await calculator.showing("stock-run");
  const { options } = await calculator.report();
  const own = estimates.find((one) => one.name === "total_stock_harvest" && one.keys.group === options.stock);
  assert.ok(Math.abs((await calculator.estimate("stock_harvest")).value - own.value) < 1);
});

pageTest("the proportions split the test fishery's CPUE", async ({ open }) => {
  const calculator = await open("genetic-mixture");
  await calculator.button("Use in the test fishery").click();
  await calculator.showing("test-fishery");
  assert.ok((await calculator.report()).estimates.some((one) => one.keys.group === "North"));
});

pageTest("the baseline is evaluated in workers, leaving the estimates as they were", async ({ open }) => {
  const calculator = await open("genetic-mixture");
  const before = await calculator.headlines();
  for (const action of ["Run proof tests", "Self-assign the baseline", "Screen the baseline"]) {
    await calculator.button(action).click();
    await calculator.report();
  }
  const figures = (await calculator.report()).figures.map((figure) => figure.name);
  for (const name of ["proof-tests", "confusion", "fst"]) assert.ok(figures.includes(name), name);
  assert.deepEqual(await calculator.headlines(), before);
  await calculator.assertPlotsDrawn();
});
