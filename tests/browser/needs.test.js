// Saying which column is which, and every other setting, with no typing.
import assert from "node:assert/strict";
import { assertAccessible } from "./accessible.js";
import { pageTest } from "./harness.js";

const PHONE = { viewport: { width: 390, height: 800 } };
const values = async (calculator, wanted) =>
  (await calculator.report()).estimates.filter(({ name }) => name === wanted).map(({ value }) => value);

async function choose(within, menu, label) {
  const select = within.getByRole("combobox", { name: menu, exact: true });
  await select.selectOption(await select.locator("option", { hasText: label }).first().getAttribute("value"));
}

async function openControls(calculator, name, text, header) {
  await calculator.paste(name, text);
  const table = calculator.table(name);
  await table.getByLabel(`(${header}) as`).waitFor();
  await table.getByText("Change how it is read").click();
  return table;
}

pageTest(
  "a refusal lists what the method needs, with samples, and columns can be added together",
  async ({ open }) => {
    const calculator = await open("mark-recapture");
    await calculator.set("estimator", "petersen");
    await calculator.paste("experiments", "Year,Alpha,Beta,Gamma,Delta\n2020,300,200,100,10\n2021,310,90,50,20");
    await calculator.failure();
    const needs = calculator.root.getByRole("group", { name: "What the method needs" });
    await choose(needs, "Column for marked", "Alpha (300; 310)");
    await choose(needs, "Column for examined", "Gamma");
    await assertAccessible(calculator);
    await choose(needs, "Column for recaptured", "Delta");
    // 300 × 100 / 10 and 310 × 50 / 20
    assert.deepEqual(await values(calculator, "abundance"), [3000, 775]);
    await needs.getByRole("button", { name: "Add another column to marked" }).click();
    await choose(needs, "Column to add to marked", "plus Beta");
    assert.deepEqual(await values(calculator, "abundance"), [5000, 1000]);
    assert.ok(await calculator.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    await needs.getByRole("button", { name: "Done" }).click();
    await needs.waitFor({ state: "detached" });
  },
  PHONE,
);

pageTest(
  "years, rows, marks, units and blanks are set by clicks",
  async ({ open }) => {
    const calculator = await open("run-accounting");
    const rows = ["Bear,2018,1,5", ",2019,2,6", ",2020,3,lost", ",2021,4,8", "Elk,2019,9,1", ",2020,8,2"];
    const table = await openControls(calculator, "components", ["River,Year,Weir,Sport", ...rows].join("\n"), "Weir");
    const column = (header) => choose(table, "Units, filters and blanks of one column", header);
    await table.getByRole("checkbox", { name: "lost" }).check();
    await column("River");
    await table.getByLabel("A blank repeats the cell above").check();
    await table.getByRole("checkbox", { name: "Bear" }).check();
    await column("Weir");
    await choose(table, "Units", /× 100$/);
    await choose(table, "To year", "2019");
    await assertAccessible(calculator);
    assert.deepEqual(await values(calculator, "total_run"), [105, 206]);
  },
  PHONE,
);

pageTest("fish that went back are subtracted by clicks, as rows or as a column", async ({ open }) => {
  const calculator = await open("passage");
  await calculator.set("minutes_counted", "");
  const rows = [1, 2, 3].flatMap((day) => [`2020-07-0${day},in,${day}00`, `2020-07-0${day},out,${day}0`]);
  const table = await openControls(calculator, "counts", ["Date,Way,Count", ...rows].join("\n"), "Way");
  await choose(table, "Units, filters and blanks of one column", "Way");
  await choose(table, "Subtract the rows with", "out");
  assert.equal((await values(calculator, "passage"))[0], 540);

  await calculator.paste("counts", "Date,Count,Downstream\n2020-07-01,100,1\n2020-07-02,200,9\n2020-07-03,300,5");
  const needs = calculator.root.getByRole("group", { name: "What the method needs" });
  await needs.getByRole("button", { name: "Add another column to count" }).click();
  await choose(needs, "Column to add to count", "minus Downstream");
  assert.equal((await values(calculator, "passage"))[0], 585);
});

pageTest("a wide table's menus stay short", async ({ open }) => {
  const calculator = await open("run-accounting");
  const line = (first, cell) => [first, ...Array.from({ length: 100 }, (_, at) => cell(at))].join();
  await calculator.paste("components", [line("Year", (at) => `Net ${at}`), line(2020, (at) => 7 + at * at)].join("\n"));
  const menu = calculator.table("components").getByLabel("Read column 50 ");
  await menu.waitFor();
  assert.ok((await menu.locator("option").count()) < 30);
});
