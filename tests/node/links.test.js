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
      ["count in 2020", "10000", "9500", "11000"],
      ["count in 2021", "20000", "19000", "21000"],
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
    ["count in 2021"],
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
