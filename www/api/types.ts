/** A table as text, or the bytes of a text file or workbook. */
export type TableData = string | Uint8Array | ArrayBuffer;

/** Numbers and booleans may also be given as text. Null means the default. */
export type OptionValue = string | number | boolean | null | (string | number)[];

export interface Request {
  method: string;
  /** A list is made into one table: see docs/api.md. */
  tables?: Record<string, TableData | TableData[]>;
  options?: Record<string, OptionValue>;
}

export interface Report {
  method: string;
  version: string;
  /** Every option as resolved, the seed too. */
  options: Record<string, OptionValue>;
  /** The answer in one plain sentence. */
  summary: string;
  /** What was done, as a paragraph for a report's methods section. */
  methods: string;
  /** Whether a question is open, so that the numbers rest on a guess. */
  provisional: boolean;
  estimates: Estimate[];
  tables: ResultTable[];
  figures: Figure[];
  notices: Notice[];
  working: { text: string; formula: string }[];
  handoffs: Handoff[];
}

export interface Estimate {
  name: string;
  keys: Record<string, string>;
  value: number;
  se: number | null;
  /** Null when there is no interval, or it is open at this end. */
  lower: number | null;
  upper: number | null;
  /** How the interval was made. */
  interval: string | null;
  label: string;
  headline: boolean;
  /** The numbers as tables show them. */
  display: { value: string; se: string | null; interval: string | null };
  /** For a headline, the same in only the digits that its uncertainty supports. */
  rounded: Estimate["display"] | null;
  variance_shares: { source: string; share: number }[];
  published: PublishedCheck | null;
}

export interface PublishedCheck {
  value: number;
  verdict: "agrees" | "within_rounding" | "does_not_follow";
  /** The range that rounding of the inputs allows, where it is known. */
  lower: number | null;
  upper: number | null;
  /** Published less computed. */
  gap: number;
  /** False when the numbers differ, but rounding or simulation error that cannot be bounded might explain it. */
  conclusive: boolean;
  /** The verdict in a few words. */
  label: string;
  message: string;
  se: { value: number; agrees: boolean; label: string } | null;
}

export interface ResultTable {
  name: string;
  title: string;
  note: string;
  columns: string[];
  rows: (number | string | null)[][];
  /** The rows rounded for people. Empty in a table that is only for download. */
  display: string[][];
  folded: boolean;
}

/** A figure also holds its axes and layers, whose form may change between releases. */
export interface Figure {
  name: string;
  title: string;
  caption: string;
  group: string | null;
  drag_sets: [string, string] | null;
}

export interface Notice {
  severity: "warning" | "note";
  message: string;
  /** The input table whose reading this describes. */
  table: string | null;
  /** In a warning, the answers to its question, with the reading in use first. In a note, advice that may be ignored. */
  choices: Handoff[];
}

/** A result made ready as another request, or the answer to a question. */
export interface Handoff {
  label: string;
  method: string;
  tables: Record<string, string>;
  options: Record<string, OptionValue>;
  /** Whether it is meant to be laid over that method's other tables and options. */
  merge: boolean;
}

/** A method that could use a table. */
export interface Suggestion {
  method: string;
  /** Which of the method's tables it would be. */
  table: string;
  /** What the table looks like, and what the method makes of it. */
  reason: string;
  /** The settings that it relies on, such as a workbook's sheet. Give them with the table. */
  options?: Record<string, OptionValue>;
}

/** What `run` rejects with on bad input. The message holds the place, the problem and the remedy. */
export interface InputError extends Error {
  name: "InputError";
  problem: string;
  remedy: string;
  table: string | null;
  /** Counted as a spreadsheet would, so a header in the first line is row 1. */
  row: number | null;
  column: string | null;
  option: string | null;
  /** The settings that would settle it. */
  choices: Handoff[];
}

export interface Method {
  name: string;
  title: string;
  question: string;
  summary: string;
  slow: boolean;
  tables: TableSpec[];
  options: OptionSpec[];
  examples: Example[];
}

export interface TableSpec {
  name: string;
  title: string;
  help: string;
  required: boolean;
  columns: ColumnSpec[];
  /** Open-ended columns, such as one for each index. */
  others: ColumnSpec | null;
  form: string[];
  /** The kinds of log that the page helps a camp to keep. Each one's count is its last column. */
  logs: { title: string; columns: string[]; daily: boolean }[];
  /** A file in a format of its own, such as genotypes. */
  raw: boolean;
}

export interface ColumnSpec {
  name: string;
  help: string;
  kind: string;
  required: boolean;
  synonyms: string[];
  uncertain: boolean;
}

export type OptionSpec = {
  name: string;
  title: string;
  help: string;
  group: string | null;
  when: [option: string, values: string[]] | null;
  /** Whether it only changes how the draws are summarised, so that changing it needs no refit. */
  redraws: boolean;
  /** A value that the default corrects. Work saved before the option existed opens with it. */
  former?: string;
} & (
  | { kind: "choice"; default: string; choices: [value: string, label: string][] }
  | { kind: "switch" | "action"; default: boolean }
  | { kind: "number"; default: number | null; min: number | null; max: number | null; whole: boolean }
  | { kind: "text" | "date"; default: string | null }
  | { kind: "list"; default: string | null; columns_of: string | null }
);

export interface Example {
  name: string;
  title: string;
  note: string;
  tables: Record<string, string>;
  options: Record<string, string>;
}
