import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt, cache, execute, installSystemPackages, output, root, stop } from "./shell.ts";

export const TARGET = "wasm32-unknown-unknown";

const tools = join(cache, "tools");

export interface Toolchain {
  env: Record<string, string>;
  cargoArgs: string[];
}

/** Installs whatever the WebAssembly build lacks, and says how to call cargo for it. */
export function wasmToolchain(): Toolchain {
  if (!output("cargo", ["--version"])) stop("Rust is missing. Install it from https://rustup.rs and try again.");
  installCrate("wasm-pack", "wasm-pack", undefined, ["--locked"]);
  installCrate("wasm-bindgen-cli", "wasm-bindgen", lockedVersion("wasm-bindgen"), ["--bin", "wasm-bindgen"]);
  const path = (...first: string[]): string => [join(tools, "bin"), ...first, process.env.PATH].join(delimiter);

  if (hasTarget() || (!hasDebianRust() && attempt("rustup", ["target", "add", TARGET]))) {
    return { env: { PATH: path() }, cargoArgs: [] };
  }
  // On a closed network rustup cannot add the target, so Debian's Rust builds the standard library from source.
  if (!hasDebianRust()) {
    installSystemPackages(`Rust's ${TARGET} target is missing, and "rustup target add ${TARGET}" failed.`, [
      "rustc-web",
      "cargo-web",
      "rust-web-src",
      "rust-web-clippy",
      "lld-19",
    ]);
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

function lockedVersion(crate: string): string | undefined {
  return new RegExp(`name = "${crate}"\\r?\\nversion = "(.+)"`).exec(
    readFileSync(join(root, "Cargo.lock"), "utf8"),
  )?.[1];
}

function installCrate(crate: string, program: string, version: string | undefined, flags: string[]): void {
  const installed = output(join(tools, "bin", program), ["--version"]);
  if (installed && (!version || installed.endsWith(` ${version}`))) return;
  // A debug build installs several times sooner, and these tools do little work.
  execute("cargo", [
    "install",
    crate,
    "--debug",
    "--force",
    "--root",
    tools,
    ...flags,
    ...(version ? ["--version", version] : []),
  ]);
}
