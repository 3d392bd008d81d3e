import assert from "node:assert/strict";
import { test } from "node:test";
import { tooNew } from "../../scripts/lib/css-floor.ts";

test("the lint knows what the oldest browsers lack", () => {
  const mixed = "a { --tint: color-mix(in srgb, red, blue) }";
  for (const css of [
    "a:has(b) {}",
    mixed,
    'a::after { content: "x" / "" }',
    "a { text-wrap: balance }",
    "@scope (a) { b { top: 0 } }",
  ])
    assert.notDeepEqual(tooNew(css), [], css);
  assert.deepEqual(tooNew(`a:is(b) { inset: 0 } @supports (top: 0) { ${mixed} }`), []);
});
