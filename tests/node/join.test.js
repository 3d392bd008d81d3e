// Several tables as one. Each expected table is written out by hand.
import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "../../dist/node.js";
import "../../benches/harness.ts";
import * as engine from "../../www/core/engine.ts";
import { gridTable } from "../../www/core/export.ts";
import { Grid } from "../../www/core/grid.ts";
import { xlsx } from "../../www/core/office/xlsx.ts";
import { pastedByKey } from "../../www/core/paste.ts";
import { fishwheel, scratchFile } from "./command.js";

const source = (data, at) => ({ name: "abc"[at], options: {}, ...(data.data ? data : { data }) });
const joined = (...parts) => engine.join("run-accounting", "components", parts.map(source)).text.trim();
const daily = (...parts) => engine.join("run-timing", "counts", parts.map(source)).text.trim();

test("tables with different columns join by their years, and no row is lost", () => {
  assert.equal(
    joined("Year,Weir\n2019,10\n2021,30", "Sport,RUN YEAR\n3,2021*\n2,2020", "year,Gillnet\n2018,7"),
    "RUN YEAR,Weir,Sport,Gillnet\n2018,,,7\n2019,10,,\n2020,,2,\n2021,30,3,",
  );
});

test("tables with the same columns stack, in whatever order the columns are", () => {
  assert.equal(joined("Year,Weir\n2019,10", "weir,year\n20,2020"), "Year,Weir\n2019,10\n2020,20");
  assert.equal(
    joined("Stock,Year,Weir\nA,2019,10", "Year,Stock,Sport\n2019,b,2\n2019,a,1", "Stock,Year,Weir\nB,2019,20"),
    "Stock,Year,Weir,Sport\nA,2019,10,1\nB,2019,20,2",
  );
});

test("labels match whatever their case, and a letter after a number is part of the label", () => {
  assert.equal(
    joined("District,Net\n12a,1\n12b,2", "district,Rod\n12B,4\n12A,3"),
    "District,Net,Rod\n12a,1,3\n12b,2,4",
  );
});

test("titles, totals, notes, decimal commas, sheets and years across the page do not corrupt a join", () => {
  const book = xlsx([
    gridTable("About", "", [["Compiled"], ["in 2022"]]),
    gridTable("Nets", "", [
      ["Year", "2020", "2021"],
      ["Gillnet", "5", "6"],
    ]),
  ]);
  assert.equal(
    joined(
      'Table 1. Weir counts\n\nYear,Weir\n2020,"1,200"\n2021,"3,400"\nTotal,"4,600"\n\nNote: the weir flooded in 2021.',
      "Year;Sport\n2020;1.234,5\n2021;0,25",
      { data: book, options: { "components.sheet": "Nets" } },
    ),
    'Year,Weir,Sport,Gillnet\n2020,"1,200",1234.5,5\n2021,"3,400",0.25,6',
  );
});

test("a bare SE stays with its own column, and a column in both may be written differently", () => {
  assert.equal(
    joined('Year,Weir,Sport,SE\n2020,"1,200",5,1\n2021,NA,6,2', "Year,Weir,SE\n2020,1200.0,90\n2021,1300,80"),
    'Year,Weir,SE,Sport,SE\n2020,"1,200",90,5,1\n2021,1300,80,6,2',
  );
});

test("dates are matched as days, and a doubtful order follows the other table or is refused", () => {
  assert.equal(
    daily("Date,Left\n13/7/2020,1\n1/8/2020,2", "Day,Right\n1 August 2020,4\n2020-07-13,3"),
    "Date,Left,Right\n2020-07-13,1,3\n2020-08-01,2,4",
  );
  assert.equal(daily("Date,Count\n7/1,1", "Date,Count\n7/13,2"), "Date,Count\n1 Jul,1\n13 Jul,2");
  assert.throws(() => daily("Date,Left\n7/1/2020,1", "Date,Right\n2020-07-01,3"), /a cannot be joined.*ambiguous/);
});

