// What leaves the device. Everything that must stay holds the word "Private", or is the number 987654.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parse } from "csv-parse/sync";
import { strFromU8, unzipSync } from "fflate";
import { withOptions } from "../../www/core/analysis.ts";
import { gridTable } from "../../www/core/export.ts";
import { xlsx } from "../../www/core/office/xlsx.ts";
import { outgoing } from "../../www/core/outgoing.ts";
import { fromFileText, toFileText } from "../../www/core/project/project.ts";
import { fishwheel, scratch, scratchFile } from "./command.js";
import { analysis, catalogue, creek, experiments, run, runner, value, withTable } from "./project.js";

const SECRET = /Private|987654/;
const cells = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
const book = (...sheets) => xlsx(sheets.map(([name, rows]) => gridTable(name, "", rows)));
const PERMITS = [
  "Permits",
  [
    ["Holder", "Permit"],
    ["Private holder", "987654"],
  ],
];

async function numbers(given) {
  const { report, problem } = await runner(given);
  assert.ok(report, problem);
  return [
    report.provisional,
    report.estimates.map(({ name, value, se, lower, upper }) => [name, value, se, lower, upper]),
  ];
}

/** The work as it goes, once it is seen to be text with no secret in it. */
function cut(given, extent = "read", secret = SECRET) {
  const { work } = outgoing(given, catalogue, extent);
  assert.doesNotMatch(toFileText(work, catalogue), secret);
  assert.doesNotMatch(toFileText(work, catalogue), /"base64"/);
  return work;
}

for (const method of catalogue.filter(({ tables }) => tables.length > 0)) {
  test(`${method.name}: a link has no other sheet, title, column of names or row left out, and the same numbers`, async () => {
    const example = method.examples[0];
    const quick = { "state-space": { draws: 200 }, "genetic-mixture": { sweeps: 400 } }[method.name];
    const own = analysis(method.name, {}, { ...example.options, ...quick });
    const grids = {};
    for (const [name, text] of Object.entries(example.tables)) {
      const isRaw = method.tables.find((spec) => spec.name === name).raw;
      const [header, ...rows] = parse(text, { relax_column_count: true });
      const padded = (row) => header.map((_, at) => row[at] ?? "");
      const crew = (row, at) => [`Private crew ${at}`, "ours", ...padded(row)];
      grids[name] = [
        ["Private title"],
        ["Recorded by", "Whose", ...header],
        ...rows.map(crew),
        crew(rows[0], "").with(1, "Private"),
      ];
      own.tables[name] = { data: book(PERMITS, ["Data", grids[name]]), file: "Private.xlsx" };
      Object.assign(own.options, {
        [`${name}.sheet`]: "Data",
        [`${name}.where.Whose`]: "ours",
        [`${name}.column.1`]: "ignore",
      });
      if (!isRaw) own.options[`${name}.column.Whose`] = "ignore";
    }
    const expected = await numbers(own);
    assert.deepEqual(await numbers(cut(own)), expected);

    const saved = cut(own, "grid", /Permit|987654/);
    assert.deepEqual(await numbers(saved), expected);
    for (const [name, { data }] of Object.entries(saved.tables))
      assert.equal(data.trim().split("\n").length, grids[name].length);
  });
}

test("settings that name rows and columns by number go on naming the same ones", async () => {
  const components =
    "Private title\nyear,Crew,A,Permits,B\n2019,Private,987654,1,1\n2020,Private,100,987654,1000\nTotal run,Private,7,987654,70";
  const options = {
    skip_rows: "3",
    "column.3": "sport",
    "column.4": "ignore",
    "column.5": "weir",
    "column.Crew": "ignore",
    "scale.5": 10,
  };
  const named = Object.fromEntries(Object.entries(options).map(([name, value]) => [`components.${name}`, value]));
  const shared = cut(analysis("run-accounting", { components }, named));
  assert.deepEqual(shared.options, {
    "components.column.2": "sport",
    "components.column.3": "weir",
    "components.scale.3": 10,
  });
  assert.equal(value(await runner(shared), "total_run", "2020"), 10_100);
});

