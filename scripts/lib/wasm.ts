import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { execute, root } from "./shell.ts";
import { wasmToolchain } from "./toolchain.ts";

const folder = join(root, "build", "wasm");
export const wasmFile = join(folder, "fishwheel_bg.wasm");

const FEATURES = ["simd", "bulk-memory", "nontrapping-float-to-int", "sign-ext", "reference-types", "multivalue"];

/** Compiles the core into build/wasm, unless what is there came from the same sources. */
export function buildWasm(quick: boolean): void {
  const stampFile = join(folder, "stamp");
  const stamp = `${quick ? "quick" : "release"} ${sourcesDigest()}`;
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;

  const { env, cargoArgs } = wasmToolchain();
  const profile = quick ? ["--profile", "quick"] : ["--release"];
  const where = ["--target", "web", "--out-dir", folder, "--no-pack", "--no-opt"];
  execute("wasm-pack", ["build", "--mode", "force", ...profile, ...where, ".", "--", "--locked", ...cargoArgs], env);
  if (!quick) {
    const wasmOpt = join(root, "node_modules", "binaryen", "bin", "wasm-opt");
    const features = FEATURES.map((feature) => `--enable-${feature}`);
    execute(process.execPath, [wasmOpt, "-O2", "--strip-debug", ...features, wasmFile, "-o", wasmFile]);
  }
  writeFileSync(stampFile, stamp);
}

function sourcesDigest(): string {
  const nested = ["src", "examples", ".cargo"]
    .flatMap((name) => readdirSync(join(root, name), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)));
  const digest = createHash("sha256");
  for (const path of ["Cargo.toml", "Cargo.lock", "scripts/lib/wasm.ts", ...nested.sort()]) {
    digest.update(path).update(readFileSync(join(root, path)));
  }
  return digest.digest("hex");
}
