// The options that say how one table is read (docs/tables.md), kept true as the table is edited.
import type { OptionValue } from "../api/types.ts";
import type { Analysis } from "./analysis.ts";
import type { Preview } from "./engine.ts";
import { Grid } from "./grid.ts";

type Options = Record<string, OptionValue>;

const OF_THE_FILE = ["sheet", "encoding", "separator", "fill_merged", "hidden", "struck"];
const ROW_LISTS = ["header_rows", "skip_rows", "keep_rows"];

/** Undefined where it is a point. */
export function decimalMark({ choices }: Preview): string | undefined {
  const chosen = choices.find(({ option }) => option.endsWith(".decimal"))?.chosen;
  return chosen === null ? "ask" : chosen === "comma" ? chosen : undefined;
}

/** A grid is tab-separated text, whatever file it came from. What that file's separator said of its numbers is kept. */
export function asGrid({ tables }: Analysis, table: string, preview: Preview): Options {
  const input = tables[table];
  // A slip typed into the grid must not be taken for the file's own mark.
  const mark = input && !Grid.of(input) && decimalMark(preview);
  const dropped = OF_THE_FILE.map((setting) => [`${table}.${setting}`, null] as const);
  return { ...Object.fromEntries(dropped), ...(mark ? { [`${table}.decimal`]: mark } : {}) };
}

/** The rows that a setting such as "3, 7-9" lists, counted from 0. */
function listedRows({ options }: Analysis, option: string, height: number): number[] {
  const ranges = [...String(options[option] ?? "").matchAll(/(\d+)(?:\s*[-–]\s*(\d+))?/g)];
  return ranges.flatMap(([, first, last = first]) => {
    const length = Math.min(Number(last), height) - Number(first) + 1;
    return Array.from({ length }, (_, down) => Number(first) - 1 + down);
  });
}

function rowList(rows: number[]): string | null {
  return rows.map((row) => row + 1).join(", ") || null;
}

/** Keeps settings that name rows on the same rows when one is inserted (`by` 1) or deleted (`by` -1). */
export function afterRowMove(analysis: Analysis, table: string, height: number, at: number, by: 1 | -1): Options {
  const moved = (row: number): number[] => (row === at && by < 0 ? [] : [row >= at ? row + by : row]);
  const changes: Options = {};
  for (const option of ROW_LISTS.map((setting) => `${table}.${setting}`)) {
    const rows = listedRows(analysis, option, height);
    if (rows.length > 0) changes[option] = rowList(rows.flatMap(moved));
  }
  return changes;
}

/** Leaves a row out, or takes back one that was left out. */
export function usingRow(analysis: Analysis, table: string, height: number, row: number, use: boolean): Options {
  const [add, remove] = use ? ["keep_rows", "skip_rows"] : ["skip_rows", "keep_rows"];
  const others = (setting: string): number[] =>
    listedRows(analysis, `${table}.${setting}`, height).filter((one) => one !== row);
  return { [`${table}.${add}`]: rowList([...others(add), row]), [`${table}.${remove}`]: rowList(others(remove)) };
}

/** Whether an option says where in a file the cells are, so that it means nothing beside another file. */
export function isOfLayout(option: string): boolean {
  const [, setting = "", column] = option.split(".");
  return column === undefined ? [...OF_THE_FILE, ...ROW_LISTS].includes(setting) : /^\d{1,3}$/.test(column);
}

/** Whether a setting names one of the table's rows or columns by its number. */
export function namesPlaces({ options }: Analysis, table: string): boolean {
  const isPlace = (option: string): boolean => isOfLayout(option) && !OF_THE_FILE.includes(option.split(".")[1] ?? "");
  return Object.keys(options).some((option) => option.startsWith(`${table}.`) && isPlace(option));
}
