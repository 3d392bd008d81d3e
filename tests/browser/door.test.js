import assert from "node:assert/strict";
import "../../benches/harness.ts";
import { gridTable } from "../../www/core/export.ts";
import { xlsx } from "../../www/core/office/xlsx.ts";
import { assertAccessible } from "./accessible.js";
import { methods } from "./catalogue.js";
import { file, flowTest, pasteAtDoor } from "./flows.js";
import { pageTest } from "./harness.js";

const { tables } = methods.find(({ name }) => name === "run-reconstruction").examples[0];
const best = ({ root }) => root.locator("[data-suggestion]").first();

flowTest("a pasted table is described, and is one click from its result", async (calculator) => {
  const { root, page } = calculator;
  await assertAccessible(calculator);
  await pasteAtDoor(calculator, "<b>item</b>\tprice\ntea\t2\nbun\t1");
  await root.getByText("is not a table that any method reads").waitFor();
  await pasteAtDoor(calculator, "Year\tTagged\tCaught\tRecaps\n2020\t499\t99\t9\n2021\t299\t99\t9");
  await root.getByText("mark–recapture counts for 2 years").waitFor();
  await assertAccessible(calculator);
  assert.match(await best(calculator).innerText(), /How many fish\? Mark–recapture/);
  await best(calculator).click();
  await calculator.showing("mark-recapture");
  // Chapman's 500 × 100 / 10 − 1
  assert.equal((await calculator.estimate("abundance", { year: "2020" })).value, 4999);
  await page.goBack();
  await root.locator(".shelf").getByRole("button", { name: "Mark–recapture" }).click();
  assert.equal((await calculator.estimate("abundance", { year: "2021" })).value, 2999);
});

flowTest("several files, or a workbook's sheets, go to the tables of one method", async (calculator) => {
  const sheet = ([, text], at) =>
    gridTable(
      `Sheet${at + 1}`,
      "",
      text
        .trim()
        .split("\n")
        .map((line) => line.split(",")),
    );
  const shuffled = Object.entries(tables).reverse();
  for (const files of [
    shuffled.map(([, text], at) => file(`data-${at}.csv`, text)),
    [file("river.xlsx", xlsx([gridTable("Notes", "", [["About"], ["Compiled in 2008"]]), ...shuffled.map(sheet)]))],
  ]) {
    await calculator.root.getByLabel("Choose files").setInputFiles(files);
    await calculator.root.locator(".seen").getByText(files[0].name).first().waitFor();
    await assertAccessible(calculator);
    await best(calculator).click();
    await calculator.showing("run-reconstruction");
    // SciPy's answer, in examples/run-reconstruction
    assert.ok(Math.abs((await calculator.estimate("total_run", { year: "2007" })).value / 2_908_358 - 1) < 1e-4);
    await calculator.button("Start page").click();
  }
});

pageTest("an embedded calculator has no door, and opens at its first method", async ({ open }) => {
  const door = await open("");
  const embedded = await open(new URL("embed.html", door.page.url()).href);
  assert.deepEqual(await embedded.headlines(), ["130,508", "110,512", "92,358"]);
  assert.equal(await embedded.button(/Start page|Make a project/).count(), 0);
});
