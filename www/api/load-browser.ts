import { fetchWasm } from "./fetch.ts";

export function loadWasm(): Promise<WebAssembly.Module> {
  return fetchWasm(new URL("./fishwheel_bg.wasm", import.meta.url));
}
