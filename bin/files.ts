// The command's reading and writing, with errors that a user can act on.
import { createReadStream, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Report } from "../www/api/types.ts";
import { refuseIfLarge } from "../www/core/analysis.ts";
import { inputError, isInputError, messageOf } from "../www/core/errors.ts";
import { csv, estimatesTable, fileName, marked, svg } from "../www/core/export.ts";

let hasReadInput = false;

export async function readInput(path: string): Promise<Uint8Array> {
  if (path === "-" && hasReadInput)
    throw inputError("Standard input (-) is named twice, and can be read only once.", "Give one of the two as a file.");
  hasReadInput ||= path === "-";
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (path !== "-") refuseIfLarge(statSync(path).size);
    for await (const chunk of (path === "-" ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      refuseIfLarge((size += chunk.length));
      chunks.push(chunk);
    }
  } catch (error) {
    throw inputError(
      `Cannot read ${path}.`,
      isInputError(error) ? error.message : `Check the path. (${messageOf(error)})`,
    );
  }
  return Buffer.concat(chunks);
}

/** `console.log` would hide a full disk or a closed pipe. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (error: Error): void => reject(new Error(`Cannot write to standard output. (${error.message})`));
    process.stdout.on("error", fail);
    process.stdout.write(`${text}\n`, (error) => (error ? fail(error) : resolve()));
  });
}

export function writeOutput(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  } catch (error) {
    throw inputError(`Cannot write ${path}.`, `Choose another place. (${messageOf(error)})`);
  }
}

export function writeFolder(folder: string, report: Report): void {
  const taken = new Set<string>();
  const write = (stem: string, extension: string, content: string): void => {
    let name = fileName(stem, extension);
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = fileName(`${copy}-${stem}`, extension);
    taken.add(name.toLowerCase());
    writeOutput(join(folder, name), content);
  };
  for (const table of [estimatesTable(report), ...report.tables]) write(table.name, "csv", csv(marked(table, report)));
  for (const figure of report.figures) write(figure.name, "svg", svg(figure));
}
