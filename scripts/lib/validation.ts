// Sets the published values listed in docs/validation/ against what the core computes.
import { parse } from "csv-parse/sync";
import { existsSync, readFileSync } from "node:fs";
import type { Estimate, Method, Report, Request } from "../../www/api/types.ts";
import { fullLabel } from "../../www/core/report.ts";
import { markdownTable } from "./reference.ts";
import { root } from "./shell.ts";

type Case = Record<"example" | "options" | "estimate" | "keys" | "published" | "source" | "remark", string> & {
  field: keyof Pick<Estimate, "value" | "se" | "lower" | "upper">;
};

const FIELDS = { value: "", se: ", SE", lower: ", lower limit", upper: ", upper limit" };

function pairs(text: string): Record<string, string> {
  return Object.fromEntries([...text.matchAll(/([^=;]+)=([^;]*)/g)].map(([, name = "", value = ""]) => [name, value]));
}

/** With as many decimals as the published value has. */
function like(published: string, value: number): string {
  const [digits = "", exponent] = published.toLowerCase().split("e");
  const decimals = digits.split(".")[1]?.length ?? 0;
  if (exponent) return value.toExponential(decimals);
  return value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

function methodSection(method: Method, run: (request: Request) => Report): string[] {
  const file = `${root}docs/validation/${method.name}.csv`;
  if (!existsSync(file)) return [];
  const reports = new Map<string, Report>();
  const row = (one: Case): string[] => {
    const example = method.examples.find(({ name }) => name === one.example);
    const request = {
      method: method.name,
      tables: example?.tables,
      options: { ...example?.options, ...pairs(one.options) },
    };
    const report = reports.get(one.example + one.options) ?? run(request);
    reports.set(one.example + one.options, report);
    const keys = Object.entries(pairs(one.keys));
    const found = report.estimates.find(
      (estimate) =>
        estimate.name === one.estimate &&
        Object.keys(estimate.keys).length === keys.length &&
        keys.every(([key, value]) => estimate.keys[key] === value),
    );
    const [computed, published] = [found?.[one.field], Number(one.published)];
    if (!found || computed == null)
      throw new Error(`${file}: there is no ${one.field} of ${one.estimate} ${one.keys}.`);
    const [ours, theirs] = [like(one.published, computed), like(one.published, published)];
    const gap =
      ours === theirs ? "none" : `${((computed / published - 1) * 100).toFixed(1)}%`.replace(/^-?0\.0%/, "under 0.1%");
    const settings = [one.example, one.options.replaceAll(";", ", ")].filter(Boolean).join(", ");
    return [fullLabel(found) + FIELDS[one.field], theirs, ours, gap, `${one.source}. ${one.remark}`.trim(), settings];
  };
  const cases = parse<Case>(readFileSync(file), { columns: true, skip_empty_lines: true });
  const titles = ["Estimate", "Published", "Computed", "Gap", "Source and remarks", "Example and options"];
  return [`## ${method.title}`, markdownTable(titles, cases.map(row))];
}

export function validationPage(methods: Method[], run: (request: Request) => Report): string {
  const lead =
    "`npm run docs` writes this page by running the bundled examples through the WebAssembly build. The published values are the Alaska Department of Fish and Game's unless another source is named. The reports print rounded inputs, so most of their results can be met only within that rounding. Where a report is wrong, the remark says how.";
  return ["# Validation", lead, ...methods.flatMap((method) => methodSection(method, run))].join("\n\n") + "\n";
}
