// Writes the parts of docs/ that come from the code. With --check it only says which are out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { inputsReference } from "./lib/reference.ts";
import { root, stop } from "./lib/shell.ts";
import { buildWasm, wasmFile } from "./lib/wasm.ts";

buildWasm(Boolean(process.env.FISHWHEEL_QUICK));
// These import what the build has only just written.
const { methods, run, start } = await import("../www/core/engine.ts");
const { validationPage } = await import("./lib/validation.ts");
await start(await WebAssembly.compile(readFileSync(wasmFile)));

const read = (path: string): string => (existsSync(root + path) ? readFileSync(root + path, "utf8") : "");
const INPUTS = /(?<=<!-- inputs -->\n)[^]*?(?=<!-- \/inputs -->)/;

const pages = methods().map((method): [string, string] => {
  const path = `docs/methods/${method.name}.md`;
  if (!INPUTS.test(read(path))) stop(`${path} needs the lines <!-- inputs --> and <!-- /inputs -->.`);
  return [path, read(path).replace(INPUTS, () => `\n${inputsReference(method)}\n\n`)];
});
pages.push(["docs/validation.md", validationPage(methods(), run)]);

const changed = pages.filter(([path, text]) => read(path) !== text);
if (!process.argv.includes("--check")) for (const [path, text] of changed) writeFileSync(root + path, text);
else if (changed.length > 0) stop(`Run "npm run docs" to update ${changed.map(([path]) => path).join(", ")}.`);
