// Ranking the methods for a large table, against reading it once.
import * as engine from "../www/core/engine.ts";
import { median, target } from "./harness.ts";

const ROWS = 20_000;
const lines = (header: string, row: (at: number) => (string | number)[]): string =>
  [header, ...Array.from({ length: ROWS }, (_, at) => row(at).join())].join("\n");
const day = (at: number): string => new Date(Date.UTC(1825 + Math.floor(at / 100), 5, 1 + (at % 100))).toISOString();

const tables = {
  "single fish": lines("date,sex,age,length", (at) => [
    `2024-06-${10 + (at % 20)}`,
    at % 2 ? "F" : "M",
    `${1 + (at % 2)}.${1 + (at % 3)}`,
    400 + (at % 211),
  ]),
  "daily counts": lines("date,sockeye", (at) => [day(at).slice(0, 10), ((at % 100) * (99 - (at % 100)) * at) % 997]),
};

function milliseconds(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e3;
}

for (const [name, data] of Object.entries(tables)) {
  const [best] = engine.suggest(data);
  if (!best) throw new Error(`Nothing is suggested for ${name}.`);
  const request = { method: best.method, tables: { [best.table]: data } };
  const pairs = Array.from({ length: 11 }, () =>
    [() => engine.suggest(data), () => engine.preview(request, best.table)].map(milliseconds),
  );
  const [ranking = NaN, reading = NaN] = [0, 1].map((at) => median(pairs.map((pair) => pair[at] ?? NaN)));
  target(
    `20,000 rows of ${name} are ranked in ${ranking.toFixed(0)} ms, ${(ranking / reading).toFixed(1)} times one reading by ${best.method} (at most 3)`,
    ranking <= 3 * reading,
  );
}
