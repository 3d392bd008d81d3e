// A report as files, for the page and the command alike.
import type { Figure, Method, Report, ResultTable } from "../api/types.ts";
import { type Analysis, toRequest } from "./analysis.ts";
import { core, preview } from "./engine.ts";
import type { Section } from "./office/document.ts";
import { xlsx } from "./office/xlsx.ts";
import { cutDown } from "./outgoing.ts";
import { noticeKind, plainTable } from "./report.ts";

/** A figure on its own: titled, on white, and as wide as a page of text. */
export const EXPORT_FRAME = { width: 720, dark: false, standalone: true };

export function estimatesTable({ estimates }: Report): ResultTable {
  const keys = [...new Set(estimates.flatMap((estimate) => Object.keys(estimate.keys)))];
  const rows = estimates.map(({ name, label, value, se, lower, upper, interval, ...estimate }) => {
    return [name, label, ...keys.map((key) => estimate.keys[key] ?? null), value, se, lower, upper, interval];
  });
  return plainTable(
    "estimates",
    "All estimates",
    ["name", "description", ...keys, "value", "se", "lower", "upper", "interval"],
    rows,
  );
}

/** A grid's cells as a table, with plain numbers as numbers. `display` keeps what was typed, so that age 1.0 stays 1.0. */
export function gridTable(name: string, title: string, grid: string[][]): ResultTable {
  const typed = (cell: string): string | number | null =>
    /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(cell) ? Number(cell) : cell || null;
  const [columns = [], ...display] = grid;
  return {
    ...plainTable(
      name,
      title,
      columns,
      display.map((row) => row.map(typed)),
    ),
    display,
  };
}

/** A table that leaves the report has no title to carry the mark, so each of its rows does. */
export function marked(table: ResultTable, { provisional }: Pick<Report, "provisional">): ResultTable {
  if (!provisional) return table;
  return { ...table, columns: [...table.columns, "status"], rows: table.rows.map((row) => [...row, "provisional"]) };
}

export function csv(table: ResultTable): string {
  // Without the byte-order mark, Excel reads UTF-8 as a legacy code page.
  return "\uFEFF" + core().delimited(table, ",");
}

export function tabbed(table: ResultTable): string {
  return core().delimited(table, "\t");
}

export function svg(figure: Figure, frame = EXPORT_FRAME): string {
  return core().svg(figure, frame);
}

export function figureTable(figure: Figure): ResultTable {
  return core().figure_table(figure) as ResultTable;
}

export function workbook(analysis: Analysis, method: Method, report: Report): Uint8Array {
  return xlsx(sheets(analysis, method, report));
}

/** Each step's sheets, with its number before their names. */
export function projectWorkbook(steps: Section[]): Uint8Array {
  const outline = steps.map(({ method, report, problem }, at) => [
    at + 1,
    method.title,
    report?.summary ?? `No result. ${problem}`,
  ]);
  const own = steps.flatMap(({ analysis, method, report }, at) =>
    (report ? sheets(analysis, method, report) : []).map((sheet) => ({ ...sheet, name: `${at + 1} ${sheet.name}` })),
  );
  return xlsx([plainTable("steps", "Steps", ["Step", "Method", "Result"], outline), ...own]);
}

export const INPUTS_NOTE =
  "The inputs hold only what the analysis reads. Notes number the rows and columns as the original tables do.";

/** The input tables as an export holds them, with the settings that are true of them. */
export function exportedInputs(given: Analysis, method: Method): { analysis: Analysis; isCut: boolean } {
  const { analysis, cuts } = cutDown({ ...given, links: [], example: undefined }, method, "read");
  return { analysis, isCut: Object.values(cuts).some(({ is_as_given }) => !is_as_given) };
}

export function inputCells(analysis: Analysis, table: string): string[][] {
  const { grid } = preview(toRequest(analysis), table);
  return grid.split("\n").map((line) => line.split("\t"));
}

function sheets(given: Analysis, method: Method, report: Report): ResultTable[] {
  const { analysis, isCut } = exportedInputs(given, method);
  const about: ResultTable["rows"] = [
    ["Method", method.name],
    ["Fishwheel version", report.version],
    ["Result", report.summary],
    ["Methods", report.methods],
    ...report.notices.map((notice) => [noticeKind(notice), notice.message]),
    ...(isCut ? [["Note", INPUTS_NOTE]] : []),
    ...report.working.map(({ text, formula }) => ["Working", text, formula]),
  ];
  const isSetting = ([name]: [string, unknown]): boolean =>
    method.tables.some((spec) => name.startsWith(`${spec.name}.`));
  const chosen = Object.entries(report.options).filter((option) => !isSetting(option));
  const options = [...chosen, ...Object.entries(analysis.options).filter(isSetting)].map(([name, value]) => [
    name,
    typeof value === "number" || value === null ? value : String(value),
  ]);
  const inputs = method.tables.flatMap(({ name, title, raw }) => {
    const data = analysis.tables[name]?.data;
    if (!data?.length) return [];
    return gridTable(`input ${name}`, title, raw ? rawLines(data) : inputCells(analysis, name));
  });
  return [
    plainTable("summary", method.title, ["Item", "Detail", "Formula"], about),
    ...[estimatesTable(report), ...report.tables].map((table) => marked(table, report)),
    plainTable("options", "Options", ["option", "value"], options),
    ...inputs,
  ];
}

/** A genotype file has no columns in common with others, so it goes in a line to a cell. */
function rawLines(data: string | Uint8Array): string[][] {
  const [MOST_BYTES, CELL] = [30e6, /.{1,32000}/gsu];
  if (data.length > MOST_BYTES) return [["This file is too large for a workbook. The saved analysis holds it."]];
  return (typeof data === "string" ? data : core().decode(data))
    .split(/\r\n?|\n/)
    .map((line) => line.match(CELL) ?? []);
}

/** A name that is safe as a file's, whatever the user's text held. */
export function fileName(stem: string, extension: string): string {
  return `${stem.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, 100)}.${extension}`;
}
