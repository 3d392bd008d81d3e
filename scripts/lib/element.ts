import { build, type BuildOptions, type Plugin, transform } from "esbuild";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { minify } from "terser";
import { pack } from "./pack.ts";
import { root } from "./shell.ts";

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
  // esbuild leaves tagged templates as they are, and a host may read the script in a legacy encoding.
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return outputFiles[0]?.text.replace(/[\u0080-\uffff]/g, escape) ?? "";
}

export async function minifiedCss(path: string): Promise<string> {
  return (await transform(readFileSync(path, "utf8"), { loader: "css", minify: true })).code;
}

export interface Element {
  /** The element with its core, worker, styles and manual inside. */
  script: string;
  /** The same for the hosted page, which is drawn while it fetches `core`. */
  shell: string;
  core: { address: string; bytes: Buffer };
}

export async function buildElement(quick: boolean): Promise<Element> {
  const { head, rest, ends, layout } = await pack(await classicScript("www/worker/worker.ts"), quick);
  // With the hash in the name, a page never starts the core of another version. Every host will serve a .bin.
  const address = `core-${shortHash(rest)}.bin`;
  const common = { head: head.toString("base64"), restLength: rest.length, ends, layout };
  const shell = await elementScript({ ...common, hosted: true, rest: address });
  return {
    script: await elementScript({ ...common, hosted: false, rest: rest.toString("base64") }),
    shell: quick ? shell : await squeezed(shell),
    core: { address, bytes: rest },
  };
}

/** Nothing is drawn until this script has arrived, so it is worth a slower minifier's last few per cent. */
async function squeezed(script: string): Promise<string> {
  const { code = script } = await minify(script, { ecma: 2020, compress: { passes: 2 }, format: { ascii_only: true } });
  // It drops a comment that no code follows, as the licences are.
  return code + (/\/\*! Bundled license[^]*?\*\/\s*(?=}\s*$)/.exec(script)?.[0] ?? "");
}

export function shortHash(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 12);
}

/** A server that renders a host's page imports the script too. */
const IN_BROWSER = "if(globalThis.customElements){";

function elementScript(bundled: object): Promise<string> {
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
  return classicScript("www/element/index.ts", { plugins: [inline], banner: { js: IN_BROWSER }, footer: { js: "}" } });
}
