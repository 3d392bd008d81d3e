// Tables as people have them, and checking a published number.
import assert from "node:assert/strict";
import { pageTest } from "./harness.js";

async function withTable(open, text, html) {
  const calculator = await open("mark-recapture");
  await calculator.paste("experiments", text, html);
  return calculator;
}

pageTest("a web page's table is read from its HTML, so a footnote stays out of the number", async ({ open }) => {
  const html = "<table><tr><th>Marked<th>Examined<th>Recaptured<tr><td>1,000<sup>1</sup><td>99<td>9</table>";
  const calculator = await withTable(open, "Marked\tExamined\tRecaptured\n1,0001\t99\t9", html);
  assert.deepEqual(await calculator.headlines(), ["10,000"]);
  await calculator.cell("experiments", 2, 3).fill("19");
  assert.deepEqual(await calculator.headlines(), ["5,000"]);
});

pageTest("rows left out are shown, and stay left out as rows move", async ({ open }) => {
  const calculator = await withTable(
    open,
    "Table 3. Tags\nYear;Marked;Examined;Recaptured\n2001;100;99;9\n2002;200;99;9\n2003;300;99;9\nTotal;600;297;27",
  );
  assert.deepEqual(await calculator.headlines(), ["1,000", "2,000", "3,000"]);
  await calculator
    .table("experiments")
    .locator("tr.left-out", { has: calculator.page.locator('[data-cell="5,0"]') })
    .waitFor();
  await calculator.cell("experiments", 4, 1).click();
  await calculator.button("Leave out row 4").click();
  assert.deepEqual(await calculator.headlines(), ["1,000", "3,000"]);
  await calculator.cell("experiments", 3, 1).click();
  await calculator.button("Delete row 3").click();
  assert.deepEqual(await calculator.headlines(), ["3,000"]);
});

pageTest("an ambiguous number is asked about, not guessed", async ({ open }) => {
  const calculator = await withTable(open, "marked;examined;recaptured\n1.000;99;9");
  assert.match(await calculator.failure(), /1\.000/);
  await calculator
    .table("experiments")
    .getByLabel(/decimal/i)
    .selectOption("comma");
  assert.deepEqual(await calculator.headlines(), ["10,000"]);
});

pageTest("a row that lost its empty cells is flagged, and can be repaired in the grid", async ({ open }) => {
  const calculator = await withTable(
    open,
    "year marked marked_se examined recaptured\n2001 100 5 99 9\n2002 200 99 9\n2003 300 5 99 9",
  );
  assert.match(await calculator.failure(), /row 3/);
  await calculator.button("Show row 3").click();
  await calculator.cell("experiments", 3, 3).click();
  await calculator.button("Shift cells right").click();
  assert.deepEqual(await calculator.headlines(), ["1,000", "2,000", "3,000"]);
});

pageTest("a workbook offers its sheets", async ({ open }) => {
  const calculator = await withTable(open, "marked,examined,recaptured\n100,99,9");
  await calculator.report();
  const buffer = await calculator.download("Download workbook");
  await calculator
    .table("experiments")
    .locator('input[type="file"]')
    .setInputFiles({ name: "tags.xlsx", mimeType: "application/zip", buffer });
  await calculator.table("experiments").getByLabel(/sheet/i).selectOption("input experiments");
  assert.deepEqual(await calculator.headlines(), ["1,000"]);
});

pageTest("a published number is checked from its column or as typed", async ({ open }) => {
  const calculator = await open("mark-recapture");
  const card = calculator.root.locator(".headlines > li").first();
  await card.getByText("Agrees within the rounding of the inputs: published 131,406").waitFor();
  await card.getByText("Check a published value").click();
  await card.getByLabel("Published value of Abundance (2006)").fill("150,000");
  await calculator.page.keyboard.press("Enter");
  await card.getByText(/Does not follow from these inputs.*19,492/).waitFor();
});

