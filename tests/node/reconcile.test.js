import assert from "node:assert/strict";
import { test } from "node:test";
import { reconciled } from "../../www/core/reconcile.ts";
import { analysis, catalogue, creek, withTable } from "./project.js";

const log = (rows, options) => analysis("passage", { counts: ["date\tcount", ...rows].join("\n") }, options);
const [A, B, C] = ["1 Jul\t5", "2 Jul\t6", "3 Jul\t7"];

test("entries that two tabs add to a log are all kept, once each, with corrections and options", () => {
  const joined = reconciled(log([A]), log([A, B], { level: 0.8 }), log(["1 Jul\t50", B, C]), catalogue);
  assert.deepEqual(joined, log(["1 Jul\t50", B, C], { level: 0.8 }));
  assert.deepEqual(reconciled(log([A]), log([A, B]), log([A, C]), catalogue), log([A, B, C]));
});

test("changes to one thing, or beside a whole new table, are left for the user to choose between", () => {
  for (const [theirs, mine] of [
    [log(["1 Jul\t8", B]), log(["1 Jul\t9", B])],
    [log([A, B], { level: 0.8 }), log([A, B], { level: 0.9 })],
    [log(["9 Aug\t1", "10 Aug\t2"]), log([A, B, C])],
    [log(["9 Aug\t1", "10 Aug\t2"]), log([A, B], { level: 0.9 })],
    [log([B]), log([A, B, C])],
  ])
    assert.equal(reconciled(log([A, B]), theirs, mine, catalogue), undefined);
});

test("two tabs may each change a step of a project", async () => {
  const base = await creek();
  const [first, second] = [
    (from) => withTable(from, "tags", "experiments", "a"),
    (from) => withTable(from, "run", "components", "b"),
  ];
  assert.deepEqual(reconciled(base, first(base), second(base), catalogue), first(second(base)));
  assert.equal(reconciled(base, { ...base, steps: base.steps.slice(0, 1) }, second(base), catalogue), undefined);
});
