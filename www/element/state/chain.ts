// An open project: a draft and a computation for each step, kept in step with one another.
import type { Handoff, Method, Report } from "../../api/types.ts";
import { type Analysis, methodOf } from "../../core/analysis.ts";
import { follow, handoffOf, type Hold, linked, newLink, type Source, unlinked } from "../../core/project/links.ts";
import { type Project, refuseIfMany } from "../../core/project/project.ts";
import { stepName, withSources } from "../../core/project/run.ts";
import { isUnchanged } from "../../core/reconcile.ts";
import type { Runtime } from "../../worker/client.ts";
import type { Autosave } from "./autosave.ts";
import { Computation } from "./computation.ts";
import { Draft } from "./draft.ts";
import { newId } from "./store.ts";

export interface LiveStep {
  id: string;
  draft: Draft;
  computation: Computation;
  hold?: Hold;
  /** The user has asked for its result, so it runs as soon as it can, however slow. */
  isDue: boolean;
  /** What its computation was last given, or told is out of date. */
  seen?: Analysis;
}

export class Chain {
  name = "";
  note?: string;
  steps: LiveStep[] = [];
  /** The step on show, which alone keeps its workers and so its draws. */
  shown?: LiveStep;
  private isOpen = false;
  private isAdvancing = false;

  constructor(
    project: Project,
    /** Undefined for one that a page or a link supplies. */
    readonly id: string | undefined,
    readonly autosave: Autosave | undefined,
    private readonly context: { runtime: Runtime; catalogue: Method[]; onChange(): void; onSave(chain: Chain): void },
  ) {
    this.load(project);
  }

  get project(): Project {
    return {
      name: this.name,
      note: this.note,
      steps: this.steps.map(({ id, draft }) => ({ id, analysis: draft.analysis })),
    };
  }

  /** The report of a step's inputs, and of all the steps before it, as they now stand. */
  report({ computation: { outcome }, draft, hold }: LiveStep): Report | undefined {
    return !hold && outcome?.analysis === draft.analysis && "report" in outcome ? outcome.report : undefined;
  }

  /** Runs what is not up to date among one step and its sources, or among them all. */
  run(step?: LiveStep): void {
    const ids = step && withSources(this.project.steps, step.id);
    for (const one of this.steps) one.isDue ||= (ids?.has(one.id) ?? true) && !this.report(one);
    this.isOpen = true;
    this.advance();
  }

  stop(): void {
    for (const step of this.steps) step.isDue = false;
    for (const step of this.steps) step.computation.stop();
  }

  close(): void {
    this.isOpen = false;
    this.stop();
    for (const step of this.steps) step.computation.close();
  }

  rename(name: string): void {
    this.name = name;
    this.save();
  }

  add(analysis: Analysis): LiveStep {
    refuseIfMany(this.steps.length + 1);
    const step = this.live(newId(), analysis);
    this.steps.push(step);
    this.save();
    return step;
  }

  /** The step that takes this hand-off, which is a new one unless there is one already. */
  hand(from: LiveStep, report: Report, handoff: Handoff): LiveStep {
    const takes = ({ draft }: LiveStep): boolean =>
      draft.analysis.links?.some(
        (link) => link.from === from.id && handoffOf(link, report, draft.method) === handoff,
      ) ?? false;
    const empty = { method: handoff.method, tables: {}, options: {} };
    const [method, link] = [methodOf(empty, this.context.catalogue), newLink(from.id, report, handoff)];
    return this.steps.find(takes) ?? this.add(linked(empty, method, link, handoff));
  }

  /** Its dependants keep their tables, as their own. */
  remove(gone: LiveStep): void {
    const steps = this.project.steps.filter(({ id }) => id !== gone.id);
    const freed = steps.map(({ id, analysis }) => ({
      id,
      analysis: unlinked(analysis, ({ from }) => from === gone.id),
    }));
    this.replace({ ...this.project, steps: freed }, "removing a step");
  }

