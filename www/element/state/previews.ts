import type { OptionValue } from "../../api/types.ts";
import type { Analysis, TableInput } from "../../core/analysis.ts";
import type { Preview } from "../../core/engine.ts";
import { messageOf } from "../../core/errors.ts";
import { JobError, type Runtime, Stopped, Thread } from "../../worker/client.ts";

export interface Reading {
  table: TableInput;
  settings: string;
  preview: Preview;
}

const LARGEST_BESIDE = 2_000_000;
const HEAD_START_MS = 400;

const UNREAD: Preview = {
  grid: "",
  editable: false,
  header_rows: [],
  columns: [],
  left_out: [],
  notes: [],
  choices: [],
  problems: [],
};

/** How each table is understood. It has a worker of its own, so the grid stays live during a long run. */
export class Previews {
  private readonly readings = new Map<string, Reading>();
  private readonly thread: Thread;
  private wanted?: Analysis;
  private busy = false;
  private closings = 0;
  private turn?: Promise<void>;
  /** Ends the wait for the first result. */
  release = (): void => undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly onChange: () => void,
  ) {
    this.thread = new Thread(runtime);
  }

  /** The latest reading, which may be of the table as it was a moment ago. */
  of(method: string, table: string): Reading | undefined {
    return this.readings.get(`${method}.${table}`);
  }

  async refresh(analysis: Analysis): Promise<void> {
    this.wanted = analysis;
    if (this.busy) return;
    this.busy = true;
    const { closings } = this;
    await (this.turn ??= this.firstTurn());
    while (closings === this.closings && (await this.readNext(this.wanted))) this.onChange();
    if (closings === this.closings) this.busy = false;
  }

  /** A refresh may follow at once, before the one in hand has heard that it was stopped. */
  close(): void {
    [this.busy, this.closings] = [false, this.closings + 1];
    this.thread.close();
  }

  /** On a slow phone, drawing the first grid would hold up a result that is only a moment away. */
  private firstTurn(): Promise<void> {
    return new Promise((resolve) => {
      this.release = resolve;
      this.runtime.module().then(() => setTimeout(resolve, HEAD_START_MS), resolve);
    });
  }

  /** Reads one table that has changed, and says whether there was one. */
  private async readNext({ method, tables, options }: Analysis): Promise<boolean> {
    // A table's reading may turn on the options that list its columns, and on the labels in the small tables beside it.
    const beside = Object.entries(tables).filter(([, { data }]) => data.length <= LARGEST_BESIDE);
    for (const [name, table] of Object.entries(tables)) {
      const bears = ([option, value]: [string, OptionValue]): boolean =>
        option.startsWith(`${name}.`) ||
        (!option.includes(".") &&
          (option === "return_age" || /\p{L}/u.test(String(value))) &&
          table.data.length <= LARGEST_BESIDE);
      const own = Object.fromEntries(Object.entries(options).filter(bears));
      const [settings, known] = [JSON.stringify(own), this.of(method, name)];
      if (known?.table === table && known.settings === settings) continue;
      const given = Object.fromEntries([...beside, [name, table] as const].map(([name, { data }]) => [name, data]));
      let preview: Preview;
      try {
        preview = await this.thread.call("preview", [{ method, tables: given, options: own }, name]);
      } catch (error) {
        if (error instanceof Stopped || (error instanceof JobError && error.failure.retry)) return false;
        preview = { ...UNREAD, problems: [{ row: null, column: null, message: messageOf(error) }] };
      }
      this.readings.set(`${method}.${name}`, { table, settings, preview });
      return true;
    }
    return false;
  }
}
