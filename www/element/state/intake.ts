// The tables given at the front door, and what the core makes of them.
import type { TableInput } from "../../core/analysis.ts";
import { messageOf } from "../../core/errors.ts";
import type { Given } from "../../core/plans.ts";
import { type Runtime, Stopped, Thread } from "../../worker/client.ts";

export const MOST_FILES = 12;

export class Intake {
  tables: TableInput[] = [];
  pieces: Given[] = [];
  problems: string[] = [];
  working?: { stage: string; fraction?: number };
  private readonly thread: Thread;

  constructor(
    runtime: Runtime,
    private readonly onChange: () => void,
  ) {
    this.thread = new Thread(runtime);
  }

  async take(tables: TableInput[]): Promise<void> {
    if (tables.length > MOST_FILES) throw new Error(`Give at most ${MOST_FILES} files at once.`);
    const known = this.pieces;
    this.thread.stop();
    [this.tables, this.pieces, this.problems, this.working] = [tables, [], [], { stage: "Reading" }];
    this.onChange();
    const show = (stage: string, fraction: number): void => {
      this.working = { stage, fraction };
      this.onChange();
    };
    for (const table of tables) {
      try {
        const read = known.filter((piece) => piece.table === table);
        const pieces = read.length > 0 ? read : await this.thread.call("pieces", [table.data], show);
        this.pieces.push(...pieces.map((piece) => ({ ...piece, table })));
      } catch (error) {
        if (error instanceof Stopped) return;
        this.problems.push(`${table.file ?? "The pasted table"}: ${messageOf(error)}`);
      }
    }
    this.working = undefined;
    this.onChange();
  }

  close(): void {
    this.working = undefined;
    this.thread.close();
  }
}
