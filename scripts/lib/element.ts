import sevenZip from "7z-wasm";
import { build, type BuildOptions, type Plugin, transform } from "esbuild";
import { readFileSync } from "node:fs";

import { manualPages } from "./manual.ts";
import { root } from "./shell.ts";
import { wasmFile } from "./wasm.ts";

/** One minified classic script, which is the kind that loads from file:// and from other origins without CORS. */
export async function classicScript(entry: string, options: BuildOptions = {}): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    legalComments: "eof",
    ...options,
    // wasm-bindgen's fallback path to the core is never taken.
    define: { "import.meta.url": '""', ...options.define },
    write: false,
  });
  return outputFiles[0]?.text ?? "";
}

export async function minifiedCss(path: string): Promise<string> {
  return (await transform(readFileSync(path, "utf8"), { loader: "css", minify: true })).code;
}

/** xz packs WebAssembly a quarter smaller than gzip, and its decoder adds 10 kB. */
async function xz(bytes: Buffer, quick: boolean): Promise<Buffer> {
  const tool = await sevenZip({ print: () => undefined });
  tool.FS.writeFile("core", bytes);
  tool.callMain([
    "a",
    "-txz",
    ...(quick ? ["-mx=1"] : ["-mx=9", "-m0=lzma2:d=8m:lc=4:pb=0:fb=273"]),
    "core.xz",
    "core",
  ]);
  return Buffer.from(tool.FS.readFile("core.xz"));
}

/** The element with its core, worker, styles and manual inside. */
export async function elementScript(quick: boolean): Promise<string> {
  const core = readFileSync(wasmFile);
  const bundled = {
    packed: (await xz(Buffer.concat([core, Buffer.from(JSON.stringify(manualPages()))]), quick)).toString("base64"),
    coreLength: core.length,
    workerSource: await classicScript("www/worker/worker.ts"),
  };
  const inline: Plugin = {
    name: "inline",
    setup(bundler) {
      bundler.onResolve({ filter: /^#bundled$/ }, ({ path }) => ({ path, namespace: "bundled" }));
      bundler.onLoad({ filter: /./, namespace: "bundled" }, () => ({
        contents: JSON.stringify(bundled),
        loader: "json",
      }));
      bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => ({ contents: await minifiedCss(path), loader: "text" }));
    },
  };
  return classicScript("www/element/index.ts", { plugins: [inline] });
}
