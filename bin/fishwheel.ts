#!/usr/bin/env node
import { parseArgs } from "node:util";
import { version } from "../package.json";
import { init, methods, run } from "../www/api/index.ts";
import type { Method } from "../www/api/types.ts";
import { type Analysis, fromExample, fromFileText, toFileText, toRequest } from "../www/core/analysis.ts";
import { core } from "../www/core/engine.ts";
import { inputError, isInputError, messageOf } from "../www/core/errors.ts";
import { workbook } from "../www/core/export.ts";
import { choicesText } from "./choices.ts";
import { readInput, writeFolder, writeOutput } from "./files.ts";
import { catalogueText, inert, methodText, noticeText, reportText } from "./text.ts";

const USAGE = `Usage:
  fishwheel METHOD --table NAME=FILE [--set OPTION=VALUE]
  fishwheel run FILE.fishwheel.json
  fishwheel METHOD --help

  --table NAME=FILE    a table, from a text file or workbook; - is standard input
  --set OPTION=VALUE   an option
  --example NAME       start from one of the method's examples
  --json               print the whole report as JSON
  --strict             exit with status 1 while a question is open
  --save FILE          save the analysis
  --xlsx FILE          write a workbook of inputs, options and results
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
  out: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean" },
} as const;

async function main(): Promise<string> {
  const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: FLAGS });
  if (flags.version) return version;
  await init();
  const [command, file] = positionals;
  if (!command || (command === "run" && flags.help)) return `${USAGE}\n\nMethods:\n${catalogueText(methods())}`;
  if (positionals.length !== (command === "run" ? 2 : 1)) {
    throw inputError(
      "The command has the wrong number of words.",
      "Give each table as --table NAME=FILE, and see fishwheel --help.",
    );
  }
  const saved = file === undefined ? undefined : fromFileText(core().decode(await readInput(file)), methods());
  const method = named(methods(), saved?.method ?? command, "method");
  if (flags.help) return methodText(method);

  const start = saved ?? startingPoint(method, flags.example);
  const tables = { ...start.tables };
  const files = Object.fromEntries(pairs("table", flags.table));
  for (const [name, path] of Object.entries(files)) tables[name] = { data: await readInput(path) };
  const options = { ...start.options, ...Object.fromEntries(pairs("set", flags.set)) };
  const analysis = { ...start, tables, options, mixed: flags.table ? start.example !== undefined : start.mixed };
  const report = await run(toRequest(analysis)).catch((error: unknown) => {
    if (isInputError(error)) error.message += choicesText(error.choices, files[error.table ?? ""]);
    throw error;
  });

  if (flags.save) writeOutput(flags.save, toFileText(analysis, method));
  if (flags.xlsx) writeOutput(flags.xlsx, workbook(analysis, method, report));
  if (flags.out) writeFolder(flags.out, report);
  if (flags.strict && report.provisional) {
    const questions = report.notices.filter(({ severity, choices }) => severity === "warning" && choices.length > 0);
    console.error(inert(questions.map((notice) => noticeText(notice, files)).join("\n")));
    process.exitCode = 1;
  }
  return flags.json ? JSON.stringify(report, null, 2) : reportText(report, files);
}

function startingPoint(method: Method, example: string | undefined): Analysis {
  return example === undefined
    ? { method: method.name, tables: {}, options: {} }
    : fromExample(method, named(method.examples, example, "example"));
}

function named<Item extends { name: string }>(items: Item[], name: string, kind: string): Item {
  const found = items.find((item) => item.name === name);
  if (!found)
    throw inputError(
      `There is no ${kind} called "${name}".`,
      `Use one of: ${items.map((item) => item.name).join(", ")}.`,
    );
  return found;
}

function pairs(flag: string, given: string[] = []): [string, string][] {
  const seen = new Set<string>();
  return given.map((text) => {
    // The name of a published value may hold keys in brackets, with equals signs of their own.
    const [, name, value = ""] = /^([^=[]+(?:\[.*\])?)=(.*)$/s.exec(text) ?? [];
    if (!name)
      throw inputError(
        `"--${flag} ${text}" is not a name and a value.`,
        `Write it as --${flag} NAME=${flag === "set" ? "VALUE" : "FILE"}.`,
      );
    if (flag === "table" && seen.has(name))
      throw inputError(`Table "${name}" is given twice.`, "Put its rows in one file.");
    seen.add(name);
    return [name, value];
  });
}

main().then(console.log, (error: unknown) => {
  console.error(inert(messageOf(error)));
  process.exitCode = 1;
});
