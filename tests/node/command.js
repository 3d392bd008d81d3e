import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../scripts/lib/shell.ts";

export const scratch = mkdtempSync(join(tmpdir(), "fishwheel-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function scratchFile(name, content) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

export const cli = join(root, "dist/cli.js");

/** Runs the built command. */
export function fishwheel(...args) {
  return spawnSync(process.execPath, [cli, ...args], { encoding: "utf8", maxBuffer: 1e9 });
}
