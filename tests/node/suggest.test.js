// tests/rust/suggest.rs tests the ranking. These test the ways to it, and the sharing out of several tables.
import assert from "node:assert/strict";
import { test } from "node:test";
import { suggest } from "../../dist/node.js";
import { pieces } from "../../www/core/engine.ts";
import { planned, plans } from "../../www/core/plans.ts";
import { fishwheel, scratchFile } from "./command.js";
import { catalogue } from "./project.js";

test("the API and the command give the same list, and nothing for a table that is not about fish", async () => {
  const table = "Year;Marked;Examined;Recaptured\n2020;948;421;167";
  const found = await suggest(new TextEncoder().encode(table));
  assert.deepEqual(found[0], { method: "mark-recapture", table: "experiments", reason: found[0].reason, options: {} });
  assert.deepEqual(JSON.parse(fishwheel("suggest", scratchFile("tags.csv", table), "--json").stdout), found);
  assert.match(
    fishwheel("suggest", scratchFile("tags.csv", table)).stdout,
    /fishwheel mark-recapture --table experiments=/,
  );
  const none = fishwheel("suggest", scratchFile("shop.csv", "item,price\ntea,2\nbun,1"), "--json");
  assert.deepEqual([none.status, JSON.parse(none.stdout)], [0, []]);
  await assert.rejects(suggest(42), { name: "InputError" });
});

for (const method of catalogue) {
  const { tables } = method.examples[0];
  if (Object.keys(tables).length < 2) continue;
  test(`the tables of ${method.name}, given in any order beside a stray one, each go to their own place`, () => {
    const given = [...Object.values(tables).reverse(), "year,rainfall\n2001,800\n2002,640\n2003,710"];
    const [best] = plans(
      given.flatMap((data) => pieces(data).map((piece) => ({ ...piece, table: { data } }))),
      catalogue,
    );
    const found = planned(best);
    assert.deepEqual(
      [found.method, Object.fromEntries(Object.entries(found.tables).map(([name, { data }]) => [name, data]))],
      [method.name, tables],
    );
  });
}
