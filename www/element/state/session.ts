import type { Handoff, Method, OptionValue, Report } from "../../api/types.ts";
import { type Analysis, isSame, textTables, withTables } from "../../core/analysis.ts";
import { messageOf } from "../../core/errors.ts";
import { analysesOf, isProject, type Work } from "../../core/project/project.ts";
import type { Scope } from "../place.ts";
import { type Runtime, Stopped } from "../../worker/client.ts";
import type { Autosave } from "./autosave.ts";
import type { Chain, LiveStep } from "./chain.ts";
import { Computation, type Outcome } from "./computation.ts";
import type { Draft } from "./draft.ts";
import { Intake } from "./intake.ts";
import { Previews } from "./previews.ts";
import { notFound, Projects } from "./projects.ts";
import type { Entry } from "./shelf.ts";
import type { Preload, Workspace } from "./workspace.ts";
import { Workspaces } from "./workspaces.ts";

export interface Setup {
  catalogue: Method[];
  /** The methods that this calculator lists. */
  offered: Method[];
  scope: Scope | undefined;
  preload: Preload | undefined;
  resultsOnly: boolean;
  /** Only Fishwheel's own page has a front door, and with it a list of projects. */
  hasDoor: boolean;
}

export interface Listener {
  onChange(): void;
  onOutcome(outcome: Outcome): void;
  /** Something else is on show. `chosen` says that the user went there, and not the address. */
  onMove(chosen: boolean): void;
}

/** Everything that one calculator holds: whose work is open, which method or step, and what it gave. */
export class Session {
  draft?: Draft;
  /** The open project. With no `draft`, the door is on show, to start its next step. */
  chain?: Chain;
  isAtDoor = false;
  /** Where `draft` is kept, unless it is a project's. */
  workspace?: Workspace;
  /** A shared link's workspace, while one is open. */
  visit?: Workspace;
  /** What just happened, or why it did not. */
  message?: { text: string; failed: boolean; undo?: () => Promise<void> | void };
  readonly runtime: Runtime;
  readonly previews: Previews;
  readonly projects: Projects;
  readonly workspaces: Workspaces;
  readonly intake: Intake;

  private readonly single: Computation;
  private seen?: Analysis;
  private announced?: Outcome;
  /** Counts the user's moves, so that one that is slow to open gives way to a later one. */
  private moves = 0;
  private isClosed = false;

  constructor(
    shared: Runtime,
    readonly setup: Setup,
    private readonly listener: Listener,
  ) {
    // Whatever was under way when the element left the page may go on, but starts no worker.
    const workerUrl = async (): Promise<string> => {
      if (this.isClosed) throw new Stopped();
      return shared.workerUrl();
    };
    const runtime = (this.runtime = { ...shared, workerUrl });
    const redraw = (): void => listener.onChange();
    this.single = new Computation(runtime, redraw, (outcome) => {
      listener.onOutcome(outcome);
      setTimeout(() => this.previews.release());
    });
    this.previews = new Previews(runtime, redraw);
    this.intake = new Intake(runtime, redraw);
    const watcher = {
      onChange: () => this.changed(),
      onEdit: (workspace?: Workspace, method?: Method) => {
        // Such an undo puts back a whole earlier version, which would now take this change with it.
        if (this.message?.undo) this.message = undefined;
        if (workspace && method) void shelf.touch(workspace.entry(method.name), { source: workspace.source });
      },
      onFollow: (autosave: Autosave) => this.followed(autosave),
    };
    this.projects = new Projects(runtime, setup.catalogue, setup.hasDoor ? setup.scope?.name : undefined, watcher);
    const { shelf } = this.projects;
    this.workspaces = new Workspaces(setup.scope, setup.preload, setup.hasDoor ? shelf : undefined, watcher);
    // A new project must not take the name of one that is listed.
    void shelf.check();
  }

  get step(): LiveStep | undefined {
    return this.chain?.shown;
  }

  get computation(): Computation {
    return this.step?.computation ?? this.single;
  }

  /** Whether the outcome is that of the inputs as they now stand, and of the steps that feed them. */
  get isCurrent(): boolean {
    return this.draft !== undefined && this.computation.outcome?.analysis === this.draft.analysis && !this.step?.hold;
  }

  get report(): Report | undefined {
    const { outcome } = this.computation;
    return this.isCurrent && outcome && "report" in outcome ? outcome.report : undefined;
  }

  /** What Save and Share write. */
  get work(): Work | undefined {
    return this.chain?.project ?? this.draft?.analysis;
  }

  get autosave(): Autosave | undefined {
    return this.chain?.autosave ?? this.draft?.keeper.autosave;
  }

  /** What is on show, in the list of recent work. */
  get entry(): Entry | undefined {
    return this.projects.shelf.at(this.autosave?.key);
  }

  /** Catches up with what has been stored under `key`, or under any. */
  refresh(key?: string): void {
    const { autosave, projects } = this;
    if (key === undefined || key === autosave?.key) void autosave?.check();
    if (key === undefined || key === projects.shelf.listKey) void projects.shelf.check();
  }

