import type { Method } from "../../api/types.ts";
import { type Analysis, fromExample } from "../../core/analysis.ts";
import { isProject, type Work } from "../../core/project/project.ts";
import { type Scope, within } from "../place.ts";
import { Autosave } from "./autosave.ts";
import { Draft } from "./draft.ts";

/** An analysis or project that the page or a link supplies, with the text it was read from. */
export interface Preload {
  work: Work;
  source: string;
}

export interface Watcher {
  onChange(): void;
  /** The user has changed a draft of this workspace. */
  onEdit(workspace: Workspace, method: Method): void;
  /** Another tab has changed what this autosave keeps. */
  onFollow(autosave: Autosave): void;
}

/** Storage that is slow to answer must not hold up a draft that is open already. */
const LONGEST_CHECK_MS = 500;

/** One draft for each method. */
export class Workspace {
  private readonly drafts = new Map<string, Promise<Draft>>();
  readonly scope?: Scope;

  /** With no `scope` nothing is stored. With no `id` it is the one that the list of methods opens at first. */
  constructor(
    scope: Scope | undefined,
    readonly id: string | undefined,
    private readonly watcher: Watcher,
    readonly preload?: Preload,
    /** Where its work came from, for the list of recent work. */
    public source?: string,
  ) {
    this.scope = scope && id !== undefined ? within(scope, id) : scope;
  }

  /** What the list of recent work calls one of its drafts, or its project. */
  entry(part: string): string {
    return this.id === undefined ? part : `${this.id}|${part}`;
  }

  /** As it is now stored, whichever tab stored it. */
  async draft(method: Method): Promise<Draft> {
    const known = this.drafts.get(method.name);
    const opening = known ?? this.open(method);
    this.drafts.set(method.name, opening);
    const draft = await opening;
    if (known) await briefly(draft.keeper.autosave?.check());
    return draft;
  }

  /** A first draft, which is saved at once. */
  begin(method: Method, analysis: Analysis): void {
    const draft = this.drafted(method, analysis, this.autosave(method));
    this.drafts.set(method.name, Promise.resolve(draft));
    draft.keeper.save(analysis);
  }

  private autosave(method: Method): Autosave | undefined {
    return this.scope && new Autosave(within(this.scope, method.name), [method], () => this.watcher.onChange());
  }

  private async open(method: Method): Promise<Draft> {
    const autosave = this.autosave(method);
    const saved = await autosave?.load();
    return this.drafted(method, saved && !isProject(saved) ? saved : undefined, autosave);
  }

  private drafted(method: Method, analysis: Analysis | undefined, autosave: Autosave | undefined): Draft {
    const given = this.preload?.work;
    const original = given && !isProject(given) && given.method === method.name ? given : fromExample(method);
    const keeper = {
      autosave,
      save: (changed: Analysis) => {
        autosave?.save(changed);
        this.watcher.onEdit(this, method);
      },
      keep: (replaced: Analysis, reason: string) => autosave?.keep(replaced, reason),
    };
    const draft = new Draft(method, analysis ?? original, original, keeper, () => this.watcher.onChange());
    if (autosave)
      autosave.onFollow = (work) => {
        if (!isProject(work) && draft.take(work)) this.watcher.onFollow(autosave);
      };
    return draft;
  }
}

export async function briefly(check: Promise<void> | undefined): Promise<void> {
  if (check) await Promise.race([check, new Promise((resolve) => setTimeout(resolve, LONGEST_CHECK_MS))]);
}

/** Changes to a preloaded analysis are stored under this, apart from the reader's own work, and lapse when it is republished. */
export function fingerprint({ source }: Preload): string {
  // FNV-1a. `crypto.subtle` is missing on plain http, and this need not resist forgery.
  let hash = 0x811c9dc5;
  for (let at = 0; at < source.length; at++) hash = Math.imul(hash ^ source.charCodeAt(at), 0x01000193);
  return `${source.length}-${hash >>> 0}`;
}
