// An analysis and its stored form. Files, links and autosaves all go through `toStored` and `fromStored`.
import type { Example, Method, OptionValue, Request } from "../api/types.ts";
import { fromBase64, toBase64 } from "./base64.ts";
import { isRecord } from "./engine.ts";
import { inputError } from "./errors.ts";

const FORMAT = "fishwheel-analysis";
const VERSION = 1;

/** The most that a table's file, or a saved analysis, may hold. */
export const LARGEST_FILE = 400e6;

export interface TableInput {
  data: string | Uint8Array;
  /** The name of the file it came from. */
  file?: string;
}

/** Never changed in place, so that undo can keep earlier ones. */
export interface Analysis {
  method: string;
  tables: Readonly<Record<string, TableInput>>;
  options: Readonly<Record<string, OptionValue>>;
  /** The example it started from. */
  example?: string;
  /** Whether a table has since been replaced, so that what remains of the example may not belong. */
  mixed?: boolean;
}

export function fromExample(method: Method, example: Example | undefined = method.examples[0]): Analysis {
  return {
    method: method.name,
    tables: textTables(example?.tables ?? {}),
    options: example?.options ?? {},
    example: example?.name,
  };
}

export function textTables(tables: Record<string, string>): Record<string, TableInput> {
  return mapValues(tables, (data) => ({ data }));
}

export function toRequest({ method, tables, options }: Analysis): Request {
  return { method, tables: mapValues(tables, (table) => table.data), options };
}

/** Defaults are written out, the seed among them, so that a later change of default cannot change the answer. */
export function toStored(analysis: Analysis, method: Method): object {
  const defaults = method.options.flatMap(({ name, default: value }) =>
    value === null ? [] : [[name, value] as const],
  );
  const given = Object.entries(analysis.options).filter(([, value]) => value !== null && value !== "");
  const table = ({ data, file }: TableInput): object => ({
    ...(typeof data === "string" ? { text: data } : { base64: toBase64(data) }),
    file,
  });
  return {
    format: FORMAT,
    version: VERSION,
    method: analysis.method,
    example: analysis.example,
    mixed: analysis.mixed,
    options: Object.fromEntries<OptionValue>([...defaults, ...given]),
    tables: mapValues(analysis.tables, table),
  };
}

export function toFileText(analysis: Analysis, method: Method): string {
  return JSON.stringify(toStored(analysis, method), null, 2) + "\n";
}

export function refuseIfLarge(bytes: number): void {
  if (bytes > LARGEST_FILE)
    throw inputError(`The file is larger than ${LARGEST_FILE / 1e6} MB.`, "Split it, or remove what is not needed.");
}

export function fromFileText(text: string, catalogue: Method[]): Analysis {
  let stored: unknown;
  try {
    stored = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw damaged("it is not complete JSON");
  }
  return fromStored(stored, catalogue);
}

export function fromStored(stored: unknown, catalogue: Method[]): Analysis {
  if (!isRecord(stored) || stored.format !== FORMAT) {
    throw inputError("This is not a Fishwheel analysis.", "Choose a .fishwheel.json file made by Save.");
  }
  const { version, tables, options, example } = stored;
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1)
    throw damaged("it has no format version");
  if (version > VERSION) throw newer(`it has format version ${version}, and this copy reads up to ${VERSION}`);
  if (typeof stored.method !== "string" || !isRecord(tables) || !isRecord(options))
    throw damaged("its method, tables or options are missing");
  const method = catalogue.find(({ name }) => name === stored.method);
  if (!method) throw newer(`this copy has no method "${stored.method.slice(0, 60)}"`);
  return {
    method: method.name,
    tables: mapValues(tables, (table, name) => storedTable(method, name, table)),
    options: mapValues(options, storedOption),
    example: typeof example === "string" ? example : undefined,
    mixed: stored.mixed === true || undefined,
  };
}

function storedTable(method: Method, name: string, table: unknown): TableInput {
  if (!method.tables.some((spec) => spec.name === name))
    throw newer(`${method.name} has no table "${name.slice(0, 60)}" in this copy`);
  const { text, base64, file } = isRecord(table) ? table : ({} as Record<string, unknown>);
  const data = typeof text === "string" ? text : typeof base64 === "string" ? fromBase64(base64) : undefined;
  if (data === undefined) throw damaged(`its table "${name}" cannot be read`);
  return { data, file: typeof file === "string" ? file : undefined };
}

function storedOption(value: unknown, name: string): OptionValue {
  const plain = (item: unknown): item is string | number => typeof item === "string" || typeof item === "number";
  if (value === null || typeof value === "boolean" || plain(value) || (Array.isArray(value) && value.every(plain)))
    return value;
  throw damaged(`its option "${name.slice(0, 60)}" cannot be read`);
}

function damaged(how: string): Error {
  return inputError(`The analysis is damaged: ${how}.`, "Get a fresh copy of it.");
}

function newer(how: string): Error {
  return inputError(
    `The analysis seems to come from a newer Fishwheel: ${how}.`,
    "Update Fishwheel, then open it again.",
  );
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));
}
