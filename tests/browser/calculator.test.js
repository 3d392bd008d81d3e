import assert from "node:assert/strict";
import { methods } from "./catalogue.js";
import { pageTest } from "./harness.js";

const KREBS = "marked\texamined\trecaptured\n948\t421\t167\n";

for (const method of methods) {
  pageTest(`${method.name} opens with its example computed and drawn`, async ({ open }) => {
    const calculator = await open(method.name);
    const report = await calculator.report();
    assert.equal(await calculator.root.locator(".summary").innerText(), report.summary);
    assert.ok((await calculator.headlines()).length > 0);
    assert.doesNotMatch(await calculator.root.locator(".outcome").innerText(), /\bNaN\b|undefined|\binf\b/);
    await calculator.assertPlotsDrawn();
  });
}

pageTest("a pasted table gives its numbers and shows how its columns were read", async ({ open }) => {
  const calculator = await open("mark-recapture");
  assert.deepEqual(await calculator.headlines(), ["130,508", "110,512", "92,358"]);
  await calculator.paste("experiments", "Tagged\tCaught\tRecaps\tCrew\n948\t421\t167\tA\n1,000\t243\t21\tB\n");
  await calculator.set("estimator", "chapman");
  assert.deepEqual(await calculator.headlines(), ["2,383", "11,101"]);
  await calculator.cell("experiments", 3, 1).waitFor();
  const readAs = await calculator.table("experiments").locator(".chooser span").allInnerTexts();
  assert.deepEqual(readAs, ["marked", "examined", "recaptured", "not used"]);
  await calculator.assertPlotsDrawn();
});

pageTest("the form and the grid recompute as the user types", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await calculator.set("estimator", "petersen");
  await calculator.button("Form").click();
  for (const [label, value] of Object.entries({ Marked: "1,000", Examined: "500", Recaptured: "50" })) {
    await calculator.root.getByLabel(label, { exact: true }).pressSequentially(value);
  }
  assert.deepEqual(await calculator.headlines(), ["10,000"]);
  await calculator.button("Grid").click();
  await calculator.cell("experiments", 2, 3).fill("25");
  assert.deepEqual(await calculator.headlines(), ["20,000"]);
  await calculator.pasteInto(calculator.cell("experiments", 2, 2), "600\t30\n");
  await calculator.cell("experiments", 2, 1).fill("100");
  assert.deepEqual(await calculator.headlines(), ["2,000"]);
});

pageTest("a dropped file is read", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await calculator.set("estimator", "petersen");
  const dataTransfer = await calculator.page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "tags.tsv"));
    return transfer;
  }, KREBS);
  await calculator.table("experiments").dispatchEvent("drop", { dataTransfer });
  await calculator.root.getByText("tags.tsv").waitFor();
  assert.deepEqual(await calculator.headlines(), ["2,390"]);
});

pageTest("bad input names its place, stays on the page, and leaves no old numbers", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await calculator.report();
  await calculator.cell("experiments", 3, 8).fill("lots");
  assert.match(await calculator.failure(), /table "experiments", row 3, column "examined".*lots/);
  assert.equal(await calculator.root.locator(".headlines").count(), 0);
  await calculator.button("Show the row").click();
  assert.equal(await calculator.cell("experiments", 3, 8).inputValue(), "lots");
  await calculator.cell("experiments", 3, 8).fill("53,068");
  assert.equal((await calculator.headlines())[1], "110,512");
});

pageTest("a column can be reassigned", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await calculator.set("estimator", "petersen");
  await calculator.paste("experiments", KREBS.replace("examined", "harvest at the falls"));
  assert.match(await calculator.failure(), /"examined"/);
  await calculator.root.getByLabel("Read column 2").selectOption("examined");
  assert.deepEqual(await calculator.headlines(), ["2,390"]);
});

pageTest("an example's figures are not left beside the user's table unnoticed", async ({ open }) => {
  const calculator = await open("run-accounting");
  await calculator.paste("components", "year,commercial,weir_count\n2020,100,900");
  assert.equal((await calculator.report()).options.goal_lower, 17_800);
  assert.match(await calculator.root.locator(".leftovers").innerText(), /still the example's.*17800/);
  await calculator.button("Remove them").click();
  assert.equal((await calculator.report()).options.goal_lower, null);
  assert.equal((await calculator.estimate("total_run")).value, 1000);
  assert.equal(await calculator.root.locator(".leftovers").count(), 0);
});
