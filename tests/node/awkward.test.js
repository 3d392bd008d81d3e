// Seeded damage to every example. Each must give a sound report or a clear refusal: never a trap, and never NaN.
import assert from "node:assert/strict";
import { test } from "node:test";
import { init, methods, run } from "../../dist/node.js";

await init();

/** Raise this for a deeper search. */
const TRIALS = Number(process.env.TRIALS ?? 40);
const CELLS = ["", "0", "1", "2", "0.5", "1e-300", "1e15", "1e300", "-1", "9999", "1000", "x", "31 Dec", "1 Jan"];
const NUMBERS = [0, 1, 2, 0.5, 1e-9, 1e6, 1e15, 1e300, -1];
/** Options that only set how long a run is. They are kept at their least, so that the samplers are quick. */
const EFFORT = /draws|sweeps|warm|chains|replicates|simulations|resamples|restarts/;

function generator(seed) {
  const next = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  return { below: (limit) => Math.floor(next() * limit), pick: (items) => items[Math.floor(next() * items.length)] };
}

function damageTable(text, { below, pick }) {
  const [header, ...rows] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const [row, column, cell] = [below(rows.length), below(header.length), pick(CELLS)];
  const damaged = pick([
    () => [
      header,
      ...rows.with(
        row,
        header.map((_, at) => (at === column ? cell : rows[row][at])),
      ),
    ],
    () => [header, ...rows.map((cells) => cells.toSpliced(column, 1, cell))],
    () => [header, ...rows.map((cells) => cells.map((own, at) => (at === 0 ? own : cell)))],
    () => [header, ...rows].map((cells) => cells.toSpliced(column, 1)),
    () => [header, ...rows.slice(row, row + 1 + below(5))],
    () => [header, ...rows.filter(() => below(2))],
    () => [header, ...rows.toReversed()],
    () => [header, ...rows, rows[row]],
  ])();
  return damaged.join("\n");
}

function oddValue(option, { pick }) {
  if (option.kind === "choice") return pick(option.choices)[0];
  if (option.kind === "switch") return !option.default;
  return option.kind === "number" ? pick([option.min, option.max, ...NUMBERS]) : pick(CELLS);
}

for (const method of methods()) {
  test(`${method.name} survives awkward input`, async () => {
    const random = generator(Number(process.env.SEED ?? 1));
    const brief = method.options.filter(({ name, kind }) => kind === "number" && EFFORT.test(name));
    const others = method.options.filter((option) => !brief.includes(option) && option.kind !== "action");
    let reports = 0;
    for (let trial = 0; trial < TRIALS; trial++) {
      const example = random.pick(method.examples);
      const [table, option] = [random.pick(Object.keys(example.tables)), random.pick(others)];
      const tables = table && trial % 4 ? { [table]: damageTable(example.tables[table], random) } : {};
      const options = trial % 2 ? {} : { [option.name]: oddValue(option, random) };
      const what = JSON.stringify({ trial, example: example.name, options, tables }).slice(0, 700);
      const least = Object.fromEntries(brief.map(({ name, min }) => [name, min]));
      const request = {
        method: method.name,
        tables: { ...example.tables, ...tables },
        options: { ...example.options, ...least, ...options },
      };
      const outcome = await run(request).catch((error) => {
        assert.equal(error.name, "InputError", `${error.message}: ${what}`);
        return error.message;
      });
      assert.equal(/.{0,80}\b(NaN|inf)\b/.exec(JSON.stringify(outcome))?.[0], undefined, what);
      assert.doesNotMatch(outcome.summary ?? "", /(^| )–[ ,.;)]/, what);
      if (outcome.summary) reports++;
    }
    assert.ok(reports >= TRIALS / 10, `only ${reports} trials got past the input checks`);
  });
}
