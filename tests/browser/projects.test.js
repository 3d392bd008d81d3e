import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fishwheel, scratchFile } from "../node/command.js";
import { assertAccessible } from "./accessible.js";
import { file, flowTest, pasteAtDoor, step } from "./flows.js";
import { host, pageTest } from "./harness.js";
import { saved } from "./storage.js";

/** A count of 10,000 in 2020 by mark–recapture, then run accounting with a harvest of 2,500, then a sampling plan. */
const CREEK = readFileSync(new URL("../saved/version-2.fishwheel.json", import.meta.url), "utf8");

const shows = (calculator, method, text) => step(calculator, method).getByText(text).first().waitFor();

async function openCreek(calculator) {
  await calculator.root.getByLabel("Choose files").setInputFiles(file("creek.fishwheel.json", CREEK));
  await shows(calculator, "run-accounting", "12,500");
}

async function type(calculator, method, table, row, column, text) {
  await step(calculator, method).click();
  await calculator.table(table).getByRole("button", { name: "Grid" }).click();
  await calculator.cell(table, row, column).fill(text);
}

flowTest("a corrected count runs down the chain, and a slow step is marked out of date", async (calculator) => {
  const { root, page } = calculator;
  await calculator.button(/^Buskin River sockeye, 1996/).click();
  const sMsy = async (method) => {
    await step(calculator, method).locator(".step-value").click();
    return (await calculator.estimate("s_msy")).value;
  };
  const [before, curve] = [await sMsy("state-space"), await sMsy("spawner-recruit")];
  await assertAccessible(calculator);

  await type(calculator, "run-accounting", "components", 23, 4, "17219");
  await shows(calculator, "run-accounting", "24,600");
  await shows(calculator, "state-space", "Out of date");
  assert.equal(await step(calculator, "state-space").locator(".step-value").count(), 0);
  assert.notEqual(await sMsy("spawner-recruit"), curve);
  await calculator.button("Run all steps").click();
  const goal = await sMsy("state-space");
  assert.notEqual(goal, before);

  await root.getByText("Saved on this device").waitFor();
  await page.reload();
  assert.equal(await sMsy("state-space"), goal);
  const kept = scratchFile("buskin.fishwheel.json", await calculator.download("Save"));
  const { report } = JSON.parse(fishwheel("run", kept, "--json").stdout).steps[3];
  assert.equal(report.estimates.find(({ name }) => name === "s_msy").value, goal);
});

flowTest("a project is built by clicks, renamed, copied, deleted and brought back", async (calculator) => {
  const { root } = calculator;
  await calculator.button("New project").click();
  await root.getByLabel("Project name").fill("<i>Clear</i> Creek");
  await assertAccessible(calculator);
  await pasteAtDoor(calculator, "year,marked,examined,recaptured\n2020,499,99,9");
  await root.locator("[data-suggestion]").first().click();
  await calculator.button("Add harvests to get the total run").click();
  await shows(calculator, "run-accounting", "5,000");

  await calculator.button("Add this year").click();
  // The blank year does not stop the others, but a bad cell does.
  await root.getByText("There is no estimate for 2021").first().waitFor();
  await shows(calculator, "run-accounting", "5,000");
  await calculator.cell("experiments", 3, 2).fill("many");
  await shows(calculator, "run-accounting", "waits for step 1, which has no result");
  for (const [column, text] of [
    [2, "299"],
    [3, "99"],
    [4, "9"],
  ])
    await calculator.cell("experiments", 3, column).fill(text);
  await shows(calculator, "run-accounting", "3,000");
  await assertAccessible(calculator);

  await calculator.button("Duplicate").click();
  await root.getByText("Made a copy").waitFor();
  await calculator.cell("experiments", 3, 2).fill("199");
  await shows(calculator, "run-accounting", "2,000");
  await calculator.button("Delete").click();
  const listed = root.locator(".shelf .link");
  await root.getByText("Deleted “<i>Clear</i> Creek (2)”").waitFor();
  assert.deepEqual(await listed.allInnerTexts(), ["<i>Clear</i> Creek"]);
  await assertAccessible(calculator);
  await calculator.button("Undo").click();
  await listed.nth(1).waitFor();
  await calculator.button("<i>Clear</i> Creek").click();
  await shows(calculator, "run-accounting", "3,000");
});

