import { loadWasm } from "#load-wasm";
import * as engine from "../core/engine.ts";
import type { Method, Report, Request, Suggestion, TableData } from "./types.js";

export type * from "./types.js";

let started: Promise<void> | undefined;

/** Loads the core. Calling it again does nothing. */
export function init(): Promise<void> {
  started ??= loadWasm()
    .then(engine.start)
    .catch((error: unknown) => {
      started = undefined;
      throw error;
    });
  return started;
}

/** The catalogue: each method's tables, columns, options and examples. Call `init` first. */
export function methods(): Method[] {
  return engine.methods();
}

/** Runs one analysis on the calling thread. Bad input rejects with an `InputError`. */
export async function run(request: Request): Promise<Report> {
  await init();
  return engine.run(request);
}

/** The methods that could use a table, best first. The list is empty for a table that is not about fish. */
export async function suggest(table: TableData): Promise<Suggestion[]> {
  await init();
  return engine.suggest(table);
}
