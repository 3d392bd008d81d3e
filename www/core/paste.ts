// Pasting columns that come with their years or dates, each value into the row of its own year.
import type { TableSpec } from "../api/types.ts";
import type { Analysis } from "./analysis.ts";
import { destinations, type Preview } from "./engine.ts";
import { Grid, type Place } from "./grid.ts";
import { isAcross, movedSettings } from "./settings.ts";

export interface Matched {
  grid: Grid;
  settings: Analysis["options"];
  said: string;
}

/** Undefined where the first pasted column is not the table's years or dates, or where whole rows are pasted. */
export function pastedByKey(
  analysis: Analysis,
  spec: TableSpec,
  preview: Preview,
  grid: Grid,
  [, at]: Place,
  pasted: string[][],
): Matched | undefined {
  const { columns, header_rows, choices } = preview;
  const block = pasted.filter((cells) => cells.some(Boolean));
  const [top = [], firsts] = [block[0], block.map(([first = ""]) => first.trim())];
  if (top.length < 2) return undefined;
  const isDayFirst = choices.some(({ chosen }) => chosen === "day-first");
  const end = header_rows.at(-1) ?? 0;
  if (isAcross(preview)) {
    if (!destinations(grid.cells(end - 1).slice(1), firsts, isDayFirst)) return undefined;
    throw new Error("This table's years run across the page. Use “Add a table to this one” to match by year.");
  }
  const all = grid.allCells();
  const isTime = (name: string | null): boolean =>
    spec.columns.some((column) => column.name === name && ["year", "date"].includes(column.kind));
  for (const [key, { header, name }] of columns.entries()) {
    if (!isTime(name) && key > 0) continue;
    // These rows replace a year together with all that goes with it.
    if (at === key && at + top.length >= columns.length && /\d/.test(firsts[0] ?? "")) return undefined;
    const own = all.slice(end).map((cells) => cells[key]?.trim() ?? "");
    const found = destinations(own, firsts, isDayFirst);
    if (!found) continue;

    const [headers, hasHeaders] = [all[end - 1] ?? [], found[0] === "nowhere" && end > 0];
    let [width, next] = [columns.length, at];
    // Under a header of its own, a column goes to its namesake or beside the rest, and so overwrites nothing else.
    const targets = top.slice(1).map((text) => {
      if (next === key) next++;
      if (!hasHeaders) return next++;
      const same = columns.findIndex((one) => one.header.toLowerCase() === text.trim().toLowerCase());
      if (same < 0) headers[width] = text;
      return same < 0 ? width++ : same;
    });
    const added: string[][] = [];
    found.forEach((destination, from) => {
      const [first = "", ...values] = block[from] ?? [];
      if (destination === "nowhere") return;
      const cells = destination === "new_row" ? columns.map(() => "") : (all[end + destination.row] ?? []);
      if (destination === "new_row") added.push(cells);
      cells[key] ||= first;
      targets.forEach((column, across) => (cells[column] = values[across] ?? ""));
    });
    // New rows go above the totals and notes.
    const below = end + own.findLastIndex((cell) => /^\d|\d$/.test(cell)) + 1;
    const moved = (row: number): number => (row < below ? row : row + added.length);
    const left = firsts.filter((_, from) => found[from] === "nowhere").slice(Number(hasHeaders));
    const said = [
      `Matched by ${header || "the first column"}.`,
      added.length > 0 && `New rows: ${added.length}.`,
      left.length > 0 && `Not pasted: ${left.join("; ")}.`,
    ];
    return {
      grid: new Grid([]).write([0, 0], [...all.slice(0, below), ...added, ...all.slice(below)]),
      settings: movedSettings(analysis, spec.name, grid.height, moved, (column) => column),
      said: said.filter(Boolean).join(" "),
    };
  }
  return undefined;
}
