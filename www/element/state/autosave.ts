import type { Method } from "../../api/types.ts";
import { messageOf } from "../../core/errors.ts";
import { fromStored, toStored, type Work } from "../../core/project/project.ts";
import { reconciled } from "../../core/reconcile.ts";
import type { Scope } from "../place.ts";
import { Errand } from "./errand.ts";
import * as store from "./store.ts";

/** Those that hold work which a reload would lose. */
export const atRisk = new Set<Autosave>();

/** Keeps one analysis or project the same on the device and in every tab. It never writes over what it has not seen. */
export class Autosave {
  /** Why stored work could not be opened. */
  problem?: string;
  /** What another tab has stored in this place, if that cannot be joined with this tab's unsaved changes. */
  conflict?: store.Saved;
  earlier: store.Earlier[] = [];
  /** When it was last saved to a file, or opened from one. */
  filed?: number;
  /** Whether the browser has promised to keep it. Undefined until it answers. */
  isPersistent?: boolean;
  /** Given the work as another tab has left it, and as it was stored before that. */
  onFollow?: (work: Work, before: Work | undefined) => void;

  /** The stored work that this tab's comes from. */
  private base?: { revision: string; work?: Work };
  private unsaved?: Work;
  private toKeep: store.Earlier[] = [];
  private keptInConflict?: Work;
  private formers: store.Former[];
  private writes = 0;
  private readonly writer = store.newId();
  private readonly errand = new Errand(
    () => this.exchange(),
    () => this.changed(),
  );

  constructor(
    private readonly place: Scope,
    private readonly catalogue: Method[],
    private readonly onChange: () => void,
  ) {
    this.formers = place.formers;
  }

  get key(): string {
    return this.place.name;
  }

  /** Only "saved" means that a reload gives what is on show. */
  get state(): "idle" | "saving" | "saved" | "failed" | "conflict" {
    if (this.errand.hasFailed) return "failed";
    if (this.conflict) return "conflict";
    if (this.unsaved || this.toKeep.length > 0) return "saving";
    return this.base?.work ? "saved" : "idle";
  }

  async load(): Promise<Work | undefined> {
    await this.check();
    return this.base?.work;
  }

  /** Takes up what another tab has stored, and tries again whatever has failed. */
  check(): Promise<void> {
    return this.errand.run();
  }

  read(stored: unknown): Work {
    return fromStored(stored, this.catalogue);
  }

  /** Starts at once, because a battery gives no warning. Changes made during a write go in the next. */
  save(work: Work): void {
    this.unsaved = work;
    atRisk.add(this);
    void this.check();
  }

  markFiled(): void {
    this.filed = Date.now();
    store.markFiled(this.key, this.filed).catch(() => undefined);
    this.onChange();
  }

  /** It is written together with the work that replaces it. */
  keep(work: Work, reason: string): void {
    this.keepStored(toStored(work, this.catalogue), reason, store.newId());
  }

  /** Ends a conflict, so that the next save goes through. Gives the other tab's work. */
  settle(): unknown {
    const theirs = this.conflict;
    if (!theirs) return undefined;
    [this.base, this.conflict] = [{ revision: theirs.revision }, undefined];
    this.keepStored(theirs.analysis, "From another tab", theirs.revision);
    return theirs.analysis;
  }

  private async exchange(): Promise<void> {
    if (this.formers.length > 0) await store.adopt(this.key, this.formers);
    this.formers = [];
    const [work, kept, revision] = [this.unsaved, this.toKeep, `${this.writer}/${++this.writes}`];
    // A write of this tab's may have gone through although it was said to fail.
    const isSeen = ({ revision }: store.Saved): boolean =>
      revision === this.base?.revision || revision.startsWith(`${this.writer}/`);
    const replace = (found?: store.Saved): store.Saved | undefined =>
      work && (!found || isSeen(found))
        ? { revision, analysis: toStored(work, this.catalogue), apart: true }
        : undefined;
    const { saved, earlier, filed } = await store.exchange(this.key, kept, work && replace);
    this.toKeep = this.toKeep.filter((entry) => !kept.includes(entry));
    [this.earlier, this.filed] = [earlier, Math.max(filed ?? 0, this.filed ?? 0) || undefined];
    if (saved?.revision === revision) {
      [this.base, this.conflict] = [{ revision, work }, undefined];
      if (this.unsaved === work) this.unsaved = undefined;
    } else if (saved && !isSeen(saved)) this.meet(saved);
    // The browser has cleared its storage under an open page.
    else if (!saved && this.base?.work) this.save(this.unsaved ?? this.base.work);
    if (this.base?.work && this.isPersistent === undefined) void this.persist();
  }

  private meet(saved: store.Saved): void {
    const [before, mine] = [this.base?.work, this.unsaved];
    let theirs: Work;
    try {
      theirs = this.read(saved.analysis);
    } catch (error) {
      this.problem = `Your saved work could not be opened, and is kept under Earlier versions. ${messageOf(error)}`;
      this.base = { revision: saved.revision };
      return this.keepStored(saved.analysis, "Could not be opened", saved.revision);
    }
    const joined = mine ? reconciled(before, theirs, mine, this.catalogue) : theirs;
    if (joined) {
      [this.base, this.conflict] = [{ revision: saved.revision, work: theirs }, undefined];
      if (mine) this.save(joined);
      this.onFollow?.(joined, mine ?? before);
    } else {
      this.conflict = saved;
      if (!mine || mine === this.keptInConflict) return;
      this.keptInConflict = mine;
      this.keepStored(toStored(mine, this.catalogue), "Changed in two tabs at once", this.writer);
    }
  }

  private async persist(): Promise<void> {
    this.isPersistent = await store.askToPersist();
    this.onChange();
  }

  private keepStored(analysis: unknown, reason: string, id: string): void {
    this.toKeep = [...this.toKeep.filter((entry) => entry.id !== id), { id, time: Date.now(), reason, analysis }];
    void this.check();
  }

  private changed(): void {
    if (!this.unsaved) atRisk.delete(this);
    this.onChange();
  }
}
