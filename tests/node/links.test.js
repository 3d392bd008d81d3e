// A linked table that the user has pasted over or added to. The counts are 10 times the fish marked.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fromExample, methodOf, withOptions } from "../../www/core/analysis.ts";
import { follow, linked, newLink, settled } from "../../www/core/project/links.ts";
import { catalogue, creek, experiments, run, runner, value, withTable } from "./project.js";

const accounting = methodOf({ method: "run-accounting" }, catalogue);
const CORRECTED = [
  [2020, 1000],
  [2021, 2100],
];

/** The second step, with this table in place of its own, once the first has these years. */
async function after(components, years, options = {}) {
  const project = withTable(
    withTable(await creek(), "run", "components", components),
    "tags",
    "experiments",
    experiments(...years),
  );
  const { report } = await runner(project.steps[0].analysis);
  const own = withOptions(project.steps[1].analysis, options);
  return { own, ...follow(own, accounting, () => ({ name: "step 1", report, failed: false })) };
}

async function runs(analysis, ...years) {
  const result = await runner(analysis);
  return years.map((year) => value(result, "total_run", String(year)));
}

function decided({ own, hold }, takes) {
  return settled(
    own,
    accounting,
    hold.link,
    hold.handoff,
    new Map(hold.clashes.map((clash) => [clash.id, takes(clash)])),
  );
}

test("a correction reaches a table that was pasted over the linked one, whatever its headers and layout", async () => {
  for (const components of [
    'Run year,Commercial,Weir count\n2021,"4,000","20,000"\n2020,"2,500","10,000"\nTotal,"6,500","30,000"',
    "Table 1. Simulated\n\nYEAR\tSonar\tGillnet\n2020\t10000\t2500\n2021\t20000\t4000",
    "year;Escapement (thousands);Commercial\n2020;10,0;2500\n2021;20,0;4000",
    "Year,2020,2021\nWeir,10000,20000\nCommercial,2500,4000",
  ]) {
    const { analysis, hold } = await after(components, CORRECTED);
    assert.equal(hold?.message, undefined, components);
    assert.deepEqual(await runs(analysis, 2020, 2021), [12_500, 25_000], components);
  }
});

test("a column is known by its figures where its header says nothing, and gets the new years", async () => {
  const { analysis } = await after(
    "year,Commercial,Kolu\n2020,2500,10000\n2021,4000,20000",
    [...CORRECTED, [2022, 3000]],
    { count: "Kolu" },
  );
  assert.equal(
    analysis.tables.components.data,
    "year\tCommercial\tKolu\n2020\t2500\t10000\n2021\t4000\t21000\n2022\t\t30000",
  );
});

test("only a cell that both have changed clashes, and settling it touches no other", async () => {
  const mine = "Year,Weir,Commercial\n2020,9500,2500\n2021,19000,4000";
  const held = await after(mine, [
    [2020, 1100],
    [2021, 2100],
  ]);
  assert.deepEqual(
    held.hold.clashes.map(({ place, before, mine, theirs }) => [place, before, mine, theirs]),
    [
      ["Weir in 2020", "10000", "9500", "11000"],
      ["Weir in 2021", "20000", "19000", "21000"],
    ],
  );
  assert.deepEqual(
    await runs(
      decided(held, () => true),
      2020,
      2021,
    ),
    [13_500, 25_000],
  );
  assert.deepEqual(
    await runs(
      decided(held, () => false),
      2020,
      2021,
    ),
    [12_000, 23_000],
  );
  assert.deepEqual(
    await runs(
      decided(held, ({ place }) => place.endsWith("2021")),
      2020,
      2021,
    ),
    [12_000, 25_000],
  );
  assert.deepEqual(
    (await after(mine, CORRECTED)).hold.clashes.map(({ place }) => place),
    ["Weir in 2021"],
  );
});

test("a year that has gone from the earlier step keeps the user's harvest", async () => {
  const held = await after("Year,Weir,Commercial\n2020,10000,2500\n2021,20000,4000", [[2020, 1000]]);
  assert.equal(
    decided(held, () => true).tables.components.data,
    "Year\tWeir\tCommercial\n2020\t10000\t2500\n2021\t\t4000",
  );
});

