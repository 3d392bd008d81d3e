import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.ts";

const node = (...args) => spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
const pages = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync(join(root, "docs"), { recursive: true })
    .filter((path) => path.endsWith(".md"))
    .map((path) => `docs/${path}`),
];

test("the reference and the validation page match the code", () => {
  const { status, stderr } = node("--import", "tsx", "scripts/docs.ts", "--check");
  assert.equal(status, 0, stderr);
});

test("every link between pages leads somewhere", () => {
  for (const page of pages) {
    for (const [, target] of readFileSync(join(root, page), "utf8").matchAll(
      /\]\((?!https?:|#)([\w./-]+\.\w+)[^)]*\)/g,
    )) {
      assert.ok(existsSync(join(root, dirname(page), target)), `${page} links to ${target}`);
    }
  }
});

test("the README's program prints what it says", () => {
  const [, program] = /```js\n([^]*?)```/.exec(readFileSync(join(root, "README.md"), "utf8"));
  assert.equal(node("--input-type=module", "-e", program).stdout.trim(), /\/\/ (.*)\n$/.exec(program)[1]);
});
