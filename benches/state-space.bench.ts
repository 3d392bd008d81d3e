// The state-space model beside the same model in JAGS, in effective draws per processor second, warm-up included.
import { join } from "node:path";
import { installSystemPackages, output, root, stop } from "../scripts/lib/shell.ts";
import { example, measure, megabytes, shared, target } from "./harness.ts";

const WATCHED = ["ln_alpha", "beta", "sigma", "phi", "s_msy"];
const STOCKS = [
  { name: "kenai", jagsArguments: ["1991"], leastRatio: 20 },
  { name: "buskin", jagsArguments: [], leastRatio: 5 },
];
// The script thins chains of 20,000 or more, which would cost JAGS effective draws.
const JAGS_ITERATIONS = "19000";

interface Speed {
  slowest: string;
  effectiveDraws: number;
  seconds: number;
}

function slowestOf(effectiveDraws: (parameter: string) => number | undefined, seconds: number): Speed {
  const speeds = WATCHED.map((slowest) => ({
    slowest,
    effectiveDraws: effectiveDraws(slowest) ?? stop(`There are no effective draws of ${slowest}.`),
    seconds,
  }));
  return speeds.reduce((least, next) => (next.effectiveDraws < least.effectiveDraws ? next : least));
}

function rate(tool: string, { slowest, effectiveDraws, seconds }: Speed): number {
  const perSecond = effectiveDraws / seconds;
  console.log(
    `${tool}: ${effectiveDraws.toFixed(0)} effective draws of ${slowest} in ${seconds.toFixed(2)} s, ${perSecond.toFixed(1)} a second`,
  );
  return perSecond;
}

function jags(script: string, name: string, rest: string[]): Speed {
  const input = join(root, "examples", "state-space", `${name}.csv`);
  const printed = output("Rscript", [script, input, JAGS_ITERATIONS, ...rest]) ?? stop("The JAGS script failed.");
  const rows = printed.split("\n").map((line) => line.split(","));
  const seconds = Number(/([\d.]+) s of processor/.exec(printed)?.[1]);
  return slowestOf((parameter) => Number(rows.find((row) => row[0] === parameter)?.at(-1)), seconds);
}

const script = shared("reference/state_space_jags.R");
if (output("Rscript", ["-e", "library(rjags)"]) === undefined) {
  installSystemPackages("This benchmark needs R and JAGS.", ["r-base-core", "jags", "r-cran-rjags"]);
}

for (const { name, jagsArguments, leastRatio } of STOCKS) {
  const { report, processorSeconds } = measure(example("state-space", name), 3);
  const figure = (estimate: string, parameter: string): number | undefined =>
    report.estimates.find((one) => one.name === estimate && one.keys.parameter === parameter)?.value;
  const ours = slowestOf((parameter) => figure("effective_draws", parameter), processorSeconds);
  const ratio = rate(`${name}, Fishwheel`, ours) / rate(`${name}, JAGS`, jags(script, name, jagsArguments));
  const rHat = Math.max(...WATCHED.map((parameter) => figure("r_hat", parameter) ?? Infinity));
  target(`${name}: ${ratio.toFixed(0)} times JAGS (at least ${leastRatio})`, ratio >= leastRatio);
  target(`${name}: R-hat ${rHat.toFixed(3)} (at most 1.01)`, rHat <= 1.01);
  target(`${name}: ${ours.effectiveDraws.toFixed(0)} effective draws (at least 1,000)`, ours.effectiveDraws >= 1000);
}
target(`${megabytes().toFixed(0)} MB of memory (under 200)`, megabytes() < 200);