test("a change that has no place in the user's table holds the step up, and is never passed over", async () => {
  for (const components of [
    "year,Kolu,Commercial\n2020,9000,2500\n2021,19000,4000",
    "year,weir,Commercial\n2020,10000,2500\n2021,20000 (900),4000",
    "year,weir,Commercial\n2020,10000,2500\n2021,20000,4000\n2021,20000,1",
    "weir,Commercial\n10000,2500",
  ])
    assert.match((await after(components, CORRECTED)).hold?.message ?? "", /clashes/, components);
});

test("a row that is left out is kept up, and stays left out below a new one", async () => {
  const mine = "year,weir,Commercial\n2020,10000,2500\n2021,20000,4000\nAll years,1,1";
  const { analysis } = await after(mine, [...CORRECTED, [2022, 3000]], { "components.skip_rows": "3-4" });
  assert.match(analysis.tables.components.data, /2021\t21000\t4000/);
  const result = await runner(analysis);
  assert.deepEqual(
    ["2020", "2021", "2022"].map((year) => value(result, "escapement", year)),
    [10_000, undefined, 30_000],
  );
});

test("linking a step that has its own table adds to it", async () => {
  const { results } = await run(await creek());
  const { report } = results.get("tags");
  const handoff = report.handoffs.find(({ method }) => method === "run-accounting");
  const link = (own) => linked(own, accounting, newLink("tags", report, handoff), handoff);
  const harvests = {
    method: "run-accounting",
    tables: { components: { data: "Year,Commercial\n2021,4000\n2020,2500" } },
    options: {},
  };
  assert.deepEqual(await runs(link(harvests), 2020, 2021), [12_500, 24_000]);
  assert.deepEqual(Object.keys(link(fromExample(accounting)).tables), ["components"]);
  assert.deepEqual(await runs(link(fromExample(accounting)), 2020), [10_000]);
});

test("every hand-off of every quick example takes a corrected figure into a table with a column of the user's", async () => {
  let tried = 0;
  for (const method of catalogue.filter(({ slow }) => !slow)) {
    for (const example of method.examples) {
      const { report } = await runner(fromExample(method, example));
      for (const handoff of report.handoffs) {
        const to = methodOf(handoff, catalogue);
        for (const [name, text] of Object.entries(handoff.tables)) {
          const lines = text.trim().split("\n");
          const row = lines.findLastIndex((line) => /,\d[\d.]*$/.test(line));
          if (row < 1) continue;
          const corrected = lines.with(
            row,
            lines[row].replace(/[\d.]+$/, (number) => String(Number(number) / 2 + 0.25)),
          );
          const noted = (all) => all.map((line, at) => `${line},${at === 0 ? "Remarks" : "seen"}`).join("\n");
          const start = linked(
            { method: to.name, tables: {}, options: {} },
            to,
            newLink("1", report, handoff),
            handoff,
          );
          const own = { ...start, tables: { ...start.tables, [name]: { data: noted(lines) } } };
          const handoffs = [{ ...handoff, tables: { ...handoff.tables, [name]: corrected.join("\n") } }];
          const { analysis, hold } = follow(own, to, () => ({
            name: "step 1",
            report: { ...report, provisional: false, handoffs },
          }));
          const what = `${method.name} ${example.name} to ${to.name}.${name}`;
          assert.equal(hold?.message, undefined, what);
          assert.equal(
            analysis.tables[name].data.split("\n")[row].split("\t").slice(-2).join(),
            noted(corrected).split("\n")[row].split(",").slice(-2).join(),
            what,
          );
          tried++;
        }
      }
    }
  }
  assert.ok(tried > 30, `${tried} tables`);
});

const listed = ({ hold }) => hold?.clashes.map(({ place, mine, theirs, canTake }) => [place, mine, theirs, canTake]);
const ADDED = [
  [2020, 1000],
  [2021, 2000],
  [2022, 3000],
];

