// The WebAssembly core, with types.
import * as wasm from "../../build/wasm/fishwheel.js";
import type { Method, OptionValue, Report, Request, Suggestion, TableData } from "../api/types.ts";
import { inputError } from "./errors.ts";

export type OnProgress = (stage: string, fraction: number) => void;

/** One result for each task of a parallel stage. */
export type Batch = Float64Array[];

/** A report whose download-only tables are still columns of numbers, which pass between threads far sooner than rows. */
export type Packed = Report & { numbers: Float64Array[] };

export type Step = { report: Packed } | { tasks: number; results: Batch };

export interface Preview {
  grid: string;
  editable: boolean;
  header_rows: number[];
  columns: { header: string; name: string | null; other: boolean; reason: string | null }[];
  left_out: { row: number; reason: string }[];
  notes: string[];
  choices: { option: string; title: string; choices: [string, string][]; chosen: string | null }[];
  problems: { row: number | null; column: number | null; message: string }[];
}

/** One column as it was read. See src/table/trace.rs. */
export interface Traced {
  header: string;
  name: string | null;
  sense: string | null;
  is_numeric: boolean;
  scale: number;
  cells: [row: number, column: number][];
  values: string[];
  roundings: number[];
}

export interface Records {
  preview: Preview;
  columns: Traced[];
}

/** What goes of one table. See src/engine/excerpt.rs. */
export interface Cut {
  excerpt: { text: string; columns: string[]; columns_out: string[]; rows: number; rows_out: number } | null;
  is_as_given: boolean;
  is_from_document: boolean;
  is_unconfirmed: boolean;
}

export interface Excerpts {
  options: Record<string, OptionValue>;
  tables: Record<string, Cut>;
}

/** A file, or one sheet of a workbook, with every table that it could be, best first. */
export interface Piece {
  sheet: string | null;
  looks: string;
  candidates: (Suggestion & { score: number; can_join: boolean; stands_alone: boolean })[];
}

/** One of several tables to be joined, with the settings that say how it is read. */
export interface Source {
  name: string;
  data: string | Uint8Array;
  options: Readonly<Record<string, OptionValue>>;
}

/** See crates/table/src/join/mod.rs. */
export interface Joined {
  text: string;
  sources: [part: number, column: number | null][][];
  notes: string[];
  warnings: string[];
}

/** Some of the start page's pieces as one table. Its candidates use something of every member. */
export type Union = Joined & Piece & { members: number[] };

export type Destination = { row: number } | "new_row" | "nowhere";

let memory: WebAssembly.Memory | undefined;

export async function start(module: WebAssembly.Module): Promise<void> {
  memory = (await wasm.default({ module_or_path: module })).memory;
}

export function core(): typeof wasm {
  if (!memory) throw new Error("Fishwheel has not started. Call `await init()` first.");
  return wasm;
}

/** The most that the core has needed, since WebAssembly memory never shrinks. */
export function memoryBytes(): number {
  return memory?.buffer.byteLength ?? 0;
}

export function methods(): Method[] {
  return core().methods() as Method[];
}

export function preview(request: Request, table: string): Preview {
  return core().preview(encode(request), table) as Preview;
}

export function records(request: Request, table: string): Records {
  return core().records(encode(request), table) as Records;
}

export function excerpts(request: Request, tables: string[], isWholeGrid: boolean): Excerpts {
  return core().excerpts(encode(request), tables, isWholeGrid) as Excerpts;
}

export function suggest(table: TableData): Suggestion[] {
  return core().suggest(bytes("table", table)) as Suggestion[];
}

export function pieces(table: TableData): Piece[] {
  return core().pieces(bytes("table", table)) as Piece[];
}

export function join(method: string, table: string, sources: Source[]): Joined {
  return core().join(String(method), table, sources.map(encodeSource)) as Joined;
}

export function unions(sources: Source[]): Union[] {
  const found = core().unions(sources.map(encodeSource)) as (Joined & { members: number[]; readers: string[][] })[];
  return found.flatMap(({ readers, ...union }) =>
    (readers.length > 0 ? pieces(union.text) : []).map((piece) => ({
      ...union,
      ...piece,
      candidates: piece.candidates.filter((one) =>
        readers.some(([method, table]) => method === one.method && table === one.table),
      ),
    })),
  );
}

function encodeSource(source: Source): object {
  return { ...source, data: bytes(source.name, source.data) };
}

/** Null where the pasted cells are not years or dates as the table's own are. */
export function destinations(own: string[], pasted: string[], isDayFirst: boolean): Destination[] | null {
  return core().destinations(own, pasted, isDayFirst) as Destination[] | null;
}

export function run(request: Request, onProgress: OnProgress = () => undefined): Report {
  return withRows(core().run(encode(request), [], undefined, undefined, onProgress) as Packed);
}

export function withRows({ numbers, ...report }: Packed): Report {
  report.tables.forEach(({ rows, columns }, table) => {
    const cells = numbers[table] ?? new Float64Array();
    const count = cells.length / columns.length;
    for (let row = 0; row < count; row++) {
      const values: (number | null)[] = [];
      for (let at = row; at < cells.length; at += count)
        values.push(Number.isFinite(cells[at]) ? (cells[at] ?? null) : null);
      rows.push(values);
    }
  });
  return report;
}

/** Replays a run up to its next parallel stage, and does `worker`'s share of that. With no worker it only plans. */
export function step(
  request: Request,
  finished: Batch[],
  worker: number | undefined,
  workers: number,
  onProgress: OnProgress,
): Step {
  const outcome = core().run(encode(request), finished, worker, workers, onProgress) as Packed | [number, Batch];
  return Array.isArray(outcome) ? { tasks: outcome[0], results: outcome[1] } : { report: outcome };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function encode(request: Request): object {
  const shaped = isRecord(request) && isRecord(request.tables ?? {}) && isRecord(request.options ?? {});
  if (!shaped || typeof request.method !== "string") {
    throw inputError(
      "The request has the wrong shape.",
      "Give { method, tables: { name: text }, options: { name: value } }.",
    );
  }
  const tables = Object.entries<TableData | TableData[] | undefined>(request.tables ?? {}).flatMap(([name, data]) =>
    data == null ? [] : [[name, bytes(name, data)] as const],
  );
  // JSON has no NaN, which would otherwise arrive as null and quietly mean the default.
  const options = Object.entries(request.options ?? {}).map(([name, value]): [string, OptionValue] => [
    name,
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value,
  ]);
  return { method: request.method, tables: Object.fromEntries(tables), options: Object.fromEntries(options) };
}

export function bytes(name: string, data: TableData | TableData[]): Uint8Array {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  throw inputError(`Table "${name}" is neither text nor bytes.`, "Give a string, a Uint8Array or an ArrayBuffer.");
}
