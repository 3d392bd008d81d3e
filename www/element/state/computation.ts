import type { Method, Report } from "../../api/types.ts";
import { type Analysis, toRequest } from "../../core/analysis.ts";
import { messageOf } from "../../core/errors.ts";
import { JobError, Pool, type Runtime, Stopped } from "../../worker/client.ts";
import type { Failure } from "../../worker/protocol.ts";

/** Long enough to let a number be typed, short enough to feel live. */
const PAUSE_MS = 150;

export type Outcome = { analysis: Analysis } & ({ report: Report } | { failure: Failure });

/** The latest outcome, always tied to the analysis that gave it, so that old numbers are never taken for new. */
export class Computation {
  outcome?: Outcome;
  running?: { stage: string; fraction?: number };

  private readonly pool: Pool;
  private timer?: number;
  /** What the workers last took up, unless they were stopped. The core keeps its draws (see src/kept.rs). */
  private fitted?: Analysis;
  private busy = false;
  /** A redraw waits its turn, because stopping a worker would lose the draws. */
  private next?: Analysis;

  constructor(
    runtime: Runtime,
    private readonly onChange: () => void,
    private readonly onOutcome: (outcome: Outcome) => void,
  ) {
    this.pool = new Pool(runtime);
  }

  /** Whether `analysis` needs no draws but those in hand or on their way. */
  private isRedraw(analysis: Analysis, { options }: Method): boolean {
    const { fitted } = this;
    const changed = (one: Record<string, unknown>, other: Record<string, unknown>): string[] =>
      Object.keys({ ...one, ...other }).filter((name) => one[name] !== other[name]);
    const redraws = (name: string): boolean =>
      name.startsWith("published.") || options.some((spec) => spec.name === name && spec.redraws);
    return (
      fitted?.method === analysis.method &&
      changed(fitted.tables, analysis.tables).length === 0 &&
      changed(fitted.options, analysis.options).every(redraws)
    );
  }

  /** After an edit. A slow method waits for the Run button, unless its draws will serve. */
  changed(analysis: Analysis, method: Method): void {
    if (method.slow && !this.isRedraw(analysis, method)) return this.stop();
    this.prepare(analysis, method);
    this.timer = window.setTimeout(() => this.run(analysis, method), PAUSE_MS);
  }

  run(analysis: Analysis, method: Method): void {
    this.prepare(analysis, method);
    if (this.busy) this.next = analysis;
    else void this.compute(analysis);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.pool.stop();
    if (this.busy) this.fitted = undefined;
    this.busy = false;
    this.running = this.timer = this.next = undefined;
    this.onChange();
  }

  /** Frees the workers if they are idle. */
  rest(): void {
    if (this.running) return;
    this.pool.close();
    this.fitted = undefined;
  }

  close(): void {
    this.stop();
    this.pool.close();
    this.fitted = undefined;
  }

  private prepare(analysis: Analysis, method: Method): void {
    if (!this.isRedraw(analysis, method)) this.stop();
    clearTimeout(this.timer);
    this.timer = this.next = undefined;
    this.running ??= { stage: "Calculating" };
    this.onChange();
  }

  private async compute(analysis: Analysis): Promise<void> {
    [this.fitted, this.busy] = [analysis, true];
    try {
      const report = await this.pool.run(toRequest(analysis), (stage, fraction) => {
        this.running = { stage, fraction };
        this.onChange();
      });
      this.outcome = { analysis, report };
    } catch (error) {
      if (error instanceof Stopped) return;
      this.outcome = { analysis, failure: error instanceof JobError ? error.failure : { message: messageOf(error) } };
    }
    const { next } = this;
    const isLatest = !next && this.timer === undefined;
    [this.busy, this.next, this.running] = [false, undefined, isLatest ? undefined : { stage: "Calculating" }];
    this.onChange();
    if (isLatest) this.onOutcome(this.outcome);
    else if (next) await this.compute(next);
  }
}