test("a figure that is a sum of cells is compared as a sum, and never written into one of them", async () => {
  const banks = { "components.column.Left": "count", "components.column.Right": "+count" };
  const layouts = [
    ["Left", (part) => `Year,Left,Right,Sport\n2020,6000,4000,5\n2021,${part},8000,5`, banks],
    ["Weir", (part) => `Year,Weir,Sport\n2020,10000,5\n2021,${part},5\n2021,8000,0`, { "components.repeats": "sum" }],
  ];
  for (const [header, table, options] of layouts) {
    const held = await after(table(12_000), CORRECTED, options);
    assert.deepEqual(listed(held), [[`${header} in 2021`, "20000", "21000", false]]);
    assert.deepEqual(
      await runs(
        decided(held, () => true),
        2021,
      ),
      [20_005],
    );
    assert.equal((await after(table(13_000), CORRECTED, options)).hold, undefined);
    assert.equal(listed(await after(table(21_000), CORRECTED, options))[0][1], "29000");
  }
  assert.deepEqual(listed(await after(layouts[0][1](12_000), ADDED, banks)), [
    ["Left in 2022", "no such row", "30000", false],
  ]);
  const lone = await after("Year,Weir,Sport\n2020,10000,5\n2021,,5\n2021,20000,1", CORRECTED, layouts[1][2]);
  assert.match(lone.analysis.tables.components.data, /2021\t\t5\n2021\t21000\t1/);
});

test("an error that the user keeps as a CV, a variance or a log SD follows the earlier step's SE", async () => {
  const project = await creek();
  const se = ({ report }, name) => report.estimates.find((one) => one.name === name && one.keys.year === "2020").se;
  const was = se((await run(project)).results.get("tags"), "abundance");
  const changed = withTable(
    project,
    "tags",
    "experiments",
    "year,marked,examined,recaptured\n2020,1000,500,10\n2021,2000,500,50",
  );
  for (const [header, cell] of [
    ["CV", `${(was / 100).toFixed(1)}%`],
    ["CV (%)", (was / 100).toFixed(1)],
    ["Variance", Math.round(was ** 2)],
    ["Weir_logsd", Math.sqrt(Math.log1p((was / 10_000) ** 2)).toFixed(3)],
  ]) {
    const table = (cell) => `Year,Weir,${header},Sport\n2020,10000,${cell},5`;
    const { results } = await run(withTable(changed, "run", "components", table(cell)));
    assert.equal(results.get("run").problem, undefined, header);
    assert.ok(Math.abs(se(results.get("run"), "escapement") / se(results.get("tags"), "abundance") - 1) < 1e-8, header);
    const own = await run(withTable(changed, "run", "components", table(String(cell).replace("1", "2"))));
    assert.ok(own.results.get("run").problem.endsWith(`${header} in 2020.`), header);
  }
});

test("a new year goes to the stock that is chosen, or is a clash", async () => {
  const mine = "Stock,Year,Weir,Sport\nNorth,2020,10000,5\nNorth,2021,20000,5\nSouth,2022,,3";
  for (const table of [mine, mine.replace("2022,", "2021,70")]) {
    const { analysis } = await after(table, ADDED, { "components.where.Stock": "North" });
    assert.deepEqual(analysis.tables.components.data.split("\n").slice(3), [
      "North\t2022\t30000\t",
      table.split("\n")[3].replaceAll(",", "\t"),
    ]);
    assert.equal(value(await runner(analysis), "escapement", "2022"), 30_000);
  }
  assert.deepEqual(listed(await after(mine, ADDED, { "components.where.Stock": "North; East" })), [
    ["Weir in 2022", "no such row", "30000", false],
  ]);
  assert.deepEqual(listed(await after(mine, ADDED, { "components.skip_rows": "4" })), [
    ["Weir in 2022", "", "30000", true],
  ]);
});

test("a year that this step does without holds nothing up", async () => {
  const mine = "Run year,Weir,Sport\n2020,10000,5";
  for (const option of ["components.where.year", "components.where.Run year"]) {
    assert.equal((await after(mine, CORRECTED, { [option]: "2019-2020" })).hold, undefined);
    assert.equal(listed(await after(mine, CORRECTED, { [option]: "2020-2021" })).length, 1);
    const { analysis } = await after(`${mine}\n2021,20000,5`, CORRECTED, { [option]: "2020" });
    assert.match(analysis.tables.components.data, /2021\t21000/);
  }
  const gone = (options) => after(`${mine}\n2021,20000,5`, [[2020, 1000]], options);
  assert.deepEqual(listed(await gone({})), [["Weir in 2021", "20000", "removed", true]]);
  assert.equal((await gone({ "components.skip_rows": "3" })).hold, undefined);
});
