import assert from "node:assert/strict";
import { pageTest } from "./harness.js";

const years = Array.from({ length: 16 }, (_, at) => 2000 + at);
const swing = (year) => (year * 7) % 11;
const weir = (year) => 4000 + 900 * swing(year);
const lines = (header, rows) => [header, ...years.flatMap(rows)].join("\n");

pageTest("scale samples reach a spawner–recruit fit by clicks alone, with their uncertainty", async ({ open }) => {
  const calculator = await open("age-composition");
  const ages = (year) => [
    `${year},weir,1.2,${30 + swing(year)}`,
    `${year},weir,1.3,${70 - swing(year)}`,
    `${year},sport,1.2,10`,
    `${year},sport,1.3,40`,
  ];
  const totals = (year) => [`${year},weir,${weir(year)},`, `${year},sport,2000,300`];
  await calculator.paste("samples", lines("year,component,age,count", ages));
  await calculator.paste("strata", lines("year,component,total,se", totals));
  const parts = [];
  for (const [year, age] of Object.entries({ 2004: "1.2", 2005: "1.3" })) {
    for (const component of ["weir", "sport"]) {
      parts.push(await calculator.estimate("group_abundance", { year, age, component }));
    }
  }
  const next = async (button, method) => {
    await calculator.button(button).click();
    await calculator.showing(method);
    await calculator.assertPlotsDrawn();
  };

  await next("Account for the run by age", "run-accounting");
  const run = await calculator.estimate("total_run", { year: "2004" });
  assert.deepEqual([run.value, run.se], [weir(2004) + 2000, 300]);

  await next("Build the brood table", "brood-table");
  const brood = await calculator.estimate("brood_return", { brood_year: "2000" });
  const fish = (weir(2004) * (30 + swing(2004)) + weir(2005) * (70 - swing(2005))) / 100 + 2000;
  assert.ok(Math.abs(brood.value - fish) < 1e-6);
  assert.ok(Math.abs(brood.se - Math.hypot(...parts.map(({ se }) => se))) < 1e-6);

  await next("Fit a spawner–recruit curve", "spawner-recruit");
  assert.equal(await calculator.cell("broods", 2, 4).inputValue(), String(brood.se));
  assert.ok((await calculator.estimate("ln_alpha")).value > 0);
});

pageTest("a brood table goes on to the state-space model", async ({ open }) => {
  const calculator = await open("brood-table");
  await calculator.button("Fit the state-space model").click();
  await calculator.showing("state-space");
  // The Kenai report's escapement in 1987, whose SE is 1,442.
  const { value } = await calculator.estimate("escapement", { year: "1987" });
  assert.ok(Math.abs(value - 34_900) < 2 * 1442, String(value));
});
