import type { Report } from "../../api/types.ts";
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

  constructor(
    runtime: Runtime,
    private readonly onChange: () => void,
    private readonly onOutcome: (outcome: Outcome) => void,
  ) {
    this.pool = new Pool(runtime);
  }

  runSoon(analysis: Analysis): void {
    this.stop();
    this.running = { stage: "Calculating" };
    this.timer = window.setTimeout(() => void this.run(analysis), PAUSE_MS);
  }

  async run(analysis: Analysis): Promise<void> {
    this.stop();
    this.running = { stage: "Calculating" };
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
    this.running = undefined;
    this.onChange();
    this.onOutcome(this.outcome);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.pool.stop();
    this.running = undefined;
    this.onChange();
  }

  close(): void {
    this.stop();
    this.pool.close();
  }
}
