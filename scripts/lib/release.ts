// A released commit, built once on a machine, for the benchmarks and for recording what it stores. It needs the git history.
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cache, execute, npmCommand } from "./shell.ts";
import { wasmToolchain } from "./toolchain.ts";

export const RELEASE = "2d50cb7";

/** The folder that holds the release's `dist/` and `site/`. The first call takes several minutes. */
export function builtRelease(commit = RELEASE): string {
  const folder = join(cache, "releases", commit);
  const [archive, done] = [join(folder, "source.tar"), join(folder, "built")];
  if (existsSync(done)) return folder;
  mkdirSync(folder, { recursive: true });
  execute("git", ["archive", "--output", archive, commit]);
  execute("tar", ["-xf", archive, "-C", folder]);
  // A release's own set-up would install the newest tools, but takes those that it finds.
  wasmToolchain();
  execute(...npmCommand("--prefix", folder, "run", "build"), {
    FISHWHEEL_QUICK: "",
    CARGO_TARGET_DIR: join(folder, "target"),
  });
  for (const name of ["source.tar", "target", "node_modules"]) rmSync(join(folder, name), { recursive: true });
  writeFileSync(done, "");
  return folder;
}