test("a table across the page, a decimal comma, a blank that repeats and a footnote all keep their numbers", async () => {
  for (const [components, options] of [
    [
      "Year,2019,2020,2021\nSport,987654,100,150\nCrew,Private,Private,Private\nWeir,987654,1000,1500",
      { "components.where.year": "2020-2021" },
    ],
    ["year;sport;weir;crew\n2020;100,0;1.000;Private\n2021;20,5;2.000;Private", {}],
    [
      "river,year,sport,weir\nA,2019,987654,987654\n,2020,100,1000\nPrivate,2020,1,987654",
      { "components.fill_down": "river", "components.where.river": "A", "components.where.year": "2020" },
    ],
    [
      "Private title\nyear,sport,weir\n2019,a,900\n2020,100,1000\n\na No survey was made.\nb Private note on the crew.",
      {},
    ],
  ]) {
    const own = analysis("run-accounting", { components }, options);
    const shared = cut(own);
    assert.deepEqual(await numbers(shared), await numbers(own), components);
    assert.equal(value(await runner(shared), "total_run", "2020"), 1100, components);
  }
});

test("pasted HTML loses its comments and hidden text, in a saved file too", async () => {
  const experiments =
    '<meta name="Author" content="Private"><!-- Private --><table><tr><th>marked<th>examined<th>recaptured' +
    '<tr><td>999<td>99<span style="display:none">Private</span><td>9</table>';
  for (const extent of ["read", "grid"])
    assert.equal(value(await runner(cut(analysis("mark-recapture", { experiments }), extent)), "abundance"), 9999);
});

test("a question about what stays behind leaves the result provisional until it is confirmed", async () => {
  const sheet = (name, marked) => [name, cells(`marked,examined,recaptured\n${marked},99,9`)];
  const own = analysis("mark-recapture", { experiments: book(sheet("Ours", 999), sheet("Theirs", 987654)) });
  assert.equal((await runner(own)).report.provisional, true);
  for (const extent of ["read", "grid"]) {
    const shared = cut(own, extent);
    const { report } = await runner(shared);
    assert.deepEqual([report.provisional, report.estimates[0].value], [true, 9999]);
    const [answer] = report.notices.find(({ choices }) => choices.length > 0).choices;
    assert.equal(
      (await runner({ ...shared, options: { ...shared.options, ...answer.options } })).report.provisional,
      false,
    );
  }
});

test("a refused table is still refused, and one that cannot be read does not go", async () => {
  const refused = cut(analysis("mark-recapture", { experiments: "marked,examined,recaptured,crew\n9x9,99,9,Private" }));
  assert.match((await runner(refused)).problem, /9x9/);
  const damaged = book(PERMITS).subarray(0, 900);
  for (const extent of ["read", "grid"]) {
    const { work, accounts } = outgoing(analysis("mark-recapture", { experiments: damaged }), catalogue, extent);
    assert.deepEqual([work.tables, accounts[0].goes], [{}, "Nothing."]);
  }
});

test("a GENEPOP file goes without its remark and the populations that are filtered out", () => {
  const pop = (name) => `Pop\n${name}_1, 0101 0102\n${name}_2, 0102 0202\n`;
  const file = (...names) => `Private remark\nL1\nL2\n${names.map(pop).join("")}`;
  const tables = { baseline: file("A", "Private", "B"), mixture: file("M") };
  const { baseline, mixture } = cut(analysis("genetic-mixture", tables, { "baseline.where.collection": "A;B" })).tables;
  assert.deepEqual(
    [baseline.data, mixture.data],
    [file("A", "B"), file("M")].map((text) => text.replace("Private remark", "Genotypes")),
  );
});

test("a project's link still follows its first step", async () => {
  const own = withTable(
    await creek(),
    "tags",
    "experiments",
    "year,crew size,marked,examined,recaptured\n2020,987654,1000,500,50\n2021,987654,2000,500,50",
  );
  const shared = cut(own);
  const corrected = shared.steps[0].analysis.tables.experiments.data.replace("1000", "1100");
  const { results } = await run(withTable(shared, "tags", "experiments", corrected));
  assert.equal(value(results.get("run"), "total_run", "2020"), 13_500);
});

