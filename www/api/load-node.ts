import { readFile } from "node:fs/promises";

export async function loadWasm(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(new URL("./fishwheel_bg.wasm", import.meta.url)));
}
