// The user's analyses. Each start from a table or a file has a workspace of its own, so that no stock replaces another.
import type { Method } from "../../api/types.ts";
import type { Analysis } from "../../core/analysis.ts";
import type { Scope } from "../place.ts";
import { FROM_A_LINK, type Shelf } from "./shelf.ts";
import { newId } from "./store.ts";
import { briefly, fingerprint, type Preload, type Watcher, Workspace } from "./workspace.ts";

const OWN = "own-";
const EXAMPLES = "example";

export class Workspaces {
  readonly home: Workspace;
  private readonly others = new Map<string, Workspace>();
  /** Where this tab last showed each method. */
  private readonly shown = new Map<string, Workspace>();

  constructor(
    private readonly scope: Scope | undefined,
    preload: Preload | undefined,
    /** Undefined in an embed, which lists no work and so keeps to one workspace. */
    private readonly shelf: Shelf | undefined,
    private readonly watcher: Watcher,
  ) {
    this.home = new Workspace(scope, preload && fingerprint(preload), watcher, preload);
  }

  get examples(): Workspace {
    return this.shelf ? this.named(EXAMPLES, "Example") : this.home;
  }

  named(id: string | undefined, source?: string): Workspace {
    if (id === undefined) return this.home;
    const listed = this.shelf?.entries.find((entry) => entry.id.startsWith(`${id}|`));
    const workspace = this.others.get(id) ?? new Workspace(this.scope, id, this.watcher);
    workspace.source ??= source ?? listed?.source;
    this.others.set(id, workspace);
    return workspace;
  }

  begin(method: Method, analysis: Analysis, source: string): Workspace {
    const workspace = this.named(OWN + newId(), source);
    workspace.begin(method, analysis);
    return workspace;
  }

  visit(preload: Preload): Workspace {
    return new Workspace(this.scope, fingerprint(preload), this.watcher, preload, FROM_A_LINK);
  }

  remember(method: Method, workspace: Workspace): void {
    if (!workspace.preload) this.shown.set(method.name, workspace);
  }

  /** Where the user's work in a method is: beside what they have open, or as they last had it, or else the newest. */
  async latest({ name }: Method, present: Workspace | undefined): Promise<Workspace> {
    if (!this.shelf) return this.home;
    await briefly(this.shelf.check());
    const kept = this.shelf.entries.filter(({ deleted }) => !deleted).map(({ id }) => id);
    const near = [present === this.home ? undefined : present, this.shown.get(name)];
    const own = kept.find((id) => id === name || (id.startsWith(OWN) && id.endsWith(`|${name}`)));
    return near.find((one) => one && kept.includes(one.entry(name))) ?? this.named(parts(own ?? name).workspace);
  }
}

/** Of an entry in the list of recent work. */
export function parts(id: string): { workspace?: string; method: string } {
  const [method = "", workspace] = id.split("|").reverse();
  return { workspace, method };
}
