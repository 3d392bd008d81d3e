// Runs the coverage tests at full length, which takes many minutes, and writes their rates to docs/coverage.md.
// `npm run coverage -- METHOD…` runs and rewrites only those methods.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { rustModules } from "./lib/modules.ts";
import { markdownTable } from "./lib/reference.ts";
import { root, stop } from "./lib/shell.ts";

const LEAD = `How often each interval held the truth at default settings, in seeded simulations or in hindcasts of real seasons. \`npm run coverage\` writes this page. Each method's page says what was simulated.

A test passes when its rate is within 3.29 Monte Carlo standard errors of the level, or within 2 points where that is wider. \`npm test\` runs the same tests, the slow ones with fewer trials. Other settings come last, for comparison.`;
const OTHER = "not the default";

const chosen = process.argv.slice(2);
const filters = chosen.length > 0 ? chosen.flatMap(rustModules) : ["cover"];
const { status, stdout } = spawnSync(
  "cargo",
  ["test", "--locked", "--no-fail-fast", "--lib", "--tests", "--", ...filters, "--show-output"],
  { cwd: root, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], env: { ...process.env, FISHWHEEL_LONG: "1" } },
);

const byMethod = new Map<string, string[][]>();
for (const line of stdout.split("\n").filter((line) => line.startsWith("coverage|"))) {
  const [, method = "", study = "", level, rate, trials] = line.split("|");
  const [nominal, held] = [100 * Number(level), 100 * Number(rate)];
  const error = Math.sqrt((nominal * (100 - nominal)) / Number(trials));
  const row = [study, `${nominal}%`, `${held.toFixed(1)}%`, error.toFixed(1), Number(trials).toLocaleString("en-US")];
  byMethod.set(method, [...(byMethod.get(method) ?? []), row]);
}
const page = `${root}docs/coverage.md`;
if (status !== 0) stop(`${stdout}\nA coverage test failed, so docs/coverage.md is unchanged.`);
const earlier =
  chosen.length > 0
    ? readFileSync(page, "utf8")
        .trim()
        .split(/\n\n(?=###? )/)
        .slice(1)
    : [];
// A method's studies may be spread over other modules, so the rows that were not run again are kept.
for (const section of earlier) {
  const method = /\[(.*?)\]/.exec(section)?.[1];
  if (!method) continue;
  const rows = section
    .split("\n")
    .slice(4)
    .map((line) => line.slice(2, -2).split(" | "));
  const fresh = byMethod.get(method) ?? [];
  byMethod.set(method, [...rows.filter(([study]) => !fresh.some(([own]) => own === study)), ...fresh]);
}
const sections = (isOther: boolean): string[] =>
  [...byMethod.keys()].sort().flatMap((method) => {
    const rows = (byMethod.get(method) ?? []).filter(([study]) => study?.includes(OTHER) === isOther);
    const table = markdownTable(["Interval", "Level", "Held", "SE, points", "Trials"], rows);
    return rows.length > 0 ? [`### [${method}](methods/${method}.md)`, table] : [];
  });
const parts = ["# Coverage", LEAD, "## Defaults", ...sections(false), "## Other settings", ...sections(true)];
writeFileSync(page, parts.join("\n\n") + "\n");
