import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { exampleProjects } from "../../www/core/project/examples.ts";
import { withNextYear } from "../../www/core/project/next-year.ts";
import { fromFileText, toFileText } from "../../www/core/project/project.ts";
import { fishwheel, scratch, scratchFile } from "./command.js";
import { analysis, catalogue, creek, experiments, run, runner, value, withTable } from "./project.js";

const components = ({ steps }) => steps[1].analysis.tables.components.data;
const counting = async (project, ...years) =>
  (await run(withTable(project, "tags", "experiments", experiments(...years)))).results.get("run");

test("a corrected count reaches the next step, and the harvests added there stay with their years", async () => {
  const result = await counting(await creek(), [2019, 300], [2021, 2100], [2020, 1000]);
  assert.deepEqual(
    ["2019", "2020", "2021"].map((year) => value(result, "total_run", year)),
    [undefined, 12_500, 25_000],
  );
});

test("a change that cannot be merged holds the step, and gives no number", async () => {
  const project = await creek();
  const edited = (change) => withTable(project, "run", "components", change(components(project)));
  for (const [what, own, years] of [
    [
      "the same cell",
      edited((text) => text.replace("2021,20000", "2021,19000")),
      [
        [2020, 1000],
        [2021, 2100],
      ],
    ],
    [
      "a deleted row",
      edited((text) => text.replace(/\n2021.*/, "")),
      [
        [2020, 1000],
        [2021, 2100],
      ],
    ],
    [
      "a year that has gone from under a harvest",
      project,
      [
        [2020, 1000],
        [2022, 2000],
      ],
    ],
  ]) {
    assert.match((await counting(own, ...years)).problem ?? "", /clashes with what this step has/, what);
  }
});

test("the user's own figure stays when another cell changes", async () => {
  const project = await creek();
  const result = await counting(
    withTable(project, "run", "components", components(project).replace("2021,20000", "2021,19000")),
    [2020, 1100],
    [2021, 2000],
  );
  assert.deepEqual([value(result, "total_run", "2020"), value(result, "total_run", "2021")], [13_500, 23_000]);
});

test("a row left out by its number is never another row", async () => {
  const { project } = await run({
    name: "",
    steps: (await creek()).steps.with(1, {
      id: "run",
      analysis: {
        ...analysis("run-accounting", {}, { "components.skip_rows": "2" }),
        links: [{ from: "tags", label: "", sole: true }],
      },
    }),
  });
  assert.equal(value(await counting(project, [2020, 1000], [2021, 2100]), "escapement", "2021"), 21_000);
  const longer = await counting(project, [2019, 300], [2020, 1000], [2021, 2000]);
  assert.deepEqual(
    ["2019", "2020", "2021"].map((year) => value(longer, "escapement", year)),
    [3000, undefined, 20_000],
  );
});

test("a step waits for a source that is refused or has an open question", async () => {
  const project = await creek();
  const after = async (table) =>
    (await run(withTable(project, "tags", "experiments", table))).results.get("run").problem;
  assert.match(await after("year,marked,examined,recaptured\n2020,10,500,50"), /waits for step 1, which has no result/);
  assert.match(
    await after("week,marked,examined,recaptured\n1,300,1000,30\n2,400,900,45\n3,200,800,10"),
    /open question in step 1/,
  );
});

test("the example projects give the answers of the same data entered directly", async () => {
  // JAGS and NumPyro on the same inputs (docs/methods/state-space.md). Buskin's lacks the six counts before 1996.
  const expected = { kenai: 20_009, buskin: 6370 };
  for (const { name, project } of exampleProjects(catalogue)) {
    const { results } = await run(project);
    assert.deepEqual(
      [...results.values()].map(({ report }) => report?.provisional),
      [false, false, false, false],
    );
    assert.ok(Math.abs(value(results.get("goal"), "s_msy") / expected[name] - 1) < 0.04, name);
  }
});

test("a project is stored whole as version 2, and a single analysis as version 1", async () => {
  const { project } = await run(await creek());
  const text = toFileText(project, catalogue);
  assert.equal(JSON.parse(text).version, 2);
  assert.equal(toFileText(fromFileText(text, catalogue), catalogue), text);
  const single = JSON.parse(toFileText(project.steps[1].analysis, catalogue));
  assert.deepEqual([single.version, single.links, single.tables.components.text], [1, undefined, components(project)]);
});

