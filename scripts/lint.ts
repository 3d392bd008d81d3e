// Formatting, clippy for both targets, the type checker on the source, and ESLint on everything.
import { attempt, execute, output } from "./lib/shell.ts";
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
