// A whole season replayed day by day, with both projections against every curve.
import { example, measure, target } from "./harness.ts";

const { method, tables } = example("test-fishery", "cook-inlet-postseason");
const { processorSeconds, report } = measure(
  { method, tables, options: { run_to_date: 4_170_000, forecast: 6e6 } },
  41,
);
const days = report.tables.find((table) => table.name === "replay")?.rows.length ?? 0;
const milliseconds = processorSeconds * 1e3;
target(`${days} days replayed in ${milliseconds.toFixed(1)} ms (under 50)`, days === 30 && milliseconds < 50);
