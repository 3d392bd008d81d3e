import { coreLength, packed, workerSource } from "#bundled";
import { XzReadableStream } from "xz-decompress";
import { fromBase64 } from "../core/base64.ts";
import { start } from "../core/engine.ts";
import type { Runtime } from "../worker/client.ts";

/** Where this script was loaded from. Undefined when it is inline or part of another bundle. */
export const scriptUrl = (document.currentScript as HTMLScriptElement | null)?.src.replace(/\?.*/, "") || undefined;

/** The pages of docs/ as HTML, by their path there. It is filled when the core is unpacked. */
export const manual: Record<string, { title: string; sections: { heading: string; html: string }[] }> = {};

let loading: Promise<Runtime> | undefined;

/** Compiles the core once for every calculator on the page. The page's own copy only draws and exports. */
export function runtime(): Promise<Runtime> {
  return (loading ??= load());
}

async function load(): Promise<Runtime> {
  try {
    const unpacked = new XzReadableStream(new Blob([fromBase64(packed) ?? ""]).stream());
    const bytes = await new Response(unpacked).arrayBuffer();
    Object.assign(manual, JSON.parse(new TextDecoder().decode(bytes.slice(coreLength))));
    const module = await WebAssembly.compile(bytes.slice(0, coreLength));
    await start(module);
    return { module, workerUrl: URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" })) };
  } catch (cause) {
    throw new Error(
      "The calculator could not start. It needs a browser from 2023 or later, and a Content-Security-Policy, if the page has one, must allow 'wasm-unsafe-eval'.",
      { cause },
    );
  }
}
