import assert from "node:assert/strict";
import { test } from "node:test";
import { withOptions } from "../../www/core/analysis.ts";
import { afterTextEdit } from "../../www/core/text-edits.ts";
import { analysis, runner, value } from "./project.js";

const [HEADER, A, OUT, B] = ["year,sport,weir", "2019,10,100", "2020,20,987654", "2021,30,300"];

/** The analysis after each text has taken the place of the one before, as keystrokes do. */
function typed(options, ...texts) {
  const [first, ...rest] = texts.map((lines) => lines.join("\n"));
  return rest.reduce(
    (before, data) => {
      const components = { data };
      return { ...withOptions(before, afterTextEdit(before, "components", components)), tables: { components } };
    },
    analysis("run-accounting", { components: first }, options),
  );
}

test("a row that is left out stays left out wherever typing takes it", () => {
  const start = [HEADER, A, OUT, B];
  for (const [what, row, ...texts] of [
    ["a line typed above", "4", [HEADER, "", A, OUT, B], [HEADER, "2", A, OUT, B], [HEADER, "2018,5,50", A, OUT, B]],
    ["Enter at its start", "4", [HEADER, A, "", OUT, B]],
    ["Enter at its end", "3", [HEADER, A, OUT, "", B], [HEADER, A, OUT, "2020,20,200", B]],
    ["a line deleted above", "2", [HEADER, OUT, B]],
    ["a title with a line break", "4", ['"Two\nlines"', ...start]],
    ["a cell of it corrected", "3", [HEADER, A, "2020,2,987654", B], [HEADER, A, "2020,25,987654", B]],
    ["joined to the row above, and parted", "3", [HEADER, A + OUT, B], start],
    ["cut and pasted", "4", [HEADER, A, B], [HEADER, A, B, OUT]],
    ["sorted", "2", [HEADER, OUT, B, A]],
    ["deleted", undefined, [HEADER, A, B]],
    [
      "blanked, and another row typed there",
      undefined,
      [HEADER, A, "", B],
      [HEADER, A, "2", B],
      [HEADER, A, "2022,1,2", B],
    ],
    ["all replaced", undefined, [HEADER, "1990,1,2", "1991,3,4", "1992,5,6"]],
  ])
    assert.equal(typed({ "components.skip_rows": "3" }, start, ...texts).options["components.skip_rows"], row, what);
});

test("a column that is chosen by its number follows its header", async () => {
  const options = { "components.column.2": "ignore", "components.column.3": "weir" };
  const after = typed(
    options,
    ["year,x,y", "2020,987654,100"],
    ["year,sport,x,y", "2020,987654,100"],
    ["year,sport,x,y", "2020,7,987654,100"],
  );
  assert.deepEqual(after.options, { "components.column.3": "ignore", "components.column.4": "weir" });
  assert.equal(value(await runner(after), "total_run", "2020"), 107);
});
