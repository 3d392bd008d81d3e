import type { Method } from "../../api/types.ts";
import { messageOf } from "../../core/errors.ts";
import { fromStored, toStored, type Work } from "../../core/project/project.ts";
import * as store from "./store.ts";

/** Keeps one method's work, or one project, on the device. It never writes over what it has not seen. */
export class Autosave {
  state: "idle" | "saving" | "saved" | "failed" = "idle";
  /** Why stored work could not be opened. */
  problem?: string;
  /** What another tab has stored in this place, until the user chooses between the two. */
  conflict?: store.Saved;
  earlier: store.Earlier[] = [];
  /** When it was last saved to a file, or opened from one. */
  filed?: number;
  /** Whether the browser has promised to keep it. Undefined until it answers. */
  isPersistent?: boolean;

  private revision?: string;
  private waiting?: Work;
  private readonly tab = store.newId();

  constructor(
    private readonly key: string,
    private readonly catalogue: Method[],
    private readonly onChange: () => void,
  ) {}

  /** `former` is where else to look. */
  async load(former?: string): Promise<Work | undefined> {
    const saved = await this.attempt(async () => {
      const found = (await store.load(this.key)) ?? (former ? await store.adopt(this.key, former) : undefined);
      [this.earlier, this.filed] = await Promise.all([store.loadEarlier(this.key), store.filed(this.key)]);
      return found;
    });
    if (!saved) return undefined;
    this.revision = saved.revision;
    try {
      const analysis = this.read(saved.analysis);
      this.state = "saved";
      void this.persist();
      return analysis;
    } catch (error) {
      this.problem = `Your saved work could not be opened, and is kept under Earlier versions. ${messageOf(error)}`;
      await this.keepStored(saved.analysis, "Could not be opened", saved.revision);
      return undefined;
    }
  }

  /** Whether another tab has written since, with nothing here that has not been saved. */
  async isBehind(): Promise<boolean> {
    if (this.state !== "saved" || this.conflict) return false;
    const saved = await this.attempt(() => store.load(this.key));
    return saved !== undefined && saved.revision !== this.revision && !this.waiting;
  }

  read(stored: unknown): Work {
    return fromStored(stored, this.catalogue);
  }

  /** Starts at once, because a battery gives no warning. Changes made during a write go in the next. */
  save(analysis: Work): void {
    const writing = this.waiting !== undefined;
    this.waiting = analysis;
    this.state = "saving";
    if (!writing) void this.write();
  }

  markFiled(): void {
    this.filed = Date.now();
    store.filed(this.key, this.filed).catch(() => undefined);
    this.onChange();
  }

  keep(analysis: Work, reason: string): void {
    void this.keepStored(toStored(analysis, this.catalogue), reason, store.newId());
  }

  /** Ends a conflict, so that the next save goes through. Gives the other tab's work. */
  settle(): unknown {
    const theirs = this.conflict;
    [this.revision, this.conflict] = [theirs?.revision, undefined];
    if (theirs) void this.keepStored(theirs.analysis, "From another tab", theirs.revision);
    return theirs?.analysis;
  }

  private async write(): Promise<void> {
    while (this.waiting) {
      const writing = this.waiting;
      const saved = { revision: store.newId(), analysis: toStored(writing, this.catalogue), apart: true } as const;
      const stored = await this.attempt(() => store.saveOver(this.key, this.revision, saved));
      if (stored?.revision === saved.revision) {
        [this.revision, this.conflict] = [saved.revision, undefined];
      } else if (stored) {
        this.conflict = stored;
        await this.keepStored(saved.analysis, "Changed in two tabs at once", this.tab);
      }
      if (this.waiting === writing) this.waiting = undefined;
    }
    if (this.state === "saving") this.state = "saved";
    this.onChange();
    await this.persist();
  }

  private async persist(): Promise<void> {
    this.isPersistent = await store.askToPersist();
    this.onChange();
  }

  private async keepStored(analysis: unknown, reason: string, id: string): Promise<void> {
    this.earlier =
      (await this.attempt(() => store.keepEarlier(this.key, { id, time: Date.now(), reason, analysis }))) ??
      this.earlier;
    this.onChange();
  }

  private async attempt<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch {
      this.state = "failed";
      return undefined;
    }
  }
}
