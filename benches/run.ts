// Runs each benchmark in a process of its own, so that memory is measured afresh. Arguments choose some by name.
import { readdirSync } from "node:fs";
import { attempt, root, stop } from "../scripts/lib/shell.ts";
import { buildWasm } from "../scripts/lib/wasm.ts";

const all = readdirSync(`${root}/benches`)
  .filter((file) => file.endsWith(".bench.ts"))
  .map((file) => file.replace(".bench.ts", ""));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) stop(`There is no benchmark called ${unknown}. Use one of: ${all.join(", ")}.`);

buildWasm(Boolean(process.env.FISHWHEEL_QUICK));
const missed = chosen.filter((name) => {
  console.error(`
== ${name}`);
  return !attempt(process.execPath, ["--import", "tsx", `benches/${name}.bench.ts`]);
});
if (missed.length > 0)
  stop(`
These failed or missed a target: ${missed.join(", ")}.`);
