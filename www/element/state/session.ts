import type { Handoff, Method, OptionValue, Report } from "../../api/types.ts";
import { type Analysis, textTables } from "../../core/analysis.ts";
import { messageOf } from "../../core/errors.ts";
import type { Runtime } from "../../worker/client.ts";
import { Computation, type Outcome } from "./computation.ts";
import { type Draft, withTables } from "./draft.ts";
import { Previews } from "./previews.ts";
import { type Preload, Workspace } from "./workspace.ts";

export interface Setup {
  catalogue: Method[];
  /** The methods that this calculator lists. */
  offered: Method[];
  scope: string | undefined;
  preload: Preload | undefined;
  resultsOnly: boolean;
}

export interface Listener {
  onChange(): void;
  onOutcome(outcome: Outcome): void;
  onMethod(method: Method, chosen: boolean): void;
}

/** Everything that one calculator holds: whose work is open, which method, and what it gave. */
export class Session {
  draft?: Draft;
  /** A shared link's workspace, while one is open. */
  visit?: Workspace;
  /** What just happened, or why it did not. */
  message?: { text: string; failed: boolean };
  readonly computation: Computation;
  readonly previews: Previews;

  private readonly home: Workspace;
  private seen?: Analysis;
  private opening?: Promise<Draft>;

  constructor(
    readonly runtime: Runtime,
    readonly setup: Setup,
    private readonly listener: Listener,
  ) {
    const redraw = (): void => listener.onChange();
    this.computation = new Computation(runtime, redraw, (outcome) => listener.onOutcome(outcome));
    this.previews = new Previews(runtime, redraw);
    this.home = new Workspace(setup.scope, setup.preload, () => this.changed());
  }

  /** The report of the inputs as they now stand. */
  get report(): Report | undefined {
    const { outcome } = this.computation;
    return outcome && outcome.analysis === this.draft?.analysis && "report" in outcome ? outcome.report : undefined;
  }

  /** Shows a method, after making `change` to its draft. */
  async show(method: Method, chosen = true, change?: (draft: Draft) => void): Promise<void> {
    const opening = (this.opening = (this.visit ?? this.home).draft(method));
    const draft = await opening;
    if (this.opening !== opening) return;
    if (draft !== this.draft) this.computation.outcome = undefined;
    if (chosen) this.message = undefined;
    this.draft = draft;
    change?.(draft);
    this.run();
    this.listener.onMethod(method, chosen);
  }

  run(): void {
    if (!this.draft) return;
    this.seen = this.draft.analysis;
    if (!this.setup.resultsOnly) void this.previews.refresh(this.seen);
    this.computation.run(this.seen, this.draft.method);
  }

  /** For a change that the user means to see the result of, even in a slow method. */
  runWith(options: Record<string, OptionValue>): void {
    this.draft?.setOptions(options);
    this.run();
  }

  async open(analysis: Analysis, label: string): Promise<void> {
    await this.show(this.offered(analysis.method), true, (draft) => draft.replace(analysis, label));
  }

  async hand({ method, merge, options, ...handoff }: Handoff): Promise<void> {
    await this.show(this.offered(method), true, (draft) => {
      const base = merge ? draft.analysis : { method, tables: {}, options: {} };
      const next = withTables(base, textTables(handoff.tables));
      draft.replace({ ...next, options: { ...next.options, ...options } }, "taking in a result");
    });
  }

  /** Takes up one of the choices of a question or a refusal. */
  async answer(choice: Handoff): Promise<void> {
    if (!choice.merge) return this.hand(choice);
    const options = Object.entries(choice.options).map(([name, value]) => [name, value === "" ? null : value] as const);
    this.runWith(Object.fromEntries(options));
  }

  async openLink(preload: Preload): Promise<void> {
    const method = this.offered(preload.analysis.method);
    this.visit = new Workspace(this.setup.scope, preload, () => this.changed());
    await this.show(method, false);
  }

  /** Goes back to the reader's own work, taking the open analysis along if they want to `keep` it. */
  async leaveLink(keep: boolean): Promise<void> {
    this.visit = undefined;
    if (this.draft)
      await (keep ? this.open(this.draft.analysis, "keeping a shared analysis") : this.show(this.draft.method));
  }

  say(text: string): void {
    this.message = { text, failed: false };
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

  close(): void {
    this.opening = undefined;
    this.computation.close();
    this.previews.close();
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
    if (this.draft && this.draft.analysis !== this.seen) {
      this.seen = this.draft.analysis;
      this.message = undefined;
      void this.previews.refresh(this.seen);
      const { method } = this.draft;
      if (method.slow && !this.computation.isRedraw(this.seen, method)) this.computation.stop();
      else this.computation.runSoon(this.seen, method);
    }
    this.listener.onChange();
  }
}