flowTest("what changed is split among the differences", async (calculator) => {
  const { root } = calculator;
  await openCreek(calculator);
  await type(calculator, "mark-recapture", "experiments", 2, 2, "1200");
  await shows(calculator, "run-accounting", "14,500");
  await type(calculator, "run-accounting", "components", 2, 4, "2400");
  await shows(calculator, "run-accounting", "14,400");
  await calculator.button("Compare").click();
  await assertAccessible(calculator);
  await root.getByLabel("the other version").setInputFiles(file("agency.fishwheel.json", CREEK));
  await root.getByText("goes from 12,500 to 14,400").waitFor();
  assert.match(
    await root.locator("dialog table").first().innerText(),
    /marked in 2020\s+\+2,000\s+14,500[^]*commercial in 2020\s+-100\s+14,400/,
  );
  await assertAccessible(calculator);
  await calculator.button("Swap").click();
  await root.getByText("goes from 14,400 to 12,500").waitFor();
});

pageTest("a clash holds the step until the user chooses, and undo never brings back an old count", async ({ open }) => {
  const calculator = await open("");
  await openCreek(calculator);
  await type(calculator, "run-accounting", "components", 2, 2, "9000");
  await shows(calculator, "run-accounting", "11,500");
  await type(calculator, "mark-recapture", "experiments", 2, 2, "1200");
  await shows(calculator, "run-accounting", "clashes");
  await step(calculator, "run-accounting").click();
  await calculator.button("Take the new result").waitFor();
  assert.equal(await calculator.root.evaluate((element) => element.report), undefined);
  await calculator.button("Undo").click();
  await shows(calculator, "run-accounting", "14,500");
  await calculator.button("Redo").click();
  await calculator.button("Keep mine, and unlink").click();
  await shows(calculator, "run-accounting", "11,500");
  await calculator.button(/^Link to step 1/).click();
  await calculator.button("Take the new result").click();
  await shows(calculator, "run-accounting", "14,500");

  await step(calculator, "mark-recapture").click();
  await calculator.button("Remove this step").click();
  await step(calculator, "mark-recapture").waitFor({ state: "detached" });
  await calculator.root.locator(".toast").getByRole("button", { name: "Undo" }).click();
  await shows(calculator, "run-accounting", "from step 1");
});

pageTest("one link or embed holds the whole project, and a damaged file replaces nothing", async ({ open }) => {
  const calculator = await open("");
  await openCreek(calculator);
  await calculator.root
    .getByLabel("Open: a saved")
    .setInputFiles(file("loop.json", CREEK.replace('"from": "tags"', '"from": "run"')));
  await calculator.root.getByText(/nothing was replaced.*form a loop/).waitFor();
  await calculator.button("Share").click();
  await calculator.button("Copy link").click();
  const link = await calculator.clipboard();

  const reader = await open(link);
  await type(reader, "mark-recapture", "experiments", 2, 2, "1200");
  await shows(reader, "run-accounting", "14,500");
  await reader.button("Restore the original").click();
  await shows(reader, "run-accounting", "12,500");
  assert.equal(await reader.root.getByText("You have changed").count(), 0);
  await reader.button("Keep as my work").click();
  assert.equal(await reader.root.getByLabel("Project name").inputValue(), "Simulated creek (2)");

  const embedded = await open(`${host.url}embed.html${new URL(link).hash}&results-only&method=run-accounting`);
  assert.equal((await embedded.estimate("total_run")).value, 12_500);
  assert.equal(await embedded.root.locator(".steps button").count(), 3);
  await assertAccessible(embedded);
});

