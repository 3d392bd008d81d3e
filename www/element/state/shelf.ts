// The list of the user's projects and recent analyses. It is stored apart from them, so that listing reads no table.
import * as store from "./store.ts";

const KEPT_AFTER_DELETING_MS = 30 * 24 * 3600e3;

export interface Entry {
  /** A project's id, or the name of a method that has a draft. */
  id: string;
  /** Only a project has one. */
  name?: string;
  time: number;
  /** When it was deleted. */
  deleted?: number;
}

export class Shelf {
  /** Newest first. */
  entries: Entry[] = [];

  constructor(
    private readonly scope: string | undefined,
    private readonly onChange: () => void,
  ) {}

  /** Where a project is stored. */
  key(id: string): string | undefined {
    return this.scope && `${this.scope}|#project ${id}`;
  }

  /** Also finds the drafts that were stored before there was a list, and clears out what was deleted long ago. */
  async load(methods: string[]): Promise<void> {
    if (this.scope === undefined) return;
    const stored = await store.keys(`${this.scope}|`).catch((): string[] => []);
    const drafts = methods.filter((method) => stored.includes(`${this.scope}|${method}`));
    const isOld = ({ deleted = Infinity }: Entry): boolean => deleted < Date.now() - KEPT_AFTER_DELETING_MS;
    let old: Entry[] = [];
    await this.change((entries) => {
      const unlisted = drafts.filter((id) => !entries.some((entry) => entry.id === id));
      old = entries.filter(isOld);
      return [...entries.filter((entry) => !isOld(entry)), ...unlisted.map((id) => ({ id, time: 0 }))];
    });
    for (const { id } of old) await store.remove(this.key(id) ?? "").catch(() => undefined);
  }

  /** Moves it to the top. Working on a project that another tab has deleted brings it back. */
  touch(id: string, name?: string): Promise<void> {
    return this.change((entries) => [{ id, name, time: Date.now() }, ...entries.filter((entry) => entry.id !== id)]);
  }

  setDeleted(id: string, isDeleted: boolean): Promise<void> {
    const deleted = isDeleted ? Date.now() : undefined;
    return this.change((entries) => entries.map((entry) => (entry.id === id ? { ...entry, deleted } : entry)));
  }

  /** Other tabs change the list too, so each change is made to what is stored. */
  private async change(change: (entries: Entry[]) => Entry[]): Promise<void> {
    this.entries = change(this.entries);
    this.onChange();
    if (this.scope === undefined) return;
    this.entries = (await store.changeList(`${this.scope}|#shelf`, change).catch(() => undefined)) ?? this.entries;
    this.onChange();
  }
}
