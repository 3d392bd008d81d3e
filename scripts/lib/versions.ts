// The oldest Rust and Node that can build the project, and the version of each tool that the set-up installs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./shell.ts";

function stated(file: string, pattern: RegExp): string {
  const version = pattern.exec(readFileSync(join(root, file), "utf8"))?.[1];
  if (!version) throw new Error(`${file} has no line like ${pattern.source}.`);
  return version;
}

/** Later ones do not resolve with their own lock file. */
export const WASM_PACK = "0.15.0";
export const WASM_BINDGEN = stated("Cargo.lock", /name = "wasm-bindgen"\s+version = "(.+)"/);
export const OLDEST_RUST = stated("Cargo.toml", /^rust-version = "(.+)"/m);
export const OLDEST_NODE = stated("package.json", /"node": ">=(.+)"/);

function isOlder(version: string, floor: string): boolean {
  return version.localeCompare(floor, "en", { numeric: true }) < 0;
}

/** `printed` is what `rustc --version` gave, if it ran. */
export function rustFault(printed: string | undefined): string | undefined {
  const version = /\d+\.\d+\.\d+/.exec(printed ?? "")?.[0];
  const needs = `Fishwheel needs Rust ${OLDEST_RUST} or later`;
  if (!version) return `${needs}, and there is none. Install it from https://rustup.rs and open a new terminal.`;
  if (!isOlder(version, OLDEST_RUST)) return undefined;
  return `${needs}, and this is ${version}. Run "rustup update stable", or install it from https://rustup.rs.`;
}

export function nodeFault(version: string): string | undefined {
  if (!isOlder(version, OLDEST_NODE)) return undefined;
  return `Fishwheel needs Node ${OLDEST_NODE} or later, and this is ${version}. Install it from https://nodejs.org.`;
}
