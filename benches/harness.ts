// What the benchmarks share. Importing it starts the WebAssembly build of the core.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/lib/shell.ts";
import { wasmFile } from "../scripts/lib/wasm.ts";
import type { OptionValue, Report, Request, TableData } from "../www/api/types.ts";
import * as engine from "../www/core/engine.ts";

await engine.start(await WebAssembly.compile(readFileSync(wasmFile)));

export function example(
  method: string,
  name: string,
): { method: string; tables: Record<string, TableData>; options: Record<string, OptionValue> } {
  const found = engine
    .methods()
    .find((one) => one.name === method)
    ?.examples.find((one) => one.name === name);
  if (!found) throw new Error(`${method} has no example called ${name}.`);
  return { method, tables: found.tables, options: found.options };
}

/** The path of a file in the `shared` folder beside the project. Without it the benchmark says it is skipped, and ends. */
export function shared(path: string): string {
  const full = join(root, "..", "shared", path);
  if (existsSync(full)) return full;
  console.log(`Skipped: this needs ../shared/${path}`);
  process.exit(0);
}

/** The median time of some runs, from request to report. Processor time holds steady on a busy machine. */
export function measure(request: Request, runs = 5): { seconds: number; processorSeconds: number; report: Report } {
  const timings = Array.from({ length: runs }, () => {
    const [clock, processor] = [performance.now(), process.cpuUsage()];
    const report = engine.run(request);
    const { user, system } = process.cpuUsage(processor);
    return { seconds: (performance.now() - clock) / 1e3, processorSeconds: (user + system) / 1e6, report };
  });
  const middle = timings.sort((a, b) => a.processorSeconds - b.processorSeconds)[Math.floor(runs / 2)];
  if (!middle) throw new Error("Measure at least one run.");
  return middle;
}

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/** The core's peak memory so far in this process. */
export function megabytes(): number {
  return engine.memoryBytes() / 1e6;
}

/** Prints a figure beside its target, and fails the benchmark when it is missed. */
export function target(description: string, met: boolean): void {
  console.log(`${met ? "met   " : "MISSED"} ${description}`);
  if (!met) process.exitCode = 1;
}
