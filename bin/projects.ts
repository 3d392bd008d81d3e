// The command's work on whole projects: running one, and comparing two versions.
import { join } from "node:path";
import { methods, run } from "../www/api/index.ts";
import { methodOf, toRequest } from "../www/core/analysis.ts";
import { compare } from "../www/core/compare/compare.ts";
import { comparisonSummary, comparisonTables } from "../www/core/compare/tables.ts";
import { inputError, isInputError } from "../www/core/errors.ts";
import { csv, fileName, marked, projectWorkbook } from "../www/core/export.ts";
import { outgoing } from "../www/core/outgoing.ts";
import { type Project, toFileText, type Work } from "../www/core/project/project.ts";
import { type Runner, runProject } from "../www/core/project/run.ts";
import { writeFolder, writeOutput } from "./files.ts";
import type { Flags } from "./flags.ts";
import { inert, reportText, tableText } from "./text.ts";
import { writeDocument } from "./word.ts";

const runner: Runner = (analysis) =>
  run(toRequest(analysis)).then(
    (report) => ({ report }),
    (error: unknown) => {
      if (isInputError(error)) return { problem: error.message };
      throw error;
    },
  );

function fail(lines: string[]): void {
  if (lines.length === 0) return;
  console.error(inert(lines.join("\n")));
  process.exitCode = 1;
}

/** The steps that have a result are printed even when others do not. */
export async function projectText(given: Project, flags: Flags): Promise<string> {
  if (flags.table ?? flags.set)
    throw inputError(
      "--table and --set are for a single analysis, and this is a project.",
      "Change it on the page, or in its file.",
    );
  const catalogue = methods();
  const { project, results } = await runProject(given, catalogue, runner);
  const steps = project.steps.map(({ id, analysis }, at) => {
    const method = methodOf(analysis, catalogue);
    const { report, problem } = results.get(id) ?? {};
    return { id, analysis, method, title: `Step ${at + 1}: ${method.title}`, report, problem };
  });
  if (flags.save) writeOutput(flags.save, toFileText(outgoing(project, catalogue, "grid").work, catalogue));
  if (flags.xlsx) writeOutput(flags.xlsx, projectWorkbook(steps));
  if (flags.docx) await writeDocument(flags.docx, { project, steps });
  steps.forEach(
    ({ method, report }, at) => flags.out && report && writeFolder(join(flags.out, `${at + 1}-${method.name}`), report),
  );
  const stops = ({ title, report, problem }: (typeof steps)[number]): string[] => {
    if (report) return flags.strict && report.provisional ? [`${title} has an open question.`] : [];
    return [`${title} has no result. ${problem}`];
  };
  fail(steps.flatMap(stops));
  if (flags.json) {
    const listed = steps.map(({ id, method, report, problem }) => ({
      id,
      method: method.name,
      report: report ?? null,
      problem: problem ?? null,
    }));
    return JSON.stringify({ name: project.name, steps: listed }, null, 2);
  }
  const text = steps.map(
    ({ title, report, problem }) => `== ${title}\n\n${report ? reportText(report, {}) : `No result. ${problem}`}`,
  );
  return inert([project.name, project.note, ...text].filter(Boolean).join("\n\n"));
}

export async function comparisonText(before: Work, after: Work, flags: Flags): Promise<string> {
  const comparison = await compare(before, after, methods(), runner);
  const [summary, tables] = [comparisonSummary(comparison), comparisonTables(comparison)];
  for (const table of tables)
    if (flags.out) writeOutput(join(flags.out, fileName(table.name, "csv")), csv(marked(table, comparison)));
  if (flags.strict) fail(comparison.warnings);
  if (flags.json) return JSON.stringify({ summary, ...comparison }, null, 2);
  const shown = tables.filter(({ folded }) => !folded).map(tableText);
  return inert([...comparison.warnings.map((warning) => `Warning: ${warning}`), summary, ...shown].join("\n\n"));
}
