import assert from "node:assert/strict";
import { test } from "node:test";
import "../../benches/harness.ts";
import { Grid } from "../../www/core/grid.ts";
import { Log } from "../../www/core/log.ts";

const TODAY = "2025-07-20";

function log(csv, daily = true) {
  const lines = csv.replaceAll(",", "\t").split("\n");
  const columns = lines[0].split("\t").map((name) => ({ name, other: /^\d/.test(name) }));
  const spec = { logs: [{ columns: ["date", "count"], daily }] };
  return Log.of(spec, { columns, header_rows: [1], left_out: [], grid: lines.join("\n") }, new Grid(lines), TODAY);
}
const next = (csv, daily) => Object.values(log(csv, daily).next(TODAY, 9)).join(" ");

test("the next entry follows the camp's own schedule", () => {
  assert.equal(next("date,hour,count"), "2025-07-20 9:00");
  assert.equal(next("date,count\n2025-06-30,4"), "2025-07-01");
  assert.equal(next("date,hour,count\n2025-07-01,1 pm,4"), "2025-07-01 14:00");
  const days = (slots) => [1, 2, 3].flatMap((day) => slots.map((slot) => `2025-07-0${day},${slot},5`)).join("\n");
  assert.equal(next(`date,hour,count\n${days(["0600", "1200", "1800"])}`), "2025-07-04 0600");
  assert.equal(
    next(`date,shift,hour,count\n${days(["1,1", "1,2", "2,1", "2,2"])}\n2025-07-04,1,2,0`),
    "2025-07-04 2 1",
  );
});

test("a shift follows the clock, and a bank's capital letter does not make a third bank", () => {
  const hours = Array.from(
    { length: 32 },
    (_, at) => `2025-07-0${1 + Math.floor(at / 24)},${1 + ((at % 24) >> 3)},${at % 24},5`,
  );
  assert.equal(next(`date,shift,hour,count\n${hours.join("\n")}`), "2025-07-02 2 8");
  assert.equal(next("date,hour,bank,count\n1 Jul,9,left,1\n1 Jul,9,right,1\n1 Jul,10,Left,1"), "2025-07-01 10 right");
});

test("a survey is offered the streams not yet walked, and then today", () => {
  const walked = "date,stream,count\n2025-07-01,A,1\n2025-07-01,B,2\n2025-07-08,B,3";
  assert.equal(next(walked, false), "2025-07-08 A");
  assert.equal(next(`${walked}\n2025-07-08,A,4`, false), "2025-07-20 A");
});

test("an entry keeps the table's form of date, and replaces only its own row", () => {
  const kept = log("date,count,note\n30 Jun,4,rain\n1 Jul,5,\n,,");
  assert.deepEqual(kept.with({ date: "2025-07-02", count: "6" }).allCells().at(-1), ["2 Jul", "6", ""]);
  assert.deepEqual(kept.with({ date: "2025-06-30", count: "9" }).cells(1), ["30 Jun", "9", "rain"]);
});

test("an entry replaces every row of its hour, and says where the others have gone", () => {
  const kept = log("date,hour,count\n1 Jul,1,60\n1 Jul,1:00,70\n1 Jul,2,5");
  const entry = { date: "2025-07-01", hour: "1", count: "65" };
  assert.equal(kept.with(entry).allCells().join(" "), "date,hour,count 1 Jul,1,65 1 Jul,2,5");
  assert.deepEqual(
    [1, 2, 3].map((row) => kept.moved(entry, row)),
    [1, undefined, 2],
  );
});

test("a table that an entry could be misplaced in is no log", () => {
  for (const csv of ["date,count\n7/1/2025,4", "date,2023,2024\n1 Jul,4,5", "date,count,count\n1 Jul,4,5"])
    assert.equal(log(csv), undefined, csv);
});

test("another table's reading does not place a new log's entry", () => {
  const before = ["date", "hour", "minutes", "count"];
  const stale = { columns: before.map((name) => ({ name })), header_rows: [1], left_out: [], grid: before.join("\t") };
  const spec = { logs: [{ columns: ["date", "count"], daily: true }] };
  const begun = Log.of(spec, stale, new Grid(["date\thour\tbank\tminutes\tcount"]), TODAY);
  const entry = { date: TODAY, hour: "9", bank: "left", minutes: "10", count: "7" };
  assert.deepEqual(begun.with(entry).cells(1).slice(1), ["9", "left", "10", "7"]);
});
