// Formatting, clippy for both targets, the type checker on the source, ESLint on everything, and the age of the CSS.
import { readdirSync, readFileSync } from "node:fs";
import { tooNew } from "./lib/css-floor.ts";
import { attempt, execute, output, root, stop } from "./lib/shell.ts";
import { TARGET, wasmToolchain } from "./lib/toolchain.ts";
import { buildWasm } from "./lib/wasm.ts";

const tool = (path: string, ...args: string[]): void => execute(process.execPath, [`node_modules/${path}`, ...args]);

// The type checker reads the declarations that wasm-bindgen writes.
buildWasm(Boolean(process.env.FISHWHEEL_QUICK));
if (!output("cargo", ["fmt", "--version"]) || !output("cargo", ["clippy", "--version"])) {
  attempt("rustup", ["component", "add", "rustfmt", "clippy"]);
}
const { env, cargoArgs } = wasmToolchain();
// This may be another compiler than the native one, and they would keep rebuilding each other's macros.
const ownFolder = ["--target-dir", "target/wasm-lint"];
const deny = ["--", "-D", "warnings"];

execute("cargo", ["fmt", "--all", "--check"]);
execute("cargo", ["clippy", "--locked", "--all-targets", ...deny]);
execute("cargo", ["clippy", "--locked", "--workspace", "--target", TARGET, ...ownFolder, ...cargoArgs, ...deny], env);
tool("prettier/bin/prettier.cjs", "--check", "--log-level", "warn", "**/*.{ts,js,css,html}");
tool("typescript/bin/tsc", "--noEmit");
tool("eslint/bin/eslint.js", "--max-warnings", "0");

const sheets = readdirSync(`${root}www`, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".css"));
const faults = sheets.flatMap((file) =>
  tooNew(readFileSync(`${root}www/${file}`, "utf8")).map((fault) => `www/${file}: ${fault}`),
);
if (faults.length > 0) stop(`${faults.join("\n")}\nUse something older, or put it inside @supports.`);
