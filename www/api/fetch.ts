export async function fetchWasm(address: string | URL): Promise<WebAssembly.Module> {
  const refusal = (problem: string): Error =>
    new Error(
      `Could not load ${String(address)}: ${problem}. Publish fishwheel_bg.wasm, and give its address to init().`,
    );
  const response = await fetch(address);
  if (!response.ok) throw refusal(`status ${response.status}`);
  // Not compileStreaming, which needs a media type that plain hosts often get wrong.
  const bytes = await response.arrayBuffer();
  if (new TextDecoder().decode(bytes.slice(0, 4)) !== "\0asm") throw refusal("it is not WebAssembly");
  return WebAssembly.compile(bytes);
}
