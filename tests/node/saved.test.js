// What users stored with a release must open in every later one. Never edit a file in tests/saved: add one.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { init, methods } from "../../dist/node.js";
import { fromFileText, fromStored, toStored } from "../../www/core/project/project.ts";
import { fromCode } from "../../www/element/share.ts";
import { fishwheel } from "./command.js";

await init();

const path = (name) => fileURLToPath(new URL(`../saved/${name}`, import.meta.url));

test("a version 1 file, with a table of text and one of bytes, gives its numbers", () => {
  const { estimates, options } = JSON.parse(fishwheel("run", path("version-1.fishwheel.json"), "--json").stdout);
  // 1,000 tags × survival 0.625 × (499 + 1) / (49 + 1)
  assert.equal(estimates.find(({ name }) => name === "abundance").value, 6250);
  assert.equal(options.level, 0.9);
});

test("a version 1 link holds the same analysis", async () => {
  const fromLink = await fromCode(readFileSync(path("version-1.link"), "utf8").trim(), methods());
  assert.deepEqual(fromLink, fromFileText(readFileSync(path("version-1.fishwheel.json"), "utf8"), methods()));
});

test("a version 2 file runs every step, with the user's own column kept beside a linked one", () => {
  const { name, steps } = JSON.parse(fishwheel("run", path("version-2.fishwheel.json"), "--json").stdout);
  const value = (step, wanted) => steps[step].report.estimates.find(({ name }) => name === wanted).value;
  // 1,000 × (499 + 1) / (49 + 1), and a harvest of 2,500 before the count
  assert.deepEqual([name, value(0, "abundance"), value(1, "total_run")], ["Simulated creek", 10_000, 12_500]);
});

test("a version 2 link holds the same project", async () => {
  const fromLink = await fromCode(readFileSync(path("version-2.link"), "utf8").trim(), methods());
  assert.deepEqual(fromLink, fromFileText(readFileSync(path("version-2.fishwheel.json"), "utf8"), methods()));
});

test("a default is stored, and comes back as an answer only if it was one or is no longer the default", () => {
  const stored = (options) => toStored({ method: "passage", tables: {}, options }, methods());
  const opened = (work) => fromStored(work, methods()).options;
  assert.equal(stored({}).options.minutes_counted, 60);
  assert.deepEqual(opened(stored({})), {});
  assert.deepEqual(opened(stored({ minutes_counted: 60 })), { minutes_counted: 60 });
  const former = { ...stored({}), options: { ...stored({}).options, minutes_counted: 10 } };
  assert.deepEqual(opened(former), { minutes_counted: 10 });
  assert.deepEqual(opened({ ...stored({}), defaulted: undefined }), stored({}).options);
});

test("options that a release stored become those that give its answer", () => {
  const opened = (method, options) =>
    fromStored({ format: "fishwheel-analysis", version: 1, method, options, tables: {} }, methods()).options;
  assert.deepEqual(opened("age-composition", { age_notation: "auto" }), {});
  assert.deepEqual(opened("age-composition", { age_notation: "total" }), { "samples.ages": "total" });
  const both = { age_notation: "total", "samples.ages": "european" };
  assert.deepEqual(opened("age-composition", both), { "samples.ages": "european" });
  assert.equal(opened("forecast", { tested_years: 10, recent_years: 5, level: 0.95 }).scaled_limits, true);
  assert.deepEqual(opened("forecast", { level: 0.8 }), { level: 0.8 });
  const today = toStored({ method: "forecast", tables: {}, options: {} }, methods());
  assert.deepEqual(fromStored(today, methods()).options, {});
});
