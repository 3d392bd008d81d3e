// The state-space model beside the same model in JAGS and Stan, in effective draws per processor second, warm-up included.
import { join } from "node:path";
import { root, stop } from "../scripts/lib/shell.ts";
import { example, measure, megabytes, target } from "./harness.ts";
import { runPeer } from "./peers.ts";

const WATCHED = ["ln_alpha", "beta", "sigma", "phi", "s_msy"];
const STOCKS = [
  { name: "kenai", peerArguments: ["1991"], leastRatio: 400 },
  { name: "buskin", peerArguments: [], leastRatio: 5 },
];
// The JAGS script thins chains of 20,000 or more, which would cost it effective draws.
const ITERATIONS = { JAGS: "19000", Stan: "2000" };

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

function peerRate(peer: "JAGS" | "Stan", name: string, rest: string[]): number {
  const { rows, seconds } = runPeer(peer, [
    join(root, "examples", "state-space", `${name}.csv`),
    ITERATIONS[peer],
    ...rest,
  ]);
  const speed = slowestOf((parameter) => Number(rows.find((row) => row[0] === parameter)?.at(-1)), seconds);
  return rate(`${name}, ${peer}`, speed);
}

for (const { name, peerArguments, leastRatio } of STOCKS) {
  const request = example("state-space", name);
  const fit = (seed: number): Speed & { rHat: number } => {
    const { report, processorSeconds } = measure({ ...request, options: { ...request.options, seed } }, 1);
    const figure = (estimate: string, parameter: string): number | undefined =>
      report.estimates.find((one) => one.name === estimate && one.keys.parameter === parameter)?.value;
    const rHat = Math.max(...WATCHED.map((parameter) => figure("r_hat", parameter) ?? Infinity));
    return { ...slowestOf((parameter) => figure("effective_draws", parameter), processorSeconds), rHat };
  };
  // Effective draws vary from seed to seed, so the middle one of seven stands for them.
  const fits = [1, 2, 3, 4, 5, 6, 7]
    .map(fit)
    .sort((a, b) => a.effectiveDraws / a.seconds - b.effectiveDraws / b.seconds);
  const ours = fits[3] ?? stop("There is no fit.");
  const { rHat } = ours;
  console.log(
    `${name}: from ${fits.map(({ effectiveDraws, seconds }) => (effectiveDraws / seconds).toFixed(0)).join(", ")} a second`,
  );
  const own = rate(`${name}, Fishwheel`, ours);
  const ratio = own / peerRate("JAGS", name, peerArguments);
  console.log(`${name}: ${(own / peerRate("Stan", name, peerArguments)).toFixed(0)} times Stan`);
  target(`${name}: ${ratio.toFixed(0)} times JAGS (at least ${leastRatio})`, ratio >= leastRatio);
  target(`${name}: R-hat ${rHat.toFixed(3)} (at most 1.01)`, rHat <= 1.01);
  target(`${name}: ${ours.effectiveDraws.toFixed(0)} effective draws (at least 1,000)`, ours.effectiveDraws >= 1000);
}
target(`${megabytes().toFixed(0)} MB of memory (under 200)`, megabytes() < 200);
