// Reading and estimating from one row for each fish, at a usual size and ten times it, and the Takotna River files.
import { readFileSync } from "node:fs";
import { commit, compare } from "./earlier.ts";
import { measure, megabytes, shared, target } from "./harness.ts";

function fish(count: number, separator: string): string {
  const row = (at: number): string =>
    [`2024-06-${10 + (at % 20)}`, at % 2 ? "F" : "M", `${1 + (at % 2)}.${1 + (at % 3)}`, 400 + (at % 211)].join(
      separator,
    );
  const header = ["date", "sex", "age", "length"].join(separator);
  return [header, ...Array.from({ length: count }, (_, at) => row(at))].join("\n");
}

for (const [name, separator] of Object.entries({ commas: ",", spaces: " " })) {
  const [usual = 0, large = 0] = [20_000, 200_000].map((count) => {
    const request = { method: "age-composition", tables: { samples: fish(count, separator) } };
    const { processorSeconds } = measure(request, 3);
    console.log(`${count} fish, ${name}: ${processorSeconds.toFixed(3)} s, peak ${megabytes().toFixed(0)} MB`);
    return processorSeconds;
  });
  target(`ten times the fish take ${(large / usual).toFixed(1)} times as long (under 13)`, large < 13 * usual);
  const { now, before } = await compare(
    { method: "age-composition", tables: { samples: fish(200_000, separator) } },
    7,
  );
  target(`200,000 fish in ${(now / before).toFixed(2)} of the time of ${commit} (at most 1)`, now <= before);
}

const [samples, strata] = ["asl", "esc"].map((name) => readFileSync(shared(`public/weirs/Takotna_${name}.csv`)));
for (const species of ["Chinook", "Chum"]) {
  const tables = { samples: samples ?? "", strata: strata ?? "" };
  const { processorSeconds } = measure({ method: "age-composition", tables, options: { species, stratum_days: 14 } });
  target(`Takotna ${species}, every year: ${processorSeconds.toFixed(3)} s (under 0.5)`, processorSeconds < 0.5);
}
