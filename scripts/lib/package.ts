import { build, type BuildOptions } from "esbuild";
import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./shell.ts";
import { wasmFile } from "./wasm.ts";

export const dist = join(root, "dist");

/** Writes the API for Node and for browsers, and the command. */
export async function buildApi(): Promise<void> {
  const bundle = (entry: string, file: string, platform: "node" | "browser"): BuildOptions => ({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile: join(dist, file),
    alias: { "#load-wasm": `./www/api/load-${platform}.ts` },
    platform,
    bundle: true,
    format: "esm",
    target: "es2022",
  });
  await build(bundle("www/api/index.ts", "node.js", "node"));
  await build(bundle("www/api/index.ts", "browser.js", "browser"));
  await build(bundle("bin/fishwheel.ts", "cli.js", "node"));
  chmodSync(join(dist, "cli.js"), 0o755);
  copyFileSync(wasmFile, join(dist, "fishwheel_bg.wasm"));
}
