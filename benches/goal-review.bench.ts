// A random walk beside constant productivity, and a simulation of goals beside the fit that it uses.
import { example, measure, median, target } from "./harness.ts";

const kenai = example("state-space", "kenai");
const seconds = (options: typeof kenai.options): number =>
  measure({ ...kenai, options: { ...kenai.options, ...options } }, 1).processorSeconds;

// A new seed makes a new fit.
const fits = [1, 2, 3].map((seed) => [seconds({ seed, productivity: "random-walk" }), seconds({ seed })] as const);
const [walk, constant] = [median(fits.map(([one]) => one)), median(fits.map(([, other]) => other))];
target(
  `Kenai with a random walk: ${walk.toFixed(2)} s, ${(walk / constant).toFixed(2)} of the constant fit (at most 3)`,
  walk <= 3 * constant,
);

const simulation = median([0.1, 0.2, 0.3].map((assessment_cv) => seconds({ seed: 3, simulate: true, assessment_cv })));
target(
  `21 goals for 50 years over 1,000 draws: ${simulation.toFixed(2)} s, ${(simulation / constant).toFixed(2)} of a fit (at most 1)`,
  simulation <= constant,
);
