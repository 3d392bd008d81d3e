#!/usr/bin/env node
import { version } from "../package.json";
import { init, methods, run, suggest } from "../www/api/index.ts";
import type { Method } from "../www/api/types.ts";
import { type Analysis, fromExample, type TableInput, toRequest } from "../www/core/analysis.ts";
import { core } from "../www/core/engine.ts";
import { inputError, isInputError, messageOf } from "../www/core/errors.ts";
import { workbook } from "../www/core/export.ts";
import { withJoins, withNotices } from "../www/core/join.ts";
import { outgoing } from "../www/core/outgoing.ts";
import { exampleProjects } from "../www/core/project/examples.ts";
import { fromFileText, isProject, toFileText, type Work } from "../www/core/project/project.ts";
import { choicesText } from "./choices.ts";
import { print, readInput, writeFolder, writeOutput } from "./files.ts";
import { type Flags, parseCommand, USAGE } from "./flags.ts";
import { comparisonText, projectText } from "./projects.ts";
import { catalogueText, inert, methodText, noticeText, reportText, suggestionsText } from "./text.ts";
import { writeDocument } from "./word.ts";

/** How many files follow each command that is not a method. */
const FILES = new Map([
  ["run", 1],
  ["suggest", 1],
  ["compare", 2],
]);

async function main(): Promise<string> {
  const { values: flags, positionals } = parseCommand();
  if (flags.version) return version;
  await init();
  const [command, file = "", other = ""] = positionals;
  if (!command || (FILES.has(command) && flags.help)) return `${USAGE}\n\nMethods:\n${catalogueText(methods())}`;
  if (command === "run" && positionals.length === 1 && flags.example !== undefined)
    return projectText(named(exampleProjects(methods()), flags.example, "example project").project, flags);
  if (positionals.length !== 1 + (FILES.get(command) ?? 0)) {
    throw inputError(
      "The command has the wrong number of words.",
      "Give each table as --table NAME=FILE, and see fishwheel --help.",
    );
  }
  const unused =
    command === "suggest" || command === "compare"
      ? (["table", "set", "save", "xlsx", "docx"] as const).find((flag) => flags[flag])
      : undefined;
  if (unused) throw inputError(`${command} does not take --${unused}.`, "Leave it out, and see fishwheel --help.");
  if (command === "suggest") {
    const found = await suggest(await readInput(file));
    return flags.json ? JSON.stringify(found, null, 2) : suggestionsText(found, file);
  }
  if (command === "compare") return comparisonText(await readSaved(file), await readSaved(other), flags);
  const saved = command === "run" ? await readSaved(file) : undefined;
  if (saved && isProject(saved)) return projectText(saved, flags);
  return analysisText(named(methods(), saved?.method ?? command, "method"), saved, flags);
}

async function readSaved(path: string): Promise<Work> {
  return fromFileText(core().decode(await readInput(path)), methods());
}

async function analysisText(method: Method, saved: Analysis | undefined, flags: Flags): Promise<string> {
  if (flags.help) return methodText(method);

  const start = saved ?? startingPoint(method, flags.example);
  const paths: Record<string, string[]> = Object.create(null) as Record<string, string[]>;
  for (const [name, path] of pairs("table", flags.table)) (paths[name] ??= []).push(path);
  const explained = (error: unknown): never => {
    if (isInputError(error)) error.message += choicesText(error.choices, paths[error.table ?? ""]);
    throw error;
  };
  const given = { ...start.options, ...Object.fromEntries(pairs("set", flags.set)) };
  const { request, notices } = await readTables(method, paths, given).catch(explained);
  const read = Object.entries(request.tables ?? {}).map(([name, data]) => [name, { data } as TableInput] as const);
  const analysis = {
    ...start,
    tables: { ...start.tables, ...Object.fromEntries(read) },
    options: request.options ?? {},
    mixed: flags.table ? start.example !== undefined : start.mixed,
  };
  const report = withNotices(await run(toRequest(analysis)).catch(explained), notices);

  if (flags.save) writeOutput(flags.save, toFileText(outgoing(analysis, [method], "grid").work, [method]));
  if (flags.xlsx) writeOutput(flags.xlsx, workbook(analysis, method, report));
  if (flags.docx) await writeDocument(flags.docx, { steps: [{ analysis, method, report }] });
  if (flags.out) writeFolder(flags.out, report);
  if (flags.strict && report.provisional) {
    const questions = report.notices.filter(({ severity, choices }) => severity === "warning" && choices.length > 0);
    console.error(inert(questions.map((notice) => noticeText(notice, paths)).join("\n")));
    process.exitCode = 1;
  }
  return flags.json ? JSON.stringify(report, null, 2) : reportText(report, paths);
}

async function readTables(
  { name: method }: Method,
  paths: Record<string, string[]>,
  options: Analysis["options"],
): Promise<ReturnType<typeof withJoins>> {
  const tables: [string, Uint8Array[]][] = [];
  for (const [name, list] of Object.entries(paths)) tables.push([name, await Promise.all(list.map(readInput))]);
  return withJoins({ method, tables: Object.fromEntries(tables), options }, paths);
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
  return given.map((text) => {
    // The name of a published value may hold keys in brackets, with equals signs of their own.
    const [, name, value = ""] = /^([^=[]+(?:\[.*\])?)=(.*)$/s.exec(text) ?? [];
    if (!name)
      throw inputError(
        `"--${flag} ${text}" is not a name and a value.`,
        `Write it as --${flag} NAME=${flag === "set" ? "VALUE" : "FILE"}.`,
      );
    return [name, value];
  });
}

main()
  .then(print)
  .catch((error: unknown) => {
    console.error(inert(messageOf(error)));
    process.exitCode = 1;
  });