test("a loop, a missing step, damage and too many steps are each refused by name", async () => {
  const text = toFileText(await creek(), catalogue);
  for (const [change, message] of [
    [({ steps }) => (steps[0].links = [{ from: "run", label: "" }]), /loop, so step 1/],
    [({ steps }) => (steps[1].links[0].from = "run"), /loop, so step 2/],
    [({ steps }) => steps.shift(), /step 1 is linked to a step that is missing/],
    [({ steps }) => steps.reverse(), /step 1 is linked to step 2, which comes after it/],
    [({ steps }) => (steps[1].id = "tags"), /same id/],
    [({ steps }) => (steps[1].links = [7]), /a link of step 2 cannot be read/],
    [({ steps }) => (steps[0].tables.experiments = { linked: true }), /table "experiments" cannot be read/],
    [({ steps }) => (steps[0].method = "later"), /newer Fishwheel/],
    [(stored) => (stored.steps = Array(31).fill(stored.steps[0])), /at most 30 steps/],
    [(stored) => delete stored.steps, /steps are missing/],
  ]) {
    const stored = JSON.parse(text);
    change(stored);
    assert.throws(() => fromFileText(JSON.stringify(stored), catalogue), message);
  }
});

test("a new year gets blank rows above the totals, one for each label, in the tables that are kept up", async () => {
  const tables = {
    components: "Table 1. Simulated\nyear,sport,weir\n2020,10,100\n2021,20,200\n2022,30,330\nTotal,60,630",
    ages: "year,age,number\n2021,1.2,30\n2022,1.2,40\n2022,1.3,60",
    releases: "year,released,mortality_rate\n2020,50,0.1",
  };
  const own = analysis("run-accounting", tables, { level: 0.8, "components.skip_rows": "6" });
  const { project, year } = withNextYear({ name: "", steps: [{ id: "1", analysis: own }] }, catalogue);
  const next = project.steps[0].analysis;
  assert.equal(year, 2023);
  assert.match(next.tables.components.data, /\n2022\t30\t330\n2023\t\t\nTotal/);
  assert.match(next.tables.ages.data, /60\n2023\t1\.2\t\n2023\t1\.3\t$/);
  assert.deepEqual(
    [next.tables.releases, next.options],
    [own.tables.releases, { level: 0.8, "components.skip_rows": "7" }],
  );
  assert.equal(
    value(
      await runner({
        ...next,
        tables: { components: { data: next.tables.components.data.replace("2023\t\t", "2023\t5\t50") } },
      }),
      "total_run",
      "2023",
    ),
    55,
  );
});

test("the command runs every step, writes them out, and fails when one has no result", async () => {
  const project = await creek();
  const file = scratchFile("creek.fishwheel.json", toFileText(project, catalogue));
  const { stdout, status } = fishwheel(
    "run",
    file,
    "--out",
    join(scratch, "out"),
    "--xlsx",
    join(scratch, "creek.xlsx"),
  );
  assert.equal(status, 0);
  assert.match(stdout, /^Creek\n\n== Step 1: Mark–recapture[^]*== Step 2: Total run[^]*24,000/);
  assert.match(readFileSync(join(scratch, "out/2-run-accounting/estimates.csv"), "utf8"), /total_run.*2021,.*24000/);
  assert.ok(existsSync(join(scratch, "creek.xlsx")));
  assert.match(fishwheel("run", file, "--set", "level=0.8").stderr, /for a single analysis/);
  const broken = fishwheel(
    "run",
    scratchFile("broken.json", toFileText(withTable(project, "tags", "experiments", "year\n2020"), catalogue)),
  );
  assert.equal(broken.status, 1);
  assert.match(broken.stderr, /Step 1: .* has no result[^]*Step 2: .* waits for step 1/);
});

test("a year is not added while the last one is blank", () => {
  const own = analysis("run-accounting", { components: "year,sport,weir\n2020,10,100\n2021,20,200" });
  const { project } = withNextYear({ name: "", steps: [{ id: "1", analysis: own }] }, catalogue);
  assert.throws(() => withNextYear(project, catalogue), /2022 has its rows already/);
});

test("adding a year copies no remark, counts a year left out, and settles no doubt", async () => {
  const added = (components, options) =>
    withNextYear(
      { name: "", steps: [{ id: "1", analysis: analysis("run-accounting", { components }, options) }] },
      catalogue,
    ).project.steps[0].analysis;
  const remarked = added("year,weir,remarks\n2019,90,\n2020,100,\n2021,200,incomplete count", {
    "components.skip_rows": "4",
  });
  assert.match(remarked.tables.components.data, /count\n2022\t\t$/);
  assert.match(
    (await runner(added("year;weir;commercial\n2020;10.528;2.500\n2021;9.789;4.125"))).problem ?? "",
    /ambiguous/,
  );
});
