// A table's cells by column name and row key, so that two versions of it can be laid side by side.
import { type Analysis, type TableInput, toRequest } from "./analysis.ts";
import { core, preview } from "./engine.ts";
import { Grid } from "./grid.ts";
import { decimalMark } from "./settings.ts";

/** Only so many are sent to the core, which never takes the last of them for a key. */
const MOST_LEADING = 6;

export interface Cells {
  /** Each column's header, made unique. */
  names: string[];
  /** The header and whatever is above it. */
  top: string[][];
  rows: string[][];
  /** What the method takes each column for, where it has a name of its own for it. */
  uses?: (string | undefined)[];
  /** The setting that its numbers need in a grid, if any. */
  decimal?: string;
}

/** Undefined for a file that is not one plain table. `data` is read in place of the analysis's own. */
export function readCells(analysis: Analysis, table: string, data?: string): Cells | undefined {
  const own = data === undefined ? analysis : { ...analysis, tables: { [table]: { data } }, options: {} };
  const read = preview(toRequest(own), table);
  if (!read.editable) return undefined;
  const [all, end] = [new Grid(read.grid.split("\n")).allCells(), read.header_rows.at(-1) ?? 0];
  const names: string[] = [];
  read.columns.forEach(({ header }, at) =>
    names.push(header && !names.includes(header) ? header : `${header} (column ${at + 1})`.trim()),
  );
  const padded = all.map((row) => names.map((_, at) => row[at] ?? ""));
  const [top, rows] = [padded.slice(0, end), padded.slice(end).filter((row) => row.some(Boolean))];
  const uses = read.columns.map(({ name, other }) => (name && !other ? name : undefined));
  return { names, top, rows, uses, decimal: decimalMark(read) };
}

export function writeCells({ top, rows }: Cells): TableInput {
  return new Grid([]).write([0, 0], [...top, ...rows]).toTable();
}

export function cell({ names }: Cells, row: string[] | undefined, name: string): string | undefined {
  return row?.[names.indexOf(name)];
}

/** The fewest leading columns, of those that all the versions have, that tell each one's rows apart. Never all of them. */
export function keyColumns(first: Cells, ...others: Cells[]): string[] | undefined {
  const common = first.names.filter((name) => others.every(({ names }) => names.includes(name)));
  const leading = common.slice(0, MOST_LEADING);
  const versions = [first, ...others].map((cells) => keys(cells, leading).reduce((all, row) => `${all}${row}\n`, ""));
  const length = core().key_length(leading, versions);
  return length === undefined ? undefined : common.slice(0, length);
}

function keys({ names, rows }: Cells, columns: string[]): string[] {
  const places = columns.map((name) => names.indexOf(name));
  return rows.map((row) => places.map((at) => row[at]).join("\t"));
}

/** Rows that are alike in `columns` are told apart by their order. */
export function byKey(cells: Cells, columns: string[]): Map<string, string[]> {
  const [seen, found] = [new Map<string, number>(), new Map<string, string[]>()];
  keys(cells, columns).forEach((key, at) => {
    const repeats = seen.get(key) ?? 0;
    seen.set(key, repeats + 1);
    found.set(repeats > 0 ? `${key}\n${repeats}` : key, cells.rows[at] ?? []);
  });
  return found;
}

export function keyText(key: string): string {
  return key.replace(/\n.*/, "").split("\t").filter(Boolean).join(", ");
}