test("the command's workbook holds what is read, and its saved file the grid", () => {
  const file = scratchFile("river.xlsx", readFileSync(new URL("../saved/workbook.xlsx", import.meta.url)));
  const [workbook, saved] = [join(scratch, "out.xlsx"), join(scratch, "out.fishwheel.json")];
  const first = fishwheel(
    "percentile-goal",
    "--table",
    `escapements=${file}`,
    "--xlsx",
    workbook,
    "--save",
    saved,
    "--json",
  );
  const parts = Object.values(unzipSync(readFileSync(workbook)))
    .map((part) => strFromU8(part))
    .join();
  assert.match(parts, />2900</);
  assert.doesNotMatch(parts, SECRET);
  assert.match(readFileSync(saved, "utf8"), /Private crew 1/);
  assert.doesNotMatch(readFileSync(saved, "utf8"), /base64|Private (holder|comment|author|property)/);
  assert.deepEqual(JSON.parse(fishwheel("run", saved, "--json").stdout).estimates, JSON.parse(first.stdout).estimates);
});

test("a step that is held up gives away no estimate of a row that is left out, and is still held up", async () => {
  const years = [
    [2019, 987654],
    [2020, 1000],
    [2021, 2000],
  ];
  const {
    steps: [tags, second],
  } = await creek();
  const fresh = { ...second.analysis, tables: {}, links: [{ ...second.analysis.links[0], handed: undefined }] };
  const start = withTable(
    { name: "", steps: [tags, { ...second, analysis: fresh }] },
    "tags",
    "experiments",
    experiments(...years).replace("500,50", "50,50"),
  );
  const { project } = await run(start);
  const own = withTable(project, "run", "components", "Year,Weir,Sport\n2019,987654,1\n2020,10000,5\n2021,19000,5");
  const shared = async (given, first, options) => {
    const settings = [{ "experiments.skip_rows": "2" }, options];
    const steps = withTable(
      given,
      "tags",
      "experiments",
      given.steps[0].analysis.tables.experiments.data.replace("2021,2000", first),
    ).steps;
    const sent = await run({
      name: "",
      steps: steps.map((step, at) => ({ ...step, analysis: withOptions(step.analysis, settings[at]) })),
    });
    assert.ok(sent.results.get("run").problem);
    const { work } = outgoing(sent.project, catalogue, "read", ["run"]);
    assert.doesNotMatch(toFileText(work, catalogue), SECRET);
    const opened = fromFileText(toFileText(work, catalogue), catalogue);
    const mended = withTable(opened, "tags", "experiments", experiments(...years.slice(1)));
    return Promise.all([opened, mended].map(async (one) => (await run(one)).results.get("run")));
  };
  const escapements = (result) => ["2020", "2021"].map((year) => value(result, "escapement", year));

  const [clashing, agreed] = await shared(own, "2021,2100", { "components.skip_rows": "2" });
  assert.match(clashing.problem, /has for Weir in 2021\.$/);
  assert.deepEqual(escapements(agreed), [10_000, 19_000]);
  for (const [given, options, expected] of [
    [own, { "components.skip_rows": "2" }, [10_000, 19_000]],
    [project, {}, [10_000, 20_000]],
    [project, { "components.skip_rows": "3" }, [undefined, 20_000]],
  ]) {
    const [waiting, mended] = await shared(given, "2021,many", options);
    assert.match(waiting.problem, /has no result/);
    assert.deepEqual(escapements(mended), expected);
  }
});

test("the reader of a link may correct a year that a later step filters out", async () => {
  const {
    steps: [tags, second],
  } = await creek();
  const analysis = withOptions(second.analysis, { "components.where.year": "2021" });
  const shared = cut({ name: "", steps: [tags, { ...second, analysis }] }, "read", /2500/);
  const { results } = await run(withTable(shared, "tags", "experiments", experiments([2020, 500], [2021, 2000])));
  assert.equal(value(results.get("run"), "total_run", "2021"), 24_000);
});
