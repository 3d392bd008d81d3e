import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { withoutNames } from "./sections.ts";
import { execute, root } from "./shell.ts";
import { wasmToolchain } from "./toolchain.ts";

const folder = join(root, "build", "wasm");
export const wasmFile = join(folder, "fishwheel_bg.wasm");
/** The same with the names of its functions, for twiggy and profilers. */
const namedFile = join(folder, "named.wasm");

/** Compiles the core into build/wasm, unless what is there came from the same sources. */
export function buildWasm(quick: boolean): void {
  const stampFile = join(folder, "stamp");
  const stamp = `${quick ? "quick" : "release"} ${sourcesDigest()}`;
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;

  const { env, cargoArgs } = wasmToolchain();
  const profile = quick ? ["--profile", "quick"] : ["--release"];
  const where = ["--target", "web", "--out-dir", folder, "--out-name", "fishwheel", "--no-pack", "--no-opt"];
  execute("wasm-pack", ["build", "--mode", "force", ...profile, ...where, "packaged", "--", "--locked", ...cargoArgs], env);
  // wasm-opt is not run: it takes minutes, and what it gives packs a tenth larger.
  copyFileSync(wasmFile, namedFile);
  if (!quick) writeFileSync(wasmFile, withoutNames(readFileSync(namedFile)));
  writeFileSync(stampFile, stamp);
}

function sourcesDigest(): string {
  const nested = ["src", "kernels", "packaged", "examples", ".cargo"]
    .flatMap((name) => readdirSync(join(root, name), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)));
  const digest = createHash("sha256");
  for (const path of ["Cargo.toml", "Cargo.lock", "scripts/lib/wasm.ts", ...nested.sort()]) {
    digest.update(path).update(readFileSync(join(root, path)));
  }
  return digest.digest("hex");
}
