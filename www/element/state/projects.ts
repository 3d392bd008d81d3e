// The user's projects: opening, making, copying and renaming them.
import type { Method } from "../../api/types.ts";
import { isProject, LONGEST_NAME, type Project } from "../../core/project/project.ts";
import type { Runtime } from "../../worker/client.ts";
import { type Scope, within } from "../place.ts";
import { Autosave } from "./autosave.ts";
import { Chain } from "./chain.ts";
import { Shelf } from "./shelf.ts";
import { newId } from "./store.ts";
import { briefly, type Watcher, type Workspace } from "./workspace.ts";

export class Projects {
  readonly shelf: Shelf;
  /** Kept once opened, so that undo lasts, and so that nothing is lost where storage is blocked. */
  private readonly chains = new Map<string, Chain>();

  constructor(
    private readonly runtime: Runtime,
    private readonly catalogue: Method[],
    /** Undefined where projects are not listed. */
    scope: string | undefined,
    private readonly watcher: Omit<Watcher, "onEdit"> & { onEdit(): void },
  ) {
    this.shelf = new Shelf(scope, () => watcher.onChange());
  }

  async open(id: string): Promise<Chain> {
    const known = this.chains.get(id);
    await briefly(known?.autosave?.check());
    if (known) return known;
    const autosave = this.autosave(this.place(id));
    const project = await autosave?.load();
    if (project && isProject(project)) return this.chains.get(id) ?? this.chain(project, id, autosave, id);
    throw new Error(autosave?.problem ?? notFound("project", autosave));
  }

  /** A name already in use gets a number. */
  create(given: Project): Chain {
    const taken = this.shelf.entries.filter(({ deleted }) => !deleted).map(({ name }) => name);
    const stem = given.name.slice(0, LONGEST_NAME - 6).trim() || "Untitled project";
    let name = taken.includes(given.name) ? stem : given.name || stem;
    for (let copy = 2; taken.includes(name); copy++) name = `${stem} (${copy})`;
    const id = newId();
    const chain = this.chain(given, id, this.autosave(this.place(id)), id);
    chain.rename(name);
    return chain;
  }

  /** One that a page or a link supplies. The reader's changes are stored in its workspace, and listed once there are any. */
  async visit(project: Project, workspace: Workspace): Promise<Chain> {
    const autosave = this.autosave(workspace.scope && within(workspace.scope, "#project"));
    const saved = await autosave?.load();
    const own = saved && isProject(saved) ? saved : project;
    return this.chain(own, undefined, autosave, workspace.entry("#project"), workspace.source);
  }

  private place(id: string): Scope | undefined {
    const name = this.shelf.key(id);
    return name === undefined ? undefined : { name, formers: [] };
  }

  private autosave(place: Scope | undefined): Autosave | undefined {
    return place && new Autosave(place, this.catalogue, () => this.watcher.onChange());
  }

  private chain(
    project: Project,
    id: string | undefined,
    autosave: Autosave | undefined,
    entry: string,
    source?: string,
  ): Chain {
    const { runtime, catalogue, watcher } = this;
    const onSave = ({ name }: Chain): void => {
      void this.shelf.touch(entry, { name, source });
      watcher.onEdit();
    };
    const chain = new Chain(project, id, autosave, { runtime, catalogue, onChange: () => watcher.onChange(), onSave });
    if (autosave)
      autosave.onFollow = (work, before) => {
        if (isProject(work) && chain.take(work, before && isProject(before) ? before : undefined))
          watcher.onFollow(autosave);
      };
    if (id) this.chains.set(id, chain);
    return chain;
  }
}

export function notFound(what: string, autosave: Autosave | undefined): string {
  return autosave?.state === "failed"
    ? `That ${what} could not be opened, because this browser's storage is not answering. Reload the page to try again.`
    : `That ${what} is not on this device. Open its file, or a link made by Share.`;
}