  /** Keeps what it replaced among the earlier versions. */
  replace(project: Project, label: string): void {
    this.autosave?.keep(this.project, `Before ${label}`);
    this.load(project);
    this.save();
  }

  /** Takes another tab's version. A step that it has not changed keeps what its links have since brought in. */
  take({ name, note, steps }: Project, before: Project | undefined): boolean {
    const outline = (): string => JSON.stringify([this.name, this.steps.map(({ id }) => id)]);
    const was = outline();
    let hasChanged = false;
    const kept = steps.map(({ id, analysis }) => {
      const { draft } = this.steps.find((step) => step.id === id && step.draft.method.name === analysis.method) ?? {};
      const stored = before?.steps.find((step) => step.id === id)?.analysis;
      if (draft && !(stored && isUnchanged(stored, analysis, draft.method)) && draft.take(analysis)) hasChanged = true;
      return { id, analysis: draft?.analysis ?? analysis };
    });
    this.load({ name, note, steps: kept });
    if (this.shown && !this.steps.includes(this.shown)) this.shown = undefined;
    this.advance();
    return hasChanged || was !== outline();
  }

  private load({ name, note, steps }: Project): void {
    const [before, wasOpen] = [this.steps, this.isOpen];
    this.isOpen = false;
    const live = ({ id, analysis }: Project["steps"][number]): LiveStep =>
      before.find((step) => step.id === id && step.draft.analysis === analysis) ?? this.live(id, analysis);
    [this.name, this.note, this.steps] = [name, note, steps.map(live)];
    for (const step of before) if (!this.steps.includes(step)) step.computation.close();
    this.isOpen = wasOpen;
  }

  private live(id: string, analysis: Analysis): LiveStep {
    const keeper = {
      save: () => this.save(),
      keep: (_: Analysis, reason: string) => this.autosave?.keep(this.project, reason),
    };
    const advance = (): void => this.advance();
    const draft = new Draft(methodOf(analysis, this.context.catalogue), analysis, analysis, keeper, advance);
    return { id, draft, computation: new Computation(this.context.runtime, advance, advance), isDue: false };
  }

  private save(): void {
    this.autosave?.save(this.project);
    this.context.onSave(this);
    this.advance();
  }

  /** Brings each step's links up to date, and starts whatever can now run. */
  private advance(): void {
    if (!this.isOpen || this.isAdvancing) return;
    this.isAdvancing = true;
    try {
      for (const step of this.steps) this.update(step);
    } finally {
      this.isAdvancing = false;
    }
    this.context.onChange();
  }

  private update(step: LiveStep): void {
    const { draft, computation } = step;
    // Undo may bring back a link to a step that has since been removed.
    const own = unlinked(draft.analysis, ({ from }) => !this.steps.some(({ id }) => id === from));
    const { analysis, hold } = follow(own, draft.method, (id) => this.source(id));
    draft.follow(analysis);
    step.hold = hold;
    if (hold) {
      step.isDue &&= hold.isWaiting === true;
      if (computation.running && step.seen !== analysis) computation.stop();
      if (!computation.running && computation.outcome?.analysis !== step.seen) step.seen = undefined;
    } else if (step.isDue) {
      const isInHand = step.seen === analysis && (computation.running ?? this.report(step));
      [step.isDue, step.seen] = [false, analysis];
      if (!isInHand) computation.run(analysis, draft.method);
    } else if (step.seen !== analysis) {
      step.seen = analysis;
      computation.changed(analysis, draft.method);
    }
    if (step !== this.shown) computation.rest();
  }

  private source(id: string): Source {
    const step = this.steps.find((one) => one.id === id);
    const { outcome, running } = step?.computation ?? {};
    const isRefused =
      outcome !== undefined && "failure" in outcome && outcome.analysis === step?.draft.analysis && !running;
    const failed = step?.hold ? !step.hold.isWaiting : isRefused && !step?.isDue;
    return { name: stepName(this.steps, id), report: step && this.report(step), failed };
  }
}
