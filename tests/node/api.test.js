import assert from "node:assert/strict";
import { test } from "node:test";
import { init, methods, run } from "../../dist/node.js";

await init();

const TABLE = "marked,examined,recaptured\n1000,99,9\n";

test("a table may be text, bytes or a buffer", async () => {
  const bytes = new TextEncoder().encode(TABLE);
  for (const experiments of [TABLE, bytes, bytes.buffer, Buffer.from(TABLE)]) {
    const report = await run({
      method: "mark-recapture",
      tables: { experiments },
      options: { estimator: "bailey", level: undefined },
    });
    assert.deepEqual([report.estimates[0].name, report.estimates[0].value], ["abundance", 10_000]);
    assert.deepEqual(report.options, { estimator: "bailey", interval: "profile", stock: null, level: 0.95 });
  }
});

test("bad input rejects with its place and remedy", async () => {
  const request = { method: "mark-recapture", tables: { experiments: TABLE.replace("99", "x") } };
  await assert.rejects(run(request), {
    name: "InputError",
    table: "experiments",
    row: 2,
    column: "examined",
    remedy: /\w/,
  });
  for (const wrong of [
    undefined,
    {},
    { method: "mark-recapture", tables: { experiments: 5 } },
    { ...request, options: { level: NaN } },
  ]) {
    await assert.rejects(run(wrong), { name: "InputError" });
  }
});

for (const method of methods()) {
  test(`every example of ${method.name} gives a sound report`, async () => {
    for (const { tables, options } of method.examples) {
      const report = await run({ method: method.name, tables, options });
      const distinct = (items) =>
        assert.equal(new Set(items).size, items.length, `repeats among ${items.slice(0, 30)}`);
      distinct(report.estimates.map(({ name, keys }) => name + JSON.stringify(keys)));
      distinct(report.figures.map(({ name }) => name));
      distinct(report.tables.map(({ name }) => name));
      assert.ok(report.summary && report.working.length > 0 && report.estimates.some(({ headline }) => headline));
      for (const { name, value, lower, upper, interval } of report.estimates) {
        assert.ok(Number.isFinite(value) && (lower ?? -Infinity) <= (upper ?? Infinity), name);
        assert.ok(interval || (lower === null && upper === null), `${name} does not say how its interval was made`);
      }
      assert.doesNotMatch(JSON.stringify(report), /\bNaN\b|\binf\b/);
    }
  });
}