pageTest("a table of 30,000 rows is computed off the page's thread, and one page of it is drawn", async ({ open }) => {
  const fish = Array.from(
    { length: 30_000 },
    (_, at) => `1.${2 + (at % 3)}\t${at % 2 ? "M" : "F"}\t${500 + (at % 97)}`,
  );
  const calculator = await open("age-composition");
  await calculator.button("Start empty").click();
  await calculator.paste("samples", ["age\tsex\tlength", ...fish].join("\n"));
  assert.ok(Math.abs((await calculator.estimate("proportion", { age: "1.2" })).value - 1 / 3) < 1e-12);
  await calculator.table("samples").getByRole("button", { name: "Last" }).click();
  await calculator.cell("samples", 30_001, 1).fill("1.2");
  assert.ok(Math.abs((await calculator.estimate("proportion", { age: "1.2" })).value - 10_001 / 30_000) < 1e-12);
  assert.ok((await calculator.root.locator("*").count()) < 3000);
});

pageTest("pasted cells land where a spreadsheet would put them", async ({ open }) => {
  const calculator = await withTable(
    open,
    "label,marked,examined,recaptured,marked_se\nA,100,99,9,1\nB,200,99,9,2\nC,300,99,9,3",
  );
  const column = (at) => Promise.all([2, 3, 4].map((row) => calculator.cell("experiments", row, at).inputValue()));
  const sheets = (...cells) => `<table>${cells.map((cell) => `<tr><td>${cell}`).join("")}</table>`;
  for (const [at, text, html, expected] of [
    [5, "7\r\n\r\n\r\n", undefined, ["7", "", ""]],
    [5, "0,5\nNA\n1 000", undefined, ["0,5", "NA", "1 000"]],
    [5, "4\n5\n6", undefined, ["4", "5", "6"]],
    [5, "\n8\n", sheets("", 8, ""), ["", "8", ""]],
    [5, "\r\n\r\n\r\n\r\n\r\n", undefined, ["", "", ""]],
    [
      1,
      '"Upper\nsite"\t400\r\n"The ""Narrows"""\t500\r\n6" mesh\t600\r\n',
      undefined,
      ["Upper site", 'The "Narrows"', '6" mesh'],
    ],
  ]) {
    await calculator.pasteInto(calculator.cell("experiments", 2, at), text, html);
    assert.deepEqual(await column(at), expected);
  }
  assert.deepEqual(await calculator.headlines(), ["4,000", "5,000", "6,000"]);
  assert.equal(await calculator.cell("experiments", 5, 1).count(), 0);
});

pageTest("an edit in the grid does not settle a doubtful decimal mark", async ({ open }) => {
  const calculator = await open("run-accounting");
  await calculator.paste("components", "year;weir;commercial\n2020;10.528;2.500\n2021;9.789;4.125");
  assert.match(await calculator.failure(), /ambiguous/);
  for (const year of ["2018", "2019"]) await calculator.cell("components", 2, 1).fill(year);
  assert.match(await calculator.failure(), /ambiguous/);
  await calculator
    .table("components")
    .getByLabel(/decimal/i)
    .selectOption("comma");
  assert.equal((await calculator.estimate("total_run", { year: "2021" })).value, 9789 + 4125);
});

pageTest("run-accounting: a row that is left out stays so when a line is typed above it", async ({ open }) => {
  const calculator = await open("run-accounting");
  await calculator.button("Start empty").click();
  await calculator.paste("components", "year,sport,weir\n2019,10,100\n2020,20,1380\n2020,20,800");
  await calculator.cell("components", 4, 1).click();
  await calculator.table("components").getByRole("button", { name: "Leave out row 4" }).click();
  await calculator.table("components").getByRole("button", { name: "Text" }).click();
  const text = calculator.root.locator(".as-text");
  await text.press("ControlOrMeta+Home");
  await text.press("End");
  await text.pressSequentially("\n2018,5,50");
  const escapement = async (year) => (await calculator.estimate("escapement", { year })).value;
  assert.deepEqual([await escapement("2018"), await escapement("2020")], [50, 1380]);
});
