// The options that say how one table is read (docs/settings.md), kept true as the table is edited.
import type { OptionValue } from "../api/types.ts";
import type { Analysis } from "./analysis.ts";
import type { Preview } from "./engine.ts";
import { Grid } from "./grid.ts";

type Options = Record<string, OptionValue>;

export const OF_THE_FILE = ["sheet", "encoding", "separator", "fill_merged", "hidden", "struck"];
const ROW_LISTS = ["header_rows", "skip_rows", "keep_rows"];
const COLUMN_LISTS = ["once", "fill_down"];
const COLUMN_NUMBER = /^\d{1,3}$/;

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

type Move = (place: number) => number | undefined;

/** The settings that name rows or columns by number, as they are once those have moved. Places count from 0. */
export function movedSettings(analysis: Analysis, table: string, height: number, row: Move, column: Move): Options {
  const key = (text: string): string[] =>
    COLUMN_NUMBER.test(text) ? [column(Number(text) - 1) ?? []].flat().map((at) => String(at + 1)) : [text];
  const [cleared, moved]: [Options, Options] = [{}, {}];
  for (const [option, value] of Object.entries(placeSettings(analysis, table))) {
    const [, setting = "", number] = option.split(".");
    if (number !== undefined) {
      cleared[option] = null;
      for (const place of key(number)) moved[`${table}.${setting}.${place}`] = value;
    } else if (COLUMN_LISTS.includes(setting)) moved[option] = listItems(value).flatMap(key).join("; ") || null;
    else {
      const rows = listedRows(analysis, option, height);
      moved[option] = rows.length > 0 ? rowList(rows.flatMap((at) => row(at) ?? [])) : value;
    }
  }
  return { ...cleared, ...moved };
}

/** For a row that is inserted (`by` 1) or deleted (`by` -1). */
export function afterRowMove(
  analysis: Analysis,
  table: string,
  read: Preview,
  [height, at, by]: [height: number, at: number, by: 1 | -1],
): Options {
  const row: Move = (place) => (place === at && by < 0 ? undefined : place >= at ? place + by : place);
  return movedSettings(analysis, table, height, row, isAcross(read) ? row : (column) => column);
}

/** Whether each record is a column, so that a column's number counts rows. */
export function isAcross({ choices }: Preview): boolean {
  return choices.some(({ option, chosen }) => option.endsWith(".orientation") && chosen === "across");
}

export function listItems(value: OptionValue): string[] {
  const text = Array.isArray(value) ? `${value.join(";")};` : String(value);
  return text
    .split(text.includes(";") ? ";" : ",")
    .map((item) => item.trim())
    .filter(Boolean);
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
  const [, setting = "", ...column] = option.split(".");
  return column.length === 0 ? [...OF_THE_FILE, ...ROW_LISTS].includes(setting) : COLUMN_NUMBER.test(column.join("."));
}

/** The settings that name one of the table's rows or columns by its number. */
export function placeSettings({ options }: Analysis, table: string): Options {
  const isPlace = ([option, value]: [string, OptionValue]): boolean => {
    const setting = option.split(".")[1] ?? "";
    if (!option.startsWith(`${table}.`) || OF_THE_FILE.includes(setting)) return false;
    return COLUMN_LISTS.includes(setting)
      ? listItems(value).some((item) => COLUMN_NUMBER.test(item))
      : isOfLayout(option);
  };
  return Object.fromEntries(Object.entries(options).filter(isPlace));
}

export function namesPlaces(analysis: Analysis, table: string): boolean {
  return Object.keys(placeSettings(analysis, table)).length > 0;
}
