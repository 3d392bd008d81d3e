// What reports say, held against their own numbers and options.
import assert from "node:assert/strict";
import { test } from "node:test";
import { init, methods, run } from "../../dist/node.js";

await init();
const number = (text) => Number(text.replace(/[,%]/g, "")) / (text.endsWith("%") ? 100 : 1);
const SHORT = { sweeps: 400, draws: 400 };

for (const { name: method, examples, options: specs, slow } of methods()) {
  const shortened = slow
    ? Object.fromEntries(Object.entries(SHORT).filter(([name]) => specs.some((spec) => spec.name === name)))
    : {};
  const request = ({ tables, options }, more) => ({ method, tables, options: { ...options, ...shortened, ...more } });

  test(`${method}: headlines have only the digits that they can bear, and say which row they are about`, async () => {
    for (const example of examples) {
      const { estimates, summary } = await run(request(example));
      for (const { name, keys, label, value, lower, upper, display, rounded } of estimates.filter(
        ({ headline }) => headline,
      )) {
        const reach = lower === null || upper === null ? NaN : (upper - lower) / 2;
        if (reach > 0 && rounded.value !== display.value)
          assert.ok(Math.abs(number(rounded.value) - value) <= reach / 19, name);
        if (reach > 200 && Math.min(value - lower, upper - value) > 100) {
          assert.match(rounded.value, /0$/, name);
          if (!display.value.endsWith("0")) assert.ok(!summary.includes(` ${display.value} `), summary);
        }
        if (display.se === null && display.interval === null && /^(total_count|count_to_date|escapement)$/.test(name))
          assert.equal(rounded.value, display.value);
        const years = new Set(estimates.filter((other) => other.name === name).map(({ keys }) => keys.year));
        if (years.size > 1)
          assert.ok(
            [...years].some((year) => year && summary.includes(year)) && (keys.year ?? /\d{4}/.test(label)),
            summary,
          );
      }
    }
  });

  test(`${method}: the methods paragraph changes with every choice`, async () => {
    const usual = await run(request(examples[0]));
    assert.doesNotMatch(usual.methods, /[{}|]| {2}| \./);
    for (const spec of specs.filter(({ when }) => !when || when[1].includes(String(usual.options[when[0]])))) {
      const values =
        spec.kind === "switch" ? [true, false] : spec.kind === "choice" ? spec.choices.map(([value]) => value) : [];
      for (const value of values.filter((value) => ![usual.options[spec.name], "auto"].includes(value))) {
        const other = await run(request(examples[0], { [spec.name]: value })).catch((error) =>
          assert.equal(error.name, "InputError"),
        );
        assert.notEqual(other?.methods, usual.methods, `${spec.name}=${value}`);
      }
    }
  });
}

test("a sentence over several experiments speaks of them all, and a single one of the latest year is named", async () => {
  const summary = async (experiments) =>
    (await run({ method: "mark-recapture", tables: { experiments }, options: { estimator: "bailey" } })).summary;
  assert.equal(
    await summary("marked,examined,recaptured\n200,99,9\n900,99,9\n100,99,9"),
    "The 3 experiments give from about 1,000 fish (experiment 3) to about 9,000 (experiment 2).",
  );
  assert.match(
    await summary("year,site,marked,examined,recaptured\n2020,A,900,99,9\n2021,A,100,99,9\n2021,B,200,99,9"),
    /^The 2 experiments of 2021 .* \(A 2021\) .* \(B 2021\)/,
  );
  assert.match(
    await summary("year,marked,examined,recaptured\n2021,900,99,9\n2020,100,99,9"),
    /about 9,000 fish in 2021;/,
  );
});

test("rounding never carries an escapement across its goal", async () => {
  const request = {
    method: "run-accounting",
    tables: { components: "year,commercial,sonar,sonar_se\n2020,5000,17790,900" },
  };
  assert.match((await run(request)).summary, /17,800 escaped to spawn\./);
  assert.match(
    (await run({ ...request, options: { goal_lower: 17_800 } })).summary,
    /17,790 escaped to spawn, below the goal/,
  );
});