  /** Shows a method's draft, after making `change` to it. With no `workspace` it is the user's latest. */
  async show(method: Method, chosen = true, workspace?: Workspace, change?: (draft: Draft) => void): Promise<void> {
    const move = ++this.moves;
    const place = workspace ?? this.visit ?? (await this.workspaces.latest(method, this.workspace));
    const draft = await place.draft(method);
    if (this.moves !== move) return;
    this.moveTo(draft, undefined, chosen);
    this.workspace = place;
    if (place !== this.visit) this.visit = undefined;
    this.workspaces.remember(method, place);
    change?.(draft);
    this.run();
    this.listener.onMove(chosen);
  }

  /** Shows an analysis of the list of recent work. One that is not there must not open as an example. */
  async showListed(method: Method, id: string | undefined, chosen = true): Promise<void> {
    const workspace = this.workspaces.named(id);
    const { isOwn, keeper } = await workspace.draft(method);
    const isLost = id !== undefined && !isOwn && !["saved", "saving"].includes(keeper.autosave?.state ?? "saved");
    if (isLost) throw new Error(keeper.autosave?.problem ?? notFound("analysis", keeper.autosave));
    await this.show(method, chosen, workspace);
  }

  showDoor(chosen = true): void {
    this.visit = undefined;
    this.moveTo(undefined, undefined, chosen);
    void this.projects.shelf.load(this.setup.offered.map(({ name }) => name));
    this.listener.onMove(chosen);
  }

  /** Opens at the step with `stepId`, or else the last. */
  async showProject(opening: Chain | Promise<Chain>, chosen = true, stepId?: string): Promise<void> {
    const move = ++this.moves;
    const chain = await opening;
    if (this.moves !== move) return;
    if (chain.id) this.visit = undefined;
    this.showStep(chain, chain.steps.find(({ id }) => id === stepId) ?? chain.steps.at(-1), chosen);
    chain.run();
  }

  /** With no step, shows the door to a new one. */
  showStep(chain: Chain, step: LiveStep | undefined, chosen = true): void {
    chain.shown = step;
    this.moveTo(step?.draft, chain, chosen);
    this.announced = undefined;
    this.run();
    this.listener.onMove(chosen);
  }

  run(): void {
    if (!this.draft) return;
    this.seen = this.draft.analysis;
    this.preview(this.seen);
    if (this.chain) this.chain.run(this.step);
    else this.single.run(this.seen, this.draft.method);
  }

  stop(): void {
    (this.chain ?? this.single).stop();
  }

  /** For a change that the user means to see the result of, even in a slow method. */
  runWith(options: Record<string, OptionValue>): void {
    this.draft?.setOptions(options);
    this.run();
  }

  /**
   * On Fishwheel's own page it is opened beside all other work, and listed as coming from `origin`.
   * An analysis is a project's next step, if one is being started.
   */
  async open(work: Work, label: string, origin = "", source = ""): Promise<void> {
    const { hasDoor } = this.setup;
    analysesOf(work).forEach(({ method }) => this.offered(method));
    if (isProject(work))
      return hasDoor ? this.showProject(this.projects.create(work)) : this.openLink({ work, source });
    const method = this.offered(work.method);
    if (this.chain && this.isAtDoor) this.showStep(this.chain, this.chain.add(work));
    else if (hasDoor) await this.show(method, true, this.workspaces.begin(method, work, origin));
    else await this.show(method, true, undefined, (draft) => draft.replace(work, label));
  }

  /** Puts another version in place of what is open. */
  restore(work: Work, label: string, stepId = this.step?.id): void {
    const { chain } = this;
    if (chain && isProject(work)) {
      chain.replace(work, label);
      this.showStep(chain, chain.steps.find(({ id }) => id === stepId) ?? chain.steps.at(-1));
    } else if (!isProject(work)) {
      this.draft?.replace(work, label);
      this.run();
    }
  }

  /** In a project the next step stays linked to this one. */
  async hand(handoff: Handoff): Promise<void> {
    const { chain, step, report } = this;
    const { method, merge, options } = handoff;
    const taken = (analysis: Analysis): Analysis => {
      const next = withTables(merge ? analysis : { method, tables: {}, options: {} }, textTables(handoff.tables));
      return { ...next, options: { ...next.options, ...options } };
    };
    const offered = this.offered(method);
    if (!chain || !step) {
      // It stays beside the analysis that it came from. One that is laid over other work takes a copy of that along.
      const here = this.visit ?? this.workspace;
      const own = merge
        ? await (this.visit ?? (await this.workspaces.latest(offered, here))).draft(offered)
        : undefined;
      await this.show(offered, true, here, (draft) => {
        const [{ analysis, isOwn }, next] = [draft, taken((own ?? draft).analysis)];
        draft.replace(next, "taking in a result");
        const both = {
          method,
          tables: { ...next.tables, ...analysis.tables },
          options: { ...next.options, ...analysis.options },
        };
        if (isOwn && !isSame(offered, next, both))
          this.say("This has replaced what you had here, which is now under Earlier versions.", () => draft.undo());
      });
    } else if (method === step.draft.method.name) this.restore(taken(step.draft.analysis), "taking in a result");
    else if (report?.handoffs.includes(handoff)) this.showStep(chain, chain.hand(step, report, handoff));
    else this.showStep(chain, chain.add(taken({ method, tables: {}, options: {} })));
  }

