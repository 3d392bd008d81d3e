// Work as it leaves the device. The core cuts each table down, and checks that the numbers stay the same.
import type { Method } from "../api/types.ts";
import { type Analysis, methodOf, type TableInput, toRequest } from "./analysis.ts";
import { type Cut, excerpts } from "./engine.ts";
import { exampleTables } from "./example.ts";
import { count } from "./numbers.ts";
import { analysesOf, isAsHanded, isProject, type Work } from "./project/project.ts";

/** A link, an embed code or an export holds what the analysis reads. A saved file holds what the grid shows. */
export type Extent = "read" | "grid";

export interface Outgoing<Kind extends Work = Work> {
  work: Kind;
  /** For each table, what goes and what stays, in sentences. */
  accounts: { title: string; goes: string; stays?: string }[];
}

const MOST_LISTED = 30;

export function outgoing(work: Work, catalogue: Method[], extent: Extent): Outgoing {
  if (!isProject(work)) return outgoingAnalysis(work, methodOf(work, catalogue), extent);
  const made = work.steps.map(({ id, analysis }) => ({
    id,
    ...outgoingAnalysis(analysis, methodOf(analysis, catalogue), extent),
  }));
  return {
    work: { ...work, steps: made.map(({ id, work: analysis }) => ({ id, analysis })) },
    accounts: made.flatMap(({ accounts }, at) =>
      accounts.map((one) => ({ ...one, title: `Step ${at + 1}, ${one.title}` })),
    ),
  };
}

export function outgoingAnalysis(analysis: Analysis, method: Method, extent: Extent): Outgoing<Analysis> {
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
  const accounts = specs.map((spec) => {
    const cut = made?.tables[spec.name];
    const goes = examples.includes(spec) ? "The example's table." : "The table that an earlier step hands on.";
    return { title: spec.title, ...(cut ? account(cut) : { goes }) };
  });
  const options = made?.options ?? analysis.options;
  return { work: { ...analysis, tables: Object.fromEntries(tables), options }, accounts };
}

/** Plain text is all on show, so it is saved without waiting for the core. */
export function mayHoldMore(work: Work): boolean {
  const tables = analysesOf(work).flatMap(({ tables }) => Object.values(tables));
  return tables.some(({ data }) => typeof data !== "string" || data.includes("<"));
}

function account({ excerpt, is_as_given, is_from_document, is_unconfirmed }: Cut): { goes: string; stays?: string } {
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
    goes: `${rowCount(rows)}${columns.length > 0 ? ` of ${listed(columns)}` : ""}.${doubt}`,
    stays: out.length > 0 ? `${out.join("; ").replace(/^./, (first) => first.toUpperCase())}.` : undefined,
  };
}

function rowCount(rows: number): string {
  return `${count(rows)} row${rows === 1 ? "" : "s"}`;
}

function listed(headers: string[]): string {
  const shown = headers.slice(0, MOST_LISTED).map((header) => `“${header}”`);
  return shown.join(", ") + (headers.length > MOST_LISTED ? ` and ${headers.length - MOST_LISTED} more` : "");
}