pageTest("two tabs on one project follow each other's cells, steps and deletion", async ({ open }) => {
  const one = await open("");
  await openCreek(one);
  await saved(one);
  const other = await open(one.page.url());
  await type(other, "mark-recapture", "experiments", 2, 2, "1200");
  await shows(one, "run-accounting", "14,500");
  await type(one, "run-accounting", "components", 2, 4, "2400");
  await shows(other, "run-accounting", "14,400");
  await other.button("Remove this step").click();
  await step(one, "mark-recapture").waitFor({ state: "detached" });
  await other.button("Delete").click();
  await one.root.getByText("This project was deleted").waitFor();
});

flowTest(
  "counts and harvests pasted over a linked table take a correction, and keep the harvests",
  async (calculator) => {
    const { root } = calculator;
    await openCreek(calculator);
    await step(calculator, "run-accounting").click();
    await calculator.paste(
      "components",
      "Year\tCommercial\tSport\tWeir count\n2019\t900\t100\t7,000\n2020\t2,500\t500\t10,000",
    );
    await shows(calculator, "run-accounting", "13,000");
    await type(calculator, "mark-recapture", "experiments", 2, 2, "1200");
    await shows(calculator, "run-accounting", "15,000");

    await type(calculator, "run-accounting", "components", 3, 4, "11000");
    await type(calculator, "mark-recapture", "experiments", 2, 2, "1300");
    await shows(calculator, "run-accounting", "Weir count in 2020");
    await step(calculator, "run-accounting").click();
    assert.match(
      await root.locator(".clashes tbody").innerText(),
      /^Weir count in 2020\s+12,000\s+11,000\s+13,000\s*$/,
    );
    await assertAccessible(calculator);
    await calculator.button("Take 13,000 for Weir count in 2020").click();
    await shows(calculator, "run-accounting", "16,000");
    assert.equal((await calculator.estimate("total_run", { year: "2019" })).value, 8000);
  },
);

pageTest("a year is added once, and its Undo goes as soon as anything is typed", async ({ open }) => {
  const calculator = await open("");
  await openCreek(calculator);
  const undo = calculator.root.locator(".toast").getByRole("button", { name: "Undo" });
  const years = () =>
    calculator
      .table("experiments")
      .locator('[data-cell$=",0"]')
      .evaluateAll((cells) => cells.map(({ value }) => value));
  await calculator.button("Add this year").dblclick();
  await undo.waitFor();
  await calculator.cell("experiments", 3, 2).fill("900");
  await undo.waitFor({ state: "detached" });
  assert.deepEqual((await years()).filter(Boolean), ["year", "2020", "2021"]);
});

pageTest("a deleted project says so when Back opens it", async ({ open }) => {
  const calculator = await open("");
  const { root, page } = calculator;
  await openCreek(calculator);
  await calculator.button("Delete").click();
  await root.getByText("Start from your table").waitFor();
  for (const go of [() => page.goBack(), () => page.reload()]) {
    await go();
    await root.getByText("This project was deleted").waitFor();
    assert.equal(await root.locator(".save-state").innerText(), "Deleted");
  }
  await calculator.button("Restore it").click();
  await calculator.button("Start page").click();
  await calculator.button("Simulated creek").waitFor();
});

pageTest("changes to a project from a link are in recent work", async ({ open }) => {
  const code = readFileSync(new URL("../saved/version-2.link", import.meta.url), "utf8").trim();
  const reader = await open(`analysis=${code}`);
  await type(reader, "mark-recapture", "experiments", 2, 2, "1200");
  await saved(reader);
  const later = await open("");
  await later.root.locator(".shelf li", { hasText: "From a link" }).locator(".link").click();
  await shows(later, "run-accounting", "14,500");
  await later.page.reload();
  await shows(later, "run-accounting", "14,500");
});
