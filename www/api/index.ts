import { loadWasm } from "#load-wasm";
import * as engine from "../core/engine.ts";
import { withJoins, withNotices } from "../core/join.ts";
import { fetchWasm } from "./fetch.ts";
import type { Method, Report, Request, Suggestion, TableData } from "./types.js";

export type * from "./types.js";

let started: Promise<void> | undefined;

/** Loads the core, from beside this module unless given its address or its bytes. Calling it again does nothing. */
export function init(core?: string | URL | ArrayBuffer | ArrayBufferView): Promise<void> {
  started ??= load(core)
    .then(engine.start)
    .catch((error: unknown) => {
      started = undefined;
      throw error;
    });
  return started;
}

/** Anything else, such as the event that a listener is given, means the usual place. */
function load(core: unknown): Promise<WebAssembly.Module> {
  if (typeof core === "string" || core instanceof URL) return fetchWasm(core);
  return core instanceof ArrayBuffer || ArrayBuffer.isView(core)
    ? WebAssembly.compile(core as BufferSource)
    : loadWasm();
}

/** The catalogue: each method's tables, columns, options and examples. Call `init` first. */
export function methods(): Method[] {
  return engine.methods();
}

/** Runs one analysis on the calling thread. Bad input rejects with an `InputError`. */
export async function run(request: Request): Promise<Report> {
  await init();
  const joined = withJoins(request);
  return withNotices(engine.run(joined.request), joined.notices);
}

/** The methods that could use a table, best first. The list is empty for a table that is not about fish. */
export async function suggest(table: TableData): Promise<Suggestion[]> {
  await init();
  return engine.suggest(table);
}
