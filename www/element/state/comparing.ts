// A comparison under way on the page, in workers of its own.
import type { Method } from "../../api/types.ts";
import { methodOf, toRequest } from "../../core/analysis.ts";
import { compare, type Comparison } from "../../core/compare/compare.ts";
import { messageOf } from "../../core/errors.ts";
import type { Work } from "../../core/project/project.ts";
import type { Runner } from "../../core/project/run.ts";
import { JobError, Pool, type Runtime, Stopped } from "../../worker/client.ts";

export class Comparing {
  stage? = "Comparing";
  comparison?: Comparison;
  problem?: string;
  private readonly pool: Pool;
  private isClosed = false;

  constructor(
    private readonly runtime: Runtime,
    /** What the other version is, as in "the file last-year.json". */
    readonly title: string,
    readonly other: Work,
    /** Whether the other version is taken as the later one. */
    readonly isReversed: boolean,
    private readonly onChange: () => void,
  ) {
    this.pool = new Pool(runtime);
  }

  async start(own: Work, catalogue: Method[], focus: string | undefined): Promise<void> {
    let runs = 0;
    const run: Runner = async (analysis) => {
      if (this.isClosed) throw new Stopped();
      this.stage = `Run ${++runs}: ${methodOf(analysis, catalogue).title}`;
      this.onChange();
      try {
        return { report: await this.pool.run(toRequest(analysis), () => undefined) };
      } catch (error) {
        if (error instanceof JobError) return { problem: error.message };
        throw error;
      }
    };
    try {
      await this.runtime.module();
      const [before, after] = this.isReversed ? [own, this.other] : [this.other, own];
      this.comparison = await compare(before, after, catalogue, run, focus);
    } catch (error) {
      if (!(error instanceof Stopped)) this.problem = messageOf(error);
    }
    this.close();
    this.onChange();
  }

  close(): void {
    [this.isClosed, this.stage] = [true, undefined];
    this.pool.close();
  }
}
