// For development servers, which move a package's modules away from its other files.
import { fromBase64 } from "../core/base64.ts";

/** Set by the build. */
declare const CORE_BASE64: string;

export function loadWasm(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(fromBase64(CORE_BASE64) ?? new Uint8Array());
}
