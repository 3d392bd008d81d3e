import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt, cache, execute, output, stop } from "./shell.ts";
import { installSystemPackages } from "./system.ts";
import { rustFault, WASM_BINDGEN, WASM_PACK } from "./versions.ts";

export const TARGET = "wasm32-unknown-unknown";

const tools = join(cache, "tools");

export interface Toolchain {
  env: Record<string, string>;
  cargoArgs: string[];
}

/** Installs whatever the WebAssembly build lacks, and says how to call cargo for it. */
export function wasmToolchain(): Toolchain {
  const fault = rustFault(output("rustc", ["--version"]));
  if (fault) stop(fault);
  installTool("wasm-pack", WASM_PACK, ["wasm-pack", "--version", WASM_PACK]);
  installTool("wasm-bindgen", WASM_BINDGEN, ["--path", "scripts/wasm-bindgen", "--target-dir", "target/tools"]);
  const path = (...first: string[]): string => [join(tools, "bin"), ...first, process.env.PATH].join(delimiter);

  if (hasTarget() || (!hasDebianRust() && attempt("rustup", ["target", "add", TARGET]))) {
    return { env: { PATH: path() }, cargoArgs: [] };
  }
  // On a closed network rustup cannot add the target, so Debian's Rust builds the standard library from source.
  if (!hasDebianRust()) {
    installSystemPackages(`Rust's ${TARGET} target is missing, and "rustup target add ${TARGET}" failed.`, {
      debian: ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-19"],
      otherwise: "Install Rust from https://rustup.rs, and run that command with the network connected.",
    });
  }
  return {
    env: { PATH: path("/usr/bin"), RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld-19" },
    cargoArgs: ["-Zbuild-std=std,panic_abort"],
  };
}

function hasTarget(): boolean {
  const folder = output("rustc", ["--print", "target-libdir", "--target", TARGET]);
  return folder !== undefined && existsSync(folder);
}

function hasDebianRust(): boolean {
  const sysroot = output("/usr/bin/rustc", ["--print", "sysroot"]);
  const needed = [
    `${sysroot}/lib/rustlib/src/rust/library`,
    "/usr/bin/cargo",
    "/usr/bin/cargo-clippy",
    "/usr/bin/wasm-ld-19",
  ];
  return needed.every((path) => existsSync(path));
}

function installTool(program: string, version: string, source: string[]): void {
  const isInstalled = (): boolean => output(join(tools, "bin", program), ["--version"]) === `${program} ${version}`;
  if (isInstalled()) return;
  // A debug build installs several times sooner, and these tools do little work.
  execute("cargo", ["install", ...source, "--locked", "--debug", "--force", "--root", tools]);
  if (!isInstalled()) stop(`${program} ${version} is needed, but "cargo install ${source.join(" ")}" gave another.`);
}
