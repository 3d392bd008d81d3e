// The R scripts of ../shared/reference, which fit the same models with the tools that agencies use.
import { output, stop } from "../scripts/lib/shell.ts";
import { installSystemPackages } from "../scripts/lib/system.ts";
import { shared } from "./harness.ts";

const PEERS = {
  JAGS: { script: "state_space_jags.R", library: "rjags", packages: ["r-base-core", "jags", "r-cran-rjags"] },
  Stan: {
    script: "state_space_stan.R",
    library: "rstan",
    packages: ["r-base-dev", "r-cran-rstan", "r-cran-bh", "r-cran-rcppeigen", "r-cran-posterior"],
  },
  TMB: { script: "run_reconstruction_tmb.R", library: "TMB", packages: ["r-base-dev", "r-cran-tmb"] },
};

/** The table that a peer prints, and its processor time without starting R or compiling the model. */
export function runPeer(peer: keyof typeof PEERS, args: string[]): { rows: string[][]; seconds: number } {
  const { script, library, packages } = PEERS[peer];
  const path = shared(`reference/${script}`);
  if (output("Rscript", ["-e", `library(${library})`]) === undefined)
    installSystemPackages(`This benchmark needs R and ${peer}.`, {
      debian: packages,
      otherwise: `Install R and its package ${library}.`,
    });
  const printed = output("Rscript", [path, ...args]) ?? stop(`The ${peer} script failed.`);
  const rows = printed.split("\n").map((line) => line.split(","));
  return { rows, seconds: Number(/([\d.]+) s of processor/.exec(printed)?.[1]) };
}
