// Running a project's steps in turn, for the command and for comparisons. The page has its own, live, chain.
import type { Method, Report } from "../../api/types.ts";
import { type Analysis, methodOf } from "../analysis.ts";
import { follow, type Source } from "./links.ts";
import type { Project, Step } from "./project.ts";

export type Result = { report: Report; problem?: undefined } | { report?: undefined; problem: string };

/** Resolves with a refusal as the `problem`, and rejects only to stop the whole run. */
export type Runner = (analysis: Analysis) => Promise<Result>;

/** With `only`, the steps that it does not depend on are passed over. */
export async function runProject(
  project: Project,
  catalogue: Method[],
  run: Runner,
  only?: string,
): Promise<{ project: Project; results: Map<string, Result> }> {
  const wanted = only === undefined ? undefined : withSources(project.steps, only);
  const results = new Map<string, Result>();
  const sourceOf = (id: string): Source => ({
    name: stepName(project.steps, id),
    report: results.get(id)?.report,
    failed: true,
  });
  const steps = [...project.steps];
  for (const [at, { id, analysis: stored }] of project.steps.entries()) {
    if (wanted && !wanted.has(id)) continue;
    const { analysis, hold } = follow(stored, methodOf(stored, catalogue), sourceOf);
    steps[at] = { id, analysis };
    results.set(id, hold ? { problem: hold.message } : await run(analysis));
  }
  return { project: { ...project, steps }, results };
}

export function stepName(steps: readonly { id: string }[], id: string): string {
  return `step ${steps.findIndex((step) => step.id === id) + 1}`;
}

/** This step and all that it depends on. */
export function withSources(steps: readonly Step[], id: string): Set<string> {
  const ids = new Set([id]);
  for (const step of steps.toReversed())
    if (ids.has(step.id)) step.analysis.links?.forEach(({ from }) => ids.add(from));
  return ids;
}
