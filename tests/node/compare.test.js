// Each expected effect is worked by hand, from sums and Petersen's estimate.
import assert from "node:assert/strict";
import { test } from "node:test";
import { compare } from "../../www/core/compare/compare.ts";
import { toFileText } from "../../www/core/project/project.ts";
import { fishwheel, scratchFile } from "./command.js";
import { analysis, catalogue, creek, experiments, runner, withTable } from "./project.js";

const compared = (before, after, focus) => compare(before, after, catalogue, runner, focus);
const effects = ({ differences }) =>
  differences.map(({ what, effect }) => [what, effect === null ? null : Math.round(effect)]);
const tags = (table, estimator = "petersen") => analysis("mark-recapture", { experiments: table }, { estimator });
const accounting = (components, options) => analysis("run-accounting", { components }, options);

test("cells and options are listed, and their effects add up to the change", async () => {
  const found = await compared(
    tags("marked,examined,recaptured\n1000,499,50"),
    tags("marked,examined,recaptured\n1200,499,49", "bailey"),
  );
  // 1000 × 499 / 50, then 1200 × 499 / 50, 1200 × 499 / 49 and 1200 × 500 / 50
  assert.deepEqual(effects(found), [
    ["Experiments: marked in row 1", 1996],
    ["Experiments: recaptured in row 1", 244],
    ["Option Estimator", -220],
  ]);
  assert.deepEqual(found.differences[0].changes, [{ row: "row 1", column: "marked", before: "1000", after: "1200" }]);
  assert.deepEqual([found.headline.before.value, found.headline.after.value], [9980, 12_000]);
});

test("rows are matched by their keys, whatever their order or the columns'", async () => {
  const before = accounting("year,sport,weir\n2020,10,100\n2021,20,200");
  const found = await compared(before, accounting("year;weir;sport;subsistence\n2021;230;20;7\n2020;100;10;5"));
  assert.deepEqual(effects(found), [
    ["Harvests and counts: weir in 2021", 30],
    ["Harvests and counts: subsistence added", 7],
    ["Harvests and counts: the same cells, laid out or read another way", 0],
  ]);
  assert.deepEqual(effects(await compared(before, before)), []);
});

test("with a year added, each version's own latest year is compared", async () => {
  const found = await compared(
    accounting("year,sport,weir\n2020,10,100\n2021,20,200"),
    accounting("year,sport,weir\n2020,10,100\n2021,25,200\n2022,30,300"),
  );
  assert.deepEqual(effects(found), [
    ["Harvests and counts: sport in 2021", 5],
    ["Harvests and counts: 2022 added", 105],
  ]);
});

test("a difference that gives no result alone is counted with the next", async () => {
  const found = await compared(
    tags("marked,examined,recaptured\n1000,500,50"),
    tags("marked,examined,recaptured\n40,500,20"),
  );
  assert.deepEqual(
    effects(found).map(([, effect]) => effect),
    [null, -9000],
  );
});

test("in a project only the user's own changes are differences, and they act through the links", async () => {
  const before = await creek();
  const harvested = withTable(
    before,
    "run",
    "components",
    before.steps[1].analysis.tables.components.data.replace("4000", "4100"),
  );
  const after = withTable(harvested, "tags", "experiments", experiments([2020, 1000], [2021, 2200]));
  assert.deepEqual(effects(await compared(before, after)), [
    ["Experiments: marked in 2021", 2000],
    ["Harvests and counts: commercial in 2021", 100],
  ]);
  assert.deepEqual(
    effects(await compared(before, after, "tags")).map(([, effect]) => effect),
    [2000, 0],
  );
  assert.deepEqual(effects(await compared(before, { ...before, steps: before.steps.slice(0, 1) })), [
    ["Step removed", 0],
  ]);
  assert.deepEqual(effects(await compared(before.steps[0].analysis, before)), [["Step added", 0]]);
});

test("a version with no result is said to have none, and two methods are not compared", async () => {
  const found = await compared(
    tags("marked,examined,recaptured\n10,500,50"),
    tags("marked,examined,recaptured\n100,500,50"),
  );
  assert.deepEqual([found.headline, found.differences.length], [null, 1]);
  assert.match(found.warnings[0], /^Before, .*no result/);
  await assert.rejects(compared(tags(experiments([2020, 1000])), accounting("weir\n5")), /no method in common/);
});

test("the command prints the split, the cells and the estimates side by side", () => {
  const files = [1000, 1100].map((marked) =>
    scratchFile(`${marked}.json`, toFileText(tags(experiments([2020, marked])), catalogue)),
  );
  const { stdout } = fishwheel("compare", ...files);
  assert.match(stdout, /goes from 10,000 to 11,000[^]*marked in 2020 +\+1,000 +11,000[^]*1000 +1100[^]*side by side/);
  assert.equal(JSON.parse(fishwheel("compare", ...files, "--json").stdout).differences[0].effect, 1000);
});

test("what a new order of columns does is not put down to a cell", async () => {
  const strata = (recaptures) =>
    analysis("stratified-mark-recapture", { recaptures }, { estimator: "stratified-chapman" });
  const { differences } = await compared(
    strata("release,marked,a,b\nw1,200,40,2\nw2,400,1,20\nunmarked,,900,1000"),
    strata("release,marked,b,a\nw1,201,2,40\nw2,400,20,1\nunmarked,,1000,900"),
  );
  // One more mark adds (941 + 1) / (42 + 1).
  assert.deepEqual([Math.round(differences[0].effect), differences[1].changes[0].column], [22, "order of columns"]);
});

test("another header for the same column, or another way of writing numbers, hides no correction", async () => {
  const before = accounting("year,sport,weir\n2020,1000,10000\n2021,2000,20000");
  const found = await compared(before, accounting("Run year\tsport\tweir\n2020\t1,000\t10,000\n2021\t2,000\t20,500"));
  assert.deepEqual(
    effects(found).map(([, effect]) => effect),
    [500, 0],
  );
  assert.equal(found.differences[0].what, "Harvests and counts: weir in 2021");
  const commas = (sport, weir) => accounting(`year;sport;weir\n2020;0,5;9.000\n2021;${sport};${weir}`);
  assert.deepEqual(
    effects(await compared(commas("1.000", "10.000"), commas("2.000", "13.000"))).map(([, effect]) => effect),
    [1000, 3000],
  );
});
