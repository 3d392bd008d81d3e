// This build beside an earlier one: the release, or the commit that FISHWHEEL_AGAINST names.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { builtRelease, RELEASE } from "../scripts/lib/release.ts";
import type * as api from "../www/api/index.ts";
import * as engine from "../www/core/engine.ts";
import { median } from "./harness.ts";

export const commit = process.env.FISHWHEEL_AGAINST ?? RELEASE;
export const earlier = (await import(pathToFileURL(join(builtRelease(commit), "dist/node.js")).href)) as typeof api;
await earlier.init();

async function processorSeconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The median time of each build. They take turns, so that a change in the machine's load falls on both. */
export async function compare(request: api.Request, runs: number): Promise<{ now: number; before: number }> {
  const [now, before]: [number[], number[]] = [[], []];
  while (now.length < runs) {
    before.push(await processorSeconds(() => earlier.run(request)));
    now.push(await processorSeconds(() => engine.run(request)));
  }
  return { now: median(now), before: median(before) };
}