  /** Takes up one of the choices of a question or a refusal. */
  async answer(choice: Handoff): Promise<void> {
    if (!choice.merge) return this.hand(choice);
    const options = Object.entries(choice.options).map(([name, value]) => [name, value === "" ? null : value] as const);
    this.runWith(Object.fromEntries(options));
  }

  /** Shows what the page supplies, or else its first method. A project opens at the last step that uses `method`. */
  async showOwn(method: string | undefined): Promise<void> {
    const { offered, preload } = this.setup;
    const work = preload?.work;
    if (work && isProject(work)) {
      const step = work.steps.findLast(({ analysis }) => analysis.method === method);
      return this.showProject(this.projects.visit(work, this.workspaces.home), false, step?.id);
    }
    const first = offered.find(({ name }) => name === (method ?? work?.method)) ?? offered[0];
    if (first) await this.show(first, false);
  }

  /** `shown` is the step, or the method, that the reader had gone on to. */
  async openLink(preload: Preload, shown?: string): Promise<void> {
    const { work } = preload;
    const [first] = analysesOf(work).map(({ method }) => this.offered(method));
    const visit = (this.visit = this.workspaces.visit(preload));
    if (isProject(work)) return this.showProject(this.projects.visit(work, visit), false, shown);
    const later = this.setup.offered.find(({ name }) => name === shown);
    // On another device it would be only an example.
    const method = later && (await visit.draft(later)).isOwn ? later : first;
    if (method && this.visit === visit) await this.show(method, false);
  }

  /** Goes back to the reader's own work, taking what is open along if they want to `keep` it. */
  async leaveLink(keep: boolean): Promise<void> {
    const { work, draft, chain } = this;
    this.visit = this.workspace = undefined;
    if (keep && work) await this.open(work, "keeping a shared analysis", "Kept from a link");
    else if (chain && this.setup.hasDoor) this.showDoor();
    else if (chain || (this.setup.preload && isProject(this.setup.preload.work))) {
      await this.showOwn(draft?.method.name);
      this.listener.onMove(true);
    } else if (draft) await this.show(draft.method);
  }

  say(text: string, undo?: () => Promise<void> | void): void {
    this.message = { text, failed: false, undo };
    this.listener.onChange();
  }

  /** Does something that the user asked for, and tells them if it fails. */
  async attempt(work: () => Promise<void> | void): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.message = { text: messageOf(error), failed: true };
      this.listener.onChange();
    }
  }

  /** After `close`, when the element is back in a page. */
  resume(): void {
    this.close();
    this.isClosed = false;
    this.refresh();
    if (this.isCurrent && !this.chain && this.draft) this.preview(this.draft.analysis);
    else this.run();
    this.chain?.run();
  }

  close(): void {
    this.moves++;
    this.isClosed = true;
    for (const part of [this.single, this.chain, this.previews, this.intake]) part?.close();
  }

  private preview(analysis: Analysis): void {
    if (!this.setup.resultsOnly) void this.previews.refresh(analysis);
  }

  private followed(autosave: Autosave): void {
    const { chain, draft } = this;
    if (autosave !== this.autosave) return;
    // The step on show has been removed there.
    if (chain && draft && !chain.shown) this.showStep(chain, chain.steps.at(-1), false);
    this.changed();
    this.say("This has been changed in another tab, and is shown as it now stands.");
  }

  private moveTo(draft: Draft | undefined, chain: Chain | undefined, chosen: boolean): void {
    const [left, isAnother] = [this.chain, draft !== this.draft];
    this.moves++;
    [this.draft, this.chain, this.isAtDoor, this.seen] = [draft, chain, !draft, draft?.analysis];
    this.workspace = undefined;
    if (chosen) this.message = undefined;
    if (left !== chain) left?.close();
    if (!isAnother) return;
    this.single.stop();
    this.single.outcome = undefined;
  }

  private offered(name: string): Method {
    const method = this.setup.offered.find((method) => method.name === name);
    if (!method)
      throw new Error(
        `That analysis uses the method ${name}, which this page does not offer. Open it in the full calculator.`,
      );
    return method;
  }

  private changed(): void {
    const { draft, chain } = this;
    if (draft && draft.analysis !== this.seen) {
      this.seen = draft.analysis;
      this.preview(this.seen);
      if (!this.message?.undo) this.message = undefined;
      if (!chain) this.single.changed(this.seen, draft.method);
    }
    const { outcome, running } = this.computation;
    if (chain && outcome && outcome !== this.announced && this.isCurrent && !running)
      this.listener.onOutcome((this.announced = outcome));
    this.listener.onChange();
  }
}
