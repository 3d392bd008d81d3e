// Two versions of an analysis or project: what differs, and how much of the change in the headline each difference makes.
import type { Estimate, Method, Report } from "../../api/types.ts";
import { type Analysis, methodOf } from "../analysis.ts";
import { inputError } from "../errors.ts";
import { leading } from "../report.ts";
import { follow, type Source } from "../project/links.ts";
import { isProject, type Project, type Step, type Work } from "../project/project.ts";
import { type Result, type Runner, runProject } from "../project/run.ts";
import { type Difference, differences } from "./differences.ts";
import type { Change } from "./edits.ts";

export interface Comparison {
  /** The estimate whose change is split. Null when a version has no result, or the two have no headline in common. */
  headline: { step: string; before: Estimate; after: Estimate } | null;
  differences: Part[];
  steps: { title: string; estimates: { before: Estimate | null; after: Estimate | null }[] }[];
  warnings: string[];
  /** Whether a question is open in either version. */
  provisional: boolean;
}

export interface Part {
  step: string;
  what: string;
  changes: Change[];
  /** The headline once this and all before it are applied. Null where that gives no result. */
  value: number | null;
  /** The change since the last difference that had a value. */
  effect: number | null;
}

/** `focus` is the id of the step of `after` whose headline is followed. Left out, it is the last that both have. */
export async function compare(
  one: Work,
  other: Work,
  catalogue: Method[],
  runner: Runner,
  focus?: string,
): Promise<Comparison> {
  const run = remembering(runner);
  const [before, ids] = [asProject(one), matches(asProject(one), asProject(other))];
  const after = renamed(asProject(other), ids);
  const [old, now] = [await runProject(before, catalogue, run), await runProject(after, catalogue, run)];
  const shared = after.steps.filter(({ id }) => old.results.has(id)).map(({ id }) => id);
  const target = shared.find((id) => id === ids.get(focus ?? "")) ?? shared.at(-1);
  if (target === undefined)
    throw inputError("The two have no method in common.", "Compare versions of the same analysis or project.");

  const title = ({ steps }: Project, id: string): string => {
    const at = steps.findIndex((step) => step.id === id);
    const { title } = methodOf(steps[at]?.analysis ?? { method: "" }, catalogue);
    return steps.length > 1 ? `${at + 1}. ${title}` : title;
  };
  const ends = headlines(old.results.get(target)?.report, now.results.get(target)?.report);
  const parts: Part[] = [];
  let [state, last] = [old.project, ends?.before.value];
  const take = async (step: string, what: string, changes: Change[], steps: readonly Step[]): Promise<void> => {
    const ran = await runProject({ ...state, steps }, catalogue, run, ends ? target : "");
    const report = ran.results.get(target)?.report;
    // Half-way, a table may raise a question that neither version does, and the number would then rest on a guess.
    const isSound = !report?.provisional || [old, now].some(({ results }) => results.get(target)?.report?.provisional);
    const value = (isSound ? ends?.find(report)?.value : null) ?? null;
    parts.push({ step, what, changes, value, effect: value === null || last === undefined ? null : value - last });
    [state, last] = [ran.project, value ?? last];
  };

  for (const [at, step] of now.project.steps.entries()) {
    const name = title(after, step.id);
    const put = (analysis: Analysis): Step[] => {
      const others = state.steps.filter(({ id }) => id !== step.id);
      return others.toSpliced(at, 0, { id: step.id, analysis });
    };
    const own = (): Analysis | undefined => state.steps.find(({ id }) => id === step.id)?.analysis;
    const stored = own();
    if (!stored) await take(name, "Step added", [], put(step.analysis));
    else {
      // The earlier steps are by now as in `after`, so what they hand on is no difference of this step's own.
      const sourceOf = (id: string): Source => ({ name: id, report: now.results.get(id)?.report, failed: true });
      const start = follow(stored, methodOf(stored, catalogue), sourceOf).analysis;
      state = { ...state, steps: isRelinked(start, step.analysis) ? state.steps : put(start) };
      const found = differences(start, step.analysis, methodOf(start, catalogue));
      const all: Difference[] = isRelinked(start, step.analysis)
        ? [{ what: "Linked another way", changes: found.flatMap(({ changes }) => changes), apply: () => step.analysis }]
        : found;
      for (const [place, difference] of all.entries())
        await take(
          name,
          difference.what,
          difference.changes,
          put(place === all.length - 1 ? step.analysis : difference.apply(own() ?? start)),
        );
      state = { ...state, steps: put(step.analysis) };
    }
  }
  for (const { id } of before.steps.filter(({ id }) => !now.results.has(id)))
    parts.push({
      step: title(before, id),
      what: "Step removed",
      changes: [],
      value: last ?? null,
      effect: ends ? 0 : null,
    });

  return {
    headline: ends ? { step: title(after, target), before: ends.before, after: ends.after } : null,
    differences: parts,
    steps: shared.map((id) => ({
      title: title(after, id),
      estimates: paired(old.results.get(id), now.results.get(id)),
    })),
    provisional: [...old.results.values(), ...now.results.values()].some(({ report }) => report?.provisional),
    warnings: [
      ...cautions("Before", old.results, (id) => title(before, id)),
      ...cautions("After", now.results, (id) => title(after, id)),
    ],
  };
}

