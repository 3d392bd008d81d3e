// The user's projects: opening, making, copying and renaming them.
import type { Method } from "../../api/types.ts";
import { isProject, LONGEST_NAME, type Project } from "../../core/project/project.ts";
import type { Runtime } from "../../worker/client.ts";
import { Autosave } from "./autosave.ts";
import { Chain } from "./chain.ts";
import { Shelf } from "./shelf.ts";
import { newId } from "./store.ts";

export class Projects {
  readonly shelf: Shelf;
  /** Kept once opened, so that undo lasts, and so that nothing is lost where storage is blocked. */
  private readonly chains = new Map<string, Chain>();

  constructor(
    private readonly runtime: Runtime,
    private readonly catalogue: Method[],
    scope: string | undefined,
    private readonly onChange: () => void,
  ) {
    this.shelf = new Shelf(scope, onChange);
  }

  async open(id: string): Promise<Chain> {
    const known = this.chains.get(id);
    if (known && !(await known.autosave?.isBehind())) return known;
    const autosave = this.autosave(this.shelf.key(id));
    const project = await autosave?.load();
    if (!project || !isProject(project))
      throw new Error(
        autosave?.problem ?? "That project is not on this device. Open its file, or a link made by Share.",
      );
    return this.chain(project, id, autosave);
  }

  /** A name already in use gets a number. */
  create(given: Project): Chain {
    const taken = this.shelf.entries.filter(({ deleted }) => !deleted).map(({ name }) => name);
    const stem = given.name.slice(0, LONGEST_NAME - 6).trim() || "Untitled project";
    let name = taken.includes(given.name) ? stem : given.name || stem;
    for (let copy = 2; taken.includes(name); copy++) name = `${stem} (${copy})`;
    const id = newId();
    const chain = this.chain(given, id, this.autosave(this.shelf.key(id)));
    chain.rename(name);
    return chain;
  }

  /** One that a page or a link supplies. The reader's changes are stored under `key`, and it is not listed. */
  async visit(project: Project, key: string | undefined): Promise<Chain> {
    const autosave = this.autosave(key);
    const saved = await autosave?.load();
    return this.chain(saved && isProject(saved) ? saved : project, undefined, autosave);
  }

  private autosave(key: string | undefined): Autosave | undefined {
    return key === undefined ? undefined : new Autosave(key, this.catalogue, this.onChange);
  }

  private chain(project: Project, id: string | undefined, autosave: Autosave | undefined): Chain {
    const { runtime, catalogue, onChange } = this;
    const onSave = ({ name }: Chain): void => void (id && this.shelf.touch(id, name));
    const chain = new Chain(project, id, autosave, { runtime, catalogue, onChange, onSave });
    if (id) this.chains.set(id, chain);
    return chain;
  }
}
