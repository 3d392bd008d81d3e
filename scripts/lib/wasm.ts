import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withoutNames } from "./sections.ts";
import { execute, root } from "./shell.ts";
import { digest, isStamped } from "./stamp.ts";
import { wasmToolchain } from "./toolchain.ts";

const SOURCES = ["Cargo.toml", "Cargo.lock", ".cargo", "src", "crates", "examples", "scripts/lib/wasm.ts"];

const folder = join(root, "build", "wasm");
export const wasmFile = join(folder, "fishwheel_bg.wasm");
/** The same with the names of its functions, for twiggy and profilers. */
const namedFile = join(folder, "named.wasm");

/** Compiles the core into build/wasm, unless what is there came from the same sources. */
export function buildWasm(quick: boolean): void {
  const stampFile = join(folder, "stamp");
  const stamp = `${quick ? "quick" : "release"} ${digest(SOURCES)}`;
  if (isStamped(stampFile, stamp)) return;

  const { env, cargoArgs } = wasmToolchain();
  const profile = quick ? ["--profile", "quick"] : ["--release"];
  const where = ["--target", "web", "--out-dir", folder, "--out-name", "fishwheel", "--no-pack", "--no-opt"];
  execute(
    "wasm-pack",
    ["build", "--mode", "force", ...profile, ...where, "crates/packaged", "--", "--locked", ...cargoArgs],
    env,
  );
  // wasm-opt is not run: it takes minutes, and what it gives packs a tenth larger.
  copyFileSync(wasmFile, namedFile);
  if (!quick) writeFileSync(wasmFile, withoutNames(readFileSync(namedFile)));
  writeFileSync(stampFile, stamp);
}
