import { parseArgs } from "node:util";

export const USAGE = `Usage:
  fishwheel METHOD --table NAME=FILE [--set OPTION=VALUE]
  fishwheel run FILE.fishwheel.json      a saved analysis, or every step of a project
  fishwheel run --example NAME           an example project: kenai or buskin
  fishwheel suggest FILE                 the methods that could use a table, best first
  fishwheel compare BEFORE AFTER         what differs between two saved versions, and its effect
  fishwheel METHOD --help

  --table NAME=FILE    a table, from a text file or workbook; - is standard input
                       repeat a NAME to join or stack several files
  --set OPTION=VALUE   an option
  --example NAME       start from one of the method's examples
  --json               print the whole report as JSON
  --strict             exit with status 1 while a question is open
  --save FILE          save the analysis
  --xlsx FILE          write a workbook of inputs, options and results
  --docx FILE          write a report for Word
  --out FOLDER         write each table as CSV and each figure as SVG
  --version`;

const FLAGS = {
  table: { type: "string", multiple: true },
  set: { type: "string", multiple: true },
  example: { type: "string" },
  json: { type: "boolean" },
  strict: { type: "boolean" },
  save: { type: "string" },
  xlsx: { type: "string" },
  docx: { type: "string" },
  out: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

export function parseCommand(): ReturnType<typeof parseArgs<{ allowPositionals: true; options: typeof FLAGS }>> {
  return parseArgs({ allowPositionals: true, options: FLAGS });
}

export type Flags = ReturnType<typeof parseCommand>["values"];
