// A table's columns as menus show them, and the setting that names one.
import type { OptionValue } from "../../api/types.ts";
import type { Preview } from "../../core/engine.ts";
import type { Grid } from "../../core/grid.ts";
import { isAcross } from "../../core/settings.ts";
import type { TableContext } from "./table-context.ts";

/** A longer menu is of no use to anyone. */
export const MOST_OFFERED = 120;
const SAMPLED_ROWS = 60;

export interface Column {
  /** Counted from 0. It counts rows where the table runs across. */
  at: number;
  header: string;
  /** What it is read as. */
  name: string | null;
  other: boolean;
  /** Its header and its first values. */
  label: string;
  /** Its different values, from all its rows. */
  values(): string[];
}

const known = new WeakMap<Preview, { grid: Grid; columns: Column[] }>();

/** Those that hold something. */
export function columnsOf(context: TableContext): Column[] {
  const { preview, grid } = context;
  if (known.get(preview)?.grid !== grid) known.set(preview, { grid, columns: read(context) });
  return known.get(preview)?.columns ?? [];
}

function read({ draft, spec, preview, grid }: TableContext): Column[] {
  const distinct = (cells: (string | undefined)[]): string[] =>
    [...new Set(cells.map((cell = "") => cell.trim()))].filter(Boolean);
  const column = (use: Omit<Column, "label" | "values">, first: string[], all: () => string[]): Column[] => {
    const sample = first.slice(0, 3).map((cell) => cell.slice(0, 14));
    const label = `${use.header.slice(0, 40) || `Column ${use.at + 1}`} (${sample.join("; ")}${first.length > 3 ? "…" : ""})`;
    let values: string[] | undefined;
    return first.length > 0 || use.name ? [{ ...use, label, values: () => (values ??= all()) }] : [];
  };
  // Rows that a filter leaves out hold the values that it could choose instead.
  const leftOut = new Set(preview.left_out.flatMap(({ row, reason }) => (reason === "not chosen" ? [] : [row - 1])));
  const [isTurned, end] = [isAcross(preview), preview.header_rows.at(-1) ?? 0];
  const rows = Array.from({ length: grid.height }, (_, row) => row).filter(
    (row) => row >= end - Number(isTurned) && !leftOut.has(row),
  );
  if (isTurned)
    return rows.slice(0, MOST_OFFERED).flatMap((at) => {
      const [header = "", ...cells] = grid.cells(at);
      const name = draft.analysis.options[`${spec.name}.column.${at + 1}`];
      const use = { at, header, name: typeof name === "string" && name !== "ignore" ? name : null, other: false };
      return column(use, distinct(cells), () => distinct(cells));
    });
  const top = rows.slice(0, SAMPLED_ROWS).map((row) => grid.cells(row));
  let all: string[][] | undefined;
  return preview.columns.flatMap((use, at) =>
    column({ ...use, at }, distinct(top.map((cells) => cells[at])), () =>
      distinct((all ??= rows.map((row) => grid.cells(row))).map((cells) => cells[at])),
    ),
  );
}

/** A choice made by header, in a saved file or on the command line, gives way to this one. */
export function naming(table: string, at: number, header: string, name: string): Record<string, OptionValue> {
  return { [`${table}.column.${header}`]: null, [`${table}.column.${at + 1}`]: name };
}

/** How a column can be a part of the method's column `name`. Only a day's count can have fish taken from it. */
export function signsOf({ spec }: TableContext, name: string): string[] {
  const kind = spec.columns.find((column) => column.name === name)?.kind;
  if (kind !== "amount" && kind !== "count") return [];
  const isNet = ["count", "cumulative", "total"].includes(name) && spec.columns.some(({ kind }) => kind === "date");
  return isNet && kind === "amount" ? ["+", "-"] : ["+"];
}
