// A season of hourly counts and 47 years of a weir, each beside a fit that is measured in the same run.
import { readFileSync } from "node:fs";
import type { Request } from "../www/api/types.ts";
import { example, measure, megabytes, shared, target } from "./harness.ts";

/** Ten times the size may take this much longer before it is out of proportion. */
const PROPORTION = 13;

const milliseconds = (request: Request, runs = 41): number => measure(request, runs).processorSeconds * 1e3;

/** Sixty days a season, on two banks. */
function hourly(seasons: number): Request {
  const rows = Array.from({ length: seasons * 60 * 48 }, (_, at) => {
    const [day, hour] = [Math.floor(at / 48) % 60, Math.floor(at / 2) % 24];
    const date = new Date(Date.UTC(2000 + Math.floor(at / 2880), 5, 15 + day)).toISOString().slice(0, 10);
    const fish = Math.round(40 * Math.exp(-(((day - 30) / 12) ** 2)) * (1 + Math.sin(at * at)));
    return `${date},${hour},${at % 2 ? "right" : "left"},${at % 97 === 50 ? "" : fish}`;
  });
  const counts = ["date,hour,bank,count", ...rows].join("\n");
  return { method: "passage", tables: { counts }, options: { minutes_counted: 10 } };
}

/** The latest 15 seasons over again, since a table may hold only 150. */
function weir(csv: string, times: number): Request {
  const repeated = csv
    .trim()
    .split(/\r?\n/)
    .map((line, row) => {
      const [date, , ...years] = line.split(",");
      const all = Array.from({ length: times }, () => years.slice(-15)).flat();
      return [date, ...all.map((cell, at) => (row === 0 ? 1901 + at : cell))].join();
    });
  return { method: "passage", tables: { counts: repeated.join("\n") } };
}

function compare(name: string, request: (times: number) => Request, peer: string, limit: number): void {
  const [once, small] = [milliseconds(request(1)), megabytes()];
  target(`${name}: ${once.toFixed(1)} ms, ${(once / limit).toFixed(2)} of ${peer} (at most 1)`, once <= limit);
  const ratio = milliseconds(request(10), 5) / once;
  const memory = `peak memory ${small.toFixed(1)} MB, then ${megabytes().toFixed(1)} MB`;
  target(
    `  ten times the size: ${ratio.toFixed(1)} times as long, ${memory}`,
    ratio <= PROPORTION && megabytes() <= 10 * small,
  );
}

const kogrukluk = readFileSync(shared("public/counts/kogrukluk-chinook.csv"), "utf8");
compare(
  "A season of 2,880 counts",
  hourly,
  "the Kuskokwim fit",
  milliseconds(example("run-reconstruction", "kuskokwim")),
);
const fits = 3 * milliseconds(example("state-space", "kenai"), 1);
const whole = milliseconds({ method: "passage", tables: { counts: kogrukluk } });
target(
  `Kogrukluk, 47 years: ${whole.toFixed(0)} ms, ${(whole / fits).toFixed(3)} of three Kenai fits (at most 1)`,
  whole <= fits,
);
compare("Its latest 15 years", (times) => weir(kogrukluk, times), "three Kenai fits", fits);
