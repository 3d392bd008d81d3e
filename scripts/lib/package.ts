// The npm package: the API for Node and for browsers, the command, the element and their types.
import { build } from "esbuild";
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { references } from "./manual.ts";
import { execute, root } from "./shell.ts";
import { wasmFile } from "./wasm.ts";

const dist = join(root, "dist");

async function bundle(entry: string, file: string, loader: "node" | "browser" | "inline", define = {}): Promise<void> {
  await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: join(dist, file),
    alias: { "#load-wasm": `./www/api/load-${loader}.ts` },
    platform: loader === "node" ? "node" : "browser",
    external: ["@resvg/resvg-wasm"],
    define,
    bundle: true,
    format: "esm",
    target: "es2022",
  });
}

export async function buildPackage(element: string, withTypes: boolean): Promise<void> {
  rmSync(dist, { recursive: true, force: true });
  await bundle("www/api/index.ts", "node.js", "node");
  await bundle("www/api/index.ts", "browser.js", "browser");
  await bundle("www/api/index.ts", "browser-inline.js", "inline", {
    CORE_BASE64: JSON.stringify(readFileSync(wasmFile, "base64")),
  });
  await bundle("bin/fishwheel.ts", "cli.js", "node", { REFERENCES: JSON.stringify(references()) });
  chmodSync(join(dist, "cli.js"), 0o755);
  // Under wasm-bindgen's own name, which a user's bundler also finds in the generated code.
  copyFileSync(wasmFile, join(dist, "fishwheel_bg.wasm"));
  writeFileSync(join(dist, "fishwheel.js"), element);
  if (withTypes) execute(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.package.json"]);
}
