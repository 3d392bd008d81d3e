// Making room for another year in the tables that the user keeps.
import type { Method } from "../../api/types.ts";
import { type Analysis, methodOf, toRequest } from "../analysis.ts";
import { core, preview } from "../engine.ts";
import { inputError } from "../errors.ts";
import { Grid } from "../grid.ts";
import { afterRowMove, asGrid } from "../settings.ts";
import { linkOf, type Project, type Step } from "./project.ts";

/** A year with more kinds of row than this has one for each fish, and gets a single blank row. */
const MOST_ROWS = 24;
const MOST_LOOKED_AT = 200;

interface Yearly {
  step: string;
  table: string;
  last: number;
  /** Whether its last year has no figures yet. */
  isUnfilled: boolean;
  /** Gives the analysis with blank rows for `year`. */
  extend(analysis: Analysis, year: number): Analysis;
}

/** Only the tables that reach the latest year get rows, since the others are not kept up each year. */
export function withNextYear(
  project: Project,
  catalogue: Method[],
): { project: Project; year: number; added: Yearly[] } {
  const all = project.steps.flatMap((step) =>
    Object.keys(step.analysis.tables).flatMap((table) => yearly(step, table, methodOf(step.analysis, catalogue)) ?? []),
  );
  if (all.length === 0)
    throw inputError(
      "Rows can be added only to a table with years down one column and no dates, and this project has none of its own.",
      "Add the new season in each table's grid, or paste over it.",
    );
  const year = Math.max(...all.map(({ last }) => last)) + 1;
  const added = all.filter(({ last }) => last === year - 1);
  if (added.every(({ isUnfilled }) => isUnfilled))
    throw inputError(
      `${year - 1} has its rows already, and they are still blank.`,
      "Fill them in before adding another year.",
    );
  const steps = project.steps.map(({ id, analysis }) => ({
    id,
    analysis: added.filter(({ step }) => step === id).reduce((next, table) => table.extend(next, year), analysis),
  }));
  return { project: { ...project, steps }, year, added };
}

function yearly({ id, analysis }: Step, table: string, method: Method): Yearly | undefined {
  if (linkOf(analysis, table)) return undefined;
  const read = preview(toRequest(analysis), table);
  const specs = method.tables.find(({ name }) => name === table)?.columns ?? [];
  const kinds = read.columns.map(({ name }) => specs.find((spec) => spec.name === name)?.kind);
  const [column, grid] = [kinds.indexOf("year"), new Grid(read.grid.split("\n"))];
  if (column < 0 || kinds.includes("date")) return undefined;
  const leftOut = new Set([...read.header_rows, ...read.left_out.map(({ row }) => row)]);
  // A year that is left out has still had its row.
  const yearOf = (text = "", at: number): number =>
    read.header_rows.includes(at + 1) ? NaN : (core().year(text) ?? NaN);
  const rows = grid.allCells().map((cells, at) => ({ cells, at, year: yearOf(cells[column], at) }));
  const dated = rows.filter(({ year }) => year > 0);
  const last = dated.reduce((most, { year }) => Math.max(most, year), 0);
  const [first, end] = [dated[0], dated.at(-1)];
  if (!first || !end) return undefined;

  // A stock's name is in most years, and a remark is not.
  const years = (some: typeof dated): number => new Set(some.map(({ year }) => year)).size;
  const isUsual = (at: number, text: string): boolean =>
    2 * years(dated.filter(({ cells }) => cells[at] === text)) > years(dated);
  const isLabel = (at: number, text: string): boolean =>
    kinds[at] === "text" || (!read.columns[at]?.name && /^\p{L}/u.test(text) && isUsual(at, text));
  const blank = (cells: string[]): string => cells.map((text, at) => (isLabel(at, text) ? text : "")).join("\t");
  const kindsOfRow = [
    ...new Set(
      dated
        .filter(({ year }) => year === last)
        .slice(0, MOST_LOOKED_AT)
        .map(({ cells }) => blank(cells)),
    ),
  ];
  const isNewestFirst = first.year > end.year;
  // Rows that leave the year to be read from the row above still belong to it.
  const below =
    rows.findLast(({ cells, at, year }) => (!leftOut.has(at + 1) || year === last) && cells.some(Boolean))?.at ??
    end.at;
  const at = isNewestFirst ? first.at : below + 1;
  const extend = (given: Analysis, year: number): Analysis => {
    let [next, options] = [grid, { ...given.options, ...asGrid(given, table, read) }];
    for (const line of (kindsOfRow.length > MOST_ROWS ? [""] : kindsOfRow).toReversed()) {
      const cells = read.columns.map((_, place) => (place === column ? String(year) : (line.split("\t")[place] ?? "")));
      options = { ...options, ...afterRowMove({ ...given, options }, table, read, [next.height, at, 1]) };
      next = next.insertRow(at, cells.length).write([at, 0], [cells]);
    }
    const set = Object.entries(options).filter(([, value]) => value !== null);
    return { ...given, tables: { ...given.tables, [table]: next.toTable() }, options: Object.fromEntries(set) };
  };
  const isUnfilled = dated.every(
    ({ year, cells }) =>
      year !== last || cells.every((text, place) => !text || place === column || isLabel(place, text)),
  );
  return { step: id, table, last, isUnfilled, extend };
}
