// The tables given at the front door, and what the core makes of them.
import type { TableInput } from "../../core/analysis.ts";
import { messageOf } from "../../core/errors.ts";
import type { Given } from "../../core/plans.ts";
import { type Runtime, Stopped, Thread } from "../../worker/client.ts";

export const MOST_FILES = 12;

export class Intake {
  tables: TableInput[] = [];
  pieces: Given[] = [];
  /** The tables that some of the pieces make together. */
  unions: Given[] = [];
  problems: string[] = [];
  working?: { stage: string; fraction?: number };
  private readonly thread: Thread;

  constructor(
    runtime: Runtime,
    private readonly onChange: () => void,
  ) {
    this.thread = new Thread(runtime);
  }

  clear(): void {
    this.thread.stop();
    [this.tables, this.pieces, this.unions, this.problems, this.working] = [[], [], [], [], undefined];
  }

  async take(tables: TableInput[]): Promise<void> {
    if (tables.length > MOST_FILES) throw new Error(`Give at most ${MOST_FILES} files at once.`);
    const known = this.pieces;
    this.thread.stop();
    [this.tables, this.pieces, this.problems, this.working] = [tables, [], [], { stage: "Reading" }];
    this.unions = [];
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
    try {
      if (this.pieces.length > 1) this.unions = await this.join();
    } catch (error) {
      if (error instanceof Stopped) return;
      this.problems.push(messageOf(error));
    }
    this.working = undefined;
    this.onChange();
  }

  nameOf({ table, sheet }: Given): string {
    const pasted = this.tables.length > 1 ? `Pasted table ${this.tables.indexOf(table) + 1}` : "The pasted table";
    return `${table.file ?? pasted}${sheet === null ? "" : `, sheet “${sheet}”`}`;
  }

  private async join(): Promise<Given[]> {
    const { pieces } = this;
    const sources = pieces.map((piece) => ({
      name: this.nameOf(piece),
      data: piece.table.data,
      options: { "table.sheet": piece.sheet },
    }));
    return (await this.thread.call("unions", [sources])).map(({ text, members, warnings, notes, ...piece }) => ({
      ...piece,
      table: { data: text },
      union: { members: members.flatMap((at) => pieces[at] ?? []), said: [...warnings, ...notes].join(" ") },
    }));
  }

  close(): void {
    this.working = undefined;
    this.thread.close();
  }
}
