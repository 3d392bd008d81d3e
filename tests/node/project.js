// Small simulated projects, and the core that runs them. Importing it starts the core.
import "../../benches/harness.ts";
import { textTables, toRequest } from "../../www/core/analysis.ts";
import * as engine from "../../www/core/engine.ts";
import { runProject } from "../../www/core/project/run.ts";

export const catalogue = engine.methods();

export async function runner(analysis) {
  try {
    return { report: engine.run(toRequest(analysis)) };
  } catch (error) {
    if (error.name !== "InputError") throw error;
    return { problem: error.message };
  }
}

export const analysis = (method, tables, options = {}) => ({ method, tables: textTables(tables), options });
export const run = (project) => runProject(project, catalogue, runner);

/** Petersen's estimate is then 10 times `marked`. */
export const experiments = (...years) =>
  ["year,marked,examined,recaptured", ...years.map(([year, marked]) => `${year},${marked},500,50`)].join("\n");

export function withTable(project, id, name, data) {
  const change = ({ analysis }) => ({
    id,
    analysis: { ...analysis, tables: { ...analysis.tables, [name]: { data } } },
  });
  return { ...project, steps: project.steps.map((step) => (step.id === id ? change(step) : step)) };
}

/** Counts of 10,000 and 20,000 by mark–recapture, linked to run accounting, where harvests of 2,500 and 4,000 are added. */
export async function creek() {
  const tags = analysis(
    "mark-recapture",
    { experiments: experiments([2020, 1000], [2021, 2000]) },
    { estimator: "petersen" },
  );
  const links = [{ from: "tags", label: "Add harvests to get the total run", sole: true }];
  const steps = [
    { id: "tags", analysis: tags },
    { id: "run", analysis: { ...analysis("run-accounting", {}), links } },
  ];
  const { project } = await run({ name: "Creek", steps });
  const lines = project.steps[1].analysis.tables.components.data.trim().split("\n");
  return withTable(
    project,
    "run",
    "components",
    lines.map((line, at) => `${line},${["commercial", 2500, 4000][at]}`).join("\n"),
  );
}

export function value({ report, problem }, name, year) {
  if (!report) throw new Error(problem);
  return report.estimates.find((one) => one.name === name && one.keys.year === year)?.value;
}
