// Slips of the hand, and small things that a person meets at once.
import assert from "node:assert/strict";
import { assertAccessible } from "./accessible.js";
import { pageTest } from "./harness.js";

pageTest("the methods are folded into one control, which can be searched", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await calculator.report();
  assert.ok((await calculator.root.locator(".methods").boundingBox()).height < 60);
  await calculator.root.getByText("Choose a method").click();
  await assertAccessible(calculator);
  await calculator.root.getByLabel("Find a method").fill("brood");
  assert.equal(await calculator.root.locator('[data-method="formula"]').count(), 0);
  await calculator.page.keyboard.press("Enter");
  await calculator.showing("brood-table");
});

pageTest("percentile-goal: Enter on the last row of the grid adds one", async ({ open }) => {
  const calculator = await open("percentile-goal");
  await calculator.paste("escapements", "year\tescapement\n2001\t500\n2002\t700");
  await calculator
    .table("escapements")
    .getByLabel("Row 3, escapement")
    .and(calculator.root.locator("[aria-invalid]"))
    .waitFor();
  await calculator.page.waitForFunction(
    (cell) => cell.value === "700",
    await calculator.cell("escapements", 3, 2).elementHandle(),
  );
  await calculator.cell("escapements", 3, 2).press("Enter");
  await calculator.cell("escapements", 4, 1).and(calculator.root.locator(":focus")).waitFor();
  await calculator.page.keyboard.type("2003");
  assert.equal(await calculator.cell("escapements", 3, 2).inputValue(), "700");
  assert.equal(await calculator.cell("escapements", 4, 1).inputValue(), "2003");
});

pageTest("state-space: a double click runs a fit once, and makes one Word file", async ({ open }) => {
  const calculator = await open("state-space");
  await calculator.report();
  await calculator.set("seed", 2);
  await calculator.button("Run").dblclick();
  assert.equal((await calculator.report()).options.seed, 2);
  const downloads = [];
  calculator.page.on("download", (download) => downloads.push(download));
  const progress = calculator.root.getByLabel("Making the file");
  await Promise.all([
    progress.waitFor(),
    calculator.page.waitForEvent("download"),
    calculator.button("Download for Word").dblclick(),
  ]);
  await calculator.download("Download workbook");
  assert.deepEqual(
    downloads.map((one) => one.suggestedFilename()),
    ["state-space.docx", "state-space.xlsx"],
  );
});

pageTest("an example project is copied once, and a new project starts with no table", async ({ open }) => {
  const calculator = await open("");
  const example = calculator.root.locator(".examples").getByRole("button", { name: /Buskin/ });
  for (let visit = 0; visit < 2; visit++) {
    await example.click();
    await calculator.root.getByText("Saved on this device").first().waitFor();
    await calculator.button(/Start page/).click();
  }
  assert.equal(await calculator.root.locator(".shelf li").count(), 1);
  await calculator.pasteInto(
    calculator.root.getByLabel("Paste or drop any table"),
    "marked,examined,recaptured\n100,99,9",
  );
  await calculator.root.locator("[data-suggestion]").first().waitFor();
  await calculator.button("New project").click();
  await calculator.root.getByRole("heading", { name: "Step 1" }).waitFor();
  assert.equal(await calculator.root.locator("[data-suggestion]").count(), 0);
});
