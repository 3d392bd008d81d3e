// A change that needs no new draws samples nothing, and gives exactly the report of a fresh fit.
import assert from "node:assert/strict";
import { test } from "node:test";
import { example } from "../../benches/harness.ts";
import * as engine from "../../www/core/engine.ts";

const GOALS = [
  { level: 0.8 },
  { msy: "exact" },
  { msy: "hilborn" },
  { bias_correction: false },
  { goal_lower: 3000, goal_upper: 9000 },
];
const SHORT = { warm_up: 150, draws: 150 };

function run(request, change) {
  let samples = false;
  const report = engine.run(
    { ...request, options: { ...request.options, ...change } },
    (stage) => (samples ||= !stage.includes("duplicates")),
  );
  return { report, samples };
}

const forget = () => engine.run(example("mark-recapture", "single"));

for (const [method, name, options, changes] of [
  ["state-space", "buskin", SHORT, GOALS],
  ["state-space", "buskin", { ...SHORT, sensitivity: true }, GOALS.slice(1)],
  ["spawner-recruit", "buskin", { ...SHORT, fit: "bayesian", sensitivity: true }, GOALS],
  ["genetic-mixture", "simulated", { sweeps: 200 }, [{ level: 0.8 }]],
]) {
  test(`${method} with ${Object.keys(options).join(", ")} reuses its draws, and only when it may`, () => {
    const given = example(method, name);
    const request = { ...given, options: { ...given.options, ...options } };
    assert.ok(run(request, { level: 0.7 }).samples);
    const redrawn = changes.map((change) => run(request, change));
    changes.forEach((change, at) => {
      forget();
      assert.deepEqual(redrawn[at], { report: run(request, change).report, samples: false }, JSON.stringify(change));
    });
    assert.ok(run(request, { seed: 2 }).samples);
    const [[table, text]] = Object.entries(request.tables);
    assert.ok(
      run({ ...request, tables: { ...request.tables, [table]: `${text}\n` } }, { seed: 2, level: 0.6 }).samples,
    );
  });
}