for (const [fault, parts, message] of [
  [
    "repeated years",
    ["Year,Weir\n2019,1\n2020,2", "Year,Weir\n2020,3"],
    /"2020" is in row 3 of a and in row 2 of b.*tells them apart/,
  ],
  [
    "a disagreement",
    ["Year,Weir\n2020,2", "Year,Weir,Sport\n2020,3,1"],
    /column "Weir": For Year "2020" it is "2" in a, but "3" in row 2 of b/,
  ],
  [
    "rows that would multiply",
    ["Year,Weir\n2020,2", "Year,Gear,Catch\n2020,net,1\n2020,rod,2"],
    /row 2 of b and in row 3 of b.*twice/,
  ],
  ["no key", ["Year,Weir\n2020,2", "Gear,Catch\nnet,1"], /no year, date or label in common/],
  ["a blank key", ["Year,Weir\n2020,2", "Year,Sport\n2020,1\n,5\n2021,3"], /row 3 of b does not say which row/],
  ["brood years beside run years", ["Run year,Weir\n2020,2", "Brood year,Return\n2020,5"], /no year, date or label/],
  ["dates with and without years", ["Date,Left\n1 Jul,2", "Date,Right\n2020-07-01,5"], /year in both or in neither/],
  ["a doubtful decimal mark", ["Year,Weir\n2020,2", "Year;Sport\n2020;1.234"], /b cannot be joined.*ambiguous/],
  ["no header", ["Year,Weir\n2020,2", "2021,3\n2022,4"], /b cannot be joined.*no header/],
]) {
  test(`a join is refused for ${fault}`, () => assert.throws(() => joined(...parts), { name: "InputError", message }));
}

const PARTS = ["Year,Weir count\n2020,900\n2021,700", "Run year;Sport harvest\n2021;1.300\n2020;100"];
const runs = ({ estimates }) => estimates.filter(({ name }) => name === "total_run").map(({ value }) => value);

test("the API takes a list of tables, and a refusal's choice settles it", async () => {
  const request = { method: "run-accounting", tables: { components: PARTS } };
  const { choices } = await run(request).then(assert.fail, (error) => error);
  const report = await run({ ...request, options: choices.find(({ label }) => /comma/.test(label)).options });
  assert.deepEqual(runs(report), [1000, 2000]);
  assert.ok(report.notices.some(({ message }) => /part 2 is joined to part 1 by "Year"/.test(message)));
  await assert.rejects(run({ ...request, tables: { components: [] } }), { name: "InputError" });
  await assert.rejects(run({ ...request, tables: { components: [PARTS[0], 7] } }), { name: "InputError" });
});

test("the command takes one table from several files", () => {
  const files = PARTS.flatMap((text, at) => ["--table", `components=${scratchFile(`part-${at}.csv`, text)}`]);
  assert.match(fishwheel("run-accounting", ...files).stderr, /part-1.csv cannot be joined[^]*components.decimal=comma/);
  const { stdout } = fishwheel("run-accounting", ...files, "--set", "components.decimal=comma", "--json");
  assert.deepEqual(runs(JSON.parse(stdout)), [1000, 2000]);
});

function pasted(table, column, text) {
  const analysis = { method: "run-accounting", tables: {}, options: {} };
  const spec = engine.methods().find(({ name }) => name === analysis.method).tables[0];
  const preview = engine.preview({ ...analysis, tables: { components: table } }, "components");
  const cells = text.split("\n").map((line) => line.split(","));
  const matched = pastedByKey(analysis, spec, preview, new Grid(preview.grid.split("\n")), [1, column], cells);
  return matched?.grid.toTable().data.replaceAll("\t", ",");
}

test("a column that is pasted with its years goes by year", () => {
  const table = "Year,Weir,Sport\n2019,10,1\n2020,20,2\nTotal,30,3";
  assert.equal(pasted(table, 2, "2021,7\n2020,6"), "Year,Weir,Sport\n2019,10,1\n2020,20,6\n2021,,7\nTotal,30,3");
  assert.equal(pasted(table, 0, "2020,25"), "Year,Weir,Sport\n2019,10,1\n2020,25,2\nTotal,30,3");
  assert.equal(pasted(table, 1, "Year,Net\n2020,6\nSum,6"), "Year,Weir,Sport,Net\n2019,10,1\n2020,20,2,6\nTotal,30,3");
  assert.throws(() => pasted(table, 2, "2020,6\n2020,7"), /more than one row/);
  assert.throws(() => pasted("Year,2019,2020\nWeir,10,20\nSport,1,2", 1, "2020,6"), /across the page/);
});

test("counts that could be years, and whole rows, are pasted where they are put", () => {
  const table = "Year,Weir,Sport\n2019,10,1\n2020,20,2";
  assert.equal(pasted(table, 1, "1850,7\n2100,6"), undefined);
  assert.equal(pasted(table, 0, "2020,7,6"), undefined);
});
