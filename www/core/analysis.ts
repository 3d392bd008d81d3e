// An analysis and its stored form, which is version 1. Files, links and autosaves go through project/project.ts.
import type { Example, Handoff, Method, OptionSpec, OptionValue, Request } from "../api/types.ts";
import { fromBase64, toBase64 } from "./base64.ts";
import { isRecord } from "./engine.ts";
import { inputError } from "./errors.ts";
import { migrated } from "./migrate.ts";

export const FORMAT = "fishwheel-analysis";
const NEWEST_VERSION = 2;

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
  /** In a project. They are kept here so that undo takes back a table together with what was handed. */
  links?: readonly Link[];
}

/** Ties tables and options to one hand-off of an earlier step. */
export interface Link {
  from: string;
  label: string;
  /** It was that step's only hand-off to this method. */
  sole: boolean;
  /** What it last handed on, which tells the user's own changes from the earlier step's. */
  handed?: Pick<Handoff, "tables" | "options">;
}

export function methodOf({ method }: Pick<Analysis, "method">, catalogue: Method[]): Method {
  const found = catalogue.find(({ name }) => name === method);
  if (!found) throw newer(`this copy has no method "${method.slice(0, 60)}"`);
  return found;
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

/** Puts in new tables. Column choices and published values belonged to the old ones, so they go. */
export function withTables(analysis: Analysis, changes: Record<string, TableInput | undefined>): Analysis {
  const owners = ["published", ...Object.keys(changes)];
  const options = Object.entries(analysis.options).filter(
    ([name]) => !owners.some((owner) => name.startsWith(`${owner}.`)),
  );
  const tables = Object.entries({ ...analysis.tables, ...changes }).filter(
    (entry): entry is [string, TableInput] => entry[1] !== undefined,
  );
  const mixed = analysis.example !== undefined && Object.values(changes).some(Boolean);
  return {
    ...analysis,
    tables: Object.fromEntries(tables),
    options: Object.fromEntries(options),
    mixed: mixed || analysis.mixed,
  };
}

/** Null returns an option to its default. */
export function withOptions(analysis: Analysis, changes: Record<string, OptionValue>): Analysis {
  const options = Object.entries({ ...analysis.options, ...changes }).filter(([, value]) => value !== null);
  return { ...analysis, options: Object.fromEntries(options) };
}

/** Blank if it is left to its default. Giving the default is not the same, because that may answer a question. */
export function givenText(options: Analysis["options"], name: string): string {
  return String(options[name] ?? "");
}

/** An option as it will be used. */
export function optionText(method: Method, options: Analysis["options"], name: string): string {
  const given = options[name] === "" ? null : options[name];
  return String(given ?? defaultOf(method, name) ?? "");
}

function defaultOf({ options }: Method, name: string): OptionValue | undefined {
  return options.find((spec) => spec.name === name)?.default;
}

export function optionApplies(method: Method, options: Analysis["options"], { when }: OptionSpec): boolean {
  return !when || when[1].includes(optionText(method, options, when[0]).toLowerCase());
}

export function isSameData(one?: TableInput, other?: TableInput): boolean {
  const [now, then] = [one?.data ?? "", other?.data ?? ""];
  return (
    now === then ||
    (typeof now !== "string" && now.length === then.length && now.every((byte, at) => byte === then[at]))
  );
}

/** Whether the two say the same, however often they have been stored and read back. */
export function isSame(method: Method, one: Analysis, other: Analysis): boolean {
  const names = Object.keys({ ...one.options, ...other.options }).filter((name) => !name.startsWith("published."));
  return (
    method.tables.every(({ name }) => isSameData(one.tables[name], other.tables[name])) &&
    names.every((name) => givenText(one.options, name) === givenText(other.options, name))
  );
}

export function toRequest({ method, tables, options }: Analysis): Request {
  return { method, tables: mapValues(tables, (table) => table.data), options };
}

export function toStored(analysis: Analysis, method: Method): object {
  return { format: FORMAT, version: 1, ...storedParts(analysis, method) };
}

/**
 * Defaults are written out, the seed among them, so that a later change of default cannot change the answer.
 * `defaulted` names them, so that they are not taken for the user's answers to questions.
 */
export function storedParts(
  analysis: Analysis,
  method: Method,
): Record<string, unknown> & { tables: Record<string, object> } {
  const defaults = method.options.flatMap(({ name, default: value }) =>
    value === null ? [] : [[name, value] as const],
  );
  const given = Object.entries(analysis.options).filter(([, value]) => value !== null && value !== "");
  const table = ({ data, file }: TableInput): object => ({
    ...(typeof data === "string" ? { text: data } : { base64: toBase64(data) }),
    file,
  });
  return {
    method: analysis.method,
    example: analysis.example,
    mixed: analysis.mixed,
    options: Object.fromEntries<OptionValue>([...defaults, ...given]),
    defaulted: defaults.map(([name]) => name).filter((name) => !given.some(([own]) => own === name)),
    tables: mapValues(analysis.tables, table),
  };
}

export function refuseIfLarge(bytes: number): void {
  if (bytes > LARGEST_FILE)
    throw inputError(`The file is larger than ${LARGEST_FILE / 1e6} MB.`, "Split it, or remove what is not needed.");
}

export function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw damaged("it is not complete JSON");
  }
}

/** Refuses anything but a version that this copy reads. */
export function versioned(stored: unknown): Record<string, unknown> {
  if (!isRecord(stored) || stored.format !== FORMAT) {
    throw inputError("This is not a Fishwheel analysis.", "Choose a .fishwheel.json file made by Save.");
  }
  const { version } = stored;
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1)
    throw damaged("it has no format version");
  if (version > NEWEST_VERSION)
    throw newer(`it has format version ${version}, and this copy reads up to ${NEWEST_VERSION}`);
  return stored;
}

export function fromParts(stored: Record<string, unknown>, catalogue: Method[]): Analysis {
  const { tables, options, defaulted, example } = stored;
  if (typeof stored.method !== "string" || !isRecord(tables) || !isRecord(options))
    throw damaged("its method, tables or options are missing");
  const method = methodOf({ method: stored.method }, catalogue);
  const current = migrated(method, mapValues(options, storedOption));
  const isGiven = ([name, value]: [string, unknown]): boolean =>
    !(Array.isArray(defaulted) && defaulted.includes(name) && value === defaultOf(method, name));
  return {
    method: method.name,
    tables: mapValues(tables, (table, name) => storedTable(method, name, table)),
    options: Object.fromEntries(Object.entries(current).filter(isGiven)),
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

export function storedOption(value: unknown, name: string): OptionValue {
  const plain = (item: unknown): item is string | number => typeof item === "string" || typeof item === "number";
  if (value === null || typeof value === "boolean" || plain(value) || (Array.isArray(value) && value.every(plain)))
    return value;
  throw damaged(`its option "${name.slice(0, 60)}" cannot be read`);
}

export function damaged(how: string): Error {
  return inputError(`The analysis is damaged: ${how}.`, "Get a fresh copy of it.");
}

function newer(how: string): Error {
  return inputError(
    `The analysis seems to come from a newer Fishwheel: ${how}.`,
    "Update Fishwheel, then open it again.",
  );
}

export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));
}
