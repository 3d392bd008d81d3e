// Tables that can be read two ways, answered by clicks.
import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import { Calculator, host, pageTest } from "./harness.js";

/** Fourteen invented stocks' runs by Gilbert-Rich age. Creek 13 lies on R = S × exp(1.5 − S / 10,000), with errors that cancel. */
function manyStocks() {
  const spawners = (year) => 3000 + 637 * ((Math.floor(year / 2) * 7) % 10);
  const row = (stock, year) => {
    const fish = (brood) =>
      spawners(brood) * Math.exp(0.2 + stock / 10 - spawners(brood) / 1e4 + (brood % 2 ? -0.3 : 0.3));
    const ages = [0.3 * fish(year - 4), 0.5 * fish(year - 5), 0.2 * fish(year - 5)].map(Math.round);
    return [`Creek ${stock}`, year, spawners(year), ...ages];
  };
  const rows = Array.from({ length: 14 * 25 }, (_, at) => row(1 + Math.floor(at / 25), 1990 + (at % 25)));
  return ["CU name,Year,Spawners,age42,age52,age53", ...rows].join("\n");
}

async function drop(calculator, table, name, text) {
  await calculator.report();
  const dataTransfer = await calculator.page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await calculator.table(table).dispatchEvent("drop", { dataTransfer });
  await calculator.table(table).getByText(name).waitFor();
}

const UNSURE = "year,gillnet,potlatch,weir\n2019,874,655,11206\n2020,1511,407,9023";

pageTest("a file of many stocks with Gilbert-Rich ages gives the right goal after two answers", async ({ open }) => {
  const calculator = await open("brood-table");
  await drop(calculator, "runs", "stocks.csv", manyStocks());
  assert.match(await calculator.failure(), /"CU name" holds/);
  await calculator.button('Use only "Creek 2"').click();
  await calculator.report();
  // The buttons name the first ten stocks, and the picker has them all.
  await calculator.table("runs").getByRole("combobox", { name: "CU name", exact: true }).selectOption("Creek 13");
  await calculator.table("runs").getByText("and 317 more: left out as not chosen").waitFor();
  assert.equal((await calculator.report()).provisional, true);
  await calculator.root.locator(".headlines .provisional").first().waitFor();
  const onward = calculator.root.locator(".onward").first();
  assert.ok(await onward.isDisabled());

  await calculator.button(/^Gilbert-Rich/).click();
  assert.equal((await calculator.report()).options["runs.ages"], "gilbert-rich");
  assert.equal(await calculator.root.locator(".provisional, .question").count(), 0);
  await onward.click();
  await calculator.showing("spawner-recruit");
  await calculator.set("bias_correction", false);
  // S_MSY is (1 − W(exp(1 − ln α))) / β, and Lambert's W(exp(−0.5)) is 0.404674.
  assert.ok(Math.abs((await calculator.estimate("s_msy")).value - 5953.26) < 2);
});

pageTest("an answer is saved with the work, and can be taken back", async ({ open }) => {
  const calculator = await open("run-accounting");
  await calculator.paste("components", UNSURE);
  assert.equal((await calculator.report()).provisional, true);
  await calculator.button(/^Leave out "potlatch".*10,534/).click();
  assert.equal((await calculator.estimate("total_run", { year: "2020" })).value, 10_534);
  const saved = JSON.parse(await calculator.download("Save"));
  assert.equal(saved.options["components.column.potlatch"], "ignore");
  await calculator.button("Take back column.potlatch = ignore").click();
  assert.equal((await calculator.report()).provisional, true);
});

pageTest("a table moves to the method that suits it", async ({ open }) => {
  const calculator = await open("mark-recapture");
  await calculator.paste("experiments", "week,marked,examined,recaptured\n1,100,1000,10\n2,300,500,30");
  await calculator.button("Estimate them as strata").click();
  await calculator.showing("stratified-mark-recapture");
  await calculator.set("estimator", "darroch");
  assert.equal(Math.round((await calculator.estimate("abundance")).value), 15_000);
});

pageTest("the provisional mark is in exports, in print and in a results-only embed", async ({ open, context }) => {
  const calculator = await open("run-accounting");
  await calculator.paste("components", UNSURE);
  await calculator.report();
  assert.match(String(await calculator.download(/^CSV of/)), /,status\n.*,provisional\n/);
  assert.match(String(await calculator.download(/SVG/)), /\(provisional\)/);
  const summary = unzipSync(await calculator.download("Download workbook"))["xl/worksheets/sheet1.xml"];
  assert.match(strFromU8(summary), /Provisional: .*Question.*potlatch/);
  const saved = String(await calculator.download("Save"));
  await calculator.page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await calculator.root.locator(".printed .headlines .provisional").first().waitFor({ state: "attached" });

  await context.route("**/unsure.fishwheel.json", (route) => route.fulfill({ body: saved }));
  const page = await context.newPage();
  await page.goto(`${host.url}embed.html#src=unsure.fishwheel.json&results-only`);
  const embed = new Calculator(page);
  await embed.root.locator(".headlines .provisional").first().waitFor();
  assert.match(await embed.root.locator(".question").innerText(), /potlatch/);
  assert.equal(await embed.root.locator(".choices").count(), 0);
});

pageTest("a jack's .0 survives copying and the workbook", async ({ open }) => {
  const calculator = await open("age-composition");
  await calculator.paste("samples", "age,count\n1.0,20\n1.1,45\n2.0,10\n2.1,25");
  await calculator.button("Remove them").click();
  await calculator.report();
  await calculator.button("Copy Samples").click();
  assert.match(await calculator.clipboard(), /^age\tcount\n1\.0\t20\n/);
  const workbook = await calculator.download("Download workbook");
  const file = { name: "again.xlsx", mimeType: "application/octet-stream", buffer: workbook };
  await calculator.table("samples").locator('input[type="file"]').setInputFiles(file);
  await calculator.table("samples").getByRole("combobox", { name: "Sheet" }).selectOption("input samples");
  assert.equal((await calculator.report()).provisional, false);
  assert.equal((await calculator.estimate("proportion", { age: "1.0" })).value, 0.2);
});
