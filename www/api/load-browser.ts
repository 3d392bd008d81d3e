export async function loadWasm(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("./fishwheel_bg.wasm", import.meta.url));
  if (!response.ok) throw new Error(`Could not load ${response.url}: status ${response.status}.`);
  // Not compileStreaming, which needs a media type that plain hosts often get wrong.
  return WebAssembly.compile(await response.arrayBuffer());
}
