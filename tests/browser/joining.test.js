// Several tables made one: on the start page, beside a table, and by a paste into the grid.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertAccessible } from "./accessible.js";
import { file, flowTest } from "./flows.js";
import { pageTest } from "./harness.js";

const apart = (name) => file(name, readFileSync(new URL(`../tables/apart/${name}`, import.meta.url)));
const runs = async (calculator) =>
  (await calculator.report()).estimates.filter(({ name }) => name === "total_run").map(({ value }) => value);

flowTest("counts, harvests and ages in three files lead to a goal that has the harvests in it", async (calculator) => {
  const files = [...["counts.csv", "harvests.csv", "ages.csv"].map(apart), file("tea.csv", "item,price\ntea,2\nbun,1")];
  await calculator.root.getByLabel("Choose files").setInputFiles(files);
  const best = calculator.root.locator("[data-suggestion]").first();
  assert.match(await best.innerText(), /counts.csv \+ harvests.csv, as one table.*ages.csv.*Not used: tea.csv/);
  await best.click();
  await calculator.showing("run-accounting");
  // 28,725 + 26,119 + 6,530
  assert.equal((await calculator.estimate("total_run", { year: "1996" })).value, 61_374);
  await calculator.button("Build the brood table").click();
  await calculator.showing("brood-table");
  await calculator.button("Fit a spawner–recruit curve").click();
  await calculator.showing("spawner-recruit");
  // What the same figures give when they are typed as one table.
  assert.equal(Math.round((await calculator.estimate("s_msy")).value), 17_664);
});

pageTest("a table is added to another, whose settings stay with their columns", async ({ open }) => {
  const calculator = await open("run-accounting");
  await calculator.paste("components", "Table 2. Counts\nYear,,Weir,Gillnet\n2020,,900,7\n2021,,700,7\nTotal,,1600,14");
  const table = calculator.table("components");
  await table.getByLabel("Read column 4 (Gillnet)").selectOption("ignore");
  await table.getByRole("button", { name: "Add a table to this one" }).click();
  await calculator.paste("components", "Year,Weir,Sport\n2020,901,1");
  await table.getByText(/Not added.*"900" in this table, but "901"/).waitFor();
  await assertAccessible(calculator);
  await table.getByLabel("File").setInputFiles(file("sport.csv", "Run year;Sport\n2021;1.300\n2020;100"));
  await table.getByRole("button", { name: "A comma" }).click();
  await calculator.root.getByText("sport.csv is joined to this table").waitFor();
  assert.deepEqual(await runs(calculator), [1000, 2000]);
});

pageTest("a column that is pasted with its years is matched by year", async ({ open }) => {
  const calculator = await open("run-accounting");
  await calculator.paste("components", "Year,Weir,Sport\n2019,100,1\n2020,200,2\n2021,300,3");
  await calculator.table("components").getByLabel("Read column 3 (Sport)").waitFor();
  await calculator.pasteInto(calculator.cell("components", 2, 3), "2021\t30\n2020\t20\n");
  await calculator.root.getByText("Matched by Year.").waitFor();
  assert.deepEqual(await runs(calculator), [101, 220, 330]);
});