function asProject(work: Work): Project {
  return isProject(work) ? work : { name: "", steps: [{ id: "1", analysis: work }] };
}

function remembering(run: Runner): Runner {
  const results = new WeakMap<Analysis, Promise<Result>>();
  return (analysis) => results.get(analysis) ?? (results.set(analysis, run(analysis)).get(analysis) as Promise<Result>);
}

/** The id in `before` of each step of `after`: the same step, or else the first spare one with its method, or a new id. */
function matches(before: Project, after: Project): Map<string, string> {
  const ids = new Map<string, string>();
  for (const byId of [true, false]) {
    for (const { id, analysis } of after.steps.filter(({ id }) => !ids.has(id))) {
      const fits = (old: Step): boolean =>
        old.analysis.method === analysis.method && (!byId || old.id === id) && ![...ids.values()].includes(old.id);
      const found =
        before.steps.find(fits)?.id ?? (byId ? undefined : `${before.steps.map((old) => old.id).join()}+${id}`);
      if (found !== undefined) ids.set(id, found);
    }
  }
  return ids;
}

function renamed(project: Project, ids: Map<string, string>): Project {
  const step = ({ id, analysis }: Step): Step => ({
    id: ids.get(id) ?? id,
    analysis: {
      ...analysis,
      links: analysis.links?.map((link) => ({ ...link, from: ids.get(link.from) ?? link.from })),
    },
  });
  return { ...project, steps: project.steps.map(step) };
}

function isRelinked(one: Analysis, other: Analysis): boolean {
  const sources = ({ links = [] }: Analysis): string =>
    JSON.stringify(links.map(({ from, label, sole }) => [from, sole || label]).sort());
  return sources(one) !== sources(other);
}

function identity({ name, keys }: Estimate): string {
  return JSON.stringify([name, keys]);
}

/** Where each version leads with its own latest year, the two leads are compared. */
function headlines(
  before?: Report,
  after?: Report,
): { before: Estimate; after: Estimate; find(report?: Report): Estimate | undefined } | undefined {
  for (const now of after ? leading(after) : []) {
    const same = (report?: Report): Estimate | undefined =>
      report?.estimates.find((one) => identity(one) === identity(now));
    const lead = (report?: Report): Estimate | undefined =>
      report && leading(report).find(({ name }) => name === now.name);
    const find = same(before) ? same : (report?: Report) => same(report) ?? lead(report);
    const was = find(before);
    if (was) return { before: was, after: now, find };
  }
  return undefined;
}

/** Headlines first. */
function paired(before?: Result, after?: Result): Comparison["steps"][number]["estimates"] {
  const [was, now] = [before, after].map(
    (result) => new Map(result?.report?.estimates.map((one) => [identity(one), one])),
  );
  const pairs = [...new Set([...(now?.keys() ?? []), ...(was?.keys() ?? [])])].map((key) => ({
    before: was?.get(key) ?? null,
    after: now?.get(key) ?? null,
  }));
  const leads = (pair: (typeof pairs)[number]): number =>
    Number(Boolean(pair.after?.headline || pair.before?.headline));
  return pairs.sort((one, other) => leads(other) - leads(one));
}

function cautions(version: string, results: Map<string, Result>, title: (id: string) => string): string[] {
  return [...results].flatMap(([id, { report, problem }]) => {
    if (report && !report.provisional) return [];
    return `${version}, ${title(id)}: ${report ? "a question is open, so its numbers are provisional." : `no result. ${problem}`}`;
  });
}
