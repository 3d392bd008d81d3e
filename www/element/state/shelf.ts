// The list of the user's projects and recent analyses. It is stored apart from them, so that listing reads no table.
import { isRecord } from "../../core/engine.ts";
import { Errand } from "./errand.ts";
import * as store from "./store.ts";

const KEPT_AFTER_DELETING_MS = 30 * 24 * 3600e3;

export const FROM_A_LINK = "From a link, with your changes";

/** After the scope: a project, or else a method or the project of a link, within a workspace if it names one. */
const KEY = /^(?:#project ([\d-]+)|((?:([\w-]+)\|)?(#project|[a-z-]+)))$/;

export interface Entry {
  /** A project's id, a method's name, or either of those within a workspace, as in "own-12-34|passage". */
  id: string;
  /** Only a project has one. */
  name?: string;
  /** Where it came from, such as the name of a file. */
  source?: string;
  time: number;
  /** When it was deleted. */
  deleted?: number;
}

type Change = (entries: Entry[]) => Entry[];

export class Shelf {
  /** Newest first. */
  entries: Entry[] = [];
  /** Other tabs change the list too, so each change is made again to what is stored. */
  private readonly unsaved = new Map<string, Change>();
  private readonly errand: Errand;

  constructor(
    private readonly scope: string | undefined,
    private readonly onChange: () => void,
  ) {
    this.errand = new Errand(() => this.exchange(), onChange);
  }

  get listKey(): string {
    return `${this.scope}|#shelf`;
  }

  /** Where an entry is stored. */
  key(id: string): string | undefined {
    return this.scope && `${this.scope}|${/^[\d-]+$/.test(id) ? `#project ${id}` : id}`;
  }

  /** The entry of what is stored under this key. */
  at(key: string | undefined): Entry | undefined {
    return key === undefined ? undefined : this.entries.find(({ id }) => this.key(id) === key);
  }

  async check(): Promise<void> {
    if (this.scope !== undefined) await this.errand.run();
  }

  /** Also finds work that is stored but not listed, and clears out what was deleted long ago. */
  async load(methods: string[]): Promise<void> {
    await this.check();
    if (this.scope === undefined || this.errand.hasFailed) return;
    const prefix = `${this.scope}|`;
    try {
      for (const key of await store.keys(prefix)) {
        const [, project, id = project, workspace, kind = "#project"] = KEY.exec(key.slice(prefix.length)) ?? [];
        if (!id || this.at(key) || (kind !== "#project" && !methods.includes(kind))) continue;
        const stored = kind === "#project" ? (await store.exchange(key, [])).saved?.analysis : undefined;
        const name = isRecord(stored) ? String(stored.name) : undefined;
        const entry = { id, name, source: /^\d/.test(workspace ?? "") ? FROM_A_LINK : undefined, time: 0 };
        void this.change(`find ${id}`, (entries) =>
          entries.some((one) => one.id === id) ? entries : [...entries, entry],
        );
      }
      for (const { id, deleted = Infinity } of this.entries) {
        if (deleted > Date.now() - KEPT_AFTER_DELETING_MS) continue;
        await store.remove(this.key(id) ?? "");
        void this.change(`clear ${id}`, (entries) => entries.filter((entry) => entry.id !== id));
      }
    } catch {
      // It is tried again at the next visit to the start page.
    }
  }

  /** Moves it to the top. Working on something that has been deleted brings it back. */
  touch(id: string, about: Pick<Entry, "name" | "source"> = {}): Promise<void> {
    const { name, source = this.entries.find((entry) => entry.id === id)?.source } = about;
    const entry = { id, name, source, time: Date.now() };
    return this.change(`touch ${id}`, (entries) => [entry, ...entries.filter((other) => other.id !== id)]);
  }

  setDeleted(id: string, isDeleted: boolean): Promise<void> {
    const deleted = isDeleted ? Date.now() : undefined;
    return this.change(`delete ${id}`, (entries) => entries.map((one) => (one.id === id ? { ...one, deleted } : one)));
  }

  /** It takes the place of any unsaved change of the same `kind`. */
  private change(kind: string, change: Change): Promise<void> {
    this.entries = change(this.entries);
    this.unsaved.delete(kind);
    this.unsaved.set(kind, change);
    this.onChange();
    return this.check();
  }

  private async exchange(): Promise<void> {
    const changes = [...this.unsaved];
    const applied = (entries: Entry[], some = changes): Entry[] =>
      some.reduce((all, [, change]) => change(all), entries);
    const stored = await store.changeList(this.listKey, changes.length > 0 ? applied : undefined);
    for (const [kind, change] of changes) if (this.unsaved.get(kind) === change) this.unsaved.delete(kind);
    this.entries = applied(stored, [...this.unsaved]);
  }
}
