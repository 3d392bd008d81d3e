import assert from "node:assert/strict";
import { pageTest } from "./harness.js";

pageTest("spawner-recruit plots a drifting productivity, and redraws for a chosen period", async ({ open }) => {
  const calculator = await open("spawner-recruit");
  await calculator.loadExample("A simulated stock whose productivity falls");
  await calculator.root.getByText("Each brood's ln α").first().waitFor();
  await calculator.assertPlotsDrawn();
  const recent = await calculator.estimate("period_s_msy");
  await calculator.set("period_to", 1982);
  assert.match((await calculator.report()).summary, /1978 to 1982/);
  assert.ok((await calculator.estimate("period_s_msy")).value > recent.value);
  await calculator.cell("broods", 5, 4).fill("");
  assert.match(await calculator.failure(), /row 5.*temperature.*Fill it in/);
});

pageTest("spawner-recruit reviews a goal, and a button simulates it", async ({ open }) => {
  const calculator = await open("spawner-recruit");
  await calculator.set("last_brood", 2006);
  assert.match((await calculator.report()).summary, /^With 6 new broods, the data support the goal of 5,000 to 8,000/);
  await calculator.assertPlotsDrawn();
  await calculator.button("What would this goal do?").click();
  await calculator.root.locator(".summary").getByText("would yield").waitFor();
  assert.ok((await calculator.estimate("simulated_yield", { goal: "5000-8000" })).value > 0);
});

pageTest("state-space offers one age for pink salmon, and a long fit can be stopped", async ({ open }) => {
  const calculator = await open("state-space");
  await calculator.loadExample("Simulated pink salmon of odd years");
  await calculator.report();
  await calculator.set("return_age", "");
  await calculator.button("Run").click();
  await calculator.button("All return at age 2 (pink salmon)").click();
  const years = (await calculator.report()).estimates.flatMap(({ keys }) => keys.year ?? []);
  assert.ok(years.length > 30 && years.every((year) => year % 2 === 1));
  await calculator.set("productivity", "random-walk");
  await calculator.set("warm_up", 20_000);
  await calculator.button("Run").click();
  await calculator.root.locator("progress[value]").waitFor();
  await calculator.button("Stop").click();
  await calculator.root.getByText("out of date").first().waitFor();
});

pageTest("risk-goal trades one risk for the other", async ({ open }) => {
  const calculator = await open("risk-goal");
  const [before, missed] = (await calculator.headlines()).map(parseFloat);
  assert.match((await calculator.report()).summary, /unneeded action is \d+% \(95% interval/);
  await calculator.set("goal_lower", 4000);
  const [unneeded, mistaken] = (await calculator.headlines()).map(parseFloat);
  assert.ok(unneeded > before && mistaken < missed);
  await calculator.assertPlotsDrawn();
});

pageTest("forecast follows the ticked predictors, and goes on to run-timing", async ({ open }) => {
  const calculator = await open("forecast");
  assert.match((await calculator.report()).summary, /from juvenile_cpue \+ temperature\.$/);
  await calculator.root.locator("#option-predictors").getByLabel("temperature").uncheck();
  assert.match((await calculator.report()).summary, /from juvenile_cpue\.$/);
  const { value } = await calculator.estimate("forecast");
  await calculator.button("Use it with the season's counts").click();
  await calculator.showing("run-timing");
  assert.ok(Math.abs((await calculator.report()).options.forecast / value - 1) < 1e-5);
});
