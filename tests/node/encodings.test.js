import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "../../dist/node.js";

// The bytes are from Python's codecs.
for (const [encoding, name, hex] of [
  ["shift_jis", "石狩川", "90ce8eeb90ec"],
  ["euc-kr", "남대천", "b3b2b4ebc3b5"],
  ["windows-1251", "Амур", "c0ecf3f0"],
  ["macintosh", "Rivière", "526976698f7265"],
]) {
  test(`a name in ${encoding} is read`, async () => {
    const parts = ["label,marked,examined,recaptured\n", Buffer.from(hex, "hex"), ",499,99,9\nOther,300,80,19\n"];
    const tables = { experiments: Buffer.concat(parts.map((part) => Buffer.from(part))) };
    const report = await run({ method: "mark-recapture", tables, options: { "experiments.encoding": encoding } });
    assert.equal(report.estimates.find(({ keys }) => Object.values(keys).includes(name)).value, 4999);
  });
}
