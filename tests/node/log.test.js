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
  assert.deepEqual(kept.with({ date: "2025-07-02", count: "6" }).grid.allCells().at(-1), ["2 Jul", "6", ""]);
  assert.deepEqual(kept.with({ date: "2025-06-30", count: "9" }).grid.cells(1), ["30 Jun", "9", "rain"]);
});

test("an entry replaces every row of its hour, and says where the others have gone", () => {
  const kept = log("date,hour,count\n1 Jul,1,60\n1 Jul,1:00,70\n1 Jul,2,5");
  const entry = { date: "2025-07-01", hour: "1", count: "65" };
  assert.equal(kept.with(entry).grid.allCells().join(" "), "date,hour,count 1 Jul,1,65 1 Jul,2,5");
  assert.deepEqual(
    [1, 2, 3].map((row) => kept.with(entry).moved(row)),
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
  assert.deepEqual(begun.with(entry).grid.cells(1).slice(1), ["9", "left", "10", "7"]);
});

test("the other bank is offered whichever comes first, and a log of one bank stays so", () => {
  for (const [first, other] of [
    ["right", "left"],
    ["North", "South"],
    ["West bank", "East bank"],
    ["L", "R"],
  ])
    assert.equal(next(`date,hour,bank,count\n1 Jul,9,${first},1`), `2025-07-01 9 ${other}`);
  assert.equal(next("date,hour,bank,count\n1 Jul,9,left,1\n1 Jul,10,left,1"), "2025-07-01 11 left");
  const both = log("date,hour,bank,count\n1 Jul,9,left,1\n1 Jul,9,right,1");
  assert.deepEqual([both.banksFor("rihgt"), both.banksFor(" Right")], [["left", "right"], []]);
});

test("an hour counted in parts keeps each, and the next hour follows that pattern", () => {
  const halves = "date,hour,minutes,count\n1 Jul,13:00,10,1";
  const entry = { date: "2025-07-01", hour: "13:30", minutes: "10" };
  assert.equal(log(halves).find(entry).length, 0);
  assert.equal(log(halves).find({ ...entry, minutes: "60" }).length, 1);
  assert.equal(next(`${halves}\n1 Jul,13:30,10,1\n1 Jul,14:00,10,1`), "2025-07-01 14:30 10");
  assert.equal(next(`${halves}\n1 Jul,13:30,10,1\n1 Jul,14:00,10,1\n1 Jul,14:30,10,1`), "2025-07-01 15:00 10");
});

test("a second stream is of the day of the first", () => {
  assert.equal(next(`date,stream,count\n${TODAY},A,1`, false), `${TODAY} `);
  const old = log("date,stream,count\n2024-07-01,A,1", false);
  const dated = (stream, date = "2024-07-08") => old.dateFor({ date, stream }, "2024-07-08", TODAY);
  assert.deepEqual([dated("B"), dated("A"), dated("B", "2024-07-03")], ["2024-07-01", "2024-07-08", "2024-07-03"]);
});
