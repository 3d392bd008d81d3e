// Work as it leaves the device. The core cuts each table down, and checks that the numbers stay the same.
import type { Method } from "../api/types.ts";
import { type Analysis, methodOf, type TableInput, toRequest } from "./analysis.ts";
import { type Cut, excerpts } from "./engine.ts";
import { exampleTables } from "./example.ts";
import { count } from "./numbers.ts";
import { analysesOf, isAsHanded, isProject, type Work } from "./project/project.ts";
import { withheld } from "./project/withheld.ts";

/** A link, an embed code or an export holds what the analysis reads. A saved file holds what the grid shows. */
export type Extent = "read" | "grid";

export interface Outgoing {
  work: Work;
  /** For each table, what goes and what stays, in sentences. */
  accounts: { title: string; goes: string; stays?: string }[];
}

const MOST_LISTED = 30;
/** A genotype file has a column for each locus. */
const MOST_LISTED_RAW = 4;

/** `held` has the ids of the steps that are not up to date with their links. */
export function outgoing(work: Work, catalogue: Method[], extent: Extent, held: string[] = []): Outgoing {
  const accounts: Outgoing["accounts"] = [];
  const cut = (analysis: Analysis, step = "", isHeld = false): Analysis => {
    const method = methodOf(analysis, catalogue);
    const [made, examples] = [cutDown(analysis, method, extent), exampleTables(analysis, method)];
    for (const spec of method.tables.filter(({ name }) => name in analysis.tables)) {
      const own = made.cuts[spec.name];
      const handed = isHeld
        ? "No figures, as an earlier step hands them on again."
        : "The table that an earlier step hands on.";
      const said = own ? account(own, spec.raw) : { goes: examples.includes(spec) ? "The example's table." : handed };
      accounts.push({ title: step + spec.title, ...said });
    }
    return isHeld ? withheld(made.analysis) : made.analysis;
  };
  if (!isProject(work)) return { work: cut(work), accounts };
  const steps = work.steps.map(({ id, analysis }, at) => ({
    id,
    analysis: cut(analysis, `Step ${at + 1}, `, held.includes(id)),
  }));
  return { work: { ...work, steps }, accounts };
}

export function cutDown(
  analysis: Analysis,
  method: Method,
  extent: Extent,
): { analysis: Analysis; cuts: Record<string, Cut> } {
  const specs = method.tables.filter(({ name }) => name in analysis.tables);
  const examples = exampleTables(analysis, method);
  // An example's table is public, and a handed one is made again from the step before.
  const own = specs.filter((spec) => !examples.includes(spec) && !isAsHanded(analysis, spec.name));
  const names = own.map(({ name }) => name);
  const made = names.length > 0 ? excerpts(toRequest(analysis), names, extent === "grid") : undefined;
  const tables = Object.entries(analysis.tables).flatMap(([name, { data, file }]): [string, TableInput][] => {
    const cut = made?.tables[name];
    const part = !cut || cut.is_as_given ? data : cut.excerpt?.text;
    return part === undefined ? [] : [[name, { data: part, file: extent === "grid" ? file : undefined }]];
  });
  const options = made?.options ?? analysis.options;
  return { analysis: { ...analysis, tables: Object.fromEntries(tables), options }, cuts: made?.tables ?? {} };
}

/** Plain text is all on show, so it is saved without waiting for the core. */
export function mayHoldMore(work: Work): boolean {
  const tables = analysesOf(work).flatMap(({ tables }) => Object.values(tables));
  return tables.some(({ data }) => typeof data !== "string" || data.includes("<"));
}

function account(
  { excerpt, is_as_given, is_from_document, is_unconfirmed }: Cut,
  isRaw: boolean,
): { goes: string; stays?: string } {
  if (!excerpt)
    return is_as_given ? { goes: "All of it." } : { goes: "Nothing.", stays: "All of it, as it cannot be read." };
  const { rows, rows_out, columns, columns_out } = excerpt;
  const out = [
    is_from_document && "any other sheets, comments and file properties",
    columns_out.length > 0 && `the column${columns_out.length > 1 ? "s" : ""} ${listed(columns_out)}`,
    rows_out > 0 && `${rowCount(rows_out)} that ${rows_out > 1 ? "are" : "is"} not read`,
  ].filter(Boolean);
  const doubt = is_unconfirmed ? " Its reading is in doubt, so the result will be marked provisional." : "";
  return {
    goes: `${rowCount(rows)}${columns.length > 0 ? ` of ${listed(columns, isRaw ? MOST_LISTED_RAW : MOST_LISTED)}` : ""}.${doubt}`,
    stays: out.length > 0 ? `${out.join("; ").replace(/^./, (first) => first.toUpperCase())}.` : undefined,
  };
}

function rowCount(rows: number): string {
  return `${count(rows)} row${rows === 1 ? "" : "s"}`;
}

function listed(headers: string[], most = MOST_LISTED): string {
  const shown = headers.slice(0, most).map((header) => `“${header}”`);
  return shown.join(", ") + (headers.length > most ? ` and ${headers.length - most} more` : "");
}
