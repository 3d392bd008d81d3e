// Genetic mixtures on one core, from the bytes of the files to the report.
import { readFileSync } from "node:fs";
import type { OptionValue, Report, Request } from "../www/api/types.ts";
import { commit, compare } from "./earlier.ts";
import { measure, megabytes, shared, target } from "./harness.ts";

/** Nanoseconds for each fish, population and sweep, as measured for rubias 0.4.0 without its reading of the files. */
const RUBIAS = 4.5;
const [FISH, POPULATIONS] = [2256, 69];

const file = (name: string): Uint8Array => readFileSync(shared(`public/genetics/${name}`));
const [baseline, mixture] = [file("chinook.csv"), file("chinook_mix.csv")];

function chinook(options: Record<string, OptionValue>, known: Uint8Array | string = baseline): Request {
  const tables = { baseline: known, mixture };
  return { method: "genetic-mixture", tables, options: { prior: "populations", chains: 1, ...options } };
}

function means(report: Report): number[] {
  return report.estimates.filter((one) => one.name === "proportion").map((one) => one.value);
}

/** Prints the time of a run, and gives how many times faster than rubias it was. */
function time(label: string, request: Request, sweeps: number, runs: number): { speedup: number; report: Report } {
  const { processorSeconds, report } = measure(request, runs);
  const each = (processorSeconds * 1e9) / (FISH * POPULATIONS * sweeps);
  const speedup = RUBIAS / each;
  console.log(`${label}: ${processorSeconds.toFixed(3)} s, ${each.toFixed(3)} ns, ${speedup.toFixed(1)} times rubias`);
  return { speedup, report };
}

const first = time("SIMD, 2,000 sweeps, first run, with compilation", chinook({ sweeps: 2000 }), 2000, 1);
for (const sweeps of [2000, 20_000]) {
  const count = sweeps.toLocaleString("en");
  const simd = time(`SIMD, ${count} sweeps`, chinook({ sweeps }), sweeps, 7);
  const plain = time(`Plain, ${count} sweeps`, chinook({ sweeps, sweep: "plain" }), sweeps, 1);
  target(`at least 5 times faster than rubias at ${count} sweeps`, simd.speedup >= 5);
  const others = means(plain.report);
  const gap = Math.max(...means(simd.report).map((mean, at) => Math.abs(mean - (others[at] ?? NaN))));
  target(`the two sweeps agree within 0.005 (${gap.toFixed(4)})`, gap <= 0.005);
}
const full = await compare(chinook({ sweeps: 20_000, model: "full" }), 1);
const gain = full.before / full.now;
target(
  `full model, 20,000 sweeps: ${full.now.toFixed(1)} s, ${gain.toFixed(2)} times as fast as ${commit} (at least 3)`,
  gain >= 3,
);
const usual = await compare(chinook({ sweeps: 2000 }), 9);
target(
  `2,000 sweeps in ${(usual.now / usual.before).toFixed(2)} of the time of ${commit} (at most 1.1)`,
  usual.now <= 1.1 * usual.before,
);
target(`every group has an estimate`, means(first.report).length === 117);

const bayes = { baseline: "cw172pops43lociBayes.bse", mixture: "17Akutan.mix", control: "17Akutan-1.ctrl" };
const tables = Object.fromEntries(Object.entries(bayes).map(([table, name]) => [table, file(name)]));
const akutan = measure({ method: "genetic-mixture", tables, options: { model: "full", prior: "table" } }, 1);
console.log(`Full model on Akutan, 4 chains of 10,000 sweeps: ${akutan.processorSeconds.toFixed(2)} s`);

const memory = megabytes();
target(`memory under 300 MB (${memory.toFixed(0)} MB)`, memory < 300);

// Ten copies of each population, under new names, so that both fish and populations grow.
const [header, ...rows] = new TextDecoder().decode(baseline).trim().split("\n");
const copy = (number: number): string[] => rows.map((row) => row.replace(/^([^,]*,[^,]*,)/, `$1${String(number)}-`));
const tenfold = [header, ...Array.from({ length: 10 }, (_, number) => copy(number)).flat()].join("\n");
const large = measure(chinook({ sweeps: 2000 }, tenfold), 1);
console.log(`Ten times the baseline, 2,000 sweeps: ${large.processorSeconds.toFixed(2)} s`);
target(`memory in proportion at ten times the baseline (${megabytes().toFixed(0)} MB)`, megabytes() < 10 * memory);
