// Changing an option that needs no new draws, beside the fit that made them.
import type { OptionValue } from "../www/api/types.ts";
import { example, measure, median, target } from "./harness.ts";

const LEAST_RATIO = 20;
const CHANGES: Record<string, (turn: number) => Record<string, OptionValue>> = {
  "goal range": (turn) => ({ goal_lower: 5000 + 10 * turn, goal_upper: 30_000 }),
  level: (turn) => ({ level: 0.8 + turn / 100 }),
  "S_MSY convention": (turn) => ({ msy: turn % 2 ? "exact" : "hilborn" }),
};

for (const name of ["kenai", "buskin"]) {
  const request = example("state-space", name);
  const fit = measure(request, 3).processorSeconds;
  for (const [what, change] of Object.entries(CHANGES)) {
    const redraw = (turn: number): number =>
      measure({ ...request, options: { ...request.options, ...change(turn) } }, 1).processorSeconds;
    const seconds = median(Array.from({ length: 15 }, (_, turn) => redraw(turn)));
    const times = `${(seconds * 1e3).toFixed(0)} ms, ${(fit / seconds).toFixed(0)} times sooner than a fit`;
    target(`${name}, ${what}: ${times} (at least ${LEAST_RATIO})`, fit >= LEAST_RATIO * seconds);
  }
}
